import json
from threading import Event

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox, QLabel, QLineEdit, QTableView

from engine.premiums.rating import rate_quote
from tests.ui.user import CTRL


def test_a_first_premium_from_an_empty_window(user):
    user.type(user.policy["effective"], "1/15/2026")
    user.type(user.policy["fleet_size"], "3")
    assert user.header.caption.text() == "Total loss cost"
    user.type(user.policy["lcm"], "1.50")
    user.choose(user.policy["other_than_collision_deductible"], "$500")
    user.click_button("Add a vehicle")
    assert user.column("Liability") == ["Referred"]

    QTest.keyClicks(user.window.focusWidget(), "plumber")
    user.press("Return")
    user.activate()
    for entry in ("2023", "$48,000"):
        user.press("Tab")
        QTest.keyClicks(user.window.focusWidget(), entry)

    assert user.column("Class") == ["01183  Light truck"]
    premiums = [user.column(title)[0] for title in ("Liability", "Med pay", "Collision", "OTC")]
    assert premiums == ["$579", "$6", "$297", "$434"]
    assert (user.header.caption.text(), user.total) == ("Total premium", "$1,316")


def test_the_worksheet_follows_the_cell_and_cites_each_figure(mixed):
    mixed.click_cell(0, "Collision")
    assert mixed.worksheet.working.text() == (
        "191 × 1.00 × 1.00 × 1.08 × (1.06 − 0.10) × 1.50 = 297.0432  →  $297"
    )
    assert "CA-2022-RLC1" in mixed.worksheet.footnote.text()
    mixed.worksheet.steps.setFocus()
    for _ in range(3):
        mixed.press("Down")
    citation = "CA-2022-RCP1, Table 222.B.1.b, row “3 to 4”, column “Service”."
    assert mixed.worksheet.footnote.text() == citation
    mixed.press("Ctrl+C")
    assert QApplication.clipboard().text() == f"Fleet size\t1.08\t{citation}"


def test_totals_by_coverage_and_vehicle(mixed):
    assert mixed.column("Total") == ["$1,316", "$145", "$1,133", "$613"]
    assert [mixed.column_total(t) for t in ("Liability", "Med pay", "Total")] == [
        "$1,536",
        "$32",
        "$3,207",
    ]


def test_the_class_in_words_with_weight_setting_the_size(mixed):
    mixed.choose(mixed.vehicle["class_use"], "Retail")
    mixed.choose(mixed.vehicle["class_radius"], "Intermediate")
    mixed.type(mixed.vehicle["gvw"], "260000")
    assert mixed.column("Class")[0] == "40283  Extra-heavy truck"
    assert not mixed.vehicle["class_use"].isVisible()
    mixed.press("Backspace")
    assert mixed.column("Class")[0] == "32283  Heavy truck"

    mixed.choose(mixed.vehicle["class_name"], "Light trucks")
    assert any("heavy trucks" in each.text() for each in mixed.screen.vehicle.findChildren(QLabel))
    mixed.choose(mixed.vehicle["class_type"], "Public auto")
    mixed.choose(mixed.vehicle["class_name"], "Church bus")
    mixed.type(mixed.vehicle["seats"], "24")
    assert mixed.column("Class")[0] == "6363  Church bus"
    assert not mixed.vehicle["gvw"].isVisible()
    assert mixed.vehicle["mechanical_lift"].isVisible()


def test_several_rows_are_edited_at_once(mixed):
    mixed.click_cell(0)
    mixed.click_cell(1, modifier=CTRL)
    mixed.click_cell(2, modifier=CTRL)
    assert mixed.vehicle["model_year"].placeholderText() == "Mixed"
    mixed.type(mixed.vehicle["model_year"], "2024")
    mixed.choose(mixed.vehicle["class_radius"], "Intermediate")
    mixed.type(mixed.vehicle["cost_new"], "5")
    mixed.press("Backspace")
    assert [(v.class_code, v.model_year, v.cost_new) for v in mixed.quote.vehicles] == [
        ("01283", 2024, 48_000),
        ("68283", 2024, 9_000),
        ("7391", 2024, 32_000),
        ("6153", 2019, 110_000),
    ]


