"""A coverage's statewide indication, from its experience brought to the coming period's level."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

import pandas as pd
from msgspec import Struct

from engine.review.credibility import blend, statewide_credibility, year_weights
from engine.review.rounding import Figures, half_up, mean, rounded, total, weighted_mean
from engine.review.trend import trend_factors


class Losses(Struct, frozen=True):
    """One kind of loss, from as reported to as expected in the coming period."""

    reported: Figures
    expense: Decimal
    development: Figures
    developed: Figures
    trend: Decimal
    trend_factors: Figures
    trended: Figures  # unrounded, as the filing adds the kinds before it rounds


class Indication(Struct, frozen=True):
    """`years` has a row for each year used: aggregate, losses, ratio, weight and claims."""

    years: pd.DataFrame
    average: Decimal
    expected: Decimal
    credibility: Decimal
    weighted: Decimal

    @property
    def change(self) -> Decimal:
        return self.weighted - 1


def adjusted_losses(
    reported: Figures, expense: Decimal, development: Figures, trend: Decimal, periods: Figures
) -> Losses:
    developed = rounded((reported * development).map(lambda losses: losses * expense))
    factors = trend_factors(trend, periods)
    return Losses(reported, expense, development, developed, trend, factors, developed * factors)


def combined_trend(parts: Sequence[Losses]) -> Decimal:
    """Weighted by the latest year's developed losses, or evenly if that year has none."""
    trends, weights = [part.trend for part in parts], [part.developed.iloc[-1] for part in parts]
    if len(parts) == 1:
        return trends[0]
    return half_up(weighted_mean(trends, weights) if any(weights) else mean(trends), 3)


def expected_ratio(loss_trend: Decimal, cost_new_trend: Decimal, years: Decimal) -> Decimal:
    """The present loss costs were right when made, and have since drifted by the net trend."""
    return half_up(((1 + loss_trend) / (1 + cost_new_trend)) ** years, 3)


def indication(
    experience: Mapping[str, Figures],
    expected: Decimal,
    full_standard: Decimal,
    three_year_standard: Decimal,
) -> Indication:
    """`experience` has each year's trended `aggregate` loss cost, `losses` and `claims`."""
    weights = year_weights(experience["claims"], full_standard, three_year_standard)
    used = {name: column.tail(len(weights)) for name, column in experience.items()}
    ratios = rounded(used["losses"] / used["aggregate"], 3)
    average = total(rounded(ratios * weights, 3))
    credibility = statewide_credibility(total(used["claims"]), full_standard)
    years = pd.DataFrame(used | {"ratio": ratios, "weight": weights})
    return Indication(years, average, expected, credibility, blend(average, expected, credibility))
