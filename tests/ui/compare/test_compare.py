import json

import openpyxl
import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.quote_files.quote_reader import read_quote
from tests.quotes import document, vehicle
from tests.ui.user import CTRL, LEFT, PLAIN
from ui.quote.choice_prices import PRICE


@pytest.fixture
def compare(mixed):
    mixed.press("Ctrl+2")
    return mixed.window.screens.compare


def rows(user, tab, view=None):
    user.qtbot.waitUntil(lambda: not tab.background.is_busy, timeout=60_000)
    return {
        r.cells[0].marked: [c.marked for c in r.cells[1:]]
        for r in (view or tab.grid).cells.grid.rows
    }


def click(view, row, column):
    QApplication.processEvents()
    index = view.model().index(row, column)
    view.scrollTo(index)
    QTest.mouseClick(view.viewport(), LEFT, PLAIN, view.visualRect(index).center())


def open_tab(user, compare, tab):
    bar = compare.tabs.tabBar()
    QTest.mouseClick(bar, LEFT, PLAIN, bar.tabRect(compare.tabs.indexOf(tab)).center())
    user.qtbot.waitUntil(lambda: not tab.background.is_busy, timeout=60_000)


def test_one_click_what_ifs_follow_the_quote_and_are_saved(mixed, compare, tmp_path):
    mixed.click_button("WY-2020 manual")
    mixed.click_button("WY-2020 manual")
    assert rows(mixed, compare.scenarios)["Total"] == ["$3,207", "$3,519", "+$312", "+9.7%"]
    mixed.press("Ctrl+1")
    mixed.choose(mixed.policy["collision_deductible"], "Not covered")
    mixed.press("Ctrl+2")
    assert rows(mixed, compare.scenarios)["Total"] == ["$2,520", "$2,496", "−$24", "−1.0%"]
    mixed.press("Ctrl+S")
    assert [s.name for s in read_quote(tmp_path / "mixed.json").scenarios] == ["Manual: WY-2020"]


def test_dropping_vehicles_and_making_it_the_quote_can_be_undone(mixed):
    mixed.click_cell(1)
    mixed.click_cell(3, modifier=CTRL)
    mixed.press("Ctrl+2")
    mixed.click_button("Drop the selected units (2, 4)")
    table = rows(mixed, mixed.window.screens.compare.scenarios)
    assert table["Unit 4 · 2019"] == ["$613", "–", "−$613", "−100.0%"]
    mixed.click_button("Make it the quote")
    assert (mixed.total, mixed.column("Unit"), mixed.quote.scenarios) == (
        table["Total"][1],
        ["1", "3"],
        (),
    )
    mixed.press("Ctrl+Z")
    assert (mixed.total, len(mixed.quote.scenarios)) == ("$3,207", 1)


def test_the_editor_changes_anything_and_the_why_tab_explains_it(mixed, compare):
    mixed.click_button("New scenario")
    editor = QApplication.activeModalWidget()
    screen = editor.quote_screen
    mixed.choose(screen.coverages.fields["liability_limit"], "$2,000,000")
    mixed.type(screen.vehicle.details.fields["cost_new"], "9000")
    mixed.type(editor.name, "Mine")
    assert "refers 1 more line" in editor.change.text()
    with mixed.answering("Cancel"):
        mixed.click_button("Cancel", editor)
    mixed.click_button("Keep the scenario", editor)
    assert mixed.total == "$3,207"

    open_tab(mixed, compare, compare.why)
    assert [bar.label for bar in compare.why.chart.chart.bars] == [
        "Quote",
        "Liability limit: $2,000,000",
        "Cost new: $9,000, on unit 1",
        "Now referred: not a saving",
        "Scenario",
    ]
    steps = rows(mixed, compare.why, compare.why.steps)
    assert [name for name in steps if name.startswith("≠")] == [
        "≠ Cost new factor",
        "≠ Increased limit factor",
    ]
    click(compare.why.steps, 6, 3)
    assert mixed.window.screens.manual.grid.currentIndex().data() == "2.25"
    mixed.click_button("Back")
    assert compare.why.isVisible()


def test_a_grid_cell_becomes_a_scenario_and_the_grid_exports(mixed, compare, tmp_path):
    open_tab(mixed, compare, compare.grid)
    totals = rows(mixed, compare.grid)
    assert (len(totals), totals["$1,000,000"][2], totals["$1,000,000"][5]) == (
        21,
        "Referred",
        "$3,207",
    )
    click(compare.grid.grid, 15, 7)
    with mixed.answering(tmp_path / "grid"):
        mixed.click_button("Export to Excel")
    exported = {
        row[0]: row[6] for row in openpyxl.load_workbook(tmp_path / "grid.xlsx").active.values
    }
    assert exported["$1,000,000"] == 3207
    mixed.choose(compare.grid.axes[0], "Manual")
    assert rows(mixed, compare.grid)["WY-2020"][5] == "$3,519"
    open_tab(mixed, compare, compare.scenarios)
    assert rows(mixed, compare.scenarios)["Total"][1] == totals["$2,000,000"][6]
    mixed.press("Ctrl+P")
    preview = QApplication.activeModalWidget()
    assert preview.pages.shown.title == "Mixed schedule: comparison"
    mixed.click_button("Close", preview)


def test_the_two_inputs_of_a_grid_always_differ(mixed, compare):
    open_tab(mixed, compare, compare.grid)
    down, across = compare.grid.axes
    mixed.choose(down, "Collision deductible")
    down.edited.emit("collision_deductible")
    assert (down.currentText(), across.currentText()) == ("Collision deductible", "Liability limit")
    assert rows(mixed, compare.grid)["$1,000"][13] == "$3,207"


def test_a_target_row_becomes_a_scenario_within_the_budget(mixed, compare):
    open_tab(mixed, compare, compare.target)
    mixed.type(compare.target.budget, "2,500")
    rows(mixed, compare.target)
    click(compare.target.grid, 0, 0)
    mixed.click_button("Make it the quote")
    assert 2000 < mixed.window.document.result.total <= 2500


def test_a_large_grid_can_be_cancelled_while_it_fills(user, tmp_path):
    (tmp_path / "large.json").write_text(json.dumps(document(*[vehicle()] * 2500)))
    user.window.files.open(tmp_path / "large.json")
    user.window.screens.go_to("Compare")
    compare = user.window.screens.compare
    compare.tabs.setCurrentWidget(compare.grid)
    user.choose(compare.grid.axes[1], "Liability deductible")
    user.click_button("Cancel")
    assert (compare.grid.background.is_busy, compare.grid.outcomes) == (False, [])
    assert compare.grid.background.button.text() == "Rate it"


@pytest.mark.parametrize(("own", "saving", "referred"), [(False, "−$687", 3), (True, "−$297", 1)])
def test_each_choice_shows_what_it_would_add_or_save(mixed, own, saving, referred):
    mixed.screen.vehicle.setCurrentIndex(own)
    field = (mixed.screen.vehicle.overrides.fields if own else mixed.policy)["collision_deductible"]
    field.showPopup()
    mixed.qtbot.waitUntil(lambda: bool(field.itemData(field.findText("Not covered"), PRICE)))
    prices = {field.itemText(at): field.itemData(at, PRICE) for at in range(field.count())}
    field.hidePopup()
    assert (prices["Not covered"], prices[field.currentText()]) == (saving, "")
    assert f"refers {referred} more line" in prices["$200"]
    assert prices["$500"].startswith("+$")
