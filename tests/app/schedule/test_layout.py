import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.schedule.layout import find_layout, layout_of, remember_layout, with_field
from app.schedule.reader import read_schedule
from app.sheets import Sheet, sheet_of_text
from app.system.errors import FileError
from tests.app.schedule.reading import CAR_VIN, PICKUP_VIN, SCHEDULES, places, read

HEADINGS = "Unit,Year,Make,Model,Class,Cost new\n"
TRUCK = "1,2023,Ford,F-150,01183,48000\n"
SPELLINGS = {
    "id": ["Veh #", "EquipID", "Unit No."],
    "model_year": ["Yr", "ModelYr", "Vehicle Model Year", "MODEL\nYEAR", "Yaer"],
    "vin": ["V.I.N.", "Serial Number", "VIN (17 digits)"],
    "cost_new": ["OCN", "OrigCost", "InServiceCost", "Cost New ($)", "Orignal Cost"],
    "stated_amount": ["Stated Value", "ACV"],
    "gvw": ["GVW / GCW", "GVWR", "Maximum Gross Weight"],
    "radius": ["Farthest Terminal", "Radius (miles)"],
    "industry": ["Secondary Class Code", "SIC"],
    "territory": ["Terr", "Garage Territory"],
    "garaging_zip": ["Garaging Zip"],
    "other_than_collision_deductible": ["OTC Deductible"],
    "seats": ["Seat Cp", "Passengers"],
    "": ["Estimated Replacement Year", "Coll Premium", "License#", "Curb weight", "Driver"],
}


@pytest.mark.parametrize(
    ("heading", "field"), [(name, field) for field, names in SPELLINGS.items() for name in names]
)
def test_a_heading_is_known_by_synonym_or_near_match(heading, field):
    assert layout_of(Sheet("", [["Make", "Class", heading]])).fields[2] == field


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_the_sheet_and_headings_are_found_under_titles_and_merges(kind):
    reading = read_schedule(SCHEDULES / f"feed-store.{kind}")
    assert (reading.layout.sheet.name, reading.rows) == ("Autos", [5, 6])
    assert [(v.model_year, v.class_code, v.territory) for v in reading.vehicles] == [
        (2023, "01183", "112"),
        (2019, "21199", "112"),
    ]
    assert places(reading.problems) == [(6, "cost_new")]
    assert [row.row for row in reading.skipped] == [7]


def test_a_second_sheet_of_vehicles_is_pointed_out_and_can_be_chosen():
    rows = sheet_of_text(HEADINGS + TRUCK, "").rows
    sheets = [Sheet("Sold", [*rows, rows[1]]), Sheet("Autos", rows)]
    layout = find_layout(sheets, "test")
    assert layout.sheet.name == "Autos"
    assert '"Sold"' in layout.notes[0]
    assert find_layout(sheets, "test", "sold").sheet.name == "Sold"
    with pytest.raises(FileError, match='no sheet "Vans"; it has Sold, Autos'):
        find_layout(sheets, "test", "Vans")


def test_rows_with_no_headings_are_read_by_their_content():
    (vehicle,) = read(f"2013\tFord\tF-150\t{PICKUP_VIN}\t01183\t$48,000").vehicles
    assert (vehicle.description, vehicle.class_code) == ("2013 Ford F-150", "01183")
    assert (vehicle.vin, vehicle.cost_new) == (PICKUP_VIN, 48_000)


def test_a_bare_list_of_vins_is_a_schedule():
    reading = read(f"{PICKUP_VIN}\n{CAR_VIN}\n", use="Service", radius="Local")
    assert [vehicle.class_code for vehicle in reading.vehicles] == ["01199", "7391"]
    assert reading.problems == []


def test_a_mapping_is_remembered_for_those_headings_only():
    text = "Year,Make,Class,Book\n2023,Ford,01183,48000\n"
    remember_layout(with_field(read(text).layout, 3, "cost_new"))
    assert read("A title\n" + text.upper()).vehicles[0].cost_new == 48_000
    assert read(text.replace("Book", "Dept")).vehicles[0].cost_new is None


