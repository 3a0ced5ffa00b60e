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


class Loss(Struct, frozen=True):
    """One occurrence under one coverage. `indemnity` is paid plus reserved, less recoveries."""

    date: datetime.date
    coverage: str
    indemnity: int | Decimal = 0
    expense: int | Decimal = 0  # allocated to the claim
    claim: str | None = None  # its number
    valued_on: datetime.date | None = None


class Experience(Struct, frozen=True):
    """With no `losses`, nothing is known of them. An empty tuple states that there were none."""

    years: int = MOST_YEARS
    losses: tuple[Loss, ...] | None = None
    liability_base: int | Decimal | None = None
    physical_damage_base: int | Decimal | None = None
    # A renewal keeps these until its losses are updated or confirmed. The factor of a side that was
    # too small is None, and a side that was referred is left out.
    expiring_factors: tuple[tuple[str, Decimal | None], ...] | None = None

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
    return replace(experience or Experience(), losses=listed, expiring_factors=None)
