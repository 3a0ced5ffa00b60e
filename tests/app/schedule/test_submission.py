"""Several files as one reading, and the corrections of a preview."""

import pytest
from msgspec.structs import replace

from app.cli import main
from app.quote_files.quote_reader import read_quote
from app.quote_files.quote_writer import write_quote
from app.schedule.layout import find_layouts
from app.schedule.matching import match_vehicles
from app.schedule.reader import read_layouts, read_submission
from app.schedule.reading import Answers, Corrections
from app.schedule.report import grouped, reading_text
from app.sheets import Sheet, sheet_of_text
from engine.quotes.quote import Vehicle
from tests.app.schedule.reading import CAR_VIN, PICKUP_VIN, QUOTE, places, read
from tests.app.schedule.test_acord import boxes
from tests.app.sheets.made_pdfs import pdf

ANSWERS = Answers("Service", "Local", "83")
FORD = Vehicle("7", model_year=2013, make="Ford")


@pytest.fixture
def files(tmp_path):
    def written(**texts):
        for name, text in texts.items():
            (tmp_path / f"{name}.csv").write_text(text)
        return [tmp_path / f"{name}.csv" for name in texts]

    return written


@pytest.mark.parametrize(
    ("known", "new", "is_same"),
    [
        ({"vin": PICKUP_VIN}, {"vin": PICKUP_VIN.lower(), "id": "9", "make": None}, True),
        ({"vin": PICKUP_VIN}, {"vin": CAR_VIN}, False),
        ({"vin": PICKUP_VIN}, {"id": "007", "make": "FORD"}, True),
        ({"make": "Chevrolet"}, {"make": "Chevy"}, True),
        ({"vin": "TBD"}, {"vin": "TBD", "id": "8"}, False),
        ({}, {"model_year": 2014}, False),
        ({}, {"make": "Ram"}, False),
        ({"make": None}, {"make": None}, False),
    ],
)
def test_matching(known, new, is_same):
    assert bool(match_vehicles([replace(FORD, **known)], [replace(FORD, **new)])) == is_same


def test_assigned_units_never_match_and_no_vehicle_matches_twice():
    assert match_vehicles([FORD], [FORD], known_numbered={0}) == {}
    assert match_vehicles([FORD], [FORD], new_numbered={0}) == {}
    with_vin = replace(FORD, vin=PICKUP_VIN)
    assert match_vehicles([with_vin], [FORD, with_vin]) == {1: 0}


def test_a_vehicle_in_two_files_is_one_with_the_cells_of_both(files):
    paths = files(
        fleet="Unit,Year,Make,Body,Radius\n7,2020,Hino,Box truck,100\n",
        values="Unit,Year,Make,GVW,Use,Cost new\n7,2020,HINO,25950,Retail,90000\n",
        added=f"VIN,Cost new\n{CAR_VIN},30000\n",
        losses="Claim no,Date of loss,VIN,Paid\n1,1/1/2025,x,10\n",
    )
    reading = read_submission(paths, QUOTE)
    found = [(v.id, v.class_code, v.cost_new) for v in reading.vehicles]
    assert found == [("7", "32299", 90_000), ("1", "7391", 30_000)]
    assert [row.reason for row in reading.skipped] == ["It is the vehicle in row 2 of fleet.csv."]
    assert ["looks like a loss run" in p.message for p in reading.problems] == [True]


def test_files_that_disagree_say_so(files, capsys):
    paths = files(
        a=f"VIN,Class,Cost new\n{PICKUP_VIN},01183,40000\n{CAR_VIN},7391,30000\n",
        b=f"VIN,Cost new,Status\n{PICKUP_VIN},45000,\n{CAR_VIN},30000,Sold\n",
    )
    assert main(["import", *map(str, paths), "--why"]) == 0
    text = capsys.readouterr().out
    assert "is 40000, which is used, but 45000 in row 2 of b.csv" in text
    assert "It is rated, but row 3 of b.csv marks it as removed" in text
    assert "Its class code is 01183." in text


