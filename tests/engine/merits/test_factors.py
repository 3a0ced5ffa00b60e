"""The experience and schedule factors, against published problems and the steps done by hand."""

import json
from decimal import Decimal
from fractions import Fraction

import pytest

from app.quote_files.quote_reader import parse_quote
from engine.premiums.rating import rate_quote
from tests.merits import FLEET, LOSSES, item, loss, plan_library
from tests.quotes import document, entered, rate, vehicle

MODIFIED = ("liability", "collision", "other_than_collision")


def rated(*vehicles, library=None, strict=False, **fields):
    quote = parse_quote(json.dumps(document(*vehicles, **fields)), "test.json")
    return rate_quote(quote, library=library or plan_library(), strict=strict)


def experience(losses, *vehicles, library=None, terms=None, **fields):
    result = rated(
        *vehicles, library=library, experience={"losses": losses} | fields, **terms or {}
    )
    return result.policy.modifications.experience


def referred(result):
    return {line.coverage for line in result.lines if line.premium is None}


def test_exam_5_of_2004_question_43():
    years = "Latest,0.94,0.40,1,0;Second,0.85,0.25,1,0;Third,0.78,0.15,1,0"
    plan = plan_library(
        experience_years=years, experience_liability="1 or greater,0.35,0.90,100000"
    )
    losses = [loss(f"{year}-06-01", 100_000) for year in (2022, 2023, 2024)]
    found = experience(losses, library=plan, liability_base=148_800)[0]
    assert (found.working.subject, round(found.working.unreported)) == (382_416, 94_481)
    assert (found.working.limited, str(found.figure.value)) == (300_000, "1.051")


def test_exam_5_of_spring_2017_question_12():
    years = "Latest,1,0.425,1,0;Second,1,0,1,0;Third,1,0,1,0"
    bands = "1 or greater,0.35,0.875,100000"
    plan = plan_library(experience_years=years, experience_liability=bands)
    losses = [loss("2024-06-01", 100_000), loss("2024-07-01", 75_000)]
    found = experience(losses, library=plan, liability_base=225_000, years=1)[0]
    assert (found.working.subject, found.working.limited) == (225_000, 175_000)
    assert round(found.figure.value - 1, 2) == Decimal("0.11")


def test_exam_9_of_2007_question_27():
    plan = plan_library(experience_liability="1 or greater,0.35,0.90,95350")
    amounts = [(1_000, 0), (2_500, 0), (0, 64_000), (130_000, 0)]
    losses = [loss("2024-06-01", *each) for each in amounts]
    assert experience(losses, library=plan)[0].working.limited == 162_850


def test_a_policy_year_includes_its_first_day_and_not_its_last():
    days = ["2022-01-14", "2022-01-15", "2023-01-15", "2025-01-14", "2025-01-15"]
    losses = [loss(day, 10**at) for at, day in enumerate(days)]
    working = experience(losses, *FLEET)[0].working
    assert [year.limited for year in working.years] == [1_000, 100, 10]
    assert experience(losses, *FLEET, years=2)[0].working.limited == 1_100


def test_each_kind_of_loss_is_limited_in_its_own_way():
    losses = [loss("2024-06-01", 130_000, 4_000), loss("2024-06-01", 900, 70, "physical_damage")]
    losses += [loss("2024-06-01", 50, 0, "medical_payments"), loss("2024-06-01", 7, 0, "no_fault")]
    liability, damage = experience(losses, *FLEET, liability_base=100_000)
    assert (liability.working.limited, damage.working.limited) == (104_007, 900)


