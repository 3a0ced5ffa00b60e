"""What is typed is either used or visibly refused."""

import pytest
from PySide6.QtWidgets import QApplication

from app.quote_files.quote_reader import read_quote
from tests.ui.quote.test_checks import choose_check
from tests.ui.quote.test_extras import offered, open_part


def mistype_cost(user):
    field = user.vehicle["cost_new"]
    user.type(field, "85,00o")
    return field


def costs(quote):
    return [vehicle.cost_new for vehicle in quote.vehicles]


def test_the_start_of_a_bad_entry_never_stands(mixed):
    before = mixed.quote
    mixed.type(mixed.policy["lcm"], "1,75")
    assert (mixed.quote, mixed.total) == (before, "$3,207")


@pytest.mark.parametrize("keys", [["Ctrl+P"], ["Ctrl+E"], ["Ctrl+3", "Ctrl+P"]])
def test_nothing_is_printed_or_exported_until_an_entry_is_corrected(mixed, keys):
    field = mixed.policy["lcm"]
    mixed.type(field, "1,75")
    with mixed.answering("OK") as said:
        for key in keys:
            mixed.press(key)
    assert said[0].startswith("Loss cost multiplier must be a number")
    assert QApplication.activeModalWidget() is None
    assert (field.text(), field.isVisible(), field.hasFocus()) == ("1,75", True, True)


def test_a_manual_page_is_not_printed_at_a_multiplier_that_cannot_be_read(mixed):
    mixed.press("Ctrl+3")
    mixed.type(mixed.window.screens.manual.multiplier, "1,75")
    with mixed.answering("OK") as said:
        mixed.press("Ctrl+P")
    assert "Multiplier for company rates must be" in said[0]
    assert QApplication.activeModalWidget() is None


@pytest.mark.parametrize("key", ["Ctrl+S", "Ctrl+Shift+S", "Ctrl+N", "Ctrl+I", "Ctrl+Q"])
def test_a_command_asks_about_a_bad_entry_even_on_a_hidden_tab(mixed, key):
    before, field = mixed.quote, mistype_cost(mixed)
    mixed.screen.vehicle.setCurrentIndex(1)
    open_part(mixed, "Forms")
    with mixed.answering("Cancel") as said:
        mixed.press(key)
    assert "Cost new must be" in said[0]
    assert (field.text(), field.isVisible(), mixed.quote) == ("85,00o", True, before)
    assert "Saved" not in mixed.window.statusBar().currentMessage()


def test_a_bad_entry_can_be_given_up_to_save_the_rest(mixed):
    mixed.type(mixed.policy["insured"], "Acme")
    field = mistype_cost(mixed)
    with mixed.answering("Discard"):
        mixed.press("Ctrl+S")
    saved = read_quote(mixed.window.document.path)
    assert (saved.insured, costs(saved)[0], field.text()) == ("Acme", 48000, "48,000")


@pytest.mark.parametrize(
    "move",
    [
        lambda user: user.click_cell(2),
        lambda user: user.click_heading("Cost new"),
        lambda user: user.click_button("Add vehicle"),
        lambda user: user.click_button("Remove"),
        lambda user: user.press("Ctrl+Shift+D"),
    ],
)
def test_the_form_stays_on_its_vehicle_until_the_entry_is_settled(mixed, move):
    before, field, document = mixed.quote, mistype_cost(mixed), mixed.window.document
    move(mixed)
    assert (mixed.quote, document.rows, field.text()) == (before, (0,), "85,00o")
    assert mixed.table.selected_rows == (0,)
    assert "press Esc to discard it" in field.problem
    mixed.press("Esc")
    assert (field.text(), field.problem) == ("48,000", "")
    move(mixed)
    assert (mixed.quote, document.rows) != (before, (0,))


def test_a_check_does_not_lead_away_from_a_bad_entry(mixed):
    mixed.type(mixed.vehicle["cost_new"], "524,000")
    mixed.click_cell(2)
    field = mistype_cost(mixed)
    choose_check(mixed, 0)
    assert (mixed.window.document.rows, field.text()) == ((2,), "85,00o")


def test_the_form_stays_on_its_additional_coverage(mixed):
    page = open_part(mixed, "Additional")
    add = next(item for name, item in offered(page).items() if "ownership" in name)
    add.trigger()
    add.trigger()
    field = next(each for each in page.form.fields.values() if hasattr(each, "drop_entry"))
    mixed.type(field, "1o")
    page.table.selectRow(0)
    add.trigger()
    assert (page.at, page.table.currentIndex().row(), len(mixed.quote.extras)) == (1, 1, 2)
    assert (field.text(), field.hasFocus()) == ("1o", True)


@pytest.mark.parametrize("button", ["Keep the scenario", "Cancel"])
def test_an_editor_asks_about_a_bad_entry(mixed, button):
    mixed.press("Ctrl+2")
    mixed.click_button("New scenario")
    editor = QApplication.activeModalWidget()
    mixed.type(editor.quote_screen.vehicle.details.fields["cost_new"], "85,00o")
    with mixed.answering("Cancel") as said:
        mixed.click_button(button, editor)
    assert "Cost new must be" in said[0]
    assert (editor.isVisible(), mixed.quote.scenarios) == (True, ())
    with mixed.answering("Discard"):
        mixed.click_button("Cancel", editor)


def test_undo_takes_a_bad_entry_and_an_edit_one_at_a_time(mixed):
    undo, field = mixed.window.menus.undo, mixed.policy["lcm"]
    good = field.text()
    mixed.type(mixed.vehicle["cost_new"], "60000")
    mixed.type(field, "1.7o")
    mixed.click_cell(0)
    assert undo.text() == "&Undo typing in loss cost multiplier"
    mixed.press("Ctrl+Z")
    assert (field.text(), costs(mixed.quote)[0]) == (good, 60000)
    assert undo.text() == "&Undo change of cost new"
    mixed.press("Ctrl+Z")
    assert costs(mixed.quote)[0] == 48000


def test_undoing_a_later_edit_leaves_a_bad_entry(mixed):
    field = mixed.policy["lcm"]
    mixed.type(field, "1.7o")
    mixed.type(mixed.vehicle["cost_new"], "60000")
    mixed.press("Ctrl+Z")
    assert (field.text(), costs(mixed.quote)[0]) == ("1.7o", 48000)
    mixed.press("Ctrl+Z")
    assert not field.is_unreadable
    assert not mixed.window.menus.undo.isEnabled()


def test_a_discarded_date_leaves_the_one_before_it_and_not_its_own_start(mixed):
    open_part(mixed, "Changes")
    mixed.click_button("Mid-term change")
    editor = QApplication.activeModalWidget()
    mixed.type(editor.day, "7/1/2026")
    mixed.choose(editor.quote_screen.coverages.fields["medical_payments"], "Not covered")
    editor.day.settle()
    mixed.type(editor.day, "9/1/26o")
    with mixed.answering("Discard"):
        mixed.click_button("Keep the change", editor)
    assert [str(change.on) for change in mixed.quote.mid_term_changes] == ["2026-07-01"]
