"""Small ordinary files that are easy to misread, each with its right reading."""

import json

import pytest
from msgspec.structs import replace

from app.quote_files.quote_reader import read_quote
from app.schedule.edits import without_removed
from app.schedule.reader import read_schedule
from app.schedule.reading import Answers
from app.schedule.report import summary
from app.system.errors import FileError
from engine.book.rating import rate_book
from engine.premiums.rating import rate_quote
from engine.quotes.quote import Vehicle
from tests.app.schedule.reading import SCHEDULES, places
from tests.commands import fleetrate
from tests.quotes import ROOT

FAULTS = SCHEDULES / "faults"
QUOTE = read_quote(FAULTS / "quote.json")


def read(name, **answers):
    (path,) = FAULTS.glob(f"{name}.*")
    return read_schedule(path, QUOTE, Answers("Commercial", "Local", **answers))


def quoted(reading):
    return replace(QUOTE, vehicles=tuple(reading.vehicles))


def each(reading, field):
    return [getattr(vehicle, field) for vehicle in reading.vehicles]


def said(remarks):
    return " ".join(remark.message for remark in remarks)


@pytest.mark.parametrize(
    ("name", "codes"),
    [
        ("01-section-headings", "50199 50199 67199 67199 67199 67199"),
        ("01-trailer-body-words", "67199 67199 67199 68199"),
        ("01-van-trailer-with-vin", "67199"),
        ("02-one-word-decides", "03199 23199 23199 33199 03199 33199"),
        ("03-empty-weight", "23199"),
        ("06-html-pages", "03199 23199 23199 67199 67199"),
        ("06-second-table", "03199 23199 23199 67199 67199"),
        ("06-side-by-side", "03199 03199 67199 67199"),
        ("06-trailer-sheet-unmentioned", "03199 23199 23199 67199 67199"),
        ("06-two-sheets", "03199 67199 67199"),
        ("06-expiring-and-renewal", "03199 23199"),
        ("11-ditto", "50299 50299 50299 50299"),
        ("11-loss-payee-row", "03199 03199"),
        ("12-common-models", "03199 03199 7391 7391 03199 7391"),
        ("12-false-alarms", "23199 03199"),
        ("12-golf", "7391 7391"),
        ("13-space-aligned", "03199 23199"),
    ],
)
def test_classes(name, codes):
    reading = read(name)
    assert (each(reading, "class_code"), reading.problems) == (codes.split(), [])
    assert all(reading.reasons)


@pytest.mark.parametrize(
    ("name", "total"),
    [
        ("01-section-headings", 6655),
        ("01-trailer-body-words", 1957),
        ("03-tractor-gvwr", 1967),
        ("04-sold-in-notes", 1619),
        ("05-ticks-and-blanks", 1619),
        ("05-coverage-column", 1619),
        ("05-liability-only-column", 1619),
        ("05-pd-y-n", 1619),
    ],
)
def test_totals(name, total):
    assert rate_quote(quoted(read(name))).total == total


@pytest.mark.parametrize(
    ("name", "field", "found"),
    [
        ("04-hidden-column", "cost_new", [62_000, 81_000, 75_000]),
        ("06-second-table", "stated_amount", [None, None, None, 18_000, 12_000]),
        ("06-side-by-side", "id", ["1", "2", "3", "4"]),
        ("07-state-column", "garaging_state", ["WY", "TX"]),
        ("07-state-in-address", "garaging_state", ["WY", "TX"]),
        ("08-thousands-in-title", "cost_new", [245_000, 310_000]),
        ("08-thousands-k", "cost_new", [42_500, 245_000]),
        ("09-cost-new-and-acv", "stated_amount", [None]),
        ("09-total-cost-new", "cost_new", [125_000]),
        ("11-ditto", "model", ["T800"] * 4),
        ("11-vin-on-second-line", "vin", ["1FT7W2BT7LEC00011", "1FTEW1EP1MFA00012"]),
        ("12-empty-unit-column", "id", ["V-25", "V-18"]),
        ("12-vin-with-remark", "vin", ["1FT7W2BT7LEC00011", None, None]),
        ("special-vins", "class_code", [None, None, None, "67199", None]),
    ],
)
def test_values(name, field, found):
    assert each(read(name), field) == found


