"""Vehicles with coverages of their own, which a change to the policy's does not reach."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import chain

from msgspec.structs import replace

from engine.quotes.quote import Change, CoverageValue, Quote, SetField, Vehicle
from engine.quotes.scenario import AS_POLICY, COVERAGE_KEYS, applied

Term = tuple[str, CoverageValue]


class OwnCoverages:
    """Asked once for each cell of a grid, so it works by the few distinct terms."""

    def __init__(self, vehicles: Sequence[Vehicle]) -> None:
        self._vehicles = vehicles
        self._rows: dict[Term, list[int]] = defaultdict(list)
        self._units: dict[tuple[Term, ...], tuple[str, ...]] = {}
        for row, vehicle in enumerate(vehicles):
            for term in vehicle.overrides:
                self._rows[term].append(row)

    def holders(self, field: str) -> tuple[str, ...]:
        """The units that have their own."""
        return self._units_with(tuple(term for term in self._rows if term[0] == field))

    def unmoved(self, settings: Mapping[str, object]) -> tuple[str, ...]:
        """The units whose own coverage differs from what the policy's is set to."""
        kept = (term for term in self._rows if settings.get(term[0], term[1]) != term[1])
        return self._units_with(tuple(kept))

    def _units_with(self, terms: tuple[Term, ...]) -> tuple[str, ...]:
        if terms not in self._units:
            rows = sorted(set(chain.from_iterable(self._rows[term] for term in terms)))
            self._units[terms] = tuple([self._vehicles[row].id for row in rows])
        return self._units[terms]


def without_own(vehicle: Vehicle, fields: Collection[str]) -> Vehicle:
    """It follows the policy in these fields."""
    kept = tuple(term for term in vehicle.overrides if term[0] not in fields)
    return vehicle if len(kept) == len(vehicle.overrides) else replace(vehicle, overrides=kept)


def following_policy(quote: Quote, fields: Collection[str]) -> Quote:
    return replace(quote, vehicles=tuple([without_own(each, fields) for each in quote.vehicles]))


def _passed_by(base: Quote, changes: Sequence[Change]) -> dict[str, list[Vehicle]]:
    """By each coverage that the changes set on the policy, the vehicles that keep their own.

    A vehicle that the changes add, or set that same field on, is as they mean it to be.
    """
    sets = [c for c in changes if isinstance(c, SetField) and c.field in COVERAGE_KEYS]
    fields = dict.fromkeys(change.field for change in sets if not change.vehicles)
    if not fields:
        return {}
    staying = (
        base.vehicles[at] for at in applied(base, changes).origins if at < len(base.vehicles)
    )
    owners = [vehicle for vehicle in staying if vehicle.overrides]
    meant = {(change.field, key) for change in sets for key in change.vehicles}
    return {
        field: [v for v in owners if field in dict(v.overrides) and (field, v.key) not in meant]
        for field in fields
    }


def unmoved_by(base: Quote, changes: Sequence[Change]) -> dict[str, tuple[str, ...]]:
    """By field, the units that a scenario or a mid-term change does not reach."""
    wanted = {c.field: c.value for c in changes if isinstance(c, SetField) and not c.vehicles}
    units = {
        field: OwnCoverages(vehicles).unmoved({field: wanted[field]})
        for field, vehicles in _passed_by(base, changes).items()
    }
    return {field: ids for field, ids in units.items() if ids}


def unmoved_units(base: Quote, changes: Sequence[Change]) -> list[str]:
    """As `unmoved_by`, in the order of the schedule."""
    units = set(chain.from_iterable(unmoved_by(base, changes).values()))
    return [unit for unit in dict.fromkeys(each.id for each in base.vehicles) if unit in units]


def for_all_vehicles(base: Quote, changes: Sequence[Change]) -> tuple[Change, ...]:
    """The changes, and more that make vehicles follow them. Every vehicle must have a key."""
    follow = (
        SetField(field, AS_POLICY, tuple(vehicle.key for vehicle in vehicles))
        for field, vehicles in _passed_by(base, changes).items()
        if vehicles
    )
    return (*changes, *follow)
