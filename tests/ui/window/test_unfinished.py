"""A change or a scenario that is being made survives a crash, and a close."""

import shutil

import pytest
from PySide6.QtWidgets import QApplication

from tests.ui.quote.test_extras import open_part


def fill_in_change(user):
    open_part(user, "Changes")
    user.click_button("Mid-term change")
    editor = QApplication.activeModalWidget()
    user.type(editor.day, "7/1/2026")
    user.choose(editor.quote_screen.coverages.fields["medical_payments"], "Not covered")
    user.type(editor.quote_screen.vehicle.details.fields["cost_new"], "60000")
    user.click_button("Duplicate", editor)
    return editor


def crash(user, editor, home):
    """Leaves the recovery files as they would be had the window's process died."""
    user.qtbot.waitUntil(lambda: any(home.glob("recovery/*.unfinished")))
    user.qtbot.waitUntil(lambda: not user.window.autosave._timer.isActive())
    for ending in ("json", "origin", "unfinished"):
        path = next(home.glob(f"recovery/*.{ending}"))
        shutil.copy(path, path.with_stem("crashed"))
    with user.answering("Discard"):
        user.click_button("Cancel", editor)


def test_an_unfinished_change_comes_back_unrecorded(mixed, launch, home):
    editor = fill_in_change(mixed)
    amount = editor.amount.text()
    assert "$" in amount
    crash(mixed, editor, home)
    assert {path.stem for path in home.glob("recovery/*")} == {"crashed"}

    user = launch()
    user.click_button("Recover it")
    editor = QApplication.activeModalWidget()
    assert (editor.amount.text(), user.quote) == (amount, mixed.quote)
    assert [path.stem != "crashed" for path in home.glob("recovery/*.unfinished")] == [True]
    user.click_button("Keep the change", editor)
    (change,) = user.quote.mid_term_changes
    assert (str(change.on), len(change.changes)) == ("2026-07-01", 3)
    user.qtbot.waitUntil(lambda: not any(home.glob("recovery/*.unfinished")))


def test_a_scenario_that_was_being_edited_comes_back_in_its_place(mixed, launch, home):
    mixed.press("Ctrl+2")
    mixed.click_button("Higher deductibles")
    before = mixed.quote
    mixed.click_button("Edit…")
    editor = QApplication.activeModalWidget()
    mixed.type(editor.name, "Lean")
    mixed.click_button("Remove", editor)
    total = editor.total.text()
    crash(mixed, editor, home)

    user = launch()
    user.click_button("Recover it")
    editor = QApplication.activeModalWidget()
    assert (editor.total.text(), user.quote) == (total, before)
    user.click_button("Keep the scenario", editor)
    assert [scenario.name for scenario in user.quote.scenarios] == ["Lean"]


def test_a_damaged_unfinished_change_is_reported_and_kept(mixed, launch, home):
    crash(mixed, fill_in_change(mixed), home)
    (home / "recovery" / "crashed.unfinished").write_text("{")
    user = launch()
    with user.answering("OK") as said:
        user.click_button("Recover it")
    assert "crashed.unfinished" in said[0]
    assert user.quote == mixed.quote
    assert (home / "recovery" / "crashed.unfinished").exists()


@pytest.mark.parametrize("closed", ["editor", "window"])
def test_closing_asks_about_a_scenario_that_has_only_a_name(mixed, closed):
    mixed.press("Ctrl+2")
    mixed.click_button("New scenario")
    editor = QApplication.activeModalWidget()
    mixed.type(editor.name, "Lean")
    with mixed.answering("Cancel") as said:
        assert not (editor if closed == "editor" else mixed.window).close()
    assert (said, editor.isVisible()) == (["Save the changes to this scenario?"], True)
    with mixed.answering("Discard"):
        editor.close()