@pytest.mark.parametrize(
    ("names", "read_from"),
    [
        (["2025 Autos", "2026 Autos", "2025 Trailers"], ["2026 Autos", "2025 Trailers"]),
        (["Current", "Renewal"], ["Renewal"]),
        (["Example", "Casper", "Sold", "Laramie"], ["Casper", "Laramie"]),
        (["Expiring"], ["Expiring"]),
    ],
)
def test_every_sheet_of_current_vehicles_is_read(names, read_from):
    sheets = [Sheet(name, [["Unit", "Year", "Make"], [name, "2020", "Ford"]]) for name in names]
    reading = read_layouts(find_layouts(sheets, "test"))
    assert [layout.sheet.name for layout in reading.origins] == read_from


def test_rows_pasted_with_no_headings_are_guessed():
    reading = read(
        "2021\tFord\tF-150\t42000\n2019\tRam\t2500\t51,000", use="Service", radius="Local"
    )
    found = [(v.model, v.cost_new, v.class_code) for v in reading.vehicles]
    assert found == [("F-150", 42_000, "01199"), ("2500", 51_000, "01199")]
    assert (1, "cost_new") in places(reading.guesses)


def test_a_preview_can_type_drop_restore_and_answer_a_group():
    rows = ["1,2020,Hino,Box,,ask,", "2,2020,Hino,Box,,90,", "3,2020,Ford,Pickup,,40,Sold"]
    text = "\n".join(["Unit,Year,Make,Body,GVW,Cost new ($000),Status", *rows, "4,2020,Yale,,,9,"])
    layouts = find_layouts([sheet_of_text(text, "test")], "test")
    before = read_layouts(layouts, QUOTE, ANSWERS)
    (weights,) = (group for group in grouped(before.problems) if "its weight" in group.message)
    corrections = (
        Corrections()
        .typing(weights.rows, "gvw", "25,950")
        .typing([before.key(0)], "cost_new", "88,000")
        .typing([before.key(1)], "radius", "150")
        .restoring([(before.skipped[0].table, before.skipped[0].row)])
        .dropping([before.key(2)])
    )
    after = read_layouts(layouts, QUOTE, ANSWERS, corrections=corrections)
    found = [(v.class_code, v.cost_new) for v in after.vehicles]
    assert found == [("31183", 88_000), ("31283", 90_000), ("01183", 40_000)]
    assert (after.problems, [row.row for row in after.skipped]) == ([], [5])


def test_many_problems_of_one_cause_are_one_line():
    rows = "".join(f"2020,Ford,01183,see invoice {n}\n" for n in range(30))
    reading = read(f"Year,Make,Class,Cost new\n{rows}")
    assert [len(group.rows) for group in grouped(reading.problems)] == [30]
    assert reading_text(reading).count("must be a number") == 1


@pytest.mark.parametrize(
    ("code", "found", "is_problem"),
    [("02183", "02183", False), ("LT1", "01199", False), ("67199", None, True)],
)
def test_an_acord_class_code_stands_unless_it_is_the_brokers_or_contradicted(
    tmp_path, code, found, is_problem
):
    page = boxes(
        ModelYear="2020", ManufacturersName="Ford", ModelName="F-150", CostNewAmount="$35,000"
    )
    page |= boxes(RateClassCode=code, RatingTerritoryCode="07", SpecialIndustryClassCode="1711")
    (path := tmp_path / "127.pdf").write_bytes(pdf(page))
    reading = read_submission([path], QUOTE, Answers("Service", "Local"))
    (vehicle,) = reading.vehicles
    assert (vehicle.class_code, vehicle.territory, bool(reading.problems)) == (
        found,
        None,
        is_problem,
    )


def test_guesses_and_the_garaging_state_are_saved_with_the_quote(tmp_path):
    reading = read("Year,Make,Model,State\n2020,Ford,F-150,TX\n", use="Service", radius="Local")
    write_quote(tmp_path / "quote.json", replace(QUOTE, vehicles=tuple(reading.vehicles)))
    (vehicle,) = read_quote(tmp_path / "quote.json").vehicles
    assert (vehicle.garaging_state, vehicle.guesses) == ("TX", reading.vehicles[0].guesses)
    assert vehicle.guesses
