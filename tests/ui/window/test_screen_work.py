"""Undo acts on the screen in sight, and closing loses no screen's work."""

from decimal import Decimal

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.company.current import draft_history, draft_library
from app.company.setting_changes import put_setting
from engine.manuals.company import MinimumPremium, Multiplier
from tests.ui.review.test_review import field, loaded
from tests.ui.user import LEFT, PLAIN, shown


@pytest.fixture
def tables(mixed):
    mixed.type(mixed.policy["lcm"], "1.70")
    mixed.press("Ctrl+4")
    screen = mixed.window.screens.company
    mixed.click_tab(screen.tabs.tabBar(), "Tables")
    mixed.click_tab(screen.tables.kinds, "All tables")
    mixed.type(screen.tables.search, "300.")
    return screen.tables


def type_in_cell(user, tables, text):
    """Returns the cell."""
    cell = tables.grid.model().index(0, tables.grid.model().columnCount() - 1)
    tables.grid.setFocus()
    tables.grid.setCurrentIndex(cell)
    user.press("Return")
    user.type(tables.grid.indexWidget(cell), text)
    return cell


def test_on_the_company_screen_undo_takes_back_the_companys_change(mixed, tables):
    before = shown(tables.grid)
    type_in_cell(mixed, tables, "0.77")
    mixed.press("Return")
    mixed.qtbot.waitUntil(lambda: shown(tables.grid) != before)
    after = shown(tables.grid)
    assert mixed.window.menus.undo.text().startswith("&Undo the company's")
    mixed.press("Ctrl+Z")
    assert (shown(tables.grid), mixed.quote.lcm) == (before, Decimal("1.70"))
    assert not mixed.window.menus.undo.isEnabled()
    mixed.press("Ctrl+Y")
    assert shown(tables.grid) == after


def test_the_companys_changes_are_undone_and_redone_in_order(user):
    put_setting(Multiplier(Decimal("1.5")))
    put_setting(MinimumPremium(Decimal(500)))
    user.press("Ctrl+4")
    seen = []
    for key in "ZZZYYYZY":
        user.press(f"Ctrl+{key}")
        company = draft_library().company
        seen.append(f"{len(company.multipliers)}{len(company.minimums)}")
    assert seen == ["10", "00", "00", "10", "11", "11", "10", "11"]


def test_a_cell_goes_to_its_own_table_when_a_click_on_another_ends_the_entry(mixed, tables):
    typed_in = tables.table_id
    mixed.type(tables.search, "")
    type_in_cell(mixed, tables, "0.77")
    other = tables.list.model().index(tables.list.currentIndex().row() - 1, 0)
    tables.list.setFocus()
    QTest.mousePress(tables.list.viewport(), LEFT, PLAIN, tables.list.visualRect(other).center())
    mixed.qtbot.waitUntil(lambda: bool(draft_history()))
    assert tables.table_id != typed_in
    assert typed_in in draft_history()[0].summary


def test_closing_takes_the_entry_in_an_open_cell(mixed, tables):
    type_in_cell(mixed, tables, "0.77")
    with mixed.answering("Discard"):
        assert mixed.window.close()
    assert "0.77" in draft_history()[0].summary


def test_closing_asks_about_a_bad_entry_in_an_open_cell(mixed, tables):
    type_in_cell(mixed, tables, "0.7o")
    with mixed.answering("Cancel") as said:
        assert not mixed.window.close()
    assert "0.7o" in said[0]
    assert not draft_history()


def test_on_the_manual_screen_undo_does_nothing(mixed):
    mixed.type(mixed.policy["lcm"], "1.70")
    mixed.press("Ctrl+3")
    mixed.window.screens.manual.grid.setFocus()
    mixed.press("Ctrl+Z")
    assert (mixed.quote.lcm, mixed.window.menus.undo.isEnabled()) == (Decimal("1.70"), False)
    mixed.press("Ctrl+1")
    assert mixed.window.menus.undo.text() == "&Undo change of loss cost multiplier"


def test_on_the_review_screen_undo_takes_back_assumptions(mixed):
    mixed.type(mixed.policy["lcm"], "1.70")
    mixed.press("Ctrl+5")
    desk = loaded(mixed)
    mixed.click_button("Prior trends")
    mixed.type(field(desk, "truck_liability.change"), "5o")
    desk.exhibits.setFocus()
    mixed.press("Ctrl+Z")
    assert mixed.window.menus.undo.text() == "&Undo change of 7 assumptions"
    mixed.press("Ctrl+Z")
    assert (desk.state.study.changes, mixed.quote.lcm) == ({}, Decimal("1.70"))
    mixed.press("Ctrl+Y")
    assert len(desk.state.study.changes) == 7


def test_closing_asks_about_assumptions_until_they_are_exported(user, tmp_path):
    user.press("Ctrl+5")
    loaded(user)
    user.click_button("Prior trends")
    user.press("Ctrl+1")
    with user.answering("Cancel") as said:
        assert not user.window.close()
    assert "7 changed assumptions" in said[0]
    with user.answering(tmp_path / "review"):
        user.click_button("Export to Excel")
    assert user.window.close()
    assert QApplication.activeModalWidget() is None
