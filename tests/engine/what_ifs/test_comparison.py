from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from app.documents.comparison_blocks import waterfall
from app.editing.history import Draft
from app.editing.judgment_edits import confirm_all
from app.editing.scenario_edits import grid_inputs, keyed
from app.quote_files.quote_reader import parse_quote
from app.quote_files.quote_writer import quote_bytes
from engine.premiums.rating import rate_quote
from engine.quotes.quote import RemoveVehicles, Scenario, SetField
from engine.quotes.scenario import applied, changes_between
from engine.what_ifs.comparison import Comparison, paired_steps
from engine.what_ifs.what_if import WhatIf, within_budget
from tests.quotes import rate, vehicle
from tests.strategies import quotes


def compared(base, *changes):
    return Comparison(base, Scenario("Test", changes))


@st.composite
def edits(draw):
    """A quote, and another made of it by changing its terms and some of its vehicles."""
    base, other = keyed(draw(quotes())), draw(quotes())
    spare, kept = list(other.vehicles), []
    for old in base.vehicles:
        fate = draw(st.sampled_from(["keep", "change", "drop"]))
        if fate == "change" and spare:
            kept.append(replace(spare.pop(), key=old.key))
        elif fate != "drop":
            kept.append(old)
    return base, replace(other, vehicles=(*kept, *spare[:2]))


@settings(max_examples=60)
@given(edits())
def test_any_edit_is_stored_as_changes_and_explained_to_the_dollar(pair):
    base, edited = pair
    scenario = Scenario("Test", changes_between(base, edited))
    assert applied(base, scenario.changes).quote == edited
    saved = replace(base, scenarios=(scenario,))
    assert parse_quote(quote_bytes(saved).decode(), "test.json") == saved

    comparison = Comparison(rate_quote(base), scenario)
    overall = comparison.overall
    assert confirm_all(Draft(comparison.result.quote)).quote == edited
    assert comparison.result.total == rate_quote(comparison.result.quote).total
    assert sum(bar.amount for bar in comparison.waterfall()) == overall.change
    extras = sum(comparison.of_extra(key).change for key in comparison.extras)
    assert sum(each.change for each in comparison.by_vehicle.values()) + extras == overall.change
    assert sum(each.change for each in comparison.by_coverage.values()) + extras == overall.change
    steps = waterfall(comparison).bars[1:-1]
    assert (
        comparison.base.total + sum(bar.figure.amount for bar in steps) == comparison.result.total
    )


@settings(max_examples=60)
@given(quotes(), st.data())
def test_each_cell_of_a_grid_is_a_full_re_rate(quote, data):
    base = rate_quote(quote, strict=data.draw(st.booleans()))
    inputs = grid_inputs(base)
    fields = data.draw(st.lists(st.sampled_from(list(inputs)), min_size=2, max_size=3, unique=True))
    for outcome in WhatIf(base).outcomes({field: inputs[field][-2:] for field in fields}):
        full = compared(base, *(SetField(*setting) for setting in outcome.settings.items()))
        assert (outcome.total.premium, outcome.total.referred) == (
            full.result.total,
            full.result.referred,
        )
        assert outcome.difference == full.overall


def test_a_referred_line_is_not_a_saving_but_a_dropped_coverage_is():
    base = rate(lcm="1.50", fleet_size=3)
    referred = compared(base, SetField("collision_deductible", 200)).overall
    assert (referred.change, referred.now_referred, referred.lost) == (0, 1, 297)
    dropped = compared(base, SetField("collision_deductible", None)).overall
    assert (dropped.change, dropped.unmatched) == (-297, 0)


def test_a_line_that_the_base_refers_is_not_a_rise():
    base = rate(lcm="1.50", fleet_size=3, coverages={"collision_deductible": 200})
    overall = compared(base, SetField("collision_deductible", 1000)).overall
    assert (overall.change, overall.was_referred, overall.gained) == (0, 1, 297)


def test_a_line_referred_only_on_the_way_makes_no_false_bar():
    comparison = compared(rate(), SetField("territory", None), SetField("territory", "113"))
    assert [bar.amount for bar in comparison.waterfall()] == [0, comparison.overall.change]


def test_a_scenario_follows_its_vehicle_and_no_other():
    quote = keyed(rate(vehicle(), vehicle("7391")).quote)
    truck, car = quote.vehicles
    changes = [RemoveVehicles((truck.key,))]
    moved = replace(quote, vehicles=(car, replace(truck, id="99")))
    assert applied(moved, changes).quote.vehicles == (car,)
    assert applied(replace(quote, vehicles=(car,)), changes).quote.vehicles == (car,)


def test_two_plans_line_up_by_step():
    lines = [rate(manual=name).vehicles[0].line("collision") for name in ("WY-2022", "WY-2020")]
    shared = [old.name for old, new in paired_steps(*lines) if old and new]
    assert shared == [
        "Loss cost",
        "Primary class factor",
        "Secondary class factor",
        "Loss cost multiplier",
    ]


def test_a_target_lists_the_best_cover_first_and_never_a_referral():
    base = rate(lcm="1.50")
    found = within_budget(base, 1200)
    limits = [outcome.settings["liability_limit"] for outcome in found]
    assert limits == sorted(limits, reverse=True)
    assert all(outcome.total.premium <= 1200 and not outcome.total.referred for outcome in found)
    assert 200 not in {outcome.settings["collision_deductible"] for outcome in found}
    assert len(within_budget(base, 10**9)) == 21 * 8 * 13
    assert within_budget(base, 10) == []
