"""A quote's experience and schedule factors, with their working. A saved quote keeps all of it."""

from datetime import date
from decimal import Decimal

from msgspec import Struct

from engine.working.expression import Figure, Gap


class YearWorking(Struct, frozen=True):
    """A policy year, which includes `start` and not `end`."""

    start: date
    end: date
    detrend: Figure
    unreported_share: Figure
    subject: Decimal
    limited: Decimal = Decimal(0)
    unreported: Decimal = Decimal(0)


class Band(Struct, frozen=True):
    credibility: Figure
    expected: Figure
    most_single_loss: Figure


class ExperienceWorking(Struct, frozen=True):
    """The latest year comes first. A risk that is too small has no `band`."""

    base: Figure
    years: tuple[YearWorking, ...]
    subject: Decimal
    band: Band | None = None
    limited: Decimal = Decimal(0)
    unreported: Decimal = Decimal(0)


class Allowance(Struct, frozen=True):
    """The most credit and debit, in percent, of a category or of the whole plan."""

    name: str
    credit: Decimal
    debit: Decimal

    def holds(self, percent: int | Decimal) -> bool:
        return -self.credit <= percent <= self.debit


class Modification(Struct, frozen=True):
    """Of liability or of physical damage. With no `figure` and no `gaps`, it takes no factor."""

    side: str
    figure: Figure | None = None
    gaps: tuple[Gap, ...] = ()
    remark: str = ""  # why it takes none
    working: ExperienceWorking | None = None
    allowances: tuple[Allowance, ...] = ()  # of a schedule's categories, and last the cap

    @property
    def terms(self) -> tuple[Figure | Gap, ...]:
        return (self.figure,) if self.figure else self.gaps


class Modifications(Struct, frozen=True):
    experience: tuple[Modification, ...] = ()
    schedule: tuple[Modification, ...] = ()

    def terms(self, side: str) -> tuple[Figure | Gap, ...]:
        """What the lines of one side are multiplied by."""
        found = (each for each in (*self.experience, *self.schedule) if each.side == side)
        return tuple(term for each in found for term in each.terms)


def of_side(found: tuple[Modification, ...], side: str) -> Modification | None:
    return next((each for each in found if each.side == side), None)
