"""Exact figures in pandas, and rounding half up as the filings do."""

from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import TYPE_CHECKING, Any, TypeAlias

import pandas as pd

# A column of decimals. A blank in a triangle is None.
if TYPE_CHECKING:
    Figures: TypeAlias = pd.Series[Any]
else:
    Figures = pd.Series

_HALF_UP = Context(prec=200, rounding=ROUND_HALF_UP)
ZERO, ONE = Decimal(0), Decimal(1)


def half_up(value: Decimal, places: int = 0) -> Decimal:
    result = value.quantize(ONE.scaleb(-places), context=_HALF_UP)
    return result or result.copy_abs()  # never "-0.000"


def figures(values: Iterable[Decimal | None], index: Iterable[Any]) -> Figures:
    labels = index if isinstance(index, pd.Index) else list(index)
    return pd.Series(list(values), index=labels, dtype=object)


def rounded(column: Figures, places: int = 0) -> Figures:
    return figures((half_up(value, places) for value in column), column.index)


def total(values: Iterable[Decimal]) -> Decimal:
    return sum(values, ZERO)


def mean(values: Iterable[Decimal]) -> Decimal:
    """pandas would average decimals as floats."""
    listed = list(values)
    return total(listed) / len(listed)


def weighted_mean(values: Iterable[Decimal], weights: Iterable[Decimal]) -> Decimal:
    pairs = list(zip(values, weights, strict=True))
    return total(value * weight for value, weight in pairs) / total(w for _, w in pairs)
