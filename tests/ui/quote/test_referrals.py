from PySide6.QtWidgets import QApplication


def enter(user, amount, reason):
    dialog = QApplication.activeModalWidget()
    user.type(dialog.amount, amount)
    user.type(dialog.reason, reason)
    user.click_button("OK", dialog)
    return dialog


def test_a_zone_rated_tractor_is_quoted_from_an_entered_loss_cost(mixed):
    mixed.choose(mixed.vehicle["class_type"], "Truck-tractor")
    mixed.choose(mixed.vehicle["class_radius"], "Long distance")
    assert "zone-rated" in mixed.worksheet.reason.text()
    assert mixed.header.left_out.text() == "leaves out 4 referred lines"
    assert mixed.column_total("Total") == "*$1,891"

    mixed.click_button("Enter a loss cost")
    assert "Give a reason" in enter(mixed, "1,000", "").problem.text()
    assert "must be a number" in enter(mixed, "a lot", "Company zone rate").problem.text()
    enter(mixed, "1,000", "Company zone rate")
    assert mixed.column("Liability")[0] == "◆ $3,030"  # 1,000 × 2.02 × 1.50

    mixed.click_button("Edit entry")
    mixed.click_button("Remove the entry", QApplication.activeModalWidget())
    assert mixed.column("Liability")[0] == "Referred"


def test_one_entry_can_settle_every_vehicle_with_that_line_referred(mixed):
    mixed.choose(mixed.policy["uninsured_motorists"], "$100,000")
    assert mixed.column_total("UM") == "Referred"
    mixed.press("F8")
    mixed.click_button("Enter a premium")
    QApplication.activeModalWidget().scope.setCurrentText("All 3 vehicles with this line referred")
    enter(mixed, "25", "As expiring")
    assert mixed.column("UM") == ["◆ $25", "–", "◆ $25", "◆ $25"]
    assert (mixed.total, mixed.header.left_out.isVisible()) == ("$3,282", False)


def test_a_referral_leads_to_the_field_that_would_resolve_it(mixed):
    mixed.type(mixed.vehicle["model_year"], "")
    mixed.click_cell(0, "Collision")
    mixed.click_button("Go to the model year")
    assert mixed.vehicle["model_year"].hasFocus()
    mixed.type(mixed.vehicle["model_year"], "2023")
    mixed.choose(mixed.policy["collision_deductible"], "$200")
    mixed.click_cell(0, "Collision")
    mixed.click_button("Go to the deductible")
    assert mixed.policy["collision_deductible"].hasFocus()


def test_strict_mode(mixed):
    mixed.window.menus.strict.trigger()
    assert mixed.column("Status") == ["▲ Referred"] * 4
    assert "Strict mode" in mixed.worksheet.reason.text()
    mixed.window.menus.strict.trigger()
    assert mixed.total == "$3,207"
