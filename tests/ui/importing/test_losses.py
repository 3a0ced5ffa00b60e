"""Loss runs in the window."""

from datetime import date

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from app.editing.merit_edits import add_without_loss
from tests.app.losses.test_reader import RUNS
from tests.app.schedule.test_acord import APPLICANT
from tests.app.sheets.made_pdfs import pdf
from tests.ui.importing.test_import import MESSY, drop, finish, paste, preview, shown
from tests.ui.importing.test_preview import choose_group, click
from ui.importing.loss_dialog import LossDialog

UNCLEAR = (
    "Claim\tDate of loss\tVIN\tCoverage\tPaid\tReserve\n"
    "1\t3/1/2025\t\tPD\t500\t0\n2\t4/1/2025\t\tXQ\t70\t0\n3\tsoon\t\tBI\t9\t0\n"
)


def loss_preview(user):
    def showing():
        return [each for each in user.window.findChildren(LossDialog) if each.isVisible()]

    user.qtbot.waitUntil(lambda: bool(showing()))
    return showing()[0]


def test_a_pasted_run_is_settled_before_it_is_added_and_is_undone(mixed):
    user, vehicles = mixed, mixed.quote.vehicles
    paste(user, UNCLEAR)
    dialog = loss_preview(user)
    user.choose(dialog.years, "2 policy years")
    assert not dialog.add.isEnabled()
    user.choose(dialog.questions.fields["pd"], "Physical damage")
    click(dialog.claims, 2, "Date of loss")
    QTest.keyClick(dialog.claims, Qt.Key.Key_Delete)
    choose_group(user, dialog, "Problems")
    user.type(dialog.answer.entry, "liab")
    QTest.keyClick(dialog.answer.entry, Qt.Key.Key_Return)
    user.qtbot.waitUntil(dialog.add.isEnabled)
    assert shown(dialog.claims, "Coverage") == ["Physical damage", "Liability"]
    click(dialog.claims, 1, "Indemnity")
    QTest.keyClicks(dialog.claims, "8")
    QTest.keyClick(dialog.focusWidget(), Qt.Key.Key_Return)
    user.qtbot.waitUntil(lambda: shown(dialog.claims, "Indemnity") == ["500.00", "8.00"])
    finish(user, dialog, "Add 2 losses")
    experience = user.quote.experience
    assert (experience.years, [loss.indemnity for loss in experience.losses]) == (2, [500, 8])
    assert user.quote.vehicles == vehicles
    user.press("Ctrl+Z")
    assert user.quote.experience is None


def test_a_run_a_schedule_and_a_form_are_dropped_together(user, tmp_path):
    (tmp_path / "acord.pdf").write_bytes(pdf(APPLICANT))
    drop(user, RUNS / "by-year.csv", MESSY, tmp_path / "acord.pdf")
    dialog = preview(user)
    assert not any("loss run" in each.message for each in dialog.reading.problems)
    user.click_button("Add 7 vehicles", dialog)
    assert user.quote.insured
    dialog = loss_preview(user)
    user.choose(dialog.years, "3 policy years")
    finish(user, dialog, "Add 6 losses")
    assert user.quote.experience.losses[0].date == date(2023, 3, 14)
    drop(user, RUNS / "by-year.csv", RUNS / "plain.csv")
    finish(user, loss_preview(user), "Add 4 losses and update 6 losses")
    assert (len(user.quote.vehicles), len(user.quote.experience.losses)) == (7, 10)


def test_a_column_is_given_its_meaning(user):
    paste(user, "Date of loss\tCoverage\tPaid\tStill owed\n3/1/2025\tAL\t$5\t$20\n")
    dialog = loss_preview(user)
    user.choose(dialog.columns.mapping.fields[3], "Reserved")
    assert shown(dialog.claims, "Indemnity") == ["25.00"]
    assert dialog.summary.text() == "1 loss, no problems"
    finish(user, dialog, "Cancel")
    assert user.quote.experience is None


def test_the_user_states_that_there_were_no_losses(user):
    paste(user, "Policy period 1/1/2020 - 1/1/2026\nNo losses reported\n")
    finish(user, loss_preview(user), "State that there were no losses")
    assert user.quote.experience.losses == ()


def test_an_update_shows_both_amounts_and_a_scenario_follows_it(mixed):
    user, head = mixed, "Claim\tDate of loss\tCoverage\tPaid\n"
    paste(user, f"{head}A100-01\t3/4/2024\tBI\t700\nA090\t7/7/2024\tBI\t9\n")
    dialog = loss_preview(user)
    user.choose(dialog.years, "2 policy years")
    finish(user, dialog, "Add 2 losses")
    user.window.document.edit("new scenario", lambda draft: add_without_loss(draft, 1))
    paste(user, f"{head}A100-02\t3/4/2024\tBI\t50\nA090\t7/8/2024\tBI\t9\n")
    dialog = loss_preview(user)
    assert "A100-01 of 03/04/2024 goes from $700 to $750." in dialog.caution.text()
    finish(user, dialog, "Update 2 losses")
    assert [loss.indemnity for loss in user.quote.experience.losses] == [750, 9]
    assert "07/08/2024 (A090)" in user.quote.scenarios[-1].name
