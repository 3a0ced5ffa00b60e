"""Losses, experience rating and schedule rating, as an underwriter works them."""

import pytest
from PySide6.QtWidgets import QApplication

from app.quote_files.examples import SAMPLE_EXAMPLES
from engine.what_ifs.comparison import Comparison
from tests.merits import FLEET, MERITS, import_plan, item
from tests.quotes import document
from tests.ui.user import shown
from ui.importing.loss_dialog import LossDialog
from ui.parts.entry_dialog import EntryDialog


@pytest.fixture
def fleet(launch, saved):
    def opened(**fields):
        import_plan()
        user = launch()
        user.window.files.open(saved(document(*FLEET, **fields)))
        return user

    return opened


def tabs(user):
    bar = user.screen.sections.tabs
    return [bar.tabText(at) for at in range(bar.count())]


def pane(user, title):
    user.press("Alt+7")
    page = user.screen.sections.page
    user.click_tab(page.parts.tabBar(), title)
    return page.parts.currentWidget()


def test_a_plain_quote_shows_none_of_it(mixed):
    assert ("Modifications" in tabs(mixed), mixed.screen.merits.isVisible()) == (False, False)
    assert "no schedule rating plan" in pane(mixed, "Schedule").advice.text()
    mixed.press("Alt+1")
    assert ("Modifications" in tabs(mixed), mixed.window.document.is_modified) == (False, False)


def test_no_losses_is_a_statement_and_never_an_empty_list(fleet):
    user = fleet()
    plain = user.window.document.result.total
    user.click_button("Losses and schedule credits")
    user.click_button("No losses")
    assert user.quote.experience.losses == ()
    assert "from 01/15/2022 to 01/15/2025" in user.screen.sections.page.losses.remark.text()
    clean = user.window.document.result.total
    assert clean < plain
    user.click_button("Add a loss")
    assert "Indemnity" in user.fill_in(date="6/1/24").problem.text()
    user.fill_in(indemnity="130k", expense="4,000", claim="A-17")
    losses = user.screen.sections.page.losses
    assert shown(losses.years)[0] == ["01/15/2024 to 01/15/2025", "1", "$134,000", "0", "$0", "1"]
    assert shown(losses.table)[0][-1] == "Capped at the maximum single loss"
    assert user.window.document.result.total > clean
    user.click(losses.remove)
    assert (user.quote.experience.losses, user.window.document.result.complete) == (None, False)
    assert "referred" in losses.remark.text()
    user.press("Ctrl+Z")
    user.click(losses.edit)
    user.fill_in(date="6/1/2025")
    assert shown(losses.table)[0][-1] == "Not used: outside the period"


def test_a_loss_run_is_imported_from_the_tab(fleet, tmp_path, qtbot):
    user, path = fleet(), tmp_path / "run.csv"
    path.write_text("Claim,Date of loss,Coverage,Paid,Reserved\nA-1,06/15/2024,Collision,900,100\n")
    losses = pane(user, "Losses")
    with user.answering(path):
        user.click(losses.importing)
    qtbot.waitUntil(lambda: isinstance(QApplication.activeModalWidget(), LossDialog))
    user.choose(QApplication.activeModalWidget().years, "3 policy years")
    user.click_button("Add 1", QApplication.activeModalWidget())
    assert shown(losses.table)[0][:4] == ["06/15/2024", "A-1", "Physical damage", "$1,000"]


def test_the_change_editor_keeps_the_factors_as_bound(fleet):
    user = fleet(**MERITS)
    bound = user.window.document.result.policy.modifications
    user.press("Alt+4")
    user.click_button("Mid-term change")
    editor = QApplication.activeModalWidget()
    editor.quote_screen.commands.remove.trigger()
    assert editor.draft.result.policy.modifications == bound
    editor.quote_screen.sections.go_to_merits()
    assert not editor.quote_screen.sections.page.losses.add.isEnabled()
    with user.answering("Discard"):
        user.click_button("Cancel", editor)


