import shutil
import subprocess
import sys

import openpyxl
import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.company.publishing import drafted
from tests.app.review.conftest import run as run
from tests.app.review.test_any_experience import michigan
from tests.app.review.test_experience import filled_in, six_years_on_and_worse
from tests.pdfs import page_texts
from tests.quotes import ROOT
from tests.ui.company.desk import publish
from tests.ui.user import LEFT, PLAIN
from ui.company.impact_results import ImpactResults

CHANGES = "Statewide loss cost level changes"
STEPS = "From the experience to the loss cost"


def loaded(user):
    user.qtbot.waitUntil(lambda: user.window.screens.review.desk is not None, timeout=60_000)
    return user.window.screens.review.desk


@pytest.fixture
def desk(user):
    user.window.screens.go_to("Review")
    return loaded(user)


def shown(desk, caption, row):
    model = desk.view.grids[caption].model()
    cells = (model.index(row % model.rowCount(), at).data() for at in range(model.columnCount()))
    return [text for text in cells if text]


def field(desk, name):
    return desk.panel.lines[name].field


def double_click(grid, row, column):
    QApplication.processEvents()
    spot = grid.visualRect(grid.model().index(row, column)).center()
    QTest.mouseClick(grid.viewport(), LEFT, PLAIN, spot)
    QTest.mouseDClick(grid.viewport(), LEFT, PLAIN, spot)


def pick(button, text):
    next(each for each in button.menu().actions() if text in each.text().replace("&", "")).trigger()


def test_nothing_of_the_review_loads_at_start_up_or_with_the_manual():
    script = (
        "import sys; from PySide6.QtWidgets import QApplication; import ui.desktop, app.cli;"
        "from ui.window.main_window import MainWindow;"
        "application = QApplication([]); window = MainWindow(); window.show();"
        "names = lambda: sorted(n for n in sys.modules if '.review.' in n or n == 'pandas');"
        "print(names()); window.screens.go_to('Manual'); print(names())"
    )
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert done.stdout.splitlines() == ["[]", "['app.review.links']"]


def test_a_trend_updates_the_exhibit_beside_the_filed_figures(user, desk):
    assert shown(desk, CHANGES, 2) == ["Trucks, collision", "$3,699,839", "−3.4%", "−3.4%"]
    user.type(field(desk, "truck_collision.loss_trend"), "5")
    user.type(field(desk, "truck_collision.cost_new_trend"), "1.6%")
    assert shown(desk, CHANGES, 2)[3:] == ["−2.3%", "−3.4%", "−2.3%", "−3.4%"]
    assert desk.what_if.isVisible()
    assert "(filed +0.2%)" in desk.headline.text()
    user.press("Ctrl+Z")
    assert field(desk, "truck_collision.cost_new_trend").text() == "+1.5%"
    assert field(desk, "truck_collision.loss_trend").text() == "+5.0%"
    user.click_button("Back to filed")
    assert shown(desk, CHANGES, 2)[2:] == ["−3.4%", "−3.4%"]
    assert not desk.what_if.isVisible()


@pytest.mark.parametrize(
    ("name", "entry", "problem"),
    [
        ("truck_collision.loss_trend", "450", "must be from -50% to 50%"),
        ("effective", "1/1/2001", "must be in 2019 to 2043"),
    ],
)
def test_a_bad_entry_is_marked_kept_and_not_used(user, desk, name, entry, problem):
    user.type(field(desk, name), entry)
    user.press("Tab")
    assert field(desk, name).text() == entry
    assert desk.panel.lines[name].problem.isVisible()
    assert problem in desk.panel.lines[name].problem.text()
    assert desk.state.study.changes == {}


def test_a_selection_is_chosen_from_a_list_and_its_loss_costs_are_handed_on(user, desk):
    field(desk, "truck_liability.change").setFocus()
    for key in ("Alt+Down", "Down", "Return"):
        user.press(key)
    assert shown(desk, CHANGES, 0)[2:] == ["+1.7%", "+1.7%", "No change"]
    with user.qtbot.waitSignal(user.window.screens.review.edition_wanted) as wanted:
        user.click_button("Use these loss costs")
    user.fill_in()
    user.press("Ctrl+4")
    publish(user)
    user.press("Ctrl+1")
    user.click_button("Add a vehicle")
    user.choose(user.policy["manual"], "WY-WHAT-IF-1 · legacy plan")
    line = user.window.document.result.vehicles[0].lines[0]
    assert (line.figures[0].value, line.status) == (164, "indicative")
    assert user.screen.notice.brief.text().startswith("WY-WHAT-IF-1 is a what-if")
    (edition,) = wanted.args
    assert (edition.title, edition.tables[0].rows[0].cells) == (
        "What-if on CA-2020-BRLA1",
        ("164",),
    )


