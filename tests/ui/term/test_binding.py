"""A quote is not called a policy, nor a policy a quote."""

from PySide6.QtWidgets import QLabel

from tests.ui.term.test_policy import account, quoted  # noqa: F401
from tests.ui.user import shown


def advice(page):
    return " ".join(each.text() for each in page.details.findChildren(QLabel) if each.isVisible())


def test_the_words_follow_the_binding(quoted):  # noqa: F811
    user, reminder = quoted, "requires uninsured motorists"
    user.choose(user.policy["uninsured_motorists"], "Not covered")
    account(user)
    page = user.screen.sections.page
    assert [row[1] for row in shown(page.table)] == ["Quoted, not yet bound", "Quoted premium"]
    assert page.cancel.text() == "Cancellation…"
    assert reminder in advice(page)
    assert user.screen.notice.finish.isVisible()
    page.bind.setFocus()
    user.press("Return")
    assert reminder in user.window.statusBar().currentMessage()
    assert "indicative line" in user.window.statusBar().currentMessage()
    account(user)
    assert shown(page.table)[0][1].startswith("Policy written, bound on")
    assert "Bind turns" not in advice(page)
    assert page.cancel.text() == "Cancel the policy…"
    assert not user.screen.notice.finish.isVisible()
    user.click_tab(user.screen.sections.tabs, "Account")
    status = user.screen.sections.page.fields["account.status"]
    assert status.currentText() == "Bound"
    user.press("Ctrl+Z")
    assert status.currentText() == "Open"
