"""Asking the broker, taking the answers back, estimating, and updating from a later schedule."""

import json

import openpyxl
import pytest
from msgspec.structs import replace

from app.cli import main
from app.editing.history import Draft
from app.quote_files.quote_reader import read_quote
from app.schedule.edits import import_vehicles
from app.schedule.updates import updated
from engine.quotes.quote import Vehicle
from tests.app.schedule.reading import CAR_VIN, PICKUP_VIN, QUOTE, read
from tests.quotes import document, rate, vehicle

PRICED_VIN = "1G1ZD5ST6JF100000"
FORD = {"make": "Ford", "model": "F-150"}
FLEET = [
    vehicle(id="1", **FORD),
    vehicle(id="2", cost_new=None, numbered=True, **FORD),
    vehicle(id="3", cost_new=None, numbered=True, **FORD),
    vehicle(None, id="=4", model_year=None, cost_new=None, make="Isuzu"),
]


@pytest.fixture
def run(capsys):
    def command(*arguments, status=0):
        assert main(list(map(str, arguments))) == status
        return capsys.readouterr()

    return command


@pytest.fixture
def quote(tmp_path):
    def write(*vehicles, **fields):
        (tmp_path / "quote.json").write_text(json.dumps(document(*(vehicles or FLEET), **fields)))
        return tmp_path / "quote.json"

    return write


def answered(path, *rows):
    book = openpyxl.load_workbook(path)
    headings = [cell.value for cell in book.active[1]]
    for number, cells in enumerate(rows, start=2):
        for heading, value in cells.items():
            book.active.cell(number, headings.index(heading) + 1, value)
    book.save(path)
    return path


def test_the_list_and_the_workbook_hold_just_the_gaps(run, quote, tmp_path):
    said = run("ask", quote(insured="Acme"), "--xlsx", tmp_path / "gaps.xlsx").out
    assert said.startswith("To finish the quote for Acme, please send:")
    assert "For 3 vehicles, the original cost new:\n- 2023 Ford F-150\n- 2023 Ford F-150\n" in said
    assert "For 1 vehicle, the model year:\n- Unit =4: Isuzu\n" in said
    units = openpyxl.load_workbook(tmp_path / "gaps.xlsx").active["A"][1:]
    assert [(cell.value, cell.data_type) for cell in units] == [("2", "s"), ("3", "s"), ("=4", "s")]


def test_a_cost_that_no_line_needs_is_not_asked_for(run, quote):
    terms = {"collision_deductible": None, "other_than_collision": None}
    path = quote(vehicle(cost_new=None), manual="WY-2020", coverages=terms)
    assert "nothing to ask" in run("ask", path).out


def test_the_answers_go_back_onto_vehicles_that_nothing_else_tells_apart(run, quote, tmp_path):
    path, gaps = quote(), tmp_path / "gaps.xlsx"
    run("estimate", path, "--estimate", "like", "--save", path)
    run("ask", path, "--xlsx", gaps)
    box = {"Body type": "Box truck", "GVW / GCW": 14500, "Use": "Retail", "Radius": 40}
    answered(gaps, {}, {"Cost new": "$51,000"}, box | {"Model year": 2020, "Cost new": 60000})
    total = json.loads(run("rate", path, "--schedule", gaps, "--json").out)["total"]
    for outcome in ("Update 2 vehicles.", "Update 0 vehicles."):
        assert run("update", path, gaps, "--save", path).out.startswith(outcome)
    found = [
        (v.id, v.class_code, v.cost_new, bool(v.estimated_from)) for v in read_quote(path).vehicles
    ]
    assert found == [
        ("1", "01183", 48_000, False),
        ("2", "01183", 48_000, True),
        ("3", "01183", 51_000, False),
        ("=4", "22199", 60_000, False),
    ]
    assert json.loads(run("rate", path, "--json").out)["total"] == total


def test_answers_for_another_quote_or_in_a_copied_row_change_nothing(run, quote, tmp_path):
    gaps = tmp_path / "gaps.xlsx"
    run("ask", quote(), "--xlsx", gaps)
    answered(gaps, {"Unit": "9", "Cost new": 1000})
    for path in (quote, lambda: quote(vehicle(id="2", cost_new=None, make="Ram"))):
        said = run("update", path(), gaps)
        assert said.out.startswith("Update 0 vehicles.")
        assert "no vehicle of this quote" in said.err


