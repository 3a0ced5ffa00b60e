"""Loss development. A triangle has origins down and ages across; a link goes by its earlier age."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from itertools import accumulate, pairwise
from operator import mul
from typing import Any, Literal

import pandas as pd
from msgspec import Struct

from engine.review.credibility import blend
from engine.review.rounding import ONE, ZERO, Figures, figures, half_up, mean, rounded, total

Average = Literal["best-3-of-5", "latest-3", "simple", "volume"]
FIRST_AGE, AGE_STEP = 15, 12  # in months


class Development(Struct, frozen=True):
    triangle: pd.DataFrame
    ratios: pd.DataFrame
    links: Figures
    to_ultimate: Figures


class Ultimate(Struct, frozen=True):
    origin: str
    age: int
    latest: Decimal
    factor: Decimal

    @property
    def amount(self) -> Decimal:
        """To as many places as the triangle has."""
        return half_up(self.latest * self.factor, max(-int(self.latest.as_tuple().exponent), 0))


def link_ratios(triangle: pd.DataFrame) -> pd.DataFrame:
    """None where the later figure is not yet known, or the earlier one is zero."""
    columns = {
        earlier: [
            half_up(after / before, 3) if before and after is not None else None
            for before, after in zip(triangle[earlier], triangle[later], strict=True)
        ]
        for earlier, later in pairwise(triangle.columns)
    }
    return pd.DataFrame(columns, index=triangle.index, dtype=object)


def ratios_used(ratios: Figures, average: Average = "best-3-of-5") -> Figures:
    """With fewer than five ratios, the filing averages the latest three."""
    known = ratios.dropna()
    if average == "best-3-of-5" and len(known) >= 5:
        return known.tail(5).sort_values(kind="stable").iloc[1:4]
    return known if average in ("simple", "volume") else known.tail(3)


def _link(before: Figures, after: Figures, ratios: Figures, average: Average) -> Decimal:
    if average == "volume":
        known = after.notna()
        return total(after[known]) / total(before[known])
    return mean(ratios_used(ratios, average))


def to_ultimate(links: Figures, last_age: object, tail: Decimal = ONE) -> Figures:
    """`tail` takes losses from the last age to ultimate."""
    products = list(accumulate(reversed(list(links)), mul, initial=tail))
    return rounded(figures(reversed(products), [*links.index, last_age]), 3)


def develop(
    triangle: pd.DataFrame,
    average: Average = "best-3-of-5",
    printed: pd.DataFrame | None = None,
    tail: Decimal = ONE,
) -> Development:
    """`printed` has any ratios to take in place of the worked ones."""
    ratios = link_ratios(triangle)
    if printed is not None:
        ratios.update(printed)
    averages = (
        _link(triangle[earlier], triangle[later], ratios[earlier], average)
        for earlier, later in pairwise(triangle.columns)
    )
    links = rounded(figures(averages, ratios.columns), 3)
    return Development(triangle, ratios, links, to_ultimate(links, triangle.columns[-1], tail))


def latest_diagonal(triangle: pd.DataFrame) -> Iterator[tuple[Any, int, Decimal]]:
    """Each origin, with its latest age and its amount then."""
    for origin, *amounts in triangle.itertuples(name=None):
        known = [
            pair for pair in zip(triangle.columns, amounts, strict=True) if pair[1] is not None
        ]
        if known:
            yield origin, int(known[-1][0]), known[-1][1]


def ultimates(found: Development) -> list[Ultimate]:
    return [
        Ultimate(str(origin), age, latest, found.to_ultimate[age])
        for origin, age, latest in latest_diagonal(found.triangle)
    ]


def state_credibility(triangle: pd.DataFrame, age: int, constant: Decimal) -> Decimal:
    """L / (L + K), where L is the latest three years that have grown from this age."""
    grown = triangle[age + AGE_STEP].notna()
    losses = total(triangle[age][grown].tail(3))
    return half_up(losses / (losses + constant), 2)


def weighted_links(
    state: Development, multistate: Development, constants: Mapping[int, Decimal]
) -> pd.DataFrame:
    """A row for each of the state's links. One with no constant has no credibility."""
    rows = {}
    for age, own in zip(state.links.index, state.links, strict=True):
        trust = state_credibility(state.triangle, age, constants[age]) if age in constants else ZERO
        other = multistate.links[age]
        rows[age] = [own, other, half_up(trust, 2), blend(own, other, trust)]
    columns = ["state", "multistate", "credibility", "weighted"]
    return pd.DataFrame(list(rows.values()), index=list(rows), columns=columns, dtype=object)


def weighted_to_ultimate(links: Figures, multistate: Figures) -> Figures:
    """The weighted links, chained onto the multistate factor and rounded at each step."""
    factors = dict(zip(multistate.index, multistate, strict=True))
    for age in reversed(links.index):
        factors[age] = half_up(links[age] * factors[age + AGE_STEP], 3)
    return figures(factors.values(), factors)


def factors_by_year(factors: Figures, years: "pd.Index[int]", youngest: int = FIRST_AGE) -> Figures:
    """Each accident year's factor, when the latest year is `youngest` months old."""
    ages = (youngest + AGE_STEP * (years[-1] - year) for year in years)
    return figures((factors[age] for age in ages), years)
