"""Rows whose class stands in an odd place: a note, an unknown column, or a body builder's name."""

import json

import pytest

from app.schedule.reader import read_schedule
from app.schedule.reading import Answers
from tests.commands import fleetrate


@pytest.fixture
def read(tmp_path):
    def reading(*lines):
        path = tmp_path / "fleet.csv"
        path.write_text("\n".join(lines), encoding="utf-8")
        return read_schedule(path, None, Answers(use="Commercial", radius="Local"))

    return reading


def codes(reading):
    return [vehicle.class_code for vehicle in reading.vehicles]


def guessed(reading):
    return " ".join(guess.message for guess in reading.guesses)


def test_a_buss_seats_are_guessed_from_its_model_and_asked_without_one(read):
    found = read("Year,Make,Model,Type", "2018,MCI,J4500,Charter", "2018,,,Charter")
    assert codes(found) == ["5453", None]
    assert found.vehicles[0].seats is None
    assert "check its seats" in guessed(found)


def test_unreadable_seats_are_not_guessed(read):
    assert codes(read("Year,Make,Model,Type,Seats", "2018,MCI,J4500,Charter,lots")) == [None]


def test_a_note_gives_seats_and_work_as_a_guess(read):
    found = read(
        "Year,Make,Model,Notes",
        '2022,Ford,Transit 350,"14 pass, airport runs"',
        "2022,Ford,F-150,replaces the church van",
        "2022,Ford,F-150,12 seat covers",
    )
    assert codes(found) == ["5252", "03199", "03199"]
    assert "told from the note" in guessed(found)


def test_a_list_of_descriptions_alone_keeps_its_unit_numbers(read):
    found = read("Description", "#7 2021 Ford F-450 wrecker", "#12 2020 Nisan Fronteir")
    assert [vehicle.id for vehicle in found.vehicles] == ["7", "12"]
    assert codes(found) == ["23199", "03199"]


def test_an_unknown_column_may_say_whom_it_carries(read):
    found = read("Year,Make,Model,Licence held", "2020,Kia,Soul,Taxi", "2020,Kia,Soul,Office")
    assert codes(found) == ["5719", "7391"]


def test_a_looser_industry_is_a_guess_and_an_unknown_or_twofold_one_a_problem(read):
    trades = ("plumber", "roofer", "238220", "excavating", "spaceships", "1711")
    found = read("Year,Body,Use,Radius,GVW,Industry", *(f"2020,Truck,S,L,9000,{t}" for t in trades))
    assert codes(found) == ["01183"] * 3 + [None] * 3
    assert [guess.row for guess in found.guesses if guess.field == "industry"] == [3, 4]


def test_a_looser_industry_on_the_command_line_is_a_guess(tmp_path):
    path = tmp_path / "fleet.csv"
    path.write_text("Year,Make,Body,Use,Radius,GVW\n2020,Ford,Truck,S,L,9000\n")
    found = json.loads(fleetrate("import", path, "--industry", "roofer", "--json").stdout)
    assert found["vehicles"][0]["class_code"] == "01183"
    assert '"roofer" is taken for 83' in found["guesses"][0]["message"]