def test_a_loss_cost_on_a_manual_page_leads_to_its_derivation_and_back(user):
    screens = user.window.screens
    screens.go_to("Manual")
    double_click(screens.manual.grid, 10, 1)  # auto dealers, who were not reviewed
    assert screens.name == "Manual"
    double_click(screens.manual.grid, 1, 7)
    desk = loaded(user)
    assert shown(desk, STEPS, -1)[2:] == ["203 × 1.054 × 1.045 = 223.59", "$224"]
    user.choose(desk.places["vehicle"], "Other buses")
    assert shown(desk, STEPS, -1)[2:] == ["224 × 0.70 = 156.80", "$157"]
    double_click(desk.view.grids[STEPS], 8, 0)
    assert shown(desk, "Base loss costs", 0) == ["111", "$203", "$224", "$224", "+10.3%"]
    for _ in range(3):
        user.click_button("Back", desk.back.parent())
    assert (screens.name, screens.manual.grid.currentIndex().data()) == ("Manual", "224")
    user.click_button("See how this loss cost was derived")
    assert screens.name == "Review"


def test_michigans_pages_offer_no_derivation(user):
    user.window.screens.go_to("Manual")
    manual = user.window.screens.manual
    assert manual.derive.isVisible()
    manual.manuals.edited.emit("MI-2020")
    assert not manual.derive.isVisible()


def test_every_exhibit_fits_the_width_of_a_laptop(user, desk):
    user.click_button("Prior trends")
    desk.exhibits.setFocus()
    for _ in range(desk.exhibits.count()):
        QApplication.processEvents()
        assert not desk.view.grab().isNull()
        for grid in desk.view.grids.values():
            assert grid.horizontalHeader().length() <= desk.view.viewport().width(), (
                grid.shown.caption
            )
        user.press("Down")
    assert desk.state.page.exhibit == "equipment"


def test_printing_and_export(user, desk, tmp_path):
    with user.answering(tmp_path / "review.xlsx"):
        user.click_button("Export to Excel")
    assert "False pretense" in openpyxl.load_workbook(tmp_path / "review.xlsx").sheetnames
    user.press("Ctrl+P")
    preview = QApplication.activeModalWidget()
    preview.setProperty("answered", True)
    with user.answering(tmp_path / "a1.pdf"):
        user.click_button("Save as PDF", preview)
    preview.reject()
    assert "All coverages $15,469,737 +1.2% +0.2%" in page_texts(tmp_path / "a1.pdf")[0]


def test_own_experience_comes_and_goes(user, desk, tmp_path):
    with user.answering(tmp_path / "template.xlsx"):
        pick(desk.experience, "template")
    assert "Territories" in openpyxl.load_workbook(tmp_path / "template.xlsx").sheetnames
    bad = filled_in(tmp_path, lambda book: book["Territories"].__setitem__("C5", 0))
    with user.answering(bad, "OK") as said:
        pick(desk.experience, "your own")
    assert 'sheet "Territories", cell C5' in said[1]
    with user.answering(filled_in(tmp_path, six_years_on_and_worse)):
        pick(desk.experience, "your own")
    assert shown(desk, CHANGES, 2)[2:4] == ["+52.0%", "−3.4%"]
    assert (field(desk, "effective").text(), desk.source.text()) == ("07/01/2026", "On own.xlsx")
    pick(desk.experience, "filing's")
    assert not desk.state.study.is_what_if


def test_another_manuals_result_is_tried_on_a_book_and_drafted(user, desk, run, tmp_path):
    (tmp_path / "book").mkdir()
    shutil.copy(ROOT / "examples/michigan-delivery.json", tmp_path / "book")
    with user.answering(michigan(run, tmp_path)):
        pick(desk.experience, "your own")
    user.click_button("Select the indicated changes")
    assert not desk.indicated.isVisible()
    user.choose(desk.exhibits, "A2  Revised loss costs")
    double_click(desk.view.grids["Territory 112 liability"], 1, 1)
    assert desk.places["territory"].count() == 17
    assert shown(desk, STEPS, -1)[0] == "Taxicabs and limousines, liability"
    user.click_button("Draft from a date")
    dialog = QApplication.activeModalWidget()
    dialog.setProperty("answered", True)
    assert dialog.outcome.text().endswith("from the review of mi.xlsx, from 07/01/2027.")
    with user.answering(tmp_path / "book"):
        user.click_button("Effect on a folder", dialog)
    results = dialog.findChild(ImpactResults)
    assert results.headline.text().startswith("+$")
    results.window().accept()
    user.click_button("OK", dialog)
    (record,) = drafted()
    assert {(each.manual, str(each.start)) for each in record.changes} == {
        ("MI-2020", "2027-07-01")
    }
    user.activate()
    user.press("Ctrl+Z")
    user.press("Ctrl+Z")
    assert (desk.places["territory"].count(), desk.state.study.is_what_if) == (3, False)
