"""Loss adjustment expense: the experience that a factor is selected from."""

from decimal import Decimal

import pandas as pd
from msgspec import Struct

from engine.review.rounding import Figures, half_up, mean, rounded


class Expense(Struct, frozen=True):
    """The factors and their averages load losses for the expense that they lack."""

    experience: pd.DataFrame
    factors: Figures
    three_year: Decimal
    five_year: Decimal


def expense_factors(experience: pd.DataFrame) -> Expense:
    """Liability losses are reported with their allocated expense, and physical damage without."""
    reported = experience["losses"] + experience.get("allocated", 0)
    factors = 1 + experience["expenses"] / reported
    three, five = (half_up(mean(factors.tail(years)), 3) for years in (3, 5))
    return Expense(experience, rounded(factors, 3), three, five)