def test_the_base_is_a_year_of_loss_cost_at_basic_limits_whatever_is_bought():
    fleet = [*FLEET, vehicle(coverages={"liability_limit": 500_000}, manual="MI-2020")]
    states = {"MI-2020": {"territory": "111"}}
    bought = {"liability_deductible": 1_000}
    terms = {"lcm": "1.7", "expiration": "2026-06-01", "coverages": bought, "states": states}
    liability, damage = experience([], *fleet, terms=terms)[:2]
    fleet[-1] = vehicle(manual="MI-2020")
    lines = list(rate(*fleet, coverages={"liability_limit": 100_000}, states=states).lines)
    no_fault = ("liability", "property_protection", "personal_injury_protection")
    by_hand = sum(Fraction(x.expression.value) for x in lines if x.coverage in no_fault)
    assert liability.working.base.value == by_hand
    assert "unit 1's collision, which is referred" in damage.gaps[0].reason  # Michigan has none


def test_cents_do_not_move_the_band_and_under_the_first_there_is_no_factor():
    plan = plan_library(experience_years="Latest,1,0,1,0;Second,1,0,1,0;Third,1,0,1,0")

    def found(base):
        return experience([], library=plan, years=1, liability_base=base)[0]

    assert str(found(9_999.99).figure.value) == "0.950"
    assert str(found(10_000).figure.value) == "0.850"
    assert (found(2_999.99).terms, "too small" in found(2_999.99).remark) == ((), True)


def test_a_line_takes_the_factors_before_the_multiplier_and_is_rounded_once():
    fields = {"lcm": "1.5", "extras": [{"coverage": "non_ownership", "employees": 30}]}
    plain = rated(*FLEET, **fields)
    result = rated(*FLEET, experience={"losses": LOSSES}, schedule=[item("drivers", -5)], **fields)
    liability, damage = (each.figure.value for each in result.policy.modifications.experience)
    by_side = dict.fromkeys(("liability", "non_ownership"), liability * Decimal("0.95"))
    by_side |= {"collision": damage, "other_than_collision": damage, "medical_payments": 1}
    for before, after in zip(plain.lines, result.lines, strict=True):
        exact = Fraction(before.expression.value) * Fraction(by_side[before.coverage])
        assert after.premium == int(exact + Fraction(1, 2))
    names = [figure.name for figure in result.vehicles[0].lines[0].figures[-3:]]
    assert names[:2] == ["Experience factor (liability)", "Schedule factor (liability)"]


def test_trailer_interchange_takes_the_factor_at_its_minimum_too():
    extra = {"coverage": "trailer_interchange", "peril": "collision", "deductible": 500}
    extra |= {"limit": 20_000, "radius": "local", "trailers": 1, "days": 1}
    credit = [item("Drivers", -10, "physical_damage")]
    plain, result = (rated(extras=[extra], schedule=x).extras[0].line for x in ([], credit))
    assert result.expression.value == plain.expression.value * Decimal("0.9")


@pytest.mark.parametrize(
    ("items", "why"),
    [
        ([item("Drivers", -10.5)], "10.5% credit, past its range of 10%"),
        ([item("Drivers", 6), item("drivers", 6)], "12% debit, past its range of 10%"),
        ([item(name, -9) for name in ("Drivers", "Equipment", "Management")], "the cap of 25%"),
        ([item("Luck", -1)], "no category “Luck”"),
        ([item("Total", -20)], "no category “Total”"),
        ([item("Drivers", -1, reason="")], "has no reason"),
    ],
)
def test_a_schedule_past_the_plan_refers_its_own_side(items, why):
    result = rated(schedule=[*items, item("Drivers", 10, "physical_damage")])
    assert referred(result) == {"liability"}
    assert why in result.vehicles[0].lines[0].reason


def test_what_is_missing_refers_the_modified_lines_alone():
    assert referred(rate(experience={"losses": []})) == set(MODIFIED)
    assert referred(rate(schedule=[item("Drivers", -5)])) == {"liability"}
    assert referred(rated(experience={"years": 3})) == set(MODIFIED)
    judged = vehicle(judgment=entered(900, "collision", kind="premium"))
    result = rated(judged, *FLEET, experience={"losses": []})
    assert referred(result) == {"collision", "other_than_collision"}
    assert result.vehicles[0].line("collision").premium == 900
    assert rated(judged, experience={"losses": [], "physical_damage_base": 9_000}).complete
