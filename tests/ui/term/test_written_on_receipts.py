from msgspec.structs import replace

from app.quote_files.saved_quote import save_quote
from tests.engine.terms.test_written_on_receipts import rated, trucker
from ui.parts.entry_dialog import EntryDialog


def test_a_trucker_is_written_on_receipts_entered_again_and_audited(user, tmp_path):
    quote = trucker(written=False)
    save_quote(tmp_path / "q.json", rated(replace(quote, insured="Sagebrush Freight")))
    user.window.files.open(tmp_path / "q.json")
    tabs = user.window.quote_screen.sections
    user.click_tab(tabs.tabs, "Audit")
    audit = tabs.page
    audit.form.fields["written"].click()
    assert user.total == "$21,000"
    user.click_tab(tabs.tabs, "Additional coverages")
    user.click_button("Edit figures")
    dialog = user.window.findChild(EntryDialog)
    user.type(dialog.fields["estimated"], "4,000,000")
    user.click_button("OK", dialog)
    user.activate()
    assert user.total == "$28,000"
    user.click_tab(tabs.tabs, "Audit")
    user.type(audit.form.fields["audited"], "3,200,000")
    user.click_button("Record the audit")
    assert user.quote.ledger.audit.amount == 22_400 - 28_000
    assert not audit.form.fields["audited"].isEnabled()
    user.click_tab(tabs.tabs, "Changes")
    user.qtbot.waitUntil(lambda: tabs.page.account is not None)
    assert tabs.page.account.earned == 22_400
    user.click_button("Remove the last entry")
    assert (user.quote.ledger.audit, user.quote.audit.audited) == (None, None)
