from decimal import Decimal

import pytest
from msgspec.structs import replace

from engine.premiums.rating import rate_quote
from tests.app.schedule.reading import QUOTE, TRUCK, places, read, read_row

SPELLINGS = [
    ("Cost new", "cost_new", 48_000, ["$48,000.00", "48 000", "48k", "48.000,00", "4.8E+04"]),
    ("Cost new", "cost_new", 48_000, ["USD 48000", " 48,000 ", "48\xa0000", "048000"]),
    ("Cost new", "cost_new", Decimal("48000.50"), ["48000.5", "48000,50", "$ 48,000.50"]),
    ("Stated value", "stated_amount", None, ["$0.00", "n/a", "$ -", "ACV"]),
    ("Year", "model_year", 2009, ["09", "9", "'09", "2009.0", "2,009", "MY2009"]),
    ("Year", "model_year", 1998, ["98"]),
    ("Class", "class_code", "01183", ["1183", "1183.0", "011830", '="01183"', "01183 - Light"]),
    ("Class", "class_code", "7391", ["7391", "73910", "739100", "07391"]),
    ("Zip", "garaging_zip", "02035", ["2035", "02035-1234", "20351234", "Foxboro, MA 02035"]),
    ("GVWR", "gvw", 26_000, ["26,000 lbs", "26000#", "26K", "26000.0"]),
    ("GVW (kg)", "gvw", 22_046, ["10000"]),
    ("Seat Cp", "seats", 15, ["15", "15 pass", "15.0"]),
    ("Terr", "territory", "112", ["112.0", "Terr 112", "112 - Casper"]),
    ("Unit", "id", "12", ["12", "12.0"]),
    ("Unit", "id", "007", ["007"]),
    ("Coll Ded", "overrides", (("collision_deductible", 1000),), ["$1,000", "1000 ded", "1k"]),
    ("Coll Ded", "overrides", (("collision_deductible", None),), ["No Coverage", "N", "excl"]),
    ("Comp", "overrides", (("other_than_collision_deductible", 0),), ["Full", "0"]),
    ("UM", "overrides", (("uninsured_motorists", "100000/300000"),), ["100/300"]),
]


@pytest.mark.parametrize(
    ("heading", "field", "value", "text"),
    [(*case, text) for *case, texts in SPELLINGS for text in texts],
)
def test_a_value_reads_as_people_type_it(heading, field, value, text):
    reading = read_row(TRUCK | {heading: text})
    assert getattr(reading.vehicles[0], field) == value
    assert reading.problems == []


@pytest.mark.parametrize("heading", ["Cost new", "Cost new ($000)"])
def test_a_point_before_three_digits_is_thousands_and_a_guess_unless_the_heading_says(heading):
    reading = read_row({"Year": "2023", "Class": "01183", heading: "48.500"})
    assert reading.vehicles[0].cost_new == 48_500
    assert bool(reading.guesses) == (heading == "Cost new")


def test_one_column_may_hold_both_deductibles():
    (vehicle,) = read_row(TRUCK | {"Comp/Coll Ded": "500/1,000"}).vehicles
    assert dict(vehicle.overrides) == {
        "other_than_collision_deductible": 500,
        "collision_deductible": 1000,
    }


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("2019 Ford F-150", (2019, "Ford", "F-150")),
        ("'98 Chevy 1500", (1998, "Chevy", "1500")),
        ("Blue Bird Vision 2015", (2015, "Blue Bird", "Vision")),
        ("2020 / Great Dane / Everest", (2020, "Great Dane", "Everest")),
        ("Ram 2500", (None, "Ram", "2500")),
    ],
)
def test_year_make_and_model_may_share_a_cell(text, name):
    (vehicle,) = read_row({"Year/Make/Model": text, "Class": "01183"}).vehicles
    assert (vehicle.model_year, vehicle.make, vehicle.model) == name


def referred(reading, manual="WY-2022"):
    quote = replace(QUOTE, manual=manual, vehicles=tuple(reading.vehicles))
    return rate_quote(quote).referred


