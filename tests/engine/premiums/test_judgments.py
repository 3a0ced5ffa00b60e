import json

import pytest
from msgspec.structs import replace

from app.editing import edits, extra_edits, scenario_edits
from app.editing.history import Draft, History
from app.editing.judgment_edits import confirm_all
from app.quote_files.quote_reader import parse_quote
from app.quote_files.quote_writer import quote_bytes
from engine.book.rating import rate_book
from engine.premiums.rating import rate_quote
from engine.quotes.quote import Scenario, SetField
from engine.what_ifs.comparison import Comparison
from engine.what_ifs.what_if import WhatIf, within_budget
from tests.engine.extras.test_extras import extra
from tests.quotes import entered, rate, vehicle

UM = {"uninsured_motorists": "50000"}


def after(result, field, value):
    """The history of one edit, of the policy or of its first vehicle."""
    history = History(Draft(result.quote, (0,)))
    on_vehicle = field in ("class_code", "cost_new", "model_year", "stated_amount")
    edit = edits.set_on_vehicles if on_vehicle else edits.set_on_quote
    history.apply("", lambda draft: edit(draft, field, value))
    return history


def status(quote, coverage):
    return rate_quote(quote).vehicles[0].line(coverage).status


@pytest.mark.parametrize(
    ("kind", "coverage", "field", "value", "holds"),
    [
        ("premium", "liability", "liability_limit", 3_000_000, False),
        ("premium", "liability", "liability_deductible", 1_000, False),
        ("premium", "liability", "class_code", "21183", False),
        ("premium", "liability", "class_code", "01483", True),
        ("premium", "liability", "manual", "MI-2020", False),
        ("premium", "liability", "manual", "WY-2020", True),
        ("premium", "liability", "territory", "112", True),
        ("premium", "liability", "cost_new", 90_000, True),
        ("premium", "liability", "fleet_size", 50, True),
        ("premium", "liability", "collision_deductible", 500, True),
        ("premium", "liability", "expiration", rate().quote.effective.replace(month=7), False),
        ("premium", "liability", "effective", rate().quote.effective.replace(year=2028), True),
        ("premium", "collision", "collision_deductible", 5_000, False),
        ("premium", "collision", "cost_new", 90_000, False),
        ("premium", "collision", "stated_amount", 20_000, False),
        ("premium", "other_than_collision", "other_than_collision", "fire", False),
        ("premium", "other_than_collision", "full_glass", True, False),
        ("loss_cost", "liability", "liability_limit", 3_000_000, True),
        ("loss_cost", "liability", "class_code", "21183", True),
        ("loss_cost", "liability", "class_code", "7391", False),
        ("loss_cost", "liability", "territory", "112", False),
        ("loss_cost", "uninsured_motorists", "uninsured_motorists", "1000000", False),
        ("loss_cost", "uninsured_motorists", "territory", "112", True),
        ("loss_cost", "medical_payments", "medical_payments", 1_000, False),
        ("loss_cost", "collision", "collision_deductible", 500, True),
        ("loss_cost", "other_than_collision", "other_than_collision", "specified_causes", False),
    ],
)
def test_an_entry_is_for_its_line_as_it_stood(kind, coverage, field, value, holds):
    result = rate(vehicle(judgment=entered(700, coverage, kind=kind)), coverages=UM)
    history = after(result, field, value)
    quote = history.draft.quote
    assert status(quote, coverage) == ("judgment" if holds else "referred")
    stored = quote_bytes(quote).decode()
    assert (json.loads(stored)["format"], parse_quote(stored, "q")) == (1 if holds else 2, quote)
    assert rate_book(quote).subtotal == rate_quote(quote).subtotal
    history.apply("", confirm_all)
    assert status(history.draft.quote, coverage) == "judgment"


@pytest.fixture
def judged():
    return rate(vehicle(key="a", judgment=entered(7000, "liability", kind="premium")))


