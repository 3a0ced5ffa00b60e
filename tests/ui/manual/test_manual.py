from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.ui.user import LEFT, PLAIN


def click_figure(user, step):
    QApplication.processEvents()
    steps = user.worksheet.steps
    spot = steps.visualRect(steps.model().index(step, 1)).center()
    QTest.mouseClick(steps.viewport(), LEFT, PLAIN, spot)
    return user.window.screens.manual


def test_every_figure_opens_its_page_at_its_cell_and_back_returns(mixed):
    mixed.click_cell(0, "Collision")
    for step, figure in enumerate(mixed.worksheet.line.figures[:-1]):
        manual = click_figure(mixed, step)
        (cell,) = manual.grid.selectedIndexes()
        assert cell.data() == str(figure.value)
        assert (
            manual.grid.cells.grid.rows[cell.row()].cells[cell.column()].source == figure.citation
        )
        assert manual.grid.viewport().rect().contains(manual.grid.visualRect(cell))
        assert mixed.header.total.isVisible()
        mixed.click_button("Back")
        assert mixed.worksheet.steps.hasFocus()


def test_a_lost_figure_leads_to_its_footnote_from_the_keyboard(mixed):
    mixed.type(mixed.vehicle["cost_new"], "9000")
    mixed.click_cell(0, "Collision")
    mixed.worksheet.steps.setFocus()
    for key in [*["Down"] * 4, "Return"]:
        mixed.press(key)
    manual = mixed.window.screens.manual
    assert manual.grid.currentIndex().data() == "Lost"
    assert "Lost. The page of Table 301.C.2.a.(5)" in manual.notes.text()
    mixed.press("Alt+Left")
    assert mixed.screen.isVisible()


def test_search_browse_and_go_back(mixed):
    mixed.press("Ctrl+3")
    manual = mixed.window.screens.manual
    assert manual.caption.text() == "Territory 111 loss costs *"
    mixed.type(manual.contents.search, "6153")
    mixed.press("Return")
    assert manual.caption.text().startswith("Table 240.C.3.a")
    assert manual.grid.currentIndex().data() == "1.20"
    manual.contents.tree.setFocus()
    mixed.press("Down")
    assert manual.grid.currentIndex().data() == "0.25"
    mixed.choose(manual.manuals, "MI-2020 · Michigan, legacy plan")
    assert manual.subject.text() == "Michigan · MI-2020 · Territory 111"
    mixed.click_button("Back")
    assert manual.caption.text().startswith("Table 240.D")
    mixed.type(manual.contents.search, "spaceship")
    assert manual.contents.nothing.isVisible()
    mixed.press("Ctrl+Shift+D")
    assert not mixed.window.isWindowModified()


def test_company_rates_and_copying(mixed):
    manual = click_figure(mixed, 0)
    mixed.press("Ctrl+C")
    assert QApplication.clipboard().text() == "160"
    QTest.keyClick(manual.rates, " ")
    assert manual.caption.text() == "Territory 111 company rates (loss costs × 1.50) *"
    mixed.type(manual.multiplier, "2")
    mixed.click_button("Copy table")
    lines = QApplication.clipboard().text().split("\n")
    assert lines[0].startswith("Class\tLiability $100,000\tMedical payments $500")
    assert lines[2] == "Trucks, tractors and trailers\t320\t2\t4\t6\t8\t258\t448\t382"
    mixed.type(manual.multiplier, "x")
    mixed.press("Return")
    assert (manual.caption.text(), mixed.total) == ("Territory 111 loss costs *", "$3,207")
