"""A quote is an immutable value: an edit makes a new one."""

import re
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from engine.quotes.account_details import AccountDetails
from engine.quotes.coverage import Coverage
from engine.quotes.facts import Facts
from engine.quotes.merits import Experience, ScheduleItem
from engine.working.ledger import Ledger
from engine.working.modifications import Modifications

DEFAULT_MANUAL = "WY-2022"

Amount = int | Decimal
CoverageValue = int | str | bool | None
# What a line is, each part by name and in words: (("limit", "$1,000,000"), ("term", "a year")).
Terms = tuple[tuple[str, str], ...]
# The fields of a vehicle that no premium reads.
DESCRIPTIVE = (
    *("id", "key", "vin", "make", "model", "gvw", "seats", "garaging_zip"),
    *("guesses", "class_reason", "numbered", "loss_payee", "sent"),
)


def folded(name: str) -> str:
    """One spelling for "Fire Theft", "fire-theft" and "fire_theft"."""
    return re.sub(r"[\s_-]+", "_", name.strip().lower())


class Coverages(Struct, frozen=True):
    """A coverage whose limit, deductible or form is None is not bought."""

    liability_limit: int | None = None
    liability_deductible: int = 0
    liability_deductible_basis: str = "combined"
    medical_payments: int | None = None
    uninsured_motorists: str | None = None
    collision_deductible: int | None = None
    other_than_collision: str | None = None
    other_than_collision_deductible: int = 0
    full_glass: bool = False
    theft_only_deductible: bool = False


class Judgment(Struct, frozen=True):
    """A loss cost replaces the base loss cost; a premium is final. It has one of the two.

    With no `made_for`, it was made for its line as that stands in the quote that has it.
    """

    coverage: Coverage
    reason: str
    loss_cost: Decimal | None = None
    premium: Decimal | None = None
    made_for: Terms = ()


class AppliedFactor(Struct, frozen=True):
    """One of the company's named factors. A vehicle's takes the place of the quote's."""

    name: str
    value: Decimal
    reason: str


class Guess(Struct, frozen=True):
    """A field that an import was not sure of, until the underwriter confirms it."""

    field: str
    why: str


class Vehicle(Struct, frozen=True):
    id: str
    class_code: str | None = None
    model_year: int | None = None
    cost_new: Amount | None = None
    stated_amount: Amount | None = None
    territory: str | None = None
    mechanical_lift: bool = False
    with_light_truck: bool = False
    interstate: bool = False
    workers_comp: bool = False
    employee_operated: bool = False
    vin: str | None = None
    make: str | None = None
    model: str | None = None
    gvw: int | None = None
    seats: int | None = None
    overrides: tuple[tuple[str, CoverageValue], ...] = ()
    judgments: tuple[Judgment, ...] = ()
    key: str = ""  # how scenarios know it, since its id may change or repeat
    garaging_zip: str | None = None
    school_term_days: int | None = None
    garaging_zone: str | None = None
    terminal_zone: str | None = None
    factors: tuple[AppliedFactor, ...] = ()
    garaging_state: str | None = None  # its two letters
    guesses: tuple[Guess, ...] = ()
    estimated_from: str | None = None  # the source of a cost new that is only an estimate
    class_reason: str | None = None  # the evidence that an import classed it by
    numbered: bool = False  # an import assigned its unit number, which so matches no other
    loss_payee: str | None = None
    facts: Facts = ()  # each comes before the quote's
    manual: str | None = None  # where it is not the quote's
    sent: tuple[tuple[str, str], ...] = ()  # the broker's body, use, radius and industry

    @property
    def description(self) -> str:
        return " ".join(str(part) for part in (self.model_year, self.make, self.model) if part)

    def coverages(self, policy: Coverages) -> Coverages:
        return replace(policy, **dict(self.overrides)) if self.overrides else policy

    def judgment(self, coverage: Coverage) -> Judgment | None:
        return next((entry for entry in self.judgments if entry.coverage == coverage), None)


class Extra(Struct, frozen=True):
    """An additional coverage, with its fields as the quote file gave them."""

    id: str
    coverage: str
    fields: Mapping[str, object] = {}
    manual: str | None = None  # where it is not the quote's

    @property
    def kind(self) -> str:
        """The coverage in one spelling."""
        return folded(self.coverage)

    @property
    def judgment(self) -> Mapping[str, Any]:
        """Empty, or a `reason` with a `loss_cost` or a `premium`, and perhaps `made_for`."""
        entry = self.fields.get("judgment")
        return entry if isinstance(entry, Mapping) else {}


class StateTerms(Struct, frozen=True):
    """What the lines on another manual take in place of the quote's."""

    manual: str
    territory: str | None = None
    lcm: Decimal | None = None
    overrides: tuple[tuple[str, CoverageValue], ...] = ()