def test_the_referral_says_what_the_entry_was_for_and_going_back_restores_it(judged):
    history = after(judged, "liability_limit", 3_000_000)
    reason = rate_quote(history.draft.quote).vehicles[0].lines[0].reason
    assert "premium of $7,000 was for limit $1,000,000, now $3,000,000" in reason
    history.apply("", lambda draft: edits.set_on_quote(draft, "liability_limit", 1_000_000))
    assert history.draft.quote == judged.quote


def test_no_what_if_takes_the_entry_to_another_limit(judged):
    raised = Comparison(judged, Scenario("", (SetField("liability_limit", 3_000_000),)))
    assert (raised.overall.now_referred, raised.overall.change) == (1, 0)
    low, same = WhatIf(judged).outcomes({"liability_limit": [500_000, 1_000_000]})
    assert (low.total.referred, same.total) == (1, judged.subtotal)
    assert {o.settings["liability_limit"] for o in within_budget(judged, 10**6)} == {1_000_000}


def test_a_scenarios_entry_is_for_the_whole_scenario_as_it_was_made():
    entry = {
        "field": "judgment.liability",
        "value": {"premium": 9, "reason": "x"},
        "vehicles": ["a"],
    }
    scenario = {"name": "", "changes": [entry, {"field": "liability_deductible", "value": 500}]}
    result = rate(vehicle(key="a"), scenarios=[scenario])
    assert Comparison(result, result.quote.scenarios[0]).result.complete
    moved = after(result, "liability_limit", 3_000_000).draft
    assert not Comparison(rate_quote(moved.quote), moved.quote.scenarios[0]).result.complete
    assert status(scenario_edits.adopt_scenario(moved, 0).quote, "liability") == "referred"


def test_each_vehicle_keeps_its_own_entry_through_a_sort_and_a_copy(judged):
    first = judged.quote.vehicles[0]
    other = replace(first, id="2", key="", overrides=(("liability_limit", 500_000),))
    history = History(Draft(replace(judged.quote, vehicles=(first, other)), (1,)))
    history.apply("", lambda draft: edits.sort_vehicles(draft, lambda row: row, True))
    history.apply("", edits.duplicate_vehicles)
    assert rate_quote(history.draft.quote).complete


@pytest.mark.parametrize(
    ("bought", "kind", "field", "value", "holds"),
    [
        (
            extra("hired_auto_liability", {"cost_of_hire": 9000}),
            "premium",
            "cost_of_hire",
            1,
            False,
        ),
        (
            extra("hired_auto_liability", {"cost_of_hire": 9000}),
            "loss_cost",
            "cost_of_hire",
            1,
            True,
        ),
        (extra("non_ownership", {"employees": 5}), "premium", "liability_limit", 2_000_000, False),
        (extra("non_ownership", {"employees": 5}), "loss_cost", "liability_limit", 2_000_000, True),
        (extra("non_ownership", {"employees": 5}), "loss_cost", "employees", 6, True),
        (extra("non_ownership", {"employees": 5}), "loss_cost", "employees", 600, False),
        (extra("tapes", {"autos": 2}), "premium", "liability_limit", 2_000_000, True),
        (
            extra("antique", {"peril": "fire", "amount": 900}),
            "loss_cost",
            "peril",
            "collision",
            False,
        ),
        (
            extra("motorcycle_uninsured_motorists", {"count": 1}),
            "loss_cost",
            "uninsured_motorists",
            "100000",
            False,
        ),
        (extra("dealer_medical_payments", {}), "premium", "medical_payments", 1_000, False),
    ],
)
def test_an_additional_coverages_entry_is_for_its_line_too(bought, kind, field, value, holds):
    result = rate(extras=[bought | {"judgment": {kind: 5, "reason": "x"}}], coverages=UM)
    assert result.extras[0].line.status == "judgment"
    history = History(Draft(result.quote)) if field in bought else after(result, field, value)
    if field in bought:
        history.apply("", lambda draft: extra_edits.set_on_extra(draft, 0, field, value))
    quote = parse_quote(quote_bytes(history.draft.quote).decode(), "q")
    assert rate_quote(quote).extras[0].line.status == ("judgment" if holds else "referred")
    assert rate_quote(confirm_all(Draft(quote)).quote).extras[0].line.status == "judgment"
