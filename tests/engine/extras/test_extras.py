"""Each expected premium is worked from the filings' figures. L is 1.85 at $1,000,000."""

import pytest

from engine.extras.catalog import EXTRAS, offered
from engine.lines.notices import notices, required_forms
from engine.manuals.library import shipped_library
from tests.quotes import rate, vehicle

WA, MI, LEGACY = ({"manual": name} for name in ("WA-2010", "MI-2020", "WY-2020"))
INTERCHANGE = {
    "peril": "collision",
    "deductible": 500,
    "limit": 22_500,
    "radius": "long",
    "trailers": 10,
    "days": 100,
    "terminal_zone": "Pacific",
}
DRIVE_AWAY = {"price": 25_000, "miles": 501, "deductible": 250, "car_trips": 10}


def judged(amount, kind="loss_cost"):
    return {"judgment": {kind: amount, "reason": "Company rate"}}


PRICED = [
    ("non_ownership", {"employees": 25}, 89),  # 48 × L
    ("non_ownership", {"employees": 26}, 207),  # 112 × L
    ("non_ownership", {"employees": 1001}, 1600),
    ("volunteers", {"count": 40}, 130),  # 1.75 × 40 × L
    ("volunteer_donors", {"count": 100}, 80),
    ("hired_auto_liability", {"cost_of_hire": 50_000} | judged("0.5"), 463),  # 462.5
    ("truckers_cost_of_hire", {"cost_of_hire": 10_000} | judged(2), 370),
    ("hired_auto_damage", {"peril": "collision", "deductible": 1000, "cost_of_hire": 25_000}, 108),
    ("hired_auto_damage", {"peril": "Specified Causes", "cost_of_hire": 25_000}, 40),
    ("rental_reimbursement", {"peril": "collision", "autos": 5, "daily_limit": 50, "days": 30}, 99),
    ("electronic_equipment", {"limit": 2500, "autos": 3}, 300),
    ("tapes", {"autos": 4}, 36),
    ("trailer_interchange", INTERCHANGE, 725),  # (.324 + 3 × .014) × 1.981 × 10 × 100
    ("trailer_interchange", INTERCHANGE | {"terminal_metropolitan": True}, 638),  # × 1.743
    ("trailer_interchange", INTERCHANGE | {"trailers": 1, "days": 1}, 47),  # .065 × 1.981 × 365
    # Local: the garaging zone is the terminal zone. .031 × 1.119 × 1000
    (
        "trailer_interchange",
        INTERCHANGE | {"radius": "local", "limit": 1001, "garaging_metropolitan": True},
        35,
    ),
    ("antique", {"peril": "fire_theft", "amount": 40_000}, 128),
    ("motorcycle_damage", {"peril": "fire", "amount": 9_000}, 32),
    ("snowmobile_damage", {"peril": "comprehensive", "amount": 10_000, "through_ice": True}, 123),
    ("snowmobile_damage", {"peril": "comprehensive", "amount": 10_000}, 92),
    ("motorcycle_uninsured_motorists", {"count": 3} | judged(20), 120),
    ("snowmobile_liability", {"count": 2, "passenger_hazard": True}, 451),
    ("snowmobile_medical_payments", {"count": 2}, 12),
    ("conversion", {"vehicle_type": "other", "amount": 10_000}, 308),
    ("repossessed", {"autos": 50}, 355),
    ("dealer_liability", {"rating_units": 2.5}, 1901),  # 411 × 2.5 × L
    ("dealer_pickup", {"miles": 201, "driver_trips": 10}, 204),
    ("false_pretense", {"limit": 50_000, "inventory": 900_000}, 270),
    ("drive_away", DRIVE_AWAY, 89),
    ("drive_away", DRIVE_AWAY | {"blanket": True, "price": 65_001, "miles": 1501}, 158),
    ("dealer_damage", {"peril": "collision", "deductible": 500} | judged(1000), 650),
    ("dealer_damage", {"peril": "comprehensive", "deductible": "250/1000"} | judged(1000), 855),
    ("dealer_damage", {"peril": "fire"} | judged(200), 200),
    ("garagekeepers", {"peril": "comprehensive", "deductible": "250/1000"} | judged(1000), 855),
    ("garagekeepers", {"peril": "collision", "deductible": 500} | judged(1000), 1000),
    ("antique_liability", {"count": 2} | judged(40), 148),
    ("motorcycle_liability", {"count": 3} | judged(100), 555),
    ("uninsured_motorists_plates", {"count": 3} | judged(20), 60),
    ("uninsured_motorists_plates", {"count": 0}, 0),
    ("antique_uninsured_motorists", {"count": 2} | judged(20), 40),
    ("snowmobile_uninsured_motorists", {"count": 2} | judged(15), 30),
    ("dealer_medical_payments", judged(90), 90),
    ("amusement_device", {"count": 2}, 947),  # 160 × 1.60 × 2 × L
    ("dealer_employee_benefits", judged(300, "premium"), 300),
]
ELSEWHERE = [
    ("hired_auto_liability", {"cost_of_hire": 100_000}, MI, 500),
    ("broadened_pip", {"individuals": 2}, MI, 3),
    ("dealer_liability", {"rating_units": 2}, MI, 1469),  # (330 × L + 8 + 116) × 2
    ("snowmobile_liability", {"count": 1}, MI, 96),
    ("single_interest", {"peril": "collision", "used": True, "balance": 8000}, WA, 135),
    ("single_interest", {"peril": "collision", "balance": 10_000}, WA, 181),
    ("trailer_interchange", INTERCHANGE, LEGACY, 725),
    ("dealer_damage", {"peril": "collision", "deductible": 250} | judged(1000), LEGACY, 1000),
    ("dealer_damage", {"peril": "collision", "deductible": 500} | judged(1000), WA, 650),
    ("dealer_damage", {"peril": "collision", "deductible": 1000} | judged(1000), LEGACY, 350),
    ("dealer_damage", {"peril": "fire_theft", "deductible": "500/2500"} | judged(100), LEGACY, 75),
]