def test_the_worksheet_cites_its_figures_and_says_when_a_risk_is_too_small(fleet):
    user = fleet(**MERITS)
    experience = pane(user, "Experience")
    user.type(experience.form.fields["liability_base"], "100,000")
    rows = {r[0]: r[1:] for r in shown(experience.view.grids["Experience rating: liability"])}
    assert rows["Subject loss cost"][0] == "$261,000"
    assert "experience-liability · 200,000 or greater" in rows["Credibility (Z)"][1]
    assert rows["Factor"][0] == "0.775"
    user.type(experience.form.fields["liability_base"], "900")
    assert any("too small" in getattr(block, "text", "") for block in experience.view.blocks)
    user.click(experience.remove)
    assert user.quote.experience is None


def test_the_schedule_form_keeps_a_running_total_against_the_cap(fleet):
    user = fleet()
    plain = user.window.document.result.total
    side = pane(user, "Schedule").sides["liability"]
    user.type(side.form.fields["Drivers percent"], "10% credit")
    assert "has no reason" in side.problem.text()
    user.type(side.form.fields["Drivers reason"], "Clean records")
    saving = plain - user.window.document.result.total
    assert side.total.text() == (
        f"Total −10%, against a cap of −25% to +25%. The factor is 0.90: it takes off ${saving:,}."
    )
    for category in ("Management", "Equipment"):
        user.type(side.form.fields[f"{category} percent"], "-9")
    assert "28% credit, past the cap of 25%" in side.problem.text()
    for category in ("Management", "Equipment"):
        user.type(side.form.fields[f"{category} percent"], "")
    assert [each.category for each in user.quote.schedule] == ["Drivers"]


def test_a_referred_line_leads_to_an_item_that_the_plan_lacks(fleet):
    user = fleet(schedule=[item("Luck", -5)])
    user.click(user.worksheet.go_to_field)
    side = user.screen.sections.page.credits.sides["liability"]
    for name in ("percent", "reason"):
        user.type(side.form.fields[f"Luck {name}"], "")
    assert (user.quote.schedule, user.window.document.result.complete) == ((), True)


def test_a_scenario_leaves_a_loss_out_and_target_finds_the_credit(fleet, qtbot):
    user = fleet(**MERITS)
    losses = pane(user, "Losses")
    losses.table.selectRow(2)
    user.click(losses.leave_out)
    assert user.quote.scenarios[0].name == "Leave out the liability loss of 06/01/2024 (A-17)"
    user.window.screens.go_to("Compare")
    compare = user.window.screens.current
    user.click_tab(compare.tabs.tabBar(), "Target")
    target = compare.tabs.currentWidget()
    user.type(target.budget, str(user.window.document.result.total * 9 // 10))
    qtbot.waitUntil(lambda: "credit on liability and on physical" in target.credit.text())
    user.click(target.take_credit)
    dialog = user.window.findChild(EntryDialog)
    ok = dialog.buttons.button(dialog.buttons.StandardButton.Ok)
    user.click(ok)
    assert (dialog.isVisible(), len(user.quote.scenarios)) == (True, 1)
    for field in dialog.fields.values():
        user.type(field, "Seen on the survey")
    user.click(ok)
    taken = Comparison(user.window.document.result, user.quote.scenarios[1]).result
    assert taken.complete
    assert f"at ${taken.total:,}." in target.credit.text()


def test_a_renewal_keeps_the_factor_until_the_losses_are_confirmed(fleet, qtbot):
    user = fleet(**MERITS)
    expiring = user.window.document.result.policy.modifications.experience[0].figure.value
    user.window.screens.renew()
    qtbot.waitUntil(lambda: user.quote.expiring is not None)
    losses = pane(user, "Losses")

    def factor():
        return user.window.document.result.policy.modifications.experience[0].figure

    assert (factor().value, factor().indicative) == (expiring, True)
    user.click(losses.confirm)
    assert (factor().value != expiring, losses.confirm.isVisible()) == (True, False)


def test_the_example_has_two_states_losses_and_credits_and_fits(user):
    user.window.files.open_example(next(iter(SAMPLE_EXAMPLES)))
    result = user.window.document.result
    assert (result.complete, result.is_invented, len(result.policy.manuals)) == (True, True, 2)
    assert len(result.policy.modifications.terms("liability")) == 2
    for title in ("Losses", "Experience", "Schedule"):
        pane(user, title)
        QApplication.processEvents()
        assert user.window.minimumSizeHint().width() <= 960
