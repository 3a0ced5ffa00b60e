"""Keys that lead straight to where the user is going."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu


def test_tab_leads_from_schedule_rating_to_its_first_percent(user):
    user.window.files.open_sample()
    user.activate()
    user.screen.sections.go_to_merits()
    page = user.screen.sections.page
    page.parts.setCurrentIndex(0)
    page.parts.tabBar().setFocus()
    user.press("Tab")
    assert page.losses.isAncestorOf(user.window.focusWidget())
    page.parts.tabBar().setFocus()
    for key in ("Right", "Right", "Tab"):
        user.press(key)
    assert user.window.focusWidget().accessibleName() == "Liability percent for Management"


def test_an_editor_is_kept_with_alt_k_and_answers_ctrl_s(mixed):
    mixed.press("Ctrl+2")
    mixed.click_button("New scenario")
    editor = QApplication.activeModalWidget()
    editor.activateWindow()
    mixed.qtbot.waitUntil(editor.isActiveWindow)
    mixed.type(editor.quote_screen.vehicle.details.fields["cost_new"], "85000")
    QTest.keySequence(editor, QKeySequence("Ctrl+S"))
    assert editor.remark.text().startswith("Keep the scenario first")
    QTest.keyClick(editor, Qt.Key.Key_K, Qt.KeyboardModifier.AltModifier)
    mixed.qtbot.waitUntil(lambda: len(mixed.quote.scenarios) == 1)


def test_tab_leads_from_an_additional_coverage_to_its_fields(mixed):
    mixed.press("Alt+2")
    page = mixed.screen.sections.page
    page.menu.aboutToShow.emit()
    offers = (offer for group in page.menu.findChildren(QMenu) for offer in group.actions())
    next(each for each in offers if each.text().startswith("Hired auto")).trigger()
    QApplication.processEvents()
    page.table.setFocus()
    mixed.press("Tab")
    assert page.form.isAncestorOf(mixed.window.focusWidget())