@pytest.mark.parametrize(
    ("name", "kind", "words"),
    [
        ("02-registration-codes", "problems", "motorcycle"),
        ("03-tractor-gvwr", "problems", "Enter its GCW"),
        ("03-tractor-gvwr", "guesses", "taken for that of the combination"),
        ("03-empty-weight", "guesses", "empty weight"),
        ("04-hidden-row", "problems", "It is hidden"),
        ("04-sold-in-notes", "problems", "no physical damage"),
        ("06-expiring-and-renewal", "notes", '"2025-26 Expiring" seems to list vehicles'),
        ("07-state-column", "problems", "garaged in TX"),
        ("08-thousands-in-title", "notes", "read in thousands"),
        ("09-cost-new-and-acv", "notes", '"ACV" is information'),
        ("09-purchase-price", "guesses", "bought used"),
        ("11-ditto", "guesses", "repeat the cell above"),
        ("11-old-trailer-vin", "guesses", "may be 1996"),
        ("12-common-models", "guesses", "told from its name"),
        ("13-formula-no-value", "problems", "no saved value: open the file in Excel"),
        ("13-vin-scientific", "problems", "made a number by Excel"),
        ("14-school-days", "problems", "weekends and holidays"),
    ],
)
def test_what_is_said(name, kind, words):
    reading = read(name)
    assert words in (" ".join(reading.notes) if kind == "notes" else said(getattr(reading, kind)))
    assert "no problems" not in summary(reading)


@pytest.mark.parametrize(
    ("name", "rows", "reason"),
    [
        ("04-struck-row", [3], "struck through"),
        ("04-hidden-row", [3], "hidden"),
        ("04-deleted-section", [5], "DELETED VEHICLES"),
        ("04-date-deleted", [3], "Date Deleted"),
        ("04-sold-in-notes", [3], "SOLD 3/1"),
        ("04-status-words", [3, 4, 5, 6, 7], "Its status is"),
        ("04-add-and-delete", [3], "Delete"),
    ],
)
def test_a_removed_row_is_skipped_with_its_reason_and_can_be_kept(name, rows, reason):
    reading = read(name)
    removed = [row for row in reading.skipped if row.cause]
    assert [row.row for row in removed] == rows
    assert all(reason in row.reason for row in removed)
    assert read(name, keep_removed=True).rows == sorted([*reading.rows, *rows])


def test_a_row_marked_delete_takes_its_vehicle_off_the_policy():
    policy, reading = read_quote(ROOT / "examples" / "contractor.json"), read("04-add-and-delete")
    changed, unmatched = without_removed(policy, reading)
    assert ([v.id for v in policy.vehicles if v not in changed.vehicles], unmatched) == (["4"], [])
    other = replace(policy, vehicles=(Vehicle("4", model_year=2024, make="Ford"),))
    assert without_removed(other, reading) == (other, reading.skipped)


def test_zeros_are_reported_for_both_coverages():
    found = places(read("05-zero-for-none").problems)
    assert sorted(found) == [(3, "collision"), (3, "other_than_collision")]


def test_a_vehicle_of_another_state_is_referred_on_both_paths():
    quote = quoted(read("07-state-in-address"))
    result = rate_quote(quote)
    home, away = result.vehicles
    assert (home.referred, away.total, rate_book(quote).subtotal.premium) == (0, 0, result.total)
    assert all("garaged in TX" in line.reason for line in away.lines)


def test_acv_beside_a_cost_new_leaves_collision_on_the_cost():
    (vehicle,) = rate_quote(quoted(read("09-cost-new-and-acv"))).vehicles
    assert [line.premium for line in vehicle.lines if line.coverage == "collision"] == [122]


def test_a_contractors_dump_truck_is_a_question():
    assert places(read("14-contractors-dump", industry="81").problems) == [(2, "industry")]
    assert read("14-contractors-dump", industry="71").problems == []


def test_a_loss_run_is_named_as_one():
    with pytest.raises(FileError, match="looks like a loss run"):
        read("13-loss-run")


def test_special_vins_are_equipment_a_question_a_trailer_and_a_bus():
    messages = [problem.message for problem in read("special-vins").problems]
    wanted = ("equipment", "equipment", "special type", "needs its seats")
    assert all(word in message for word, message in zip(wanted, messages, strict=True))


def test_sheets_are_chosen_and_named_on_the_command_line():
    def sheets(name, *flags):
        found = json.loads(fleetrate("import", FAULTS / name, "--json", *flags).stdout)
        assert all(entry["sheet"] for entry in (*found["problems"], *found["guesses"]))
        return found["sheet"], [vehicle["sheet"][:7] for vehicle in found["vehicles"]]

    name, both = "06-expiring-and-renewal.xlsx", ("--sheet", "Trailers", "--sheet", "power units")
    assert sheets(name, "--sheet", "2025-26 expiring") == ("2025-26 Expiring", ["2025-26"] * 3)
    assert sheets("06-two-sheets.xlsx", *both) == ("Power Units", ["Power U", "Trailer", "Trailer"])
    assert len(sheets("04-struck-row.xlsx", "--keep-removed")[1]) == 3
