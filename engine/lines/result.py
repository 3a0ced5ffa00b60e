"""A rated quote: its lines, each with the expression that its premium was read from."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from operator import add, sub

from msgspec import Struct
from msgspec.structs import astuple

from engine.manuals.company import INVENTED
from engine.plans.policy import Policy
from engine.plans.vehicle_class import VehicleClass
from engine.quotes.coverage import Coverage
from engine.quotes.quote import Extra, Quote, Vehicle
from engine.working.ledger import AsQuoted as AsQuoted
from engine.working.line import Line as Line
from engine.working.line import Status as Status


class Subtotal(Struct, frozen=True, gc=False):
    """A sum leaves referred lines out, so it carries their count wherever it goes."""

    premium: int = 0
    priced: int = 0
    referred: int = 0

    @classmethod
    def of(cls, premiums: list[int | None]) -> "Subtotal":
        referred = premiums.count(None)
        return cls(sum(filter(None, premiums)), len(premiums) - referred, referred)

    def __add__(self, other: "Subtotal") -> "Subtotal":
        return Subtotal(*map(add, astuple(self), astuple(other)))

    def __sub__(self, other: "Subtotal") -> "Subtotal":
        return Subtotal(*map(sub, astuple(self), astuple(other)))


class VehicleResult(Struct, frozen=True, gc=False):
    vehicle: Vehicle
    vehicle_class: VehicleClass | None
    class_code: str | None
    lines: tuple[Line, ...]
    total: int
    referred: int

    @property
    def subtotal(self) -> Subtotal:
        return Subtotal(self.total, len(self.lines) - self.referred, self.referred)

    @property
    def status(self) -> Status | None:
        present = {line.status for line in self.lines}
        return next((status for status in Status if status in present), None)

    def line(self, coverage: Coverage) -> Line | None:
        return next((line for line in self.lines if line.coverage == coverage), None)


def coverage_sums(vehicles: Iterable[VehicleResult]) -> dict[Coverage, Subtotal]:
    premiums: dict[str, list[int | None]] = {coverage: [] for coverage in Coverage}
    for vehicle in vehicles:
        for line in vehicle.lines:
            premiums[line.coverage].append(line.premium)
    return {coverage: Subtotal.of(premiums[coverage]) for coverage in Coverage}


class ExtraResult(Struct, frozen=True):
    """An additional coverage or, with `is_charge`, a charge or minimum that the company adds."""

    extra: Extra
    line: Line
    name: str = ""
    terms: str = ""
    note: str = ""
    is_charge: bool = False


class BasePart(Struct, frozen=True, gc=False):
    """Of an experience base. `lacking` names a line that has no loss cost to give."""

    amount: Decimal = Decimal(0)
    is_indicative: bool = False
    lacking: str = ""


class BaseCosts(Struct, frozen=True):
    """Each vehicle's part, by the coverages that are bought together, under `policy`."""

    policy: Policy
    vehicles: tuple[Vehicle, ...]
    parts: dict[tuple[Coverage, ...], list[BasePart]]


class QuoteResult(Struct, frozen=True):
    quote: Quote
    policy: Policy
    self_propelled: int
    vehicles: tuple[VehicleResult, ...]
    extras: tuple[ExtraResult, ...]
    by_coverage: dict[Coverage, Subtotal]
    total: int
    referred: int
    as_quoted: AsQuoted | None = None
    base_costs: BaseCosts | None = None  # kept to save time on the next edit

    @property
    def lines(self) -> Iterator[Line]:
        yield from (line for found in self.vehicles for line in found.lines)
        yield from (found.line for found in self.extras)

    @property
    def subtotal(self) -> Subtotal:
        extras = Subtotal.of([found.line.premium for found in self.extras])
        return sum(self.by_coverage.values(), extras)

    @property
    def complete(self) -> bool:
        return not self.referred

    @property
    def stand_ins(self) -> list[str]:
        """Names each stand-in or inferred figure behind a premium."""
        priced = (line for line in self.lines if line.premium is not None)
        notes = (note for line in priced for note in line.stand_ins)
        return list(dict.fromkeys(notes))

    @property
    def is_invented(self) -> bool:
        """Whether it is on the sample company's rates, or was when it was saved or bound.

        A renewal of such a policy counts too, since it shows the expiring premiums.
        """
        policies = (self.quote, self.quote.expiring and self.quote.expiring.policy)
        kept = [self.as_quoted, *(each.ledger.about for each in policies if each and each.ledger)]
        return self.policy.company.is_sample or any(k and INVENTED in k.notices for k in kept)

    @property
    def warning(self) -> str:
        """For the head of every page, sheet and file that has its figures."""
        return INVENTED if self.is_invented else ""

    @property
    def basis(self) -> str:
        """With no multiplier, the figures are loss costs and not premiums."""
        if self.as_quoted:
            return self.as_quoted.basis
        return "premium" if self.policy.has_multiplier else "loss cost"