BY_WEIGHT = TRUCK | {"Class": "", "GVW": "9000", "Use": "Service", "Radius": "Local"}
CAR = TRUCK | {"Class": "", "Body": "Sedan"}
BUS = TRUCK | {"Class": "", "Body": "School bus", "Seats": "40", "Radius": "Local"}
RATED_ON = [
    *((TRUCK, heading) for heading in ("Year", "Class", "Cost new", "Stated amount", "Terr")),
    *((TRUCK, heading) for heading in ("Coll", "Comp", "Comp/Coll", "Liability", "Med pay")),
    *((TRUCK, heading) for heading in ("Liab ded", "Full glass", "Judgment")),
    *((BY_WEIGHT, heading) for heading in ("GVW", "Use", "Radius", "Industry")),
    *((BUS, heading) for heading in ("Seats", "Lift")),
    (CAR, "Use"),
]


@pytest.mark.parametrize("manual", ["WY-2022", "WY-2020"])
@pytest.mark.parametrize("text", ["ask Bob", "#REF!"])
@pytest.mark.parametrize(("row", "heading"), RATED_ON)
def test_an_unreadable_cell_is_reported_and_refers_the_vehicle(row, heading, text, manual):
    answers = {} if heading == "Class" else {"use": "Retail", "radius": "Local", "industry": "83"}
    assert not referred(read_row(row, QUOTE, **answers), manual)
    reading = read_row(row | {heading: text}, QUOTE, **answers)
    assert {problem.row for problem in reading.problems} == {2}
    assert referred(reading, manual)
    assert reading.vehicles[0].make == "Ford"


@pytest.mark.parametrize("text", ["-48000", "(500)", "48000-50000", "NaN", "inf", "€48000"])
def test_one_bad_cell_costs_that_cell_only(text):
    reading = read_row(TRUCK | {"Cost new": text})
    assert places(reading.problems) == [(2, "cost_new")]
    assert reading.vehicles == [replace(read_row(TRUCK).vehicles[0], cost_new=None)]


@pytest.mark.parametrize(
    ("cells", "field", "said"),
    [
        ({"Cost new": "48"}, "cost_new", "only $48.00"),
        ({"Qty": "3"}, "quantity", 'quantity is "3"'),
        ({"No. of vehicles": "3"}, "quantity", 'quantity is "3"'),
        ({"Status": "Foreclosure"}, "status", "not understood"),
        ({"Garaging state": "CO"}, "garaging_state", "as in Wyoming"),
        ({"Coll": "488"}, "collision", "no collision deductible of $488"),
        ({"Terr": "999"}, "territory", 'no territory "999"'),
        ({"Class": "99999"}, "class_code", 'no class "99999"'),
        ({"SIC": "21"}, "industry", "ends in 83"),
        ({"Model": "#N/A"}, "model", "spreadsheet error"),
    ],
)
def test_a_cell_that_would_mislead_is_reported(cells, field, said):
    (problem,) = read_row(TRUCK | cells, QUOTE).problems
    assert problem.field == field
    assert said in problem.message


def test_the_same_columns_are_quiet_when_all_is_well():
    cells = {"Qty": "1", "Status": "Active", "Garaging state": "wy", "Coll": "500", "SIC": "83"}
    assert read_row(TRUCK | cells, QUOTE).problems == []


def test_a_zip_code_gives_the_territory_of_a_row_that_has_none():
    rows = ["82601,", "82601,111", "99999,", "Casper?,", ","]
    text = "Year,Class,Cost new,Zip,Terr\n" + "".join(f"2023,01183,48000,{r}\n" for r in rows)
    reading = read(text, QUOTE, territory_of_zip={"82601": "112"}.get)
    assert [each.territory for each in reading.vehicles] == ["112", "111", None, "unknown", None]
    assert places(reading.problems) == [(4, "territory"), (5, "garaging_zip"), (5, "territory")]
