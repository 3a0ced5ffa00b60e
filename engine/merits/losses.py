"""The experience period, and what each loss counts for in it."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from engine.quotes.merits import LIABILITY, Loss

BASIC_LIMIT = 100_000
Period = Sequence[tuple[date, date]]


def years_before(day: date, years: int) -> date:
    try:
        return day.replace(year=day.year - years)
    except ValueError:  # a leap day
        return day.replace(year=day.year - years, day=28)


def period_of(effective: date, years: int) -> Period:
    """The latest year first. Each includes its first day and not its last."""
    return [(years_before(effective, n + 2), years_before(effective, n + 1)) for n in range(years)]


def staleness(effective: date | None, valued_on: date | None) -> str:
    """Nothing where the valuation covers the whole period."""
    ends = effective and years_before(effective, 1)
    if ends and valued_on and (ends - valued_on).days > 1:
        return (
            f"The latest valuation, {valued_on:%m/%d/%Y}, is before the experience period "
            f"ends on {ends:%m/%d/%Y}. Later losses are missing."
        )
    return ""


def year_of(loss: Loss, period: Period) -> int | None:
    for at, (start, end) in enumerate(period):
        if start <= loss.date < end:
            return at
    return None


def limited(loss: Loss, most_single_loss: Decimal) -> Decimal:
    amount = max(loss.indemnity, 0)
    if loss.coverage == LIABILITY:
        amount = min(amount, BASIC_LIMIT) + loss.expense
    return Decimal(min(amount, most_single_loss))
