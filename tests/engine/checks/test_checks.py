import json

import pytest

from engine.checks.catalog import checks_of
from engine.classes.class_catalog import class_catalog
from engine.classes.class_search import employee_cases, search_classes
from engine.manuals.library import shipped_library
from tests.company import done
from tests.pdfs import pdf_text
from tests.quotes import ROOT, rate, vehicle

FAULTS = ROOT / "tests" / "faults" / "quotes"


def raised(code, *vehicles, **fields):
    """The units of each check with this code."""
    return [c.vehicles for c in checks_of(rate(*vehicles, **fields)) if c.code == code]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("class-5851", [("class_disagrees", ["1"])]),
        ("owner-taxis", [("class_disagrees", ["0", "1", "2"])]),
        ("wlt-alone", [("federal_minimum", ["1"]), ("class_disagrees", ["2"])]),
        (
            "mi-early",
            [
                ("limit_below_minimum", ["1"]),
                ("implausible_vehicle", ["1"]),
                ("before_edition", []),
            ],
        ),
        ("um-low", [("limit_below_minimum", ["1"])]),
        ("antique-um", [("exposure_without_line", [])] * 2),
        ("bus9", [("federal_minimum", ["3", "4"]), ("class_disagrees", ["1", "3"])]),
    ],
)
def test_quotes_that_once_rated_without_a_word(name, expected):
    checks = done("rate", FAULTS / f"{name}.json", "--json")["checks"]
    assert [(check["code"], check["vehicles"]) for check in checks] == expected
    text = " ".join(done("rate", FAULTS / f"{name}.json").split())
    assert all(check["message"] in text for check in checks)


def test_the_example_raises_none():
    example = ROOT / "examples" / "contractor.json"
    assert done("rate", example, "--json")["checks"] == []
    assert "Checks" not in done("rate", example)


def test_the_worksheet_has_the_checks_and_the_proposal_does_not(tmp_path):
    for part, has_them in (("worksheet", True), ("proposal", False)):
        done("rate", FAULTS / "bus9.json", "--pdf", tmp_path / f"{part}.pdf", "--document", part)
        assert ("ends in 9" in pdf_text(tmp_path / f"{part}.pdf")) == has_them


@pytest.mark.parametrize(
    ("manual", "least"), [("WY-2022", 70_000), ("MI-2020", 510_000), ("WA-2010", 60_000)]
)
def test_a_single_limit_must_reach_injury_plus_property(manual, least):
    for limit, expected in ((least - 1, [("1",)]), (least, []), (None, [])):
        bought = {"liability_limit": limit}
        assert raised("limit_below_minimum", manual=manual, coverages=bought) == expected


@pytest.mark.parametrize(
    ("limit", "is_low"),
    [("25000/50000", False), ("50000", False), ("49999", True), ("20000/50000", True)],
)
def test_wyomings_least_uninsured_motorists(limit, is_low):
    fleet, bought = (vehicle(), vehicle("68183", id="trailer")), {"uninsured_motorists": limit}
    assert raised("limit_below_minimum", *fleet, coverages=bought) == [("1",)] * is_low


def test_limits_are_each_vehicles_own():
    low, high = (vehicle(id=str(n), coverages={"liability_limit": n}) for n in (50_000, 500_000))
    assert raised("limit_below_minimum", vehicle(), low) == [("50000",)]
    assert raised("limit_below_minimum", high, coverages={"liability_limit": 25_000}) == []
    for limit, over in (("500000", []), ("500000/1000000", [("500000",)])):
        bought = {"uninsured_motorists": limit}
        assert raised("uninsured_over_liability", vehicle(), high, coverages=bought) == over


def test_additional_coverages_take_the_policys_limit():
    own = vehicle(coverages={"liability_limit": 500_000})
    extras = [{"id": "x", "coverage": "non_ownership", "employees": 5}]
    bought = {"liability_limit": 25_000}
    assert raised("limit_below_minimum", own, coverages=bought, extras=extras) == [()]


