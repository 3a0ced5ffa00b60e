"""The changes that make up a company's set-up, and the set-up that they add up to."""

from collections.abc import Sequence
from datetime import date, datetime
from typing import TypeVar

from msgspec import Struct

from engine.manuals.company import (
    Company,
    FactorRule,
    MinimumLimits,
    MinimumPremium,
    Multiplier,
    Profile,
    VehicleCharge,
)
from engine.manuals.own_plan import CompanyCoverage, CompanyForm, OwnPart, OwnStep
from engine.manuals.proposal_settings import FormEdition, ProposalWording
from engine.quotes.quote import folded
from engine.set_up.company_tables import (
    BorrowedTable,
    CellEdit,
    OwnManual,
    SparingEdit,
    TableImport,
)

Setting = (
    Profile
    | Multiplier
    | MinimumPremium
    | VehicleCharge
    | FactorRule
    | MinimumLimits
    | OwnPart
    | ProposalWording
    | FormEdition
)
T = TypeVar("T")


class Drop(Struct, frozen=True, tag="drop", tag_field="kind"):
    setting: Setting


class Revert(Struct, frozen=True, tag="revert", tag_field="kind"):
    number: int


class StartAfresh(Struct, frozen=True, tag="start", tag_field="kind"):
    """Leads the changes of an imported set-up, which is of the day `dated`."""

    dated: date


class Lock(Struct, frozen=True, tag="lock", tag_field="kind"):
    """Against accidental edits. It goes with a shared set-up, and changes no rate."""

    is_on: bool = True


# What a set-up is made of. A setting takes the place of the one with the same scope.
Part = Setting | TableImport | BorrowedTable | CellEdit | SparingEdit | OwnManual | Lock
Change = Part | Drop | Revert | StartAfresh


class Record(Struct, frozen=True):
    """One line of the history: changes that were made, and are reverted, together."""

    number: int
    made: datetime
    summary: str
    changes: tuple[Change, ...]


class SetUp(Struct, frozen=True):
    parts: tuple[Part, ...] = ()
    updated: date | None = None
    is_sample: bool = False

    def each(self, kind: type[T]) -> tuple[T, ...]:
        return tuple(part for part in self.parts if isinstance(part, kind))

    @property
    def company(self) -> Company:
        profile = next(iter(self.each(Profile)), Profile())
        settings = (self.each(MinimumPremium), self.each(VehicleCharge), self.each(FactorRule))
        limits = self.each(MinimumLimits)
        return Company(
            profile,
            self.each(Multiplier),
            *settings,
            self.updated,
            minimum_limits=limits,
            is_sample=self.is_sample,
            steps=self.each(OwnStep),
            coverages=self.each(CompanyCoverage),
            forms=self.each(CompanyForm),
            wording=next(iter(self.each(ProposalWording)), ProposalWording()),
            editions=self.each(FormEdition),
        )


def scope(part: Part) -> tuple[object, ...] | None:
    """None for a change to a table, since those all stand."""
    if isinstance(part, Multiplier):
        return Multiplier, part.state, part.coverage, part.start
    if isinstance(part, MinimumPremium):
        return MinimumPremium, part.applies_to, part.state
    if isinstance(part, VehicleCharge):
        return VehicleCharge, part.name, part.state
    if isinstance(part, FactorRule):
        return FactorRule, part.name
    if isinstance(part, MinimumLimits):
        return MinimumLimits, part.state
    if isinstance(part, OwnPart):
        return type(part), folded(part.name), part.state, part.start
    if isinstance(part, FormEdition):
        return FormEdition, part.number
    if isinstance(part, OwnManual):
        return OwnManual, part.id
    return (type(part),) if isinstance(part, (Profile, ProposalWording, Lock)) else None


def reverted(history: Sequence[Record]) -> set[int]:
    """A revert that is itself reverted does not count."""
    numbers: set[int] = set()
    for record in reversed(history):
        if record.number not in numbers:
            numbers |= {change.number for change in record.changes if isinstance(change, Revert)}
    return numbers


def set_up(history: Sequence[Record]) -> SetUp:
    parts: dict[object, Part] = {}
    skipped, updated = reverted(history), None
    for record in history:
        if not (record.changes and isinstance(record.changes[0], Lock)):
            updated = record.made.date()
        for at, change in enumerate(() if record.number in skipped else record.changes):
            if isinstance(change, StartAfresh):
                parts, updated = {}, change.dated
            elif isinstance(change, Drop):
                parts.pop(scope(change.setting), None)
            elif isinstance(change, Lock) and not change.is_on:
                parts.pop(scope(change), None)
            elif not isinstance(change, Revert):
                parts[scope(change) or (record.number, at)] = change
    return SetUp(tuple(parts.values()), updated if parts else None)
