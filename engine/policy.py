"""What a quote says that bears on all of its vehicles."""

from datetime import date
from decimal import Decimal

from msgspec import Struct

from engine.expression import Figure, Gap, Origin
from engine.manual import Manual
from engine.quote import Coverages, Quote

SMALLEST_FLEET = 5
_MODEL_YEAR_TURNS = 10  # October


class Policy(Struct, frozen=True):
    """Under equal policies a vehicle has the same lines, so an edit re-rates only what changed."""

    manual: Manual
    coverages: Coverages
    territory: str | None
    fleet_size: int
    current_model_year: int | None
    individual_named_insured: bool
    multiplier: Figure | None
    short_term: tuple[Figure | Gap, Figure] | None
    strict: bool

    @property
    def is_fleet(self) -> bool:
        return self.fleet_size >= SMALLEST_FLEET


def current_model_year(effective: date) -> int:
    return effective.year + (effective.month >= _MODEL_YEAR_TURNS)


def a_year_after(start: date) -> date:
    is_leap_day = (start.month, start.day) == (2, 29)
    return start.replace(year=start.year + 1, day=28 if is_leap_day else start.day)


def _short_term(quote: Quote) -> tuple[Figure | Gap, Figure] | None:
    """The days in the term and in its year, unless the term is that year."""
    if quote.expiration is None:
        return None
    name = "Days in the term"
    start = quote.effective or quote.expiration
    days, year_days = (quote.expiration - start).days, (a_year_after(start) - start).days
    year = Figure("Days in the year", Decimal(year_days), Origin.QUOTE)
    if quote.effective is None:
        return Gap(name, "The quote has no effective date.", "Enter one.", "effective"), year
    if not 0 < days <= year_days:
        reason = "The manual rates terms from a day to a year."
        return Gap(name, reason, "Change the expiration date.", "expiration"), year
    return None if days == year_days else (Figure(name, Decimal(days), Origin.QUOTE), year)


def policy_of(quote: Quote, manual: Manual, self_propelled: int, strict: bool) -> Policy:
    multiplier = None
    if quote.lcm is not None:
        multiplier = Figure("Loss cost multiplier", quote.lcm, Origin.QUOTE)
    return Policy(
        manual,
        quote.coverages,
        quote.territory,
        max(quote.fleet_size or 0, self_propelled),
        current_model_year(quote.effective) if quote.effective else None,
        quote.individual_named_insured,
        multiplier,
        _short_term(quote),
        strict,
    )
