import json
from decimal import Decimal

import pytest
from PySide6.QtWidgets import QApplication

from app.company.setting_changes import put_setting
from engine.manuals.company import Multiplier
from tests.company import done
from tests.quotes import ROOT, document, entered, vehicle
from tests.ui.user import shown


def set_multiplier(user, value):
    put_setting(Multiplier(Decimal(value)))
    user.window.document.follow_company()


@pytest.fixture
def quoted(user, tmp_path):
    """The contractor on the company's multiplier of 1.50, saved: $8,355."""
    set_multiplier(user, "1.50")
    path = tmp_path / "q.json"
    path.write_bytes((ROOT / "examples" / "contractor.json").read_bytes())
    user.window.files.open(path)
    user.type(user.policy["lcm"], "")
    user.press("Ctrl+S")
    assert user.total == "$8,355"
    return user


def saved_total(user):
    return done("rate", user.window.document.path, "--as-quoted", "--json")["total"]


def account(user):
    user.click_tab(user.screen.sections.tabs, "Changes")
    page = user.screen.sections.page
    user.qtbot.waitUntil(lambda: page.account is not None)
    return [row[2] for row in shown(page.table)]


def in_editor(user, button):
    user.click_button(button)
    editor = QApplication.activeModalWidget()
    editor.activateWindow()
    return editor


def drop_the_first_unit(user):
    account(user)
    editor = in_editor(user, "Mid-term change")
    user.type(editor.day, "07/01/2027")
    user.click_button("Remove", editor)
    assert editor.amount.text() == "Return premium $667"
    user.click_button("Keep the change", editor)
    user.activate()


def test_recorded_amounts_stay_when_the_company_changes(quoted):
    drop_the_first_unit(quoted)
    set_multiplier(quoted, "1.80")
    assert (quoted.total, account(quoted)) == ("$8,355", ["$8,355", "−$667", "$7,688"])
    assert "Today's rates would give $10,023" in quoted.window.policy_bar.message.text()
    quoted.press("Ctrl+Z")
    assert (quoted.total, quoted.window.policy_bar.isVisible()) == ("$8,355", False)


def test_a_bound_policys_inception_is_corrected_only_on_purpose(quoted):
    drop_the_first_unit(quoted)
    quoted.choose(quoted.policy["liability_limit"], "$2,000,000")
    assert quoted.policy["liability_limit"].currentText() == "$1,000,000"
    assert "that edit was not made" in quoted.window.policy_bar.message.text()
    editor = in_editor(quoted, "Correct the inception")
    quoted.choose(editor.quote_screen.coverages.fields["liability_limit"], "$2,000,000")
    returned = f"−${round(editor.draft.result.vehicles[0].total * 184 / 365)}"
    assert shown(editor.effect)[1][1:3] == ["−$667", returned] != ["−$667"] * 2
    with quoted.answering("OK") as said:
        quoted.click_button("Keep the correction", editor)
    assert f"Drop unit 1: −$667 becomes {returned}" in said[0]
    assert account(quoted)[1] == returned


def test_a_policy_takes_what_moves_no_premium(quoted):
    account(quoted)
    quoted.click_button("Bind")
    set_multiplier(quoted, "1.80")
    quoted.click_tab(quoted.screen.sections.tabs, "Vehicles")
    totals = quoted.column("Total")
    quoted.type(quoted.vehicle["make"], "Acme")
    quoted.click_heading("Total")
    assert sorted(quoted.column("Total")) == sorted(totals) != quoted.column("Total")[::-1]
    quoted.press("Ctrl+S")
    assert (saved_total(quoted), "Acme" in quoted.window.document.path.read_text()) == (8355, True)


