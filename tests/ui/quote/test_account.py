import re
from datetime import date, timedelta

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QPlainTextEdit

from app.company.setting_changes import put_setting
from app.editing import scenario_edits
from app.editing.history import Draft
from app.quote_files.quote_reader import read_quote
from app.words import typed
from engine.manuals.company import Multiplier
from engine.quotes.account_details import AccountDetails
from engine.quotes.quote import Scenario
from tests.pdfs import page_texts, pdf_text
from tests.quotes import FORMATS


def open_account(user):
    user.press("Alt+6")
    page = user.screen.sections.page
    boxes = {box.accessibleName(): box for box in page.findChildren(QPlainTextEdit)}
    return {name.removeprefix("account."): field for name, field in page.fields.items()} | boxes


def open_preview(user):
    user.press("Ctrl+P")
    return QApplication.activeModalWidget()


def listed(items):
    return " ".join(items.item(at).text() for at in range(items.count()))


def save(user, preview, path):
    with user.answering(path):
        user.click_button("Save as PDF", preview)
    user.click_button("Close", preview)
    user.activate()
    return pdf_text(path)


@pytest.mark.parametrize("is_bound", [False, True])
def test_the_account_is_typed_undone_and_printed(mixed, tmp_path, is_bound):
    if is_bound:
        mixed.press("Alt+4")
        mixed.screen.sections.page.commands.bind()
    ledger, fields = mixed.quote.ledger, open_account(mixed)
    mixed.type(fields["number"], "Q-7")
    mixed.type(fields["broker"], "A & <b>B</b>")
    mixed.type(fields["valid_until"], "3/1/99")
    mixed.choose(fields["status"], "Lost")
    mixed.type(fields["symbols.liability"], "2")
    mixed.type(fields["Private notes"], "Secret")
    mixed.type(fields["Conditions"], "Loss runs")
    mixed.press("Return")
    QTest.keyClicks(fields["Conditions"], "Driver list")
    typed_in = mixed.quote.account
    assert typed_in.conditions == ("Loss runs", "Driver list")
    mixed.press("Ctrl+Z")
    assert (mixed.quote.account.conditions, fields["Conditions"].toPlainText()) == ((), "")
    mixed.window.document.redo()
    assert (mixed.quote.account, mixed.quote.ledger, mixed.total) == (typed_in, ledger, "$3,207")
    text = save(mixed, open_preview(mixed), tmp_path / "out.pdf")
    for said in ("Q-7", "A & <b>B</b>", "Liability 2", "2. Driver list"):
        assert said in text
    assert ("until 03/01/2099" in text) != is_bound
    assert "Secret" not in text


def test_a_paste_past_the_limit_is_refused_aloud(mixed):
    address = open_account(mixed)["Insured's address"]
    mixed.type(address, "Casper")
    address.insertPlainText("x" * 2_000)
    assert address.toPlainText() == mixed.quote.account.address == "Casper"
    assert "at most 2,000 characters" in mixed.window.statusBar().currentMessage()


def test_a_rejection_ends_the_reminder(mixed):
    assert "unless the insured rejects" in mixed.screen.notice.brief.text()
    mixed.type(open_account(mixed)["uninsured_motorists_rejected_on"], "1/2/2026")
    assert "unless the insured rejects" not in mixed.screen.notice.brief.text()


def test_only_a_proposal_that_goes_out_gives_the_account_its_number_and_dates(mixed, tmp_path):
    preview = open_preview(mixed)
    assert "Not filled in: insured's address, broker" in listed(preview.still_open)
    mixed.choose(preview.documents, "Rating worksheet")
    assert not preview.still_open.isVisible()
    save(mixed, preview, tmp_path / "worksheet.pdf")
    assert mixed.quote.account == AccountDetails()
    text, account = save(mixed, open_preview(mixed), tmp_path / "out.pdf"), mixed.quote.account
    assert re.fullmatch(rf"Q-{date.today():%y%m%d}-\w{{4}}", account.number)
    assert f"Quote number {account.number}" in text
    assert (account.quoted_on, account.valid_until) == (date.today(), date.today() + timedelta(30))


def test_with_no_multiplier_the_preview_asks_for_one(mixed, tmp_path):
    lcm = f"{mixed.quote.lcm:f}"
    mixed.type(mixed.policy["lcm"], "")
    save(mixed, open_preview(mixed), tmp_path / "without.pdf")
    assert all("Not an offer" in page for page in page_texts(tmp_path / "without.pdf"))
    assert mixed.quote.account == AccountDetails()
    preview = open_preview(mixed)
    assert preview.focusWidget() is preview.multiplier
    mixed.type(preview.multiplier, "one")
    mixed.click_button("Use it", preview)
    assert mixed.quote.lcm is None
    mixed.type(preview.multiplier, lcm)
    text = save(mixed, preview, tmp_path / "out.pdf")
    assert ("Total premium $3,207" in text, "Not an offer" in text) == (True, False)


def test_options_are_priced_on_the_rates_that_the_quote_is_held_on(user, tmp_path):
    put_setting(Multiplier(typed.multiplier("1.5")))
    path = tmp_path / "quote.json"
    path.write_text((FORMATS / "quote-2-account.json").read_text().replace('"lcm": "1.50",', ""))
    user.window.files.open(path)
    user.press("Ctrl+S")

    def totals(name):
        return re.findall(r"Total \$[\d,]+ \$[\d,]+ Against", save(user, preview, tmp_path / name))

    preview = open_preview(user)
    before = totals("before.pdf")
    put_setting(Multiplier(typed.multiplier("2")))
    user.window.document.follow_company()
    preview = open_preview(user)
    assert user.window.document.is_held
    assert totals("after.pdf") == before != []
    preview = open_preview(user)
    preview.options.setCurrentRow(0)
    QTest.keyClick(preview.options, Qt.Key.Key_Space)
    assert totals("without.pdf") == []
    assert (user.quote.account.options, user.window.document.is_held) == ((), True)


def test_an_option_follows_its_scenario():
    draft = Draft(read_quote(FORMATS / "quote-2-account.json"))
    renamed = scenario_edits.put_scenario(draft, Scenario("Cheaper"), 0)
    assert renamed.quote.account.options == ("Cheaper",)
    for edit in (scenario_edits.remove_scenario, scenario_edits.adopt_scenario):
        assert edit(draft, 0).quote.account.options == ()


def test_a_check_leads_to_its_symbols(mixed):
    symbols = open_account(mixed)["symbols.liability"]
    mixed.type(symbols, "7, 8")
    mixed.press("Alt+1")
    mixed.screen.checks.items.setFocus()
    mixed.press("Return")
    assert symbols.hasFocus()


def test_a_bound_policy_takes_a_loss_payee(mixed, tmp_path):
    mixed.press("Alt+4")
    mixed.screen.sections.page.commands.bind()
    mixed.screen.go_to_field("loss_payee")
    mixed.type(mixed.vehicle["loss_payee"], "A bank")
    assert "Loss payee: A bank" in save(mixed, open_preview(mixed), tmp_path / "out.pdf")