def test_estimates_take_their_sources_in_order_and_name_them(run, quote):
    path = quote(
        vehicle(id="a", model_year=2020, cost_new=40_000, **FORD),
        vehicle(id="b", model_year=2023, cost_new=70_000, make="Ram", model="1500"),
        vehicle(id="c", cost_new=None, make="FORD", model="F150"),
        vehicle(id="d", cost_new=None, make="GMC"),
        vehicle("7391", id="e", cost_new=None, model_year=2018, vin=PRICED_VIN),
        vehicle("7391", id="f", cost_new=None),
        vehicle("7391", id="g", cost_new=None, stated_amount=9_000),
        vehicle("21199", id="h", cost_new=None),
    )
    sources = ("vin", "like", "Private passenger=$30,000")
    said = run("estimate", path, *(w for s in sources for w in ("--estimate", s)), "--save", path)
    assert said.out.startswith("4 vehicles estimated, and 1 still with no cost new.")
    assert [(v.cost_new, v.estimated_from) for v in read_quote(path).vehicles[2:]] == [
        (40_000, "unit a (2020, the same model)"),
        (70_000, "unit b (2023, the same size class)"),
        (25_220, "the VIN data's base price, which has no options"),
        (30_000, "the amount entered for “Private passenger”"),
        (None, None),
        (None, None),
    ]


@pytest.mark.parametrize("source", ["guess", "tank=5", "light truck=", "light truck=0"])
def test_a_source_that_is_none_is_refused(run, quote, source):
    assert "--estimate" in run("estimate", quote(), "--estimate", source, status=2).err


def test_the_bulk_path_estimates_only_when_asked_and_says_so(run, quote, tmp_path):
    schedule = tmp_path / "fleet.csv"
    schedule.write_text("Unit,Year,Make,Class,Cost new\n1,2023,Ford,01183,\n")
    command = ("rate", quote(), "--schedule", schedule, "--csv", tmp_path / "out.csv")
    assert "referred" in run(*command).out
    said = run(*command, "--estimate", "light trucks=48000")
    assert said.out == f"Total premium ${rate().total:,}\n"
    assert "unit 1 is an estimate" in said.err


def update(vehicles, text, **answers):
    quote = replace(QUOTE, vehicles=tuple(vehicles))
    return updated(Draft(quote), read(text, quote, **answers))


def test_a_later_schedule_updates_adds_and_removes_but_a_guess_overrules_nothing():
    held = [
        Vehicle("1", "01183", 2013, 30_000, vin=PICKUP_VIN, key="a"),
        Vehicle("2", "7391", 2014, 25_000, vin=CAR_VIN),
    ]
    found = update(
        held,
        "Unit,Year,Make,Model,VIN,Cost new,Coll ded,Status\n"
        f"7,2013,Ford,F-150,{PICKUP_VIN},31000,500,\n"
        f"2,2014,Toyota,Camry,{CAR_VIN},,,Sold\n"
        "1,2024,Ram,1500,,50000,,\n",
        use="Retail",
        radius="Local",
    )
    assert found.summary == "update 1 vehicle, add 1, remove 1"
    pickup, added = found.draft.quote.vehicles
    assert (pickup.id, pickup.key, pickup.class_code, pickup.cost_new) == (
        "1",
        "a",
        "01183",
        31_000,
    )
    assert (pickup.overrides, added.id) == ((("collision_deductible", 500),), "2")
    assert "Cost new $30,000 → $31,000" in found.changes[1].message


def test_a_unit_that_an_import_assigned_never_matches():
    rows = "Year,Make,Class,Cost new\n2020,Ford,01183,40000\n"
    later = "Unit,Year,Make,Class,Cost new\n1,2020,Ford,01183,90000\n"
    for first, matched in ((rows, 0), (later, 1)):
        held = import_vehicles(Draft(QUOTE), read(first), replacing=False).quote.vehicles
        assert update(held, later).matched == matched


def test_a_change_takes_off_the_rows_marked_for_deletion(run, quote, tmp_path):
    path = quote(vehicle(vin=PICKUP_VIN), vehicle("7391", id="2", vin=CAR_VIN))
    request = tmp_path / "request.csv"
    request.write_text(f"Action,VIN,Make\nDelete,{CAR_VIN},Toyota\nDelete,1XYZ99,Ram\n")
    said = run("change", path, "--on", "2026-06-01", "--add", request, "--json")
    (change,) = json.loads(said.out)["changes"]
    assert (change["change"], change["amount"] < 0) == ("Drop unit 2", True)
    assert "Row 3 is marked as removed, but matches no vehicle" in said.err
