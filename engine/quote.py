"""A quote is an immutable value: an edit makes a new one."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from engine.coverage import Coverage

DEFAULT_MANUAL = "WY-2022"

Amount = int | Decimal
CoverageValue = int | str | bool | None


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
    """A loss cost replaces the base loss cost; a premium is final. It has one of the two."""

    coverage: Coverage
    reason: str
    loss_cost: Decimal | None = None
    premium: Decimal | None = None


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


class SetField(Struct, frozen=True):
    """A field of the quote or of its coverages or, given their keys, of some vehicles."""

    field: str
    value: object
    vehicles: tuple[str, ...] = ()


class RemoveVehicles(Struct, frozen=True):
    vehicles: tuple[str, ...]


class AddVehicles(Struct, frozen=True):
    vehicles: tuple[Vehicle, ...]


Change = SetField | RemoveVehicles | AddVehicles


class Scenario(Struct, frozen=True):
    name: str
    changes: tuple[Change, ...] = ()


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


def spelled_limit(limit: str) -> str:
    """An uninsured motorists limit as the tables print it: "100000/300000" gains its commas."""
    return "/".join(f"{int(part):,}" for part in limit.split("/"))
