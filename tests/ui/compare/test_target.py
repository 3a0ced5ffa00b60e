import openpyxl
import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.pdfs import page_texts
from tests.ui.compare.test_compare import click, open_tab, rows
from tests.ui.user import CTRL, LEFT


@pytest.fixture
def compare(user):
    user.window.files.open_example("Contractor")
    user.press("Ctrl+2")
    screen = user.window.screens.compare
    open_tab(user, screen, screen.target)
    return screen


def aim(user, target, budget):
    user.type(target.budget, budget)
    return rows(user, target)


def printed(user, path):
    user.press("Ctrl+P")
    preview = QApplication.activeModalWidget()
    with user.answering(path):
        user.click_button("Save as PDF", preview)
    preview.close()
    user.activate()
    return page_texts(path)


def test_a_held_deductible_stays_and_each_way_says_what_it_gives_up(user, compare):
    target, before = compare.target, user.quote
    user.choose(target.holds["collision_deductible"], "Hold at $1,000, as quoted")
    found = aim(user, target, "8000")
    assert {cells[1] for cells in found.values() if cells} == {"$1,000"}
    assert "Gives up $500,000 of liability limit." in found
    assert user.quote == before
    click(target.grid, 3, 0)
    user.click_button("Make it the quote")
    assert user.total == found["Way 2"][3]


def test_no_way_names_the_cheapest_and_another_quote_starts_afresh(user, compare):
    target = compare.target
    assert not aim(user, target, "3000")
    assert "within $3,000. The cheapest is $3,043" in target.verdict.text()
    assert "under Wyoming's minimum" in target.cautions.text()
    assert not aim(user, target, "9000")
    assert target.verdict.text() == "The quote, at $8,629, already meets $9,000."
    user.window.files.open_example("School district")
    user.press("Ctrl+2")
    assert (target.budget.text(), target.verdict.text()[:13]) == ("", "Type a budget")


def test_a_total_with_referred_lines_is_not_said_to_meet_the_budget_outright(user, compare):
    user.press("Ctrl+1")
    user.choose(user.policy["uninsured_motorists"], "$100,000")
    user.press("Ctrl+2")
    aim(user, compare.target, "8000")
    assert "on the lines that are priced" in compare.target.verdict.text()
    assert "referred lines, which will add to it" in compare.target.cautions.text()


def test_selecting_cells_makes_no_scenario(user, compare):
    open_tab(user, compare, compare.grid)
    view = compare.grid.grid
    spot = view.visualRect(view.model().index(view.currentIndex().row() - 1, 2)).center()
    QTest.mouseClick(view.viewport(), LEFT, CTRL, spot)
    assert (len(view.selectedIndexes()), user.quote.scenarios) == (2, ())


def test_each_tab_prints_what_it_shows(user, compare, tmp_path):
    aim(user, compare.target, "8000")
    (page,) = printed(user, tmp_path / "target.pdf")
    assert "Total $8,629 $7,813 $7,867" in page
    assert "Option A: Gives up $4,000 on each collision claim." in page
    with user.answering(tmp_path / "target"):
        user.click_button("Export to Excel")
    sheet = openpyxl.load_workbook(tmp_path / "target.xlsx").active
    assert ("Total", 8629, 7813) in [row[:3] for row in sheet.values]

    for way in range(4):
        click(compare.target.grid, way * 2, 0)
    open_tab(user, compare, compare.scenarios)
    (page,) = printed(user, tmp_path / "scenarios.pdf")
    assert "Quote Option A Option B Option C Option D Terms" in page
    assert page.index("$1,000,000 limit") < page.index("Total $8,629 $7,813 $7,867")

    open_tab(user, compare, compare.why)
    (page,) = printed(user, tmp_path / "why.pdf")
    assert "Why it changed: Liability limit: $500,000" in page
    assert "≠ Increased limit factor" in page
