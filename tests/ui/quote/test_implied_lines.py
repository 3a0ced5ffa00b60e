from PySide6.QtWidgets import QApplication

from tests.engine.extras.test_coverage_faults import FAULTS
from tests.ui.quote.test_extras import add, open_part
from tests.ui.user import shown


def amounts(page):
    return [(row[0], row[2]) for row in shown(page.table)[1:]]


def test_a_dealers_implied_lines_are_priced_where_they_stand(user):
    user.window.files.open(FAULTS / "dealer-um-mp.json")
    page = user.screen.sections.page
    page.table.setFocus()
    user.press("Down")
    user.press("Down")
    assert not page.remove.isEnabled()
    user.click_button("Go to the count")
    for key in "12":
        user.press(key)
    assert page.form.fields["count"].hasFocus()
    assert shown(page.table)[1][1] == "12 plate sets, $100,000/300,000 limit"
    user.type(page.form.fields["count"], "0")
    page.table.selectRow(2)
    user.click_button("Enter a premium", page)
    dialog = QApplication.activeModalWidget()
    user.type(dialog.amount, "250")
    user.type(dialog.reason, "Company rate")
    user.click_button("OK", dialog)
    assert amounts(page) == [
        ("Uninsured motorists on plates", "$0"),
        ("Dealer medical payments", "$250"),
    ]
    assert user.window.document.result.complete
    user.click_button("Remove", page)
    assert amounts(page)[1] == ("Dealer medical payments", "Referred")


def test_another_state_lists_the_equipment_form_and_says_that_its_own_are_lacking(user):
    user.choose(user.policy["manual"], "MI-2020 · legacy plan")
    add(user, "Electronic equipment")
    grid, lacking = open_part(user, "Forms").view.blocks
    assert grid.rows[-1].cells[0].text == "CA 99 60"
    assert "not on hand" in lacking.text


def test_the_audit_form_says_what_receipts_leave_out(mixed):
    page = open_part(mixed, "Audit")
    assert page.left_out.isVisible()
    assert "C.O.D." in page.left_out.text()
    mixed.choose(page.form.fields["basis"], "Mileage")
    assert not page.left_out.isVisible()
