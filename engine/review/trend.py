"""Exponential trend fits, and the projection of a trend to the revised loss costs' period."""

from calendar import monthrange
from datetime import date
from decimal import Decimal

import pandas as pd
from msgspec import Struct

from engine.review.credibility import blend
from engine.review.rounding import ONE, Figures, figures, half_up, mean, rounded, total

_MID_YEAR = Decimal("0.5")


class Fit(Struct, frozen=True):
    actual: Figures
    fitted: Figures
    annual_change: Decimal
    r_squared: Decimal


class LiabilityTrend(Struct, frozen=True):
    credibility: Decimal
    claim_cost: Decimal
    indicated: Decimal


def _months(day: date) -> int:
    return day.year * 12 + day.month - 1


def exponential_fit(series: Figures) -> Fit:
    """Y = A × B^X by least squares on the logarithms, for figures indexed by month-end dates."""
    months = figures((Decimal(_months(day)) for day in series.index), series.index)
    logs = figures((value.ln() for value in series), series.index)
    centre = mean(logs)
    x = figures((month - mean(months) for month in months), series.index)
    y = figures((log - centre for log in logs), series.index)
    slope, spread = total(x * y) / total(x * x), total(y * y)
    fitted = figures(((centre + slope * month).exp() for month in x), series.index)
    explained = slope * total(x * y) / spread if spread else ONE
    return Fit(series, fitted, half_up((12 * slope).exp() - 1, 3), half_up(explained, 4))


def annual_changes(series: Figures) -> Figures:
    """Each figure against the one a year before it, where there is one."""
    by_month = {_months(day): value for day, value in zip(series.index, series, strict=True)}
    earlier = (by_month.get(month - 12) for month in by_month)
    changes = (
        half_up(now / then - 1, 3) if then else None
        for now, then in zip(series, earlier, strict=True)
    )
    return figures(changes, series.index)


def liability_trend(
    state: Fit, multistate: Fit, credibility: Decimal, frequency: Decimal
) -> LiabilityTrend:
    claim_cost = blend(state.annual_change, multistate.annual_change, credibility)
    with_frequency = half_up((1 + claim_cost) * (1 + frequency) - 1, 3)
    return LiabilityTrend(credibility, claim_cost, with_frequency)


def in_years(day: date) -> Decimal:
    """Counted in months, so that July 1 is exactly half a year."""
    part = Decimal(day.day - 1) / monthrange(day.year, day.month)[1]
    return (_months(day) + part) / 12


def projection_periods(years: "pd.Index[int]", effective: date) -> Figures:
    """From the middle of each accident year to a year after the effective date.

    Aggregate loss costs take the same periods: both of their dates are six months earlier.
    """
    return rounded(figures((in_years(effective) + 1 - y - _MID_YEAR for y in years), years), 3)


def trend_factors(annual_change: Decimal, periods: Figures) -> Figures:
    return rounded(figures(((1 + annual_change) ** years for years in periods), periods.index), 3)
