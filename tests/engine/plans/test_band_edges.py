"""Both ends of every band, against the CSV text and not through the engine's own look-up."""

import csv
import re

import pytest

from tests.quotes import ROOT, rate, vehicle

VALUE_TABLES = {
    "a.(1)": ("collision", "67399"),
    "a.(2)": ("collision", "50399"),
    "a.(3)": ("collision", "7391"),
    "a.(4)": ("collision", "68199"),
    "a.(5)": ("collision", "6151"),
    "b.(1)": ("other_than_collision", "67399"),
    "b.(2)": ("other_than_collision", "7391"),
    "b.(3)": ("other_than_collision", "01199"),
}


def printed(table):
    with (ROOT / "tables" / "CA-2022-RCP1" / f"{table}.csv").open(encoding="utf-8") as file:
        return list(csv.reader(file))


def edges(table, top):
    """Each band's lowest and highest amount, with its row."""
    for row in printed(table)[1:]:
        ends = [int(number.replace(",", "")) for number in re.findall(r"[\d,]+", row[0])]
        if not row[0].startswith("Each"):
            yield from ((end, row) for end in {*ends, top if "greater" in row[0] else ends[0]})


def used(table, coverage, unit, **terms):
    """The first figure taken from the table, or "Lost"."""
    line = rate(unit, **terms).vehicles[0].line(coverage)
    if any(f"{table} is lost" in gap.reason for gap in line.gaps):
        return "Lost"
    return next(str(f.value) for f in line.figures if f.citation and f.citation.table == table)


@pytest.mark.parametrize("part", VALUE_TABLES)
@pytest.mark.parametrize(("rule", "field"), [("1", "stated_amount"), ("2", "cost_new")])
def test_vehicle_values(part, rule, field):
    table, (coverage, code) = f"301.C.{rule}.{part}", VALUE_TABLES[part]
    for price, row in edges(table, 10**9):
        assert used(table, coverage, vehicle(code, model_year=2026, **{field: price})) == row[1]


@pytest.mark.parametrize(
    ("table", "manual", "coverage", "code", "column"),
    [
        ("301.D.1.b", "WY-2022", "liability", "21199", 2),
        ("301.D.1.b", "WY-2022", "liability", "7391", 10),
        ("101.A.4.a.(1)(a)", "WY-2020", "collision", "01199", 2),
        ("101.A.4.a.(2)(a)", "WY-2020", "other_than_collision", "7391", 1),
        ("101.A.4.a.(4)(a)", "WY-2020", "collision", "50399", 2),
    ],
)
def test_cost_new(table, manual, coverage, code, column):
    for price, row in edges(table, 10**9):
        assert used(table, coverage, vehicle(code, cost_new=price), manual=manual) == row[column]


def test_cents_do_not_move_a_price_into_the_next_band():
    assert used("301.D.1.b", "liability", vehicle(cost_new=24_999.99)) == "0.98"


@pytest.mark.parametrize(
    ("table", "coverage", "code", "column"),
    [
        ("222.B.1.a", "liability", "34199", 5),
        ("222.B.1.a", "liability", "69199", 9),
        ("222.B.1.b", "collision", "02199", 2),
        ("222.B.1.b", "collision", "50199", 4),
        ("222.B.1.c", "other_than_collision", "67199", 1),
        ("225.C.1", "collision", "67399", 2),
        ("232.A.3", "other_than_collision", "7391", 3),
        ("239.B.2.a", "medical_payments", "6151", 3),
        ("239.B.2.b", "collision", "4111", 1),
        ("239.B.2.c", "other_than_collision", "5719", 2),
    ],
)
def test_fleet_sizes(table, coverage, code, column):
    for size, row in edges(table, 10**6):
        if size or code.startswith(("67", "69")):
            assert used(table, coverage, vehicle(code), fleet_size=size) == row[column]


@pytest.mark.parametrize(("effective", "current"), [("2026-09-30", 2026), ("2026-10-01", 2027)])
def test_ages(effective, current):
    liability = [row[1] for row in printed("301.D.2.b")[1:]]
    legacy = [row[2] for row in printed("101.A.4.a.(1)(b)")[1:]]
    (value,) = (row[1:] for row in printed("301.C.2.a.(5)") if row[0] == "45,000 to 49,999")
    for age in range(-2, 32):
        unit, at = vehicle(model_year=current - age), max(age, 0)
        assert used("301.D.2.b", "liability", unit, effective=effective) == liability[min(at, 27)]
        assert used("301.C.2.a.(5)", "collision", unit, effective=effective) == value[min(at, 27)]
        found = used("101.A.4.a.(1)(b)", "collision", unit, effective=effective, manual="WY-2020")
        assert found == legacy[min(at, 11)]


@pytest.mark.parametrize(
    ("code", "column"),
    [
        ("01199", 1),
        ("21299", 1),
        ("31199", 2),
        ("34199", 2),
        ("40199", 3),
        ("50299", 3),
        ("21399", 4),
        ("67399", 4),
        ("67199", 5),
        ("5379", 5),
        ("7391", 5),
    ],
)
def test_limit_columns(code, column):
    for thousands, row in edges("300.B", 0):
        terms = {"coverages": {"liability_limit": thousands * 1000}}
        assert used("300.B", "liability", vehicle(code), **terms) == row[column]
        assert used("100.B", "liability", vehicle(code), manual="WY-2020", **terms) == row[column]
