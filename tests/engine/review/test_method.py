"""The steps on their own, and the review away from the filed assumptions."""

from datetime import date
from decimal import Decimal

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.review import credibility
from engine.review.assumptions import AS_INDICATED, ReviewError
from engine.review.derived import Place
from engine.review.development import develop
from engine.review.inputs import WYOMING, shipped_inputs
from engine.review.review import run_review
from engine.review.rounding import figures, half_up
from engine.review.segments import Segment
from engine.review.trend import exponential_fit
from engine.review.wind import capped_ratios
from tests.engine.review.test_filed_results import numbers

COLLISION = Segment("truck", "collision")


def what_if(changes):
    inputs = shipped_inputs(WYOMING)
    return run_review(inputs, inputs.filed.changed(changes))


def test_halves_round_up():
    assert [half_up(each, 3) for each in numbers("1.0445 0.9665 -0.0004")] == numbers(
        "1.045 .967 0"
    )
    assert str(half_up(Decimal("-0.0004"), 3)) == "0.000"


@pytest.mark.parametrize(
    ("rule", "standard", "first_claims"),
    [
        (credibility.square_root_credibility, 11500, "29 115 259 460 719 1035 1409 1840"),
        (credibility.square_root_credibility, 4500, "12 45 102 180 282 405 552 720"),
        (credibility.trend_credibility, 25000, "642 2028 3572 5304 7259 9483 12038 15000"),
        (credibility.trend_credibility, 10000, "257 811 1429 2122 2904 3794 4815 6000"),
    ],
)
def test_the_edges_of_the_printed_credibility_tables(rule, standard, first_claims):
    for step, claims in enumerate(numbers(first_claims), start=1):
        found = [rule(each, Decimal(standard)) * 20 for each in (claims - 1, claims)]
        assert found == [step - 1, step]
    assert rule(Decimal(standard * 39), Decimal(standard)) == 1


def test_one_claim_earns_the_first_step_statewide():
    found = [credibility.statewide_credibility(Decimal(n), Decimal(11500)) for n in (0, 1)]
    assert found == numbers("0 0.05")


@pytest.mark.parametrize(
    ("claims", "weights"),
    [(1380, ".1 .15 .2 .25 .3"), (1381, ".2 .3 .5"), (11500, ".2 .3 .5"), (11501, ".3 .7")],
)
def test_more_claims_need_fewer_years(claims, weights):
    yearly = figures([Decimal(claims)] * 5, range(2014, 2019))
    found = credibility.year_weights(yearly, Decimal(11500), Decimal(1380))
    assert (list(found), found.index[-1]) == (numbers(weights), 2018)


@pytest.mark.parametrize(
    ("average", "link"),
    [("best-3-of-5", "1.4"), ("latest-3", "1.5"), ("simple", "1.683"), ("volume", "1.671")],
)
def test_averages_of_link_ratios(average, link):
    # The ratios are 3, 1.1, 1.5, 1.1, 1.8 and 1.6.
    columns = {12: numbers("100 100 100 100 100 200"), 24: numbers("300 110 150 110 180 320")}
    assert list(develop(pd.DataFrame(columns), average).links) == numbers(link)


@given(st.integers(-300, 300), st.integers(3, 12))
@settings(max_examples=20)
def test_a_fit_finds_a_steady_trend(thousandths, years):
    change = Decimal(thousandths).scaleb(-3)
    days = [date(2000 + year, 12, 31) for year in range(years)]
    fit = exponential_fit(figures((500 * (1 + change) ** at for at in range(years)), days))
    assert fit.annual_change == change


def test_a_territorys_worst_storm_is_capped_at_ten_times_the_median():
    yearly = pd.DataFrame({"A": numbers("0.1 0.2 9"), "B": numbers("0 0 0.3")})
    assert list(capped_ratios(yearly, pd.Series(numbers("0.1 0.3 2")))) == numbers("1.1 0.1")
    assert capped_ratios(yearly, pd.Series(numbers("0 0.01 2")))["A"] == Decimal("0.267")


def test_taking_the_liability_indication_moves_all_that_derives_from_it():
    costs = what_if({"truck_liability.change": AS_INDICATED}).loss_costs
    places = [("truck", "Liability"), ("taxi", "Liability"), ("taxi", "5,000")]
    # 164 is the filing's own indicated loss cost. 164 × 6.20 = 1,016.8, and 1,017 × 0.0416 = 42.3.
    assert [costs[Place("111", *place)].value for place in places] == [164, 1017, 42]


def test_a_later_date_lengthens_both_projections_up_to_the_filings_cap():
    own = what_if({"effective": date(2021, 1, 1)}).segments[COLLISION]
    assert [own.periods[2018], own.years_since_revision] == numbers("3.5 1.5")
    assert own.indication.expected == Decimal("1.045")  # (1.045 ÷ 1.015) ^ 1.5
    capped = what_if({"last_revision": date(2010, 7, 1)}).segments[COLLISION]
    assert capped.years_since_revision == 3


def test_a_lower_standard_shortens_the_experience_period():
    found = what_if({"truck_collision.full_standard": Decimal(300)}).segments[COLLISION].indication
    assert list(found.years.index) == [2017, 2018]
    assert [found.credibility, found.change] == numbers("1 -0.070")  # 0.283 + 0.647 − 1


@pytest.mark.parametrize("day", [date(2018, 7, 1), date(2019, 6, 30), date(2044, 1, 1)])
def test_a_date_that_trend_cannot_reach_is_refused(day):
    with pytest.raises(ReviewError, match="The effective date must"):
        what_if({"effective": day})


@given(st.integers(-100, 200), st.integers(5, 100))
@settings(max_examples=8)
def test_more_trend_raises_its_own_indication_and_no_other(low, more):
    lower, higher = (
        what_if({"truck_collision.loss_trend": Decimal(trend).scaleb(-3)}).segments
        for trend in (low, low + more)
    )
    moves = {key: higher[key].indication.change - lower[key].indication.change for key in lower}
    assert moves.pop(COLLISION) > 0
    assert not any(moves.values())
