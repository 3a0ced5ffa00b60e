import pytest

from app.schedule.vins import decode_vin
from app.words.typed import vin_fault
from tests.app.schedule.reading import CAR_VIN, PICKUP_VIN, places, read, read_row

BLANK = {"Year": "2020", "Cost new": "48000", "Make": "", "Model": "", "Body": "", "GVW": ""}
LOCAL_SERVICE = {"use": "Service", "radius": "Local"}


def with_check_digit(vin):
    return next(found for d in "0123456789X" if not vin_fault(found := vin.replace("_", d)))


@pytest.mark.parametrize(
    ("cells", "code"),
    [
        ({"GVW": "10,000", "Use": "COMM", "Radius": "50"}, "03199"),
        ({"GVW": "10,001", "Use": "S", "Radius": "51"}, "21299"),
        ({"GVW": "20,000", "Use": "retail", "Radius": "200 miles"}, "22299"),
        ({"GVW": "20,001", "Radius": "201"}, "31399"),
        ({"GVW": "45,001", "Body": "Dump truck"}, "40199"),
        ({"GVW": "under 10,001", "SIC": "83"}, "01183"),
        ({"GVW": "9000", "Industry": "plumber"}, "01183"),
        ({"GVW": "9000", "Use": "FARM"}, "03169"),
        ({"Class": "11", "SIC": "83"}, "01183"),
        ({"Body": "Tractor", "GVW": "35000", "GCW": "80000"}, "50199"),
        ({"Body": "Tractor", "GVW": "", "GCW": "35000"}, "34199"),
        ({"Body": "Pickup", "GVW": "9000", "GCW": "21000"}, "01199"),
        ({"Body": "Semi-trailer"}, "67199"),
        ({"Body": "Trailer", "GVW": "7000"}, "68199"),
        ({"Body": "Sedan"}, "7391"),
        ({"Make": "Toyota", "Model": "Camry"}, "7391"),
        ({"Body": "Sedan", "Use": "Taxi"}, "5719"),
        ({"Body": "School bus", "Seats": "48"}, "6253"),
        ({"Description": "WALKIN VAN - CLASS 4"}, "21199"),
    ],
)
def test_a_row_is_classed_by_what_it_says(cells, code):
    reading = read_row(BLANK | cells, **LOCAL_SERVICE)
    assert (reading.vehicles[0].class_code, reading.problems) == (code, [])


def test_use_and_radius_are_never_guessed_and_an_answer_shows_as_a_guess():
    row = BLANK | {"Body": "Box truck", "GVW": "14500"}
    unanswered = read_row(row)
    assert unanswered.vehicles[0].class_code is None
    assert unanswered.problems[0].message == "No class: it needs its use and radius."
    assert unanswered.questions == {"use", "radius", "industry"}
    answered = read_row(row, use="Retail", radius="Intermediate", industry="83")
    assert answered.vehicles[0].class_code == "22283"
    assert "your answer for the file (retail)" in answered.guesses[0].message


@pytest.mark.parametrize(
    ("side", "code"), [(None, None), ("lighter", "21199"), ("heavier", "31199")]
)
def test_a_weight_class_that_fits_two_sizes_is_asked_about(side, code):
    reading = read_row(BLANK | {"Body": "Truck - class 6"}, borderline=side, **LOCAL_SERVICE)
    assert reading.vehicles[0].class_code == code
    assert "borderline" in reading.questions


@pytest.mark.parametrize(
    "cells",
    [
        {"Body": "FORKLIFT - 5000 LB LIFT", "GVW": "9000"},
        {"Body": "Generator - trailer mounted"},
        {"Make": "Kubota", "Body": "Tractor"},
    ],
)
def test_equipment_is_pointed_out_and_left_out_only_when_asked(cells):
    reading = read_row(BLANK | cells, **LOCAL_SERVICE)
    assert reading.vehicles[0].class_code is None
    assert "not an auto" in reading.problems[0].message
    without = read_row(BLANK | cells, skip_equipment=True)
    assert (without.vehicles, without.problems, without.skipped[0].row) == ([], [], 2)


def test_a_vin_fills_in_what_is_blank_as_a_guess():
    reading = read_row({"VIN": PICKUP_VIN.lower(), "Cost new": "48000"}, **LOCAL_SERVICE)
    (vehicle,) = reading.vehicles
    assert (vehicle.description, vehicle.class_code) == ("2013 Ford F-150", "01199")
    assert places(reading.guesses) == [(2, "model_year"), (2, "class_code")]


@pytest.mark.parametrize(
    ("vin", "year"), [("1FTRW12W_9FA00001", 2009), ("1HTSCAAM_VH000001", 1997)]
)
def test_an_old_vin_is_not_read_thirty_years_late(vin, year):
    assert decode_vin(with_check_digit(vin), year).model_year == year
    assert decode_vin(with_check_digit(vin)).model_year == year


@pytest.mark.parametrize(
    ("vin", "year", "said"),
    [
        (CAR_VIN[:-1] + "2", "2014", "fails its check digit"),
        (CAR_VIN[:-1] + "O", "2014", 'has "O"'),
        (CAR_VIN[:-1], "2014", "16 characters"),
        (CAR_VIN, "2015", "model year 2014, not 2015"),
        ("TBD", "2014", "must be 17 characters"),
    ],
)
def test_a_doubtful_vin_is_reported_and_the_row_is_kept_as_written(vin, year, said):
    reading = read_row({"VIN": vin, "Year": year, "Class": "7391", "Cost new": "32000"})
    assert places(reading.problems) == [(2, "vin")]
    assert said in reading.problems[0].message
    assert reading.vehicles[0].model_year == int(year)


def test_a_repeated_vin_names_its_first_row_and_lends_no_model_to_another_make():
    reading = read(f"VIN,Make,Class\n{CAR_VIN},Toyota,7391\n{CAR_VIN},Ford,7391\n")
    assert [p.message for p in reading.problems] == [f"VIN {CAR_VIN} is in row 2 too."]
    assert [vehicle.model for vehicle in reading.vehicles] == ["Camry", None]