@pytest.mark.parametrize(
    "text",
    [
        "Name,DOB,License\nBob,1/1/1980,123",
        "Year,Category,Value\n2020,Food,12",
        "Item,Description,Weight,Price\n1,Apples,200,3",
        "Name,Class,Year,Seats\nAnn,Algebra,2020,30",
        "Dear Ann,\nThe schedule follows next week.",
    ],
)
def test_another_kind_of_list_is_no_schedule(text):
    with pytest.raises(FileError, match=r"test\.csv: is not a vehicle schedule"):
        read(text)


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("TOTAL,,,,,48000", "a total"),
        ("Total,2000,,,,48000", "a total"),
        (",2023,Subtotal,,,48000", "a total"),
        (",,,,,48000", "only amounts"),
        (HEADINGS.strip(), "repeats the headings"),
        ("Trailers", "describes no vehicle"),
        ("7,,,,,", "describes no vehicle"),
        (",yyyy,,,-,$", "only units"),
        ("Example,2015,Ford,F-150,01183,10000", "an example"),
        ("Note: garaged at 12 Main St, Casper, WY, 82601", "a note"),
        ("Signed,by,Ann Lee,on,1/1/2026", "a note"),
    ],
)
def test_a_row_that_is_no_vehicle_is_listed_with_its_reason(row, reason):
    reading = read(f"{HEADINGS}{TRUCK}{row}\n\n{TRUCK}")
    assert reading.rows == [2, 5]
    (skipped,) = reading.skipped
    assert skipped.row == 3
    assert reason in skipped.reason


@pytest.mark.parametrize("row", ["Total,2023,Ford,F-150,01183,1", "2,,Ford,,,", ",,,,01183,"])
def test_a_thin_or_oddly_named_vehicle_stays(row):
    assert read(f"{HEADINGS}{TRUCK}{row}\n").rows == [2, 3]


def test_a_second_table_is_read_by_its_own_headings_and_drivers_are_not():
    trailers = "Make,Cost new,Year,Class\nBig Tex,9000,2020,68183\n"
    reading = read(f"{HEADINGS}{TRUCK}\n{trailers}Driver name,Date of birth\nAnn Ford,1980\n")
    assert [(v.model_year, v.cost_new) for v in reading.vehicles] == [(2023, 48_000), (2020, 9000)]
    assert [row.row for row in reading.skipped] == [4, 6, 7]


def test_an_unquoted_comma_in_an_amount_is_mended_as_a_guess():
    reading = read(f"{HEADINGS}{TRUCK}{TRUCK}2,2023,Ford,F-150,01183,52,500\n")
    assert reading.vehicles[2].cost_new == 52_500
    assert places(reading.guesses) == [(4, "cost_new")]


@pytest.mark.parametrize("stated", ["", "30000"])
def test_a_row_whose_cells_have_moved_is_not_rated(stated):
    rows = "01183,2023,F-150,48000,\n" * 2 + f"01183,2023,F-150, XL,48000,{stated}\n"
    reading = read(f"Class,Year,Model,Cost new,Stated amount\n{rows}")
    assert [vehicle.class_code for vehicle in reading.vehicles] == ["01183", "01183", None]


CELLS = ["", "", "2020", "Ford", "01183", "48,000", "Total", "Year", "Make", "VIN", CAR_VIN, "x"]
CELLS += ["-", "#N/A", "Example", "2049 Ford", "Driver", "DOB", "truck", "1e9", "²", "0", "9" * 30]


@given(st.lists(st.lists(st.sampled_from(CELLS), max_size=14), max_size=8))
def test_no_row_vanishes(rows):
    headings = "Unit;Year;Vehicle;VIN;Class;GVW;Use;Radius;SIC;Cost new;Coll;Zip;Seats"
    lines = [headings, f"1;2014;Toyota;{CAR_VIN};7391;;;;;32000;;;", *map(";".join, rows)]
    reading = read("\n".join(lines))
    filled = [number for number, row in enumerate(rows, start=3) if any(row)]
    assert sorted([*reading.rows, *(row.row for row in reading.skipped)]) == [2, *filled]
    assert len(reading.vehicles) == len(reading.rows)
    assert {remark.row for remark in (*reading.problems, *reading.guesses)} <= set(reading.rows)


def test_a_damaged_merge_is_passed_over():
    rows = [["Fleet", "of Acme"], ["Year", "Make"], ["2020", "Ford"]]
    assert layout_of(Sheet("", rows, merged=(((0, 9), (0, 1)),))).header_row == 2
