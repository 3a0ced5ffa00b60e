"""Quotes that the cases do not have, with each working read from the filings."""

import pytest

from engine.working.expression import formula
from tests.quotes import entered, line, rate, step, vehicle

LIABILITY, MEDICAL, COLLISION = "liability", "medical_payments", "collision"
OTHER, UNINSURED, PIP = "other_than_collision", "uninsured_motorists", "personal_injury_protection"
ENTERED = entered(1000, LIABILITY, MEDICAL, COLLISION, OTHER)
TRACTOR = vehicle("50321", judgment=ENTERED, cost_new=150_000)
SEMITRAILER = vehicle("67321", judgment=ENTERED, cost_new=60_000)
COACH = vehicle("5479", judgment=ENTERED, mechanical_lift=True)
PULLED = vehicle("68399", with_light_truck=True, cost_new=9_000)
FLEET = {"fleet_size": 10}
LEGACY = {"manual": "WY-2020"}
MICHIGAN = {"manual": "MI-2020"}
DEDUCTIBLE = {"coverages": {"liability_deductible": 1000}}
FIRE = {"coverages": {OTHER: "fire"}}


@pytest.mark.parametrize(
    ("coverage", "unit", "terms", "working", "premium"),
    [
        (
            LIABILITY,
            TRACTOR,
            FLEET | DEDUCTIBLE,
            "1000 × 1.50 × 1.00 × 0.74 × (2.02 − 0.037)",
            2201,
        ),
        (MEDICAL, TRACTOR, FLEET, "1000 × 1.50", 1500),
        (OTHER, TRACTOR, FLEET | FIRE, "1000 × 0.328 × 1.16 × 1.00 × 0.59 × (2.07 − 0.036)", 457),
        (COLLISION, SEMITRAILER, FLEET, "1000 × 0.69 × 1.00 × 0.63 × (1.34 − 0.09)", 543),
        (LIABILITY, COACH, FLEET | DEDUCTIBLE, "1000 × 1.85 × 1.10 × (1.85 − 0.037)", 3689),
        (MEDICAL, COACH, FLEET, "1000 × 1.85 × 1.10", 2035),
        (OTHER, COACH, FLEET, "1000 × 1.00 × (1.27 − 0.004)", 1266),
        (LIABILITY, PULLED, {}, "160 × 0.11 × 1.00 × 0.85 × 1.04 × 1.12 × (1.85 − 0.000)", 32),
        (LIABILITY, PULLED, LEGACY, "160 × 0.11 × 1.85", 33),
        (
            LIABILITY,
            TRACTOR,
            LEGACY | FLEET | DEDUCTIBLE,
            "1000 × 1.50 × 0.74 × (2.02 − (1.00 − 0.963))",
            2201,
        ),
        (
            COLLISION,
            TRACTOR,
            LEGACY | FLEET,
            "1000 × 1.16 × 0.63 × 0.95 × ((2.60 + 60 × 0.025) − 0.120)",
            2763,
        ),
        (OTHER, COACH, LEGACY | FLEET, "1000 × 1.00 × 0.95 × (1.55 − 0.006)", 1467),
        (
            COLLISION,
            vehicle("7391", cost_new=90_500.5),
            LEGACY,
            "226 × 0.85 × ((1.70 + 0.5005 × 0.01) − 0.110)",
            306,
        ),
        (
            LIABILITY,
            vehicle(stated_amount=20_000, model_year=None),
            {},
            "160 × 1.00 × 1.00 × 1.05 × 0.98 × 1.00 × (1.90 − 0.000)",
            313,
        ),
        (
            COLLISION,
            vehicle("68199", cost_new=500),
            {},
            "191 × 0.51 × 1.00 × 1.00 × max(0.05 − 0.09, 0.10)",
            10,
        ),
        (LIABILITY, vehicle("6159"), {}, "88 × 1.20 × 1.00 × (1.85 − 0.000)", 195),
        (PIP, vehicle("5718"), MICHIGAN, "1607 × 0.75", 1205),
        (PIP, vehicle("4118", interstate=True), MICHIGAN, "1125 × 0.40", 450),
        (PIP, vehicle("4112"), MICHIGAN, "95 × 1.05", 100),
        (PIP, vehicle("4122"), MICHIGAN, "213 × 1.15", 245),
        (PIP, vehicle("4122", interstate=True), MICHIGAN, "94 × 1.15", 108),
        (
            UNINSURED,
            vehicle("7391"),
            MICHIGAN | {"individual_named_insured": True, "coverages": {UNINSURED: "50000/100000"}},
            "(4.40 + 1.25)",
            6,
        ),
    ],
)
def test_working(coverage, unit, terms, working, premium):
    found = line(coverage, unit, **terms)
    assert (formula(found.expression), found.premium) == (f"{working} × 1", premium)