@pytest.mark.parametrize(
    ("code", "fields", "needed"),
    [
        ("21221", {}, 750_000),
        ("34221", {}, 750_000),
        ("01221", {"gvw": 10_001}, 750_000),
        ("01221", {"gvw": 10_000}, 0),
        ("21283", {}, 0),
        ("67221", {}, 0),
        ("5452", {"seats": 15}, 1_500_000),
        ("5452", {"seats": 16}, 5_000_000),
        ("5453", {}, 5_000_000),
        ("5719", {"interstate": True}, 1_500_000),
        ("5719", {}, 0),
        ("6154", {}, 0),
    ],
)
def test_federal_minimums(code, fields, needed):
    def at(limit):
        bought = {"liability_limit": limit}
        return raised("federal_minimum", vehicle(code, **fields), coverages=bought)

    assert at(needed or 100_000) == []
    assert not needed or at(needed - 1) == [("1",)]


@pytest.mark.parametrize(
    ("fields", "is_odd"),
    [
        ({"model_year": 2027}, False),
        ({"model_year": 2028}, True),
        ({"cost_new": 524_000}, True),
        ({"cost_new": 5_240}, True),
        ({"cost_new": 3_500, "model_year": 1975}, False),
        ({"cost_new": 245, "class_code": "50121"}, True),
        ({"cost_new": 524_000, "class_code": "40199"}, False),
        ({"cost_new": None, "model_year": None}, False),
    ],
)
def test_implausible_vehicles(fields, is_odd):
    assert raised("implausible_vehicle", vehicle() | fields) == [("1",)] * is_odd


@pytest.mark.parametrize("manual", ["WY-2022", "WY-2020", "MI-2020"])
@pytest.mark.parametrize(
    ("code", "fields", "disagrees"),
    [
        ("01183", {"gvw": 10_000}, False),
        ("01483", {"gvw": 10_001}, True),
        ("34199", {"gvw": 80_000}, True),
        ("7391", {"gvw": 26_000}, True),
        ("5718", {}, False),
        ("4118", {"seats": 9}, True),
        ("4119", {"seats": 9}, False),
        ("6154", {"seats": 60}, True),
        ("4123", {"seats": 30}, False),
        ("6159", {}, False),
        ("5479", {"seats": 56}, False),
        ("33181", {"model": "7400 Dump"}, True),
        ("33171", {"model": "7400 Dump"}, False),
        ("33181", {"model": "Dumpster hauler"}, False),
    ],
)
def test_classes_that_disagree(manual, code, fields, disagrees):
    assert raised("class_disagrees", vehicle(code, **fields), manual=manual) == [("1",)] * disagrees


def test_a_light_truck_answers_for_its_trailer():
    assert not raised("class_disagrees", vehicle(), vehicle("67321", with_light_truck=True))


def test_lines_for_a_motorcycle_end_its_check(saved):
    quote = json.loads((FAULTS / "antique-um.json").read_text())
    quote["coverages"]["liability_limit"] = None
    quote["extras"].append({"id": "u", "coverage": "motorcycle_uninsured_motorists", "count": 1})
    (check,) = done("rate", saved(quote), "--json")["checks"]
    assert "An antique auto" in check["message"]
    assert "liability" not in check["message"]


def test_a_manual_holds_from_its_first_day():
    assert raised("before_edition", manual="MI-2020", effective="2020-07-01") == [()]
    assert raised("before_edition", manual="MI-2020", effective="2020-07-02") == []


@pytest.mark.parametrize("manual", ["WY-2022", "WY-2020"])
@pytest.mark.parametrize("query", ["employee transport", "Transportation of employees", "crews"])
def test_employee_transport_leads_to_rule_40s_three_cases(manual, query):
    catalog = class_catalog(shipped_library().manual(manual))
    codes = [found.own_code for found in search_classes(catalog, query)]
    assert codes[:9] == ["7391", *(f"{start}{n}" for start in (412, 585) for n in range(1, 5))]
    assert len(set(employee_cases(catalog, query).values())) == 3
    assert not employee_cases(catalog, "employee operated")
