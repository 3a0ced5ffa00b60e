from tests.app.test_audit_approval import trucker
from tests.ui.quote.test_extras import open_part


def test_a_new_business_is_approved_with_a_reason(user, saved):
    user.window.files.open(saved(trucker(months_in_business=20)))
    page = open_part(user, "Audit")
    reason = page.form.fields["approval_reason"]
    assert not reason.isVisible()
    user.type(page.form.fields["months_in_business"], "9")
    assert page.view.blocks[0].rows[0].cells[1].text == "No"
    user.type(reason, "Known owner")
    assert page.view.blocks[0].rows[0].cells[1].text == "Yes"
    assert page.view.blocks[2].text.endswith("Known owner")
