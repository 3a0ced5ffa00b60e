"""What a risk is judged on besides its vehicles: its losses, and its credits and debits."""

import datetime
from collections.abc import Iterable
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

LIABILITY, PHYSICAL_DAMAGE = "liability", "physical_damage"
# Each is modified apart.
SIDES = {LIABILITY: "Liability", PHYSICAL_DAMAGE: "Physical damage"}
# No-fault claims are liability losses. The last three are listed and not used.
LOSS_COVERAGES = {
    **SIDES,
    "medical_payments": "Medical payments",
    "uninsured_motorists": "Uninsured motorists",
    "other": "Other",
}
MOST_YEARS = 3


class Claimant(Struct, frozen=True):
    """One claim of an occurrence, known by its number. Recoveries can take it under 0."""

    claim: str | None = None
    indemnity: int | Decimal = 0
    expense: int | Decimal = 0
    valued_on: datetime.date | None = None


class Loss(Struct, frozen=True):
    """One occurrence under one coverage. `indemnity` is paid plus reserved, less recoveries."""

    date: datetime.date
    coverage: str
    indemnity: int | Decimal = 0
    expense: int | Decimal = 0  # allocated to the claim
    claim: str | None = None  # its number
    valued_on: datetime.date | None = None
    # These two are not rated. They let a later run update one claimant of several.
    occurrence: str | None = None
    claimants: tuple[Claimant, ...] = ()


class Experience(Struct, frozen=True):
    """With no `losses`, nothing is known of them. An empty tuple states that there were none."""

    years: int = MOST_YEARS
    losses: tuple[Loss, ...] | None = None
    liability_base: int | Decimal | None = None
    physical_damage_base: int | Decimal | None = None
    # A renewal keeps these until its losses are updated or confirmed. The factor of a side that was
    # too small is None, and a side that was referred is left out.
    expiring_factors: tuple[tuple[str, Decimal | None], ...] | None = None
    valued_on: datetime.date | None = None  # of a run that is later than any of the losses

    @property
    def latest_valuation(self) -> datetime.date | None:
        days = (self.valued_on, *(loss.valued_on for loss in self.losses or ()))
        return max(filter(None, days), default=None)

    def entered_base(self, side: str) -> int | Decimal | None:
        return self.liability_base if side == LIABILITY else self.physical_damage_base


class ScheduleItem(Struct, frozen=True):
    """A credit has a negative `percent`."""

    category: str
    applies_to: str
    percent: int | Decimal
    reason: str = ""


def with_losses(experience: Experience | None, losses: Iterable[Loss] | None) -> Experience:
    """Updates or confirms the losses, so a renewal stops keeping the expiring factors."""
    listed = None if losses is None else tuple(losses)
    known = experience or Experience()
    valued_on = known.valued_on if listed else None
    return replace(known, losses=listed, expiring_factors=None, valued_on=valued_on)
