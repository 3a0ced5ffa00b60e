"""What a row's status, remarks, coverage and place say."""

import pytest

from app.schedule.layout import find_layout
from app.schedule.reader import read_layout
from app.sheets import Sheet
from tests.app.schedule.reading import QUOTE, TRUCK, places, read, read_row

NO_DAMAGE = {"collision_deductible": None, "other_than_collision": None}


@pytest.mark.parametrize(
    ("heading", "text"),
    [
        *(("Notes", text) for text in ("Sold", "Traded in 6/2025", "please remove from policy")),
        *(
            ("Notes", text)
            for text in ("Sold to J. Ortiz", "TOTALED - claim open", "No longer owned")
        ),
        ("Notes", "Sold, replaced by unit 9"),
        *(("Status", text) for text in ("DEL", "Retired", "Out-of-service", "Sold (June)")),
        *(("Date sold", text) for text in ("2020-03-01", "3/1/20", "Mar 1, 2020", "3/2020")),
        ("Active?", "N"),
        ("Sold (Y/N)", "Y"),
        ("Model", "F-150 (sold)"),
        ("Unit", "4 SOLD"),
    ],
)
def test_these_take_a_vehicle_off(heading, text):
    reading = read_row(TRUCK | {heading: text}, QUOTE)
    assert (reading.vehicles, reading.skipped[0].vehicle.make) == ([], "Ford")
    assert not reading.is_clean


@pytest.mark.parametrize(
    ("heading", "text"),
    [
        *(("Notes", text) for text in ("Replaces the one we sold", "replaces unit 4 (sold)")),
        *(("Notes", text) for text in ("Sold by Casper Ford", "New tires", "Bob's truck")),
        *(("Status", text) for text in ("Active", "Add", "In service", "Leased", "n/a")),
        *(("Description", text) for text in ("Snow removal", "Drop side", "Waste disposal")),
        ("Date deleted", "12/31/9999"),
        ("In service", "3/1/2020"),
        ("Sold (Y/N)", "N"),
    ],
)
def test_these_change_nothing(heading, text):
    reading = read_row(TRUCK | {heading: text}, QUOTE)
    assert (len(reading.vehicles), reading.is_clean) == (1, True)


@pytest.mark.parametrize(
    ("heading", "text"),
    [
        *(
            ("Notes", text)
            for text in ("To be sold in June", "Remove lienholder", "$2,500 deductible")
        ),
        *(("Notes", text) for text in ("Ladder rack removed", "Not sold", "Delete collision")),
        ("Status", "R"),
        ("Date deleted", "1/1/2090"),
    ],
)
def test_these_are_asked_about_and_the_vehicle_stays(heading, text):
    reading = read_row(TRUCK | {heading: text}, QUOTE)
    assert (len(reading.vehicles), len(reading.problems)) == (1, 1)


def test_a_removed_section_ends_at_the_next_heading():
    row = "1,2020,Ford,01183\n"
    text = f"Unit,Year,Make,Class\nSold units\n{row}Added vehicles\n{row}Deletions:\n{row}"
    assert read(text).rows == [5]


def test_a_filtered_row_is_read_with_a_note_and_a_struck_cell_is_asked_about():
    rows = [list(TRUCK), list(TRUCK.values()), list(TRUCK.values())]
    sheet = Sheet("Autos", rows, filtered_rows=frozenset({1}), struck_cells=frozenset({(2, 3)}))
    reading = read_layout(find_layout([sheet], "test"))
    assert (reading.rows, places(reading.problems)) == ([2, 3], [(3, "cost_new")])
    assert "A filter hides 1 row" in reading.notes[0]


@pytest.mark.parametrize(
    ("heading", "text", "terms"),
    [
        ("Phys Dam Coverage", "No", NO_DAMAGE),
        ("Full Coverage", "N", NO_DAMAGE),
        ("Full Coverage?", "Y", {}),
        ("Coverages", "Liab", NO_DAMAGE),
        ("Coverage", "PL/PD", NO_DAMAGE),
        ("Coverage", "Liability, Comp", {"collision_deductible": None}),
        ("Coverage", "Liab/Comp/Coll", {}),
        ("Coverage", "Comp only", {"liability_limit": None, "collision_deductible": None}),
        ("Comments", "no collision", {"collision_deductible": None}),
    ],
)
def test_coverage_in_words(heading, text, terms):
    assert dict(read_row(TRUCK | {heading: text}).vehicles[0].overrides) == terms


@pytest.mark.parametrize(
    ("cells", "state"),
    [
        ({"St": "Texas"}, "TX"),
        ({"Location": "Billings MT"}, "MT"),
        ({"Garaging address": "12 Main St, Denver, Colo."}, "CO"),
        ({"City/State": "Ogden, Utah"}, "UT"),
        ({"Zip": "77002"}, "TX"),
        ({"Location": "Yard 2"}, None),
        ({"Location": "Main"}, None),
        ({"Address": "400 Elm CT"}, None),
        ({"Address": "400 E Washington"}, None),
        ({"Plate": "4-1182", "State": "MT"}, None),
    ],
)
def test_the_garaging_state(cells, state):
    reading = read_row(TRUCK | cells, QUOTE)
    assert (reading.vehicles[0].garaging_state, bool(reading.problems)) == (state, bool(state))


def test_a_state_that_cannot_be_read_refers_the_vehicle():
    assert read_row(TRUCK | {"State": "various"}, QUOTE).vehicles[0].class_code is None


@pytest.mark.parametrize("line", [",,SOLD 3/1,", "Note: unit 1 is sold", "* liability only"])
def test_a_remark_on_its_own_line_is_asked_about_and_changes_no_other_row(line):
    row = "1,2020,Ford,01183\n"
    reading = read(f"Unit,Year,Make,Class\n{row}{line}\n{row.replace('1,', '2,')}")
    assert (reading.rows, places(reading.problems)) == ([2, 4], [(3, "")])
    assert not any(vehicle.overrides for vehicle in reading.vehicles)


def test_a_mark_in_a_column_that_is_not_used_is_not_passed_over():
    text = "Year,Make,Class,{}\n2020,Ford,01183,SOLD\n2020,Ford,01183,\n"
    assert read(text.format("")).rows == [3]
    assert places(read(text.format("Owner")).problems) == [(1, "")]


def test_headings_within_a_state_or_a_removed_section_keep_to_it():
    row = "2020,Ford,01183\n"
    reading = read(f"Year,Make,Class\nTexas\n{row}Trucks\n{row}Deleted vehicles\nTrucks\n{row}")
    assert [vehicle.garaging_state for vehicle in reading.vehicles] == ["TX", "TX"]
