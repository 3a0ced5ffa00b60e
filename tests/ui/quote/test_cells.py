"""Typing in the schedule."""

import pytest
from PySide6.QtWidgets import QApplication

from app.quote_files.quote_reader import read_quote
from tests.app.schedule.reading import CAR_VIN, PICKUP_VIN
from tests.ui.quote.sheet import COSTS, keys, paste, said, show, steps, write


def test_enter_goes_down_and_back_to_the_column_where_tabbing_began(mixed):
    mixed.click_cell(0, "Cost new")
    write("55000\n")
    keys("Down")
    write("44k\n")
    assert mixed.column("Cost new") == ["$55,000", "$9,000", "$44,000", "$110,000"]
    mixed.click_cell(0, "Vehicle")
    write("2021\t\t50000\n2018\n")
    assert [v.model_year for v in mixed.quote.vehicles[:2]] == [2021, 2018]
    assert (mixed.quote.vehicles[0].cost_new, steps(mixed)) == (50_000, 5)


def test_f2_amends_esc_gives_up_and_an_arrow_enters(mixed):
    mixed.click_cell(0, "Cost new")
    keys("F2", "Left", "Left", "Left", "Left", "Backspace")
    write("9\n")
    write("1")
    keys("Esc", "Backspace", "Ctrl+Z")
    assert mixed.column("Cost new")[:2] == ["$49,000", "$9,000"]
    write("7000")
    keys("Left")
    assert (mixed.column("Cost new")[1], mixed.table.place) == ("$7,000", (1, 2))


def test_delete_clears_cells_and_no_vehicle(mixed):
    mixed.click_cell(0, "Cost new")
    keys("Shift+Down", "Del")
    assert mixed.column("Cost new") == ["", "", *COSTS[2:]]
    assert mixed.column("Collision")[0] == "Referred"
    keys("Ctrl+Z")
    assert mixed.total == "$3,207"


@pytest.mark.parametrize(
    "habit",
    [
        "Ctrl+Backspace", "Ctrl+-", "Ctrl+X", "Ctrl+R", "Ctrl+Space", "Shift+Space", "Space Return",
        "F2 Return", "F2 Ins Esc", "Ctrl+End Del", "Ctrl+Down Down Ctrl+D Del", "Ctrl+Up Ctrl+D",
        "Ctrl+C Ctrl+V", "Ctrl+A Ctrl+C Ctrl+Home Ctrl+V", "Ctrl+Shift+L Esc", "Backspace Esc",
    ],
)  # fmt: skip
def test_a_spreadsheets_harmless_habit_is_harmless(mixed, habit):
    mixed.click_cell(1, "Cost new")
    keys(*habit.split())
    assert (steps(mixed), mixed.total) == (0, "$3,207")


def test_fill_down_and_ctrl_enter_are_one_step_each(mixed):
    mixed.click_cell(0, "Unit")
    keys("Shift+Down", "Shift+Down", "Ctrl+D", "Ctrl+Z")
    mixed.click_cell(0, "Cost new")
    keys("Shift+Down", "Shift+Down", "Ctrl+D")
    assert mixed.column("Cost new") == ["$48,000"] * 3 + COSTS[3:]
    write("20000")
    keys("Ctrl+Return")
    assert mixed.column("Cost new") == ["$20,000"] * 3 + COSTS[3:]
    assert (steps(mixed), mixed.column("Unit")) == (2, ["1", "2", "3", "4"])


def test_each_input_column_takes_typing(mixed):
    show(mixed, "Year", "Make", "Model", "Use", "Radius", "Terr.", "Coll. ded.", "OTC ded.")
    mixed.click_cell(0, "Unit")
    write("T1\t\t19\tFord\tF-150\t\tretail\t120\t112\t40k\t2000\tnot covered\n")
    truck = mixed.quote.vehicles[0]
    assert (truck.id, truck.description, truck.class_code) == ("T1", "2019 Ford F-150", "02283")
    assert (truck.territory, truck.cost_new, truck.guesses) == ("112", 40_000, ())
    assert mixed.column("Coll. ded.")[0] == "$2,000"
    assert mixed.column("OTC")[0] == "–"


def test_a_class_is_chosen_from_a_list_and_undo_restores_it(mixed):
    mixed.click_cell(0, "Class")
    write("church bus\n")
    assert "Church bus" in mixed.column("Class")[0]
    assert not mixed.quote.vehicles[0].guesses
    keys("Ctrl+Z")
    assert mixed.column("Class")[0] == "01183  Light truck"


def test_the_empty_row_adds_a_vehicle_and_marks_its_class_as_a_guess(mixed):
    mixed.click_cell(0, "Vehicle")
    keys("Ctrl+Down", "Down")
    write(f"2022 F-250\n{CAR_VIN}\n2020 Kenworth T680\nthingummy\n")
    added = mixed.quote.vehicles[4:]
    assert [(v.id, v.description) for v in added[:2]] == [
        ("5", "2022 Ford F-250"),
        ("6", "2014 Toyota Camry"),
    ]
    kinds = ("Light truck", "Private passenger", "truck-tractor")
    for cell, kind in zip(mixed.column("Class")[4:], kinds, strict=False):
        assert cell.startswith("≈")
        assert kind in cell
    assert mixed.column("Class")[7] == "None"
    keys("Ctrl+A", "Ctrl+K")
    assert not any(vehicle.guesses for vehicle in mixed.quote.vehicles)