def extra(coverage, fields):
    return {"coverage": coverage, **fields}


def line_of(coverage, fields, **terms):
    return rate(extras=[extra(coverage, fields)], vehicles=[], **terms).extras[0].line


@pytest.mark.parametrize(
    ("coverage", "fields", "terms", "premium"), [(c, f, {}, p) for c, f, p in PRICED] + ELSEWHERE
)
def test_premium(coverage, fields, terms, premium):
    assert line_of(coverage, fields, **terms).premium == premium


@pytest.mark.parametrize(
    ("coverage", "fields", "terms", "why"),
    [
        ("hired_auto_liability", {"cost_of_hire": 1}, {}, "Wyoming's hired auto liability"),
        ("non_ownership", {}, {}, "“Employees” is not filled in"),
        ("non_ownership", {"employees": "ten"}, {}, "must be a whole number"),
        ("non_ownership", {"employees": 1}, {"coverages": {"liability_limit": None}}, "no liab"),
        ("electronic_equipment", {"limit": 10_500, "autos": 1}, {}, "refers to the company"),
        ("electronic_equipment", {"limit": 750, "autos": 1}, {}, "no loss cost for 750"),
        ("dealer_pickup", {"miles": 50, "driver_trips": 1}, {}, "no loss cost for 50"),
        ("drive_away", DRIVE_AWAY | {"blanket": True, "miles": 50}, {}, "for 50 miles"),
        ("snowmobile_liability", {"count": 1, "passenger_hazard": False}, {}, "passenger hazard"),
        ("single_interest", {"peril": "collision", "balance": 1}, {}, "not on hand for WY-2022"),
        ("broadened_pip", {"individuals": 1}, {}, "not on hand"),
        ("trailer_interchange", INTERCHANGE, MI, "Michigan's trailer interchange zone factors"),
        ("trailer_interchange", INTERCHANGE | {"terminal_zone": "Alaska"}, {}, "for Alaska"),
        ("dealer_damage", {"peril": "collision", "deductible": 500}, {}, "not on hand"),
        ("dealer_damage", {"peril": "fire", "deductible": "100/500"} | judged(9), LEGACY, "N/A"),
        ("dealer_liability", {"rating_units": 1}, WA, "Washington's liability loss costs"),
        ("motorcycle_damage", {"peril": "collision", "amount": 1}, {}, "for Collision"),
        ("dealer_abuse_by_anyone", {}, {}, "leaves this premium to the company"),
    ],
)
def test_referral(coverage, fields, terms, why):
    line = line_of(coverage, fields, **terms)
    assert (line.status, line.premium) == ("referred", None)
    assert why in line.reason