def test_a_flag_set_on_a_mixed_selection_is_set_on_all(mixed):
    mixed.click_cell(3)
    mixed.press("Ctrl+Shift+D")
    mixed.click(mixed.vehicle["mechanical_lift"])
    mixed.click_cell(3, modifier=CTRL)
    assert mixed.vehicle["mechanical_lift"].checkState() == Qt.CheckState.PartiallyChecked
    mixed.click(mixed.vehicle["mechanical_lift"])
    assert [v.mechanical_lift for v in mixed.quote.vehicles[3:]] == [True, True]


def test_duplicate_sort_remove_and_undo(mixed):
    mixed.click_cell(0)
    mixed.click_button("Duplicate")
    mixed.press("Ctrl+Shift+D")
    assert mixed.column("Class")[0] == "01483  Light truck"
    mixed.click_heading("Cost new")
    assert mixed.column("Unit") == ["1", "2", "3", "4", "5", "6"]
    mixed.click_heading("Cost new")
    assert mixed.column("Unit") == ["2", "3", "1", "5", "6", "4"]
    mixed.click_heading("Cost new")
    assert mixed.column("Unit") == ["4", "1", "5", "6", "3", "2"]
    mixed.click_cell(2)
    mixed.press("Shift+Space")
    mixed.press("Ctrl+-")
    assert mixed.column("Unit") == ["4", "1", "6", "3", "2"]
    for _ in range(5):
        mixed.press("Ctrl+Z")
    assert (mixed.total, mixed.window.isWindowModified()) == ("$3,207", False)
    mixed.press("Ctrl+Shift+Z")
    assert mixed.column("Unit") == ["1", "2", "3", "4", "5"]


def test_removing_every_vehicle_returns_to_the_welcome(mixed):
    mixed.table.setFocus()
    mixed.press("Ctrl+A")
    mixed.click_button("Remove")
    assert (mixed.total, mixed.screen.welcome.isVisible()) == ("$0", True)


def test_typing_in_a_field_is_one_undo_step_and_delete_stays_in_the_field(mixed):
    mixed.type(mixed.vehicle["cost_new"], "125000")
    mixed.press("Home")
    mixed.press("Del")
    assert mixed.column("Cost new") == ["$25,000", "$9,000", "$32,000", "$110,000"]
    mixed.press("Ctrl+Z")
    assert (mixed.vehicle["cost_new"].text(), mixed.total) == ("48,000", "$3,207")
    mixed.press("Ctrl+Shift+Z")
    assert mixed.vehicle["cost_new"].text() == "25,000"


def test_a_bad_entry_is_marked_keeps_its_text_and_changes_nothing(mixed):
    field = mixed.policy["lcm"]
    mixed.type(field, "2,5")
    mixed.press("Tab")
    assert (field.text(), field.property("invalid"), mixed.total) == ("2,5", True, "$3,207")
    mixed.click_cell(2)
    mixed.choose(mixed.policy["medical_payments"], "$500")
    assert field.text() == "2,5"
    said = [each.text() for each in mixed.screen.policy.findChildren(QLabel) if each.isVisible()]
    assert any(text.startswith("Loss cost multiplier must be a number") for text in said)
    mixed.type(field, "2")
    assert (field.property("invalid"), mixed.quote.lcm) == (False, 2)


def test_the_fleet_size_is_never_below_the_schedule(mixed):
    mixed.type(mixed.policy["fleet_size"], "2")
    mixed.press("Return")
    assert "at least the 3" in mixed.policy["fleet_size"].problem
    mixed.type(mixed.policy["fleet_size"], "3")
    mixed.click_button("Add vehicle")
    assert mixed.quote.fleet_size is None
    assert "outgrown" in mixed.window.statusBar().currentMessage()


def test_a_vehicle_has_its_own_coverages(mixed):
    mixed.screen.vehicle.setCurrentIndex(1)
    collision = mixed.screen.vehicle.overrides.fields["collision_deductible"]
    mixed.choose(collision, "Not covered")
    assert mixed.column("Collision") == ["–", "$9", "$300", "$81"]
    assert mixed.screen.vehicle.tabText(1) == "Own coverages (1)"
    mixed.choose(collision, "As the policy: $1,000")
    assert (mixed.total, mixed.window.isWindowModified()) == ("$3,207", False)