class SetField(Struct, frozen=True):
    """A field of the quote, its coverages or a state or, given their keys, of some vehicles."""

    field: str
    value: object
    vehicles: tuple[str, ...] = ()


class RemoveVehicles(Struct, frozen=True):
    vehicles: tuple[str, ...]


class AddVehicles(Struct, frozen=True):
    vehicles: tuple[Vehicle, ...]


class PutExtra(Struct, frozen=True):
    """Adds an additional coverage, or replaces the one with its id."""

    extra: Extra


class DropExtra(Struct, frozen=True):
    id: str


Change = SetField | RemoveVehicles | AddVehicles | PutExtra | DropExtra


class Scenario(Struct, frozen=True):
    name: str
    changes: tuple[Change, ...] = ()


class MidTermChange(Struct, frozen=True):
    on: date
    changes: tuple[Change, ...] = ()
    recount: bool = False  # counts the fleet again, which otherwise stays as written


class Cancellation(Struct, frozen=True):
    """`notice` and `expired_premium` are for a renewal given up after notice of new terms."""

    on: date
    notice: date | None = None
    expired_premium: Amount | None = None


class Audit(Struct, frozen=True):
    """What Rule 24.C.3 asks of a trucker. The exposures are in dollars of receipts, or miles.

    Each `_rented` is what equipment rented to other carriers earned or ran, apart from the rest.
    """

    basis: str = "gross_receipts"
    months_in_business: int | None = None
    mainly_trip_leased: bool = False
    premium_year_before: Amount | None = None
    premium_quarter_before: Amount | None = None
    long_term_hire_premium: Amount | None = None
    basic_limit_premium: Amount | None = None
    past: Amount | None = None
    past_rented: Amount | None = None
    estimated: Amount | None = None
    estimated_rented: Amount | None = None
    audited: Amount | None = None
    audited_rented: Amount | None = None
    approval_reason: str | None = None  # why a risk under 15 months in business is accepted
    written: bool = False  # the policy is written on it; or else it is only a worksheet
    made_for: Terms = ()  # as a judgment's
    # Set on the policy as it stands in mid-term, whose fleet is not tested again. No file holds it.
    was_eligible: bool = False


class Expiring(Struct, frozen=True):
    """What a renewal keeps of the policy that it follows. No line of the renewal reads it.

    `policy` is as it stood at expiration, and its ledger has the lines that were then in force.
    """

    policy: "Quote"
    reviewed: bool = False  # the underwriter has looked again at all that carried over


class Quote(Struct, frozen=True):
    insured: str = ""
    manual: str = DEFAULT_MANUAL
    territory: str | None = None
    effective: date | None = None
    expiration: date | None = None
    lcm: Decimal | None = None
    fleet_size: int | None = None
    individual_named_insured: bool = False
    coverages: Coverages = Coverages()
    vehicles: tuple[Vehicle, ...] = ()
    extras: tuple[Extra, ...] = ()
    scenarios: tuple[Scenario, ...] = ()
    factors: tuple[AppliedFactor, ...] = ()
    mid_term_changes: tuple[MidTermChange, ...] = ()
    cancellation: Cancellation | None = None
    audit: Audit | None = None
    ledger: Ledger | None = None  # only a bound policy has one
    # Set on the policy as it stands in mid-term, in place of the count. No file holds it.
    written_fleet_size: int | None = None
    facts: Facts = ()
    account: AccountDetails = AccountDetails()
    expiring: Expiring | None = None  # only a renewal has one
    experience: Experience | None = None
    schedule: tuple[ScheduleItem, ...] = ()
    # Set on the policy as it stands in mid-term, in place of those two. No file holds it.
    written_modifications: Modifications | None = None
    states: tuple[StateTerms, ...] = ()  # in the order of their manuals

    def terms_in(self, manual_id: str) -> StateTerms:
        return next((x for x in self.states if x.manual == manual_id), StateTerms(manual_id))

    def lcm_in(self, manual_id: str) -> Decimal | None:
        own = self.terms_in(manual_id).lcm
        return self.lcm if own is None else own

    def coverages_in(self, manual_id: str | None) -> Coverages:
        """The policy's, with a state's own over them. None is the quote's manual."""
        own = self.terms_in(manual_id or self.manual).overrides if self.states else ()
        return replace(self.coverages, **dict(own)) if own else self.coverages

    def coverages_of(self, vehicle: Vehicle) -> Coverages:
        return vehicle.coverages(self.coverages_in(vehicle.manual))

    @property
    def every_change(self) -> list[Change]:
        """Those of its scenarios and of its mid-term changes."""
        lists = [x.changes for x in self.scenarios] + [x.changes for x in self.mid_term_changes]
        return [change for changes in lists for change in changes]


def spelled_limit(limit: str) -> str:
    """An uninsured motorists limit as the tables print it: "100000/300000" gains its commas."""
    return "/".join(f"{int(part):,}" for part in limit.split("/"))