def test_another_laptop_asks_for_the_rates(quoted, launch, tmp_path, monkeypatch):
    drop_the_first_unit(quoted)
    quoted.press("Ctrl+S")
    with quoted.answering(tmp_path / "rates.fleetrate"):
        quoted.click_button("Send its rates")
    monkeypatch.setenv("FLEETRATE_HOME", str(tmp_path / "another"))
    other = launch()
    other.window.files.open(quoted.window.document.path)
    assert account(other) == ["$8,355", "−$667", "$7,688"]
    with other.answering("OK") as said:
        other.click_button("Mid-term change")
    assert "not on this computer" in said[0]
    with other.answering(tmp_path / "rates.fleetrate"):
        other.click_button("Load its rates")
    editor = in_editor(other, "Mid-term change")
    assert editor.draft.result.total == 8355 - 1323
    editor.reject()


@pytest.mark.parametrize("undoes", [True, False])
def test_an_edited_quote_keeps_its_rates_until_it_is_re_rated(quoted, undoes):
    quoted.type(quoted.policy["insured"], "Renamed")
    quoted.type(quoted.vehicle["cost_new"], "152,400")
    edited = quoted.total
    set_multiplier(quoted, "1.80")
    assert quoted.total == edited
    if undoes:
        quoted.press("Ctrl+Z")
    quoted.press("Ctrl+S")
    assert f"${saved_total(quoted):,}" == ("$8,355" if undoes else edited)
    quoted.click_button("Re-rate")
    quoted.press("Ctrl+S")
    assert saved_total(quoted) >= 10_023


def test_recovery_keeps_the_quoted_premiums(quoted, launch):
    quoted.type(quoted.policy["insured"], "Renamed")
    quoted.window.autosave.write()
    quoted.window.autosave._held.release()  # as a crash does
    put_setting(Multiplier(Decimal("1.80")))
    later = launch()
    later.click_button("Recover it")
    later.press("Ctrl+S")
    assert (later.total, later.quote.insured, saved_total(later)) == ("$8,355", "Renamed", 8355)


def test_a_format_1_policy_is_bound_as_it_opens(user, saved):
    path = saved(document(cancellation={"on": "2026-11-03"}))
    user.window.files.open(path)
    assert (user.window.policy_bar.isVisible(), user.window.isWindowModified()) == (True, False)
    user.press("Ctrl+S")
    assert json.loads(path.read_text())["ledger"]["cancellation"]["amount"] == 191


def test_one_click_confirms_an_entry_for_a_new_limit(user, saved):
    judged = vehicle(judgment=entered(7000, "liability", kind="premium"))
    user.window.files.open(saved(document(judged, judged | {"id": "2"})))
    user.choose(user.policy["liability_limit"], "$3,000,000")
    assert user.column("Liability") == ["Referred", "Referred"]
    assert "was for limit $1,000,000, now $3,000,000" in user.worksheet.reason.text()
    user.click_button("Confirm the entry")
    assert ["7,000" in text for text in user.column("Liability")] == [True, False]
    user.press("Ctrl+Z")
    user.click_button("Confirm all 2 entries")
    assert all("7,000" in text for text in user.column("Liability"))


def test_an_entry_is_confirmed_in_a_mid_term_change(user, saved):
    user.window.files.open(
        saved(document(vehicle(judgment=entered(7000, "liability", kind="premium"))))
    )
    account(user)
    editor = in_editor(user, "Mid-term change")
    user.type(editor.day, "07/01/2026")
    user.choose(editor.quote_screen.coverages.fields["liability_limit"], "$3,000,000")
    assert editor.amount.text() == "Additional premium Referred"
    user.click_button("Confirm the entry", editor)
    assert editor.amount.text() == "Additional premium $0"
    user.click_button("Keep the change", editor)
    assert account(user)[-1] == user.total


def test_units_with_their_own_territory_are_named_beside_the_policys(quoted):
    hint = quoted.screen.policy.own_territories
    assert hint.remark.text() == "Unit 5 keeps its own."
    quoted.click_button("Apply to all", hint)
    assert not any(each.territory for each in quoted.window.document.quote.vehicles)
    assert hint.isHidden()