def test_rule_98_method_gives_the_2022_discount():
    for basis in ("combined", "property_damage"):
        for amount in (250, 500, 1000, 2500, 5000, 10_000, 20_000, 25_000, 50_000, 75_000, 100_000):
            terms = {"liability_deductible": amount, "liability_deductible_basis": basis}
            for unit in (vehicle(), TRACTOR):
                new = step(line(LIABILITY, unit, coverages=terms), "Deductible discount")
                old = step(line(LIABILITY, unit, coverages=terms, **LEGACY), "Deductible factor")
                assert new.value + old.value == 1


@pytest.mark.parametrize(
    ("lcm", "premium"), [("1.75", 11), ("0.75", 5), ("1.7499999999999999", 10)]
)
def test_an_exact_half_dollar_rounds_up(lcm, premium):
    assert line(MEDICAL, vehicle("7391"), lcm=lcm).premium == premium


def test_a_multiplier_given_as_a_number_is_not_read_as_a_float():
    # 100 × 1.005 is 100.49999999999999 in binary.
    assert line(MEDICAL, vehicle("7391", judgment=entered(100, MEDICAL)), lcm=1.005).premium == 101


@pytest.mark.parametrize(
    ("effective", "expiration", "premium"),
    [
        ("2026-01-15", "2027-01-15", 370),
        ("2026-01-15", "2026-07-15", 183),
        ("2028-01-01", "2028-07-02", 185),
        ("2028-02-29", "2029-02-28", 370),
        ("2026-01-15", "2027-01-16", None),
    ],
)
def test_a_short_term_is_pro_rata(effective, expiration, premium):
    found = line(LIABILITY, vehicle("7391"), effective=effective, expiration=expiration, **LEGACY)
    assert found.premium == premium


@pytest.mark.parametrize(
    ("code", "alone", "in_a_fleet"),
    [
        ("01483", "01183", "01483"),
        ("6173", "6173", "6103"),
        ("5478", "5178", "5478"),
        ("5409", "5479", "5409"),
        ("4113", "4113", "4113"),
        ("7398", "7391", "7398"),
        ("7393", "7393", "7398"),
        ("7399", "7399", "7399"),
    ],
)
def test_the_class_code_fits_the_fleet(code, alone, in_a_fleet):
    assert rate(vehicle(code), fleet_size=4).vehicles[0].class_code == alone
    assert rate(vehicle(code), fleet_size=5).vehicles[0].class_code == in_a_fleet


def test_trailers_do_not_count_and_carry_no_medical_or_uninsured_line():
    result = rate(*[vehicle("68199")] * 3, *[vehicle()] * 4, coverages={UNINSURED: "100000"})
    assert result.policy.fleet_size == 4
    assert [found.coverage for found in result.vehicles[0].lines] == [LIABILITY, COLLISION, OTHER]


def test_a_vehicle_overrides_the_policy_key_by_key():
    own = {"collision_deductible": None, "liability_limit": 500_000}
    result = rate(vehicle(coverages=own, territory="113"), vehicle())
    first, second = result.vehicles
    assert first.line(COLLISION) is None
    assert second.line(COLLISION).premium
    assert str(step(first.line(LIABILITY), "Increased limit factor").value) == "1.58"
    assert step(first.line(OTHER), "Loss cost").value == 211
    assert step(first.line(OTHER), "Deductible discount").citation.row == "500"