def test_the_multistate_loss_costs_are_washingtons_own_and_stand_in_elsewhere():
    assert line_of("tapes", {"autos": 1}, **WA).status == "rated"
    assert line_of("tapes", {"autos": 1}).status == "indicative"
    assert line_of("tapes", {"autos": 1}, strict=True).status == "referred"
    assert line_of("repossessed", {"autos": 1}, **WA).stand_ins == [
        "Wyoming's legacy factors stand in for Washington's, which are not on hand."
    ]
    assert "additional coverages only" in rate(**WA).vehicles[0].lines[0].reason


def test_a_trailer_is_no_part_of_the_fleet_under_a_manual_without_classes():
    assert rate(vehicle(), vehicle("68199"), fleet_size=1, **WA).policy.fleet_size == 1


def test_the_multiplier_and_the_liability_deductible_apply():
    terms = {"lcm": "1.5", "coverages": {"liability_deductible": 1000}}
    assert line_of("non_ownership", {"employees": 600}, **terms).premium == 1043
    assert line_of("tapes", {"autos": 4} | judged(77, "premium"), **terms).premium == 77
    by_name = {"judgment": {"tapes": judged(10)["judgment"]}}
    assert line_of("tapes", {"autos": 4} | by_name, **terms).premium == 60


def test_a_short_term_prorates_all_but_lines_on_a_stated_count():
    short = {"expiration": "2026-03-29"}  # 73 days of 365
    assert line_of("tapes", {"autos": 100}, **short).premium == 180
    assert line_of("drive_away", DRIVE_AWAY, **short).premium == 89
    assert line_of("trailer_interchange", INTERCHANGE, **short).premium == 725


def test_a_minimum_that_the_company_has_not_set_is_noted():
    result = rate(extras=[extra("repossessed", {"autos": 1}), extra("tapes", {"autos": 1})])
    assert [bool(found.note) for found in result.extras] == [True, False]
    assert any("minimum premium to the company" in notice for notice in notices(result))


def test_the_extended_reporting_period_is_capped_at_twice_the_annual_premium():
    def reporting(premium, *others, **fields):
        own = extra("dealer_extended_reporting", judged(premium, "premium") | fields)
        return rate(extras=[own, *others]).extras[0].line

    benefits = extra("dealer_employee_benefits", judged(300, "premium"))
    assert reporting(600, benefits).premium == 600
    assert "over the cap of $600" in reporting(601, benefits).reason
    assert reporting(600, annual_premium=300).premium == 600
    assert reporting(1).status == "referred"


def test_a_policy_has_one_abuse_endorsement_at_most():
    one, other = (
        extra(f"dealer_abuse_by_{who}", judged(5, "premium")) for who in ("anyone", "insured")
    )
    assert rate(extras=[one]).extras[0].line.premium == 5
    assert [found.line.status for found in rate(extras=[one, other]).extras] == ["referred"] * 2


@pytest.mark.parametrize(
    ("coverage", "form"),
    [
        ("snowmobile_liability", "CA 20 32"),
        ("motorcycle_uninsured_motorists", "CA 21 23"),
        ("dealer_employee_benefits", "CA 25 71"),
        ("dealer_abuse_by_anyone", "CA 27 33"),
        ("dealer_abuse_by_insured", "CA 27 34"),
    ],
)
def test_a_coverage_brings_its_form(coverage, form):
    forms = required_forms(rate(extras=[extra(coverage, {})]))
    assert forms == ["CA 01 44", "IL 02 52", "IL 01 14", form]


def test_a_manual_offers_only_its_own_coverages():
    def lacking(name):
        return set(EXTRAS) - {each.coverage for each in offered(shipped_library().manual(name))}

    assert lacking("WY-2022") == {"single_interest", "broadened_pip"}
    assert {"amusement_device", "dealer_abuse_by_anyone"} < lacking("WA-2010")
    assert "single_interest" not in lacking("WA-2010")