def test_a_new_name_never_reclasses_a_settled_vehicle_but_does_a_bare_one(mixed):
    mixed.click_cell(0, "Vehicle")
    write("Kenworth T680\n")
    assert (mixed.column("Class")[0], mixed.total) == ("≈ 01183  Light truck", "$3,207")
    keys("Ctrl+Z", "F7")
    mixed.click_cell(3)
    keys("Shift+Up", "Shift+Up", "Shift+Space", "Ctrl+-", "Ins")
    write("2020 Kenworth T680\n")
    assert "truck-tractor" in mixed.column("Class")[1]


def test_an_unread_cell_follows_its_vehicle_and_stops_a_print_or_a_save(mixed):
    mixed.click_cell(1, "Cost new")
    write("9o00\n")
    assert (mixed.column("Cost new")[1], mixed.total) == ("✕ 9o00", "$3,207")
    mixed.click_heading("Cost new")
    mixed.click_heading("Cost new")
    assert (mixed.column("Unit")[0], mixed.column("Cost new")[0]) == ("2", "✕ 9o00")
    with mixed.answering("OK") as heard:
        keys("Ctrl+P")
    assert "Unit 2: Cost new must be a number" in heard[0]
    assert "must be a number" in mixed.screen.schedule.problem.text()
    with mixed.answering("Discard"):
        keys("Ctrl+S")
    assert mixed.column("Cost new")[0] == "$9,000"


@pytest.mark.parametrize("way", ["Esc", "Ctrl+Z", "form"])
def test_an_unread_cell_goes_by_esc_undo_or_the_form(mixed, way):
    mixed.click_cell(1, "Cost new")
    write("9o00\n")
    keys("Up")
    mixed.type(mixed.vehicle["cost_new"], "9500") if way == "form" else keys(way)
    assert mixed.column("Cost new")[1] == ("$9,500" if way == "form" else "$9,000")


def test_a_save_takes_the_cell_that_is_being_typed(mixed):
    mixed.click_cell(0, "Cost new")
    write("61000")
    keys("Ctrl+S")
    assert read_quote(mixed.window.document.path).vehicles[0].cost_new == 61_000


def test_a_cost_new_under_a_stated_amount_says_that_it_is_not_rated(mixed):
    mixed.click_cell(0, "Cost new")
    write("SA 30000\n")
    keys("Up")
    write("52000\n")
    assert mixed.column("Cost new")[0] == "SA $30,000"
    assert "A stated amount still rates unit 1" in said(mixed)


def open_editor(user, button):
    user.click_button(button)
    editor = QApplication.activeModalWidget()
    editor.activateWindow()
    user.qtbot.waitUntil(editor.isActiveWindow)
    return editor


def test_a_scenario_is_made_in_its_own_grid(mixed):
    keys("Ctrl+2")
    editor = open_editor(mixed, "New scenario")
    keys("F6", "Right", "Right")
    write("7")
    keys("Esc")
    paste("60000\n10000")
    keys("F7", "Ctrl+F", "Esc")
    assert editor.isVisible()
    assert editor.quote_screen.details.is_folded
    mixed.click_button("Keep the scenario", editor)
    assert {change.value for change in mixed.quote.scenarios[0].changes} == {60_000, 10_000}
    assert mixed.column("Cost new") == COSTS


def test_a_bound_policy_changes_only_in_the_change_editor(mixed):
    mixed.click_tab(mixed.screen.sections.tabs, "Changes")
    editor = open_editor(mixed, "Mid-term change")
    mixed.type(editor.day, f"{mixed.quote.effective:%m}/28/{mixed.quote.effective:%Y}")
    keys("F6", "Ctrl+Down", "Down")
    write(f"{PICKUP_VIN}\t\t40000\n")
    assert editor.amount.text().startswith("Additional")
    mixed.click_button("Keep the change", editor)
    mixed.activate()
    keys("Alt+1")
    bound = mixed.quote
    mixed.click_cell(0, "Cost new")
    write("55000\n")
    paste("1\n2\n3\n4\n5")
    keys("Ctrl+D", "Del", "Ctrl+Down", "Down", "Home", "Right")
    write("2022 F-250\n")
    assert (mixed.quote, mixed.column("Cost new")) == (bound, COSTS)
    assert "The policy is bound" in said(mixed)


def test_undo_in_the_forms_search_restores_the_class(mixed):
    keys("Ctrl+Shift+F")
    write("church bus")
    mixed.press("Return")
    mixed.activate()
    assert "Church bus" in mixed.column("Class")[0]
    keys("Ctrl+Z")
    assert (mixed.column("Class")[0], QApplication.focusWidget().text()) == (
        "01183  Light truck",
        "",
    )