def test_another_state_asks_for_its_own_territory(mixed):
    mixed.choose(mixed.policy["manual"], "WY-2020 · legacy plan")
    assert mixed.total == "$3,519"
    mixed.choose(mixed.policy["manual"], "MI-2020 · legacy plan")
    assert (mixed.total, mixed.policy["territory"].count()) == ("$0", 17)
    mixed.choose(mixed.policy["territory"], "111")
    mixed.choose(mixed.policy["uninsured_motorists"], "$100,000/300,000")
    assert mixed.total == "$3,387"
    assert mixed.vehicle["workers_comp"].isVisible()


def test_scrolling_over_a_limit_does_not_change_it(mixed):
    field, spot = mixed.policy["liability_limit"], QPointF(5, 5)
    wheel = QWheelEvent(
        spot, spot, QPoint(), QPoint(0, -120), Qt.MouseButton.NoButton,
        Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False,
    )  # fmt: skip
    QApplication.sendEvent(field, wheel)
    assert mixed.total == "$3,207"


def test_users_text_stays_text(mixed):
    mixed.type(mixed.policy["insured"], "=1+1 <b>x</b>")
    mixed.type(mixed.vehicle["make"], "<i>&y")
    assert mixed.header.insured.text() == "=1+1 <b>x</b>"
    assert (
        mixed.table.model().index(0, 1).data(Qt.ItemDataRole.ToolTipRole)
        == "<p>2023 &lt;i>&amp;y</p>"
    )
    assert {each.textFormat() for each in mixed.screen.findChildren(QLabel)} == {
        Qt.TextFormat.PlainText
    }


def test_every_control_has_a_name_and_tab_reaches_it(mixed):
    controls = [
        control
        for kind in (QLineEdit, QComboBox, QTableView)
        for control in mixed.screen.findChildren(kind)
        if control.isVisible() and control is not mixed.table.totals
    ]
    assert all(control.accessibleName() for control in controls)
    reached = []
    mixed.policy["insured"].setFocus()
    for _ in range(80):
        mixed.press("Tab")
        reached.append(mixed.window.focusWidget())
    assert set(controls) <= set(reached)
    assert mixed.total == "$3,207"


def test_the_window_fits_a_laptop_with_every_coverage(user):
    user.click_button("Michigan delivery fleet")
    user.choose(user.policy["medical_payments"], "$5,000")
    user.choose(user.policy["collision_deductible"], "$500")
    user.choose(user.policy["other_than_collision"], "Comprehensive")
    QApplication.processEvents()
    least = user.window.minimumSizeHint()
    assert user.table.horizontalScrollBar().maximum() == 0
    assert least.width() <= 1366
    assert least.height() <= 690


def test_a_large_quote_is_rated_while_typing_goes_on_and_is_never_saved_stale(mixed, monkeypatch):
    monkeypatch.setattr("ui.open_quote.rater._MOST_AT_ONCE", 0)
    held_up, document = Event(), mixed.window.document

    def slowly(quote, **options):
        held_up.wait()
        return rate_quote(quote, **options)

    monkeypatch.setattr("ui.open_quote.rater.rate_quote", slowly)
    try:
        mixed.type(mixed.policy["lcm"], "3.0")
        mixed.press("Return")
        assert (mixed.total, mixed.policy["lcm"].text()) == ("Rating…", "3.0")
    finally:
        held_up.set()
    mixed.press("Ctrl+S")
    total = rate_quote(mixed.quote).total
    assert json.loads(document.path.read_bytes())["as_quoted"]["total"] == total != 3207
    mixed.qtbot.waitUntil(lambda: mixed.total == f"${total:,}")
    mixed.press("Ctrl+Z")
    mixed.qtbot.waitUntil(lambda: (mixed.total, mixed.policy["lcm"].text()) == ("$3,207", "1.50"))
