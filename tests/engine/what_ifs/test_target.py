from operator import le

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.editing.history import Draft
from app.editing.scenario_edits import add_settings
from app.quote_files.quote_reader import read_quote
from engine.premiums.rating import rate_like, rate_quote
from engine.what_ifs.comparison import Comparison
from engine.what_ifs.target import LIMIT, ways_to_meet
from engine.what_ifs.what_if import within_budget
from tests.quotes import CASES, ROOT


@pytest.fixture(scope="module")
def contractor():
    return rate_quote(read_quote(ROOT / "examples" / "contractor.json"))


def terms(ways):
    return [(*way.terms.values(), way.total) for way in ways]


def test_a_few_distinct_ways_with_the_limit_kept_first(contractor):
    assert terms(ways_to_meet(contractor, 8000).ways) == [
        (1_000_000, 5000, 500, 7813),
        (1_000_000, 3000, 1000, 7867),
        (750_000, 3000, 500, 7798),
        (500_000, 1000, 500, 7940),
    ]


def test_with_no_way_it_names_the_cheapest_and_the_cheapest_that_is_lawful(contractor):
    answer = ways_to_meet(contractor, 3000)
    assert not answer.ways
    assert terms(answer.cheapest) == [(25_000, 5000, 20_000, 3043), (70_000, 5000, 20_000, 3592)]
    assert "under Wyoming's minimum" in answer.cheapest[0].cautions[0]


def test_a_limit_under_the_minimum_is_a_last_resort(contractor):
    assert {way.terms[LIMIT] for way in ways_to_meet(contractor, 3700).ways} == {70_000}
    assert [bool(way.cautions) for way in ways_to_meet(contractor, 3100).ways] == [True]


def test_a_referred_line_is_no_saving():
    mixed = rate_quote(read_quote(CASES / "wy-2022-mixed.json"))
    answer = ways_to_meet(mixed, mixed.total, {"collision_deductible": 200})
    assert (answer.ways, answer.cheapest) == ([], [])
    assert answer.passed_over


@settings(max_examples=15)
@given(
    budget=st.integers(2500, 9500),
    held=st.fixed_dictionaries(
        {},
        optional={
            LIMIT: st.sampled_from([500_000, 1_000_000, 2_000_000]),
            "collision_deductible": st.sampled_from([500, 1000]),
        },
    ),
    is_all=st.booleans(),
)
def test_each_way_meets_the_budget_as_a_scenario(contractor, budget, held, is_all):
    ways = ways_to_meet(contractor, budget, held, all_vehicles=is_all).ways
    assert len(ways) <= 4
    if not held and not is_all:
        assert bool(ways) == bool(within_budget(contractor, budget))
    for way in ways:
        quote = add_settings(Draft(contractor.quote), way.outcome.settings, is_all).quote
        rated = Comparison(rate_like(contractor, quote), quote.scenarios[-1]).result
        assert (rated.total, rated.complete) == (way.total, True)
        assert way.total <= budget
        assert held.items() <= way.terms.items()
        assert [other for other in ways if all(map(le, other.steps, way.steps))] == [way]
