"""The wind and water procedure: each year's storms give way to the long-run provision for them."""

from decimal import Decimal
from statistics import median

import pandas as pd
from msgspec import Struct

from engine.review.rounding import Figures, figures, half_up, mean, rounded, total

_CAP_MULTIPLE = 10
_LEAST_MEDIAN = Decimal("0.05")


class WindAndWater(Struct, frozen=True):
    years: pd.DataFrame
    normal_ratio: Decimal


def wind_and_water(losses: pd.DataFrame) -> WindAndWater:
    """`losses` has each year's `wind` (and water) losses and its `total`."""
    other = losses["total"] - losses["wind"]
    ratio = rounded(losses["wind"] / other, 3)
    normal = half_up(mean(ratio), 3)
    variation = figures((normal - each for each in ratio), ratio.index)
    adjustment = rounded(other * variation)
    years = losses.assign(
        other=other,
        ratio=ratio,
        variation=variation,
        adjustment=adjustment,
        adjusted=losses["total"] + adjustment,
    )
    return WindAndWater(years, normal)


def capped_ratios(by_territory: pd.DataFrame, statewide: Figures) -> Figures:
    """Each territory's long-run ratio, from yearly ones held to ten times the state's median."""
    cap = _CAP_MULTIPLE * max(median(statewide), _LEAST_MEDIAN)
    averages = (mean(min(ratio, cap) for ratio in by_territory[name]) for name in by_territory)
    return rounded(figures(averages, by_territory.columns), 3)


def territory_provisions(territories: pd.DataFrame, provision: Decimal) -> pd.DataFrame:
    """Shares out a year's statewide provision. The losses and claims given leave out wind."""
    expected = rounded(territories["ratio"] * territories["five_year_losses"])
    share = rounded(figures((each / total(expected) for each in expected), expected.index), 3)
    own = rounded(figures((each * provision for each in share), share.index))
    return territories.assign(
        expected=expected,
        share=share,
        provision=own,
        adjusted_losses=own + territories["losses"],
        adjusted_claims=rounded(own / territories["claim_cost"]) + territories["claims"],
    )
