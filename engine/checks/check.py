"""What a check is, and the view of a quote that every rule reads."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from msgspec import Struct

from engine.classes.class_catalog import whole_catalog
from engine.lines.result import QuoteResult
from engine.plans.policy import Policy
from engine.plans.vehicle_class import VehicleClass
from engine.quotes.quote import Coverages, Vehicle


class Finding(Struct, frozen=True):
    """`field` is the input to look at, and `rows` are places in the schedule."""

    message: str
    field: str = ""
    rows: Sequence[int] = ()


class Check(Struct, frozen=True):
    """`vehicles` has the unit number at each of `rows`. A check of the whole quote has none."""

    code: str
    message: str
    field: str
    rows: tuple[int, ...]
    vehicles: tuple[str, ...]


class Group(Struct, frozen=True):
    """Vehicles of one state, class and coverages, so that a rule can judge them at once."""

    picked: VehicleClass | None
    coverages: Coverages
    rows: list[int]
    policy: Policy  # their state's

    @property
    def is_trailer(self) -> bool:
        return self.picked is not None and self.picked.is_trailer


class Subject:
    def __init__(self, result: QuoteResult) -> None:
        self.result, self.quote, self.policy = result, result.quote, result.policy
        vehicles, self.groups = self.quote.vehicles, list[Group]()
        alike = defaultdict(list)
        for row, vehicle in enumerate(vehicles):
            alike[vehicle.manual, vehicle.class_code, vehicle.overrides].append(row)
        states = {name: self.policy.of(name) for name in {key[0] for key in alike}}
        catalogs = {name: whole_catalog(own.manual) for name, own in states.items()}
        for (name, code, _), rows in alike.items():
            bought = self.quote.coverages_of(vehicles[rows[0]])
            self.groups.append(Group(catalogs[name].find(code), bought, rows, states[name]))

    def classed(self) -> Iterator[tuple[VehicleClass, Group]]:
        return ((group.picked, group) for group in self.groups if group.picked)

    def members(self, group: Group) -> Iterable[tuple[int, Vehicle]]:
        return zip(group.rows, map(self.quote.vehicles.__getitem__, group.rows), strict=True)
