"""Words that do not say what a vehicle is leave its type and size alone."""

import pytest
from msgspec.structs import replace

from app.editing import scenario_edits
from app.editing.history import Draft
from app.schedule.edits import import_vehicles
from tests.app.schedule.reading import read
from tests.ui.quote.sheet import keys, paste, said, show, write


def codes(user):
    return [each.class_code for each in user.quote.vehicles]


def test_a_car_stays_a_car_and_a_guessed_size_stays_a_guess(mixed):
    mixed.table.go_to(4, 1)
    mixed.table.setFocus()
    write("2021 Camry\tplumber\t28000\n2018 Cascadia\tplumber\t140000\n")
    assert codes(mixed)[4:] == ["7391", "50183"]
    assert all(text.startswith("≈") for text in mixed.column("Class")[4:])


def test_a_vehicle_with_no_class_takes_the_type_and_weight_that_were_sent(mixed):
    rows = "2018,Kenworth,T800,Flatbed,58000,\n2020,PJ,,Utility trailer,7000,100\n"
    reading = read(f"Year,Make,Model,Body,GVW,Radius\n{rows}")
    mixed.window.document.edit("import", lambda draft: import_vehicles(draft, reading, True))
    mixed.click_cell(0, "Class")
    write("plumber\nplumber\n")
    assert codes(mixed) == ["40183", "68283"]
    assert "Its radius is assumed" in mixed.quote.vehicles[0].guesses[0].why


@pytest.mark.parametrize("way", ["fill", "paste", "search"])
def test_each_of_several_keeps_its_own(mixed, way):
    before = codes(mixed)
    mixed.click_cell(0, "Class")
    keys("Ctrl+Space")
    if way == "paste":
        paste("landscaper")
    elif way == "fill":
        write("landscaper")
        keys("Ctrl+Return")
    else:
        search = mixed.screen.vehicle.details.search
        search.setFocus()
        search.setText("landscaper")
        search.textEdited.emit("landscaper")
        search.matches.activated["QModelIndex"].emit(search.matches.completionModel().index(0, 0))
    assert codes(mixed) == [before[0][:3] + "99", before[1][:3] + "99", *before[2:]]


def test_a_name_that_its_old_weight_contradicts_marks_the_class(mixed):
    truck = replace(mixed.quote.vehicles[0], class_code="21183", model="F-550", gvw=19_500)
    mixed.window.document.edit("set-up", lambda d: Draft(replace(d.quote, vehicles=(truck,)), (0,)))
    for name in ("2019 F-150", "2019 Camry"):
        mixed.click_cell(0, "Vehicle")
        write(f"{name}\n")
        assert mixed.column("Class")[0].startswith("≈ 21183")
        keys("Ctrl+Z")


def test_a_pasted_column_leaves_out_its_sum(mixed):
    mixed.click_cell(0, "Cost new")
    paste("1000\n2000\n3000\n4000.5\n10000.5\n")
    assert mixed.column("Cost new") == ["$1,000", "$2,000", "$3,000", "$4,000.50"]
    assert "is a total" in said(mixed)


def test_a_loss_payee_is_typed_in_its_column(mixed):
    show(mixed, "Loss payee")
    mixed.click_cell(0, "Loss payee")
    write("First Bank\n")
    assert mixed.quote.vehicles[0].loss_payee == "First Bank"


def test_a_scenarios_own_name_follows_a_renamed_unit(mixed):
    mixed.window.document.edit("scenario", lambda draft: scenario_edits.add_without(draft, [0]))
    mixed.click_cell(0, "Unit")
    write("1A\n")
    assert mixed.quote.scenarios[0].name == "Drop unit 1A"
