import pytest
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from app.editing import edits
from tests.ui.user import CTRL
from ui.parts.fields import ChoiceField
from ui.parts.typed_choice import place_of_number


@pytest.fixture
def contractor(user):
    user.window.files.open_example("Contractor")
    return user


def press(user, field, *keys):
    field.setFocus()
    for key in keys:
        user.press(key)


@pytest.mark.parametrize("row", [0, 5])
def test_passing_through_every_list_and_back_leaves_the_quote_as_it_was(contractor, row):
    contractor.click_cell(row)
    before = contractor.quote
    fields = [*contractor.policy.values(), *contractor.vehicle.values()]
    lists = [each for each in fields if isinstance(each, ChoiceField) and not each.isHidden()]
    assert len(lists) > 10
    for field in lists:
        below = min(3, field.count() - 1 - field.currentIndex())
        above = min(2, field.currentIndex())
        press(contractor, field, *["Down"] * below, *["Up"] * (below + above), *["Down"] * above)
        assert contractor.quote == before, field.accessibleName()
    assert contractor.window.document.history.undo_label is None
    assert not contractor.window.statusBar().currentMessage()


def test_a_pass_is_one_undo_step_and_esc_gives_it_up(contractor):
    before, limit = contractor.quote, contractor.policy["liability_limit"]
    press(contractor, limit, "Down", "Down")
    assert contractor.quote.coverages.liability_limit == 2_000_000
    contractor.press("Ctrl+Z")
    assert contractor.quote == before
    press(contractor, contractor.policy["manual"], "Down", "Down", "Esc")
    assert contractor.quote == before


def test_vehicles_that_differ_get_their_own_values_back(contractor):
    contractor.click_cell(0)
    contractor.click_cell(5, modifier=CTRL)
    before, size = contractor.quote, contractor.vehicle["class_name"]
    press(contractor, size, "Down")
    assert contractor.quote != before
    contractor.press("Up")
    assert (contractor.quote, size.currentIndex()) == (before, -1)


def test_a_value_that_is_not_on_offer_can_be_come_back_to(contractor):
    odd = replace(contractor.quote.coverages, liability_limit=123_456)
    contractor.window.document.edit("limit", lambda d: edits.change_quote(d, coverages=odd))
    press(contractor, contractor.policy["liability_limit"], "Up", "Up", "Down", "Down")
    assert contractor.quote.coverages == odd


@pytest.mark.parametrize("is_open", [False, True])
@pytest.mark.parametrize(
    ("typed", "limit"),
    [("2000000", 2_000_000), ("$500,000", 500_000), ("1.5m", 1_500_000), ("7500001", 1_000_000)],
)
def test_typing_a_number_picks_it_and_no_other(contractor, typed, limit, is_open):
    field = contractor.policy["liability_limit"]
    field.setFocus()
    if is_open:
        field.showPopup()
    target = field.view() if is_open else field
    QTest.keyClicks(target, typed)
    QTest.keyClick(target, Qt.Key.Key_Return)
    assert contractor.quote.coverages.liability_limit == limit
    said = contractor.window.statusBar().currentMessage()
    assert ("has no choice of 7500001" in said) == (typed == "7500001")


@pytest.mark.parametrize(
    ("typed", "at"), [("500", 2), ("0", 1), ("100/300", 3), ("113", 4), ("50", None), ("$", None)]
)
def test_the_choice_that_a_number_means(typed, at):
    labels = ["As the policy: $500", "None", "$500", "$100,000/300,000", "Territory 113"]
    assert place_of_number(typed, labels) == at


def test_a_choice_that_cannot_be_taken_back_waits_for_enter(qtbot):
    field, chosen = ChoiceField(opens_first=True), []
    qtbot.addWidget(field)
    field.offer(["Year", "Make", "Model"])
    field.show_value("Year", afresh=True)
    field.edited.connect(chosen.append)
    field.show()
    QTest.keyClick(field, Qt.Key.Key_Down)
    QTest.keyClick(field.view(), Qt.Key.Key_Down)
    assert chosen == []
    QTest.keyClick(field.view(), Qt.Key.Key_Return)
    assert chosen == ["Model"]


def test_tab_takes_the_choice_in_an_open_list_and_moves_on(contractor):
    limit = contractor.policy["liability_limit"]
    limit.setFocus()
    limit.showPopup()
    QTest.keyClicks(limit.view(), "2m")
    QTest.keyClick(limit.view(), Qt.Key.Key_Tab)
    assert contractor.quote.coverages.liability_limit == 2_000_000
    assert not limit.view().isVisible()
    assert contractor.window.focusWidget() not in (limit, limit.view())
