"""What a bound policy keeps: its premiums as written, and each entry's amount and working.

Nothing here is ever worked out again, so no later table, multiplier or release moves it.
"""

from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from msgspec import Struct

from engine.working.line import Line
from engine.working.modifications import Modifications

# A vehicle's origin and a coverage, or -1 and the key of an additional coverage. An origin is the
# vehicle's place at inception, or the next number after those for each one that is added.
LineKey = tuple[int, str]
Treatment = Literal[
    "Pro rata", "In full", "Not returned", "Referred", "Unearned share", "From its start"
]
Earning = Literal["by_day", "by_count", "flat"]


class Portion(Struct, frozen=True):
    """An amount for a whole period, and the days of that period that are charged."""

    amount: int | Decimal
    days: int = 1
    of_days: int = 1

    @property
    def exact(self) -> Fraction:
        return Fraction(self.amount) * self.days / (self.of_days or 1)


class Pricing(Struct, frozen=True):
    """How a referred line stood before an entry priced it, with `days_left` in the term."""

    days_left: int
    premium: int
    referred_days: int
    portions: tuple[Portion, ...]


class Standing(Struct, frozen=True):
    """A line's account. `premium` is the last that it was priced at, and is for `days` days."""

    earning: Earning
    premium: int
    days: int
    charged: Fraction
    referred_days: int | None = None  # the days that were left when it was referred
    pricing: Pricing | None = None


class Posting(Struct, frozen=True):
    """What an entry does to one line. It leaves no `standing` where it drops the line."""

    line: LineKey
    treatment: Treatment
    portions: tuple[Portion, ...]
    standing: Standing | None


class KeptVehicle(Struct, frozen=True):
    origin: int
    class_code: str | None
    lines: tuple[Line, ...]


class KeptExtra(Struct, frozen=True):
    id: str
    coverage: str
    name: str
    terms: str
    note: str
    is_charge: bool
    line: Line
    manual: str | None = None


class KeptRating(Struct, frozen=True):
    """After an entry, it has only the vehicles whose lines changed."""

    fleet_size: int
    self_propelled: int
    vehicles: tuple[KeptVehicle, ...]
    extras: tuple[KeptExtra, ...]


class Entry(Struct, frozen=True):
    """A mid-term change as priced. Each `inputs` is a fingerprint of what was priced."""

    inputs: str
    amount: int
    postings: tuple[Posting, ...]
    rating: KeptRating
    past_cancellation: int = 0  # taken off for the days after a cancellation that stood already
    state_rates: str = ""  # names the rates of each state that it brings to the policy


class Return(Struct, frozen=True):
    """A cancellation as priced, after the first `entries` entries."""

    inputs: str
    entries: int
    amount: int
    kept: int
    portions: tuple[tuple[str, Portion], ...]
    is_rounded_up: bool
    stand_in: str = ""


class Settlement(Struct, frozen=True):
    """An audit as priced. Its `lines` take the place of `replaced`, the advance premium earned."""

    inputs: str
    lines: tuple[Line, ...]
    replaced: int
    to_minimum: int = 0  # what it adds to the balance to the policy's minimum premium
    to_shares: int = 0  # and to the company's coverages that are a percentage of those lines

    @property
    def is_referred(self) -> bool:
        return any(line.premium is None for line in self.lines)

    @property
    def amount(self) -> int:
        audited = sum(line.premium or 0 for line in self.lines)
        following = self.to_minimum + self.to_shares
        return 0 if self.is_referred else audited - self.replaced + following


class AsQuoted(Struct, frozen=True):
    """What a result that was read back from a quote file says of itself."""

    saved: date
    basis: str
    rates: str
    notices: tuple[str, ...]
    forms: tuple[str, ...]
    rates_id: str = ""  # of the company set-up that it was rated on
    # The fields that only describe a vehicle, but that the company's own steps read.
    stepped_by: tuple[str, ...] = ()
    modifications: Modifications = Modifications()


class Ledger(Struct, frozen=True):
    """`keys` has the key of each vehicle of `inception`, whose order is that of their origins."""

    about: AsQuoted
    inputs: str
    total: int
    keys: tuple[str, ...]
    inception: KeptRating
    entries: tuple[Entry, ...] = ()
    cancellation: Return | None = None
    audit: Settlement | None = None
