"""Vehicles and states with coverages of their own, which a change to the policy's passes by."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import chain
from typing import TypeVar

from msgspec.structs import replace

from engine.quotes.quote import Change, CoverageValue, Quote, SetField, StateTerms, Vehicle
from engine.quotes.scenario import AS_POLICY, COVERAGE_KEYS, applied
from engine.quotes.states import in_order, manuals_used, state_field

Term = tuple[str, CoverageValue]
Holder = TypeVar("Holder", Vehicle, StateTerms)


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


def with_states_terms(quote: Quote) -> Sequence[Vehicle]:
    """The vehicles, as if their state's coverages were their own."""
    by_manual = {terms.manual: dict(terms.overrides) for terms in quote.states if terms.overrides}
    if not by_manual:
        return quote.vehicles
    return [
        replace(each, overrides=tuple((terms | dict(each.overrides)).items()))
        if (terms := by_manual.get(each.manual or quote.manual))
        else each
        for each in quote.vehicles
    ]


def without_own(holder: Holder, fields: Collection[str]) -> Holder:
    """It follows the policy in these fields."""
    kept = tuple(term for term in holder.overrides if term[0] not in fields)
    return holder if len(kept) == len(holder.overrides) else replace(holder, overrides=kept)


def following_policy(quote: Quote, fields: Collection[str]) -> Quote:
    vehicles = tuple([without_own(each, fields) for each in quote.vehicles])
    states = in_order(without_own(each, fields) for each in quote.states)
    return replace(quote, vehicles=vehicles, states=states)


def _states_passed_by(base: Quote, changes: Sequence[Change]) -> Iterator[tuple[SetField, str]]:
    """Each coverage that the changes set on the policy, with each state that keeps its own."""
    sets = {c.field: c for c in changes if isinstance(c, SetField) and not c.vehicles}
    for terms in base.states:
        for field, _ in terms.overrides:
            if field in sets and state_field(terms.manual, field) not in sets:
                yield sets[field], terms.manual


def unmoved_states(base: Quote, changes: Sequence[Change]) -> dict[str, list[str]]:
    """By field, the manuals in use whose own coverage differs from what the policy's is set to."""
    passed, found = list(_states_passed_by(base, changes)), defaultdict(list)
    used = manuals_used(applied(base, changes).quote) if passed else ()
    for change, manual in passed:
        if manual in used and getattr(base.coverages_in(manual), change.field) != change.value:
            found[change.field].append(manual)
    return found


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
    """As `unmoved_by`, with those that their state holds back, in the order of the schedule."""
    units = set(chain.from_iterable(unmoved_by(base, changes).values()))
    for field, manuals in unmoved_states(base, changes).items():
        end = applied(base, changes).quote
        following = (each for each in end.vehicles if field not in dict(each.overrides))
        units.update(each.id for each in following if (each.manual or end.manual) in manuals)
    return [unit for unit in dict.fromkeys(each.id for each in base.vehicles) if unit in units]


def for_all_vehicles(base: Quote, changes: Sequence[Change]) -> tuple[Change, ...]:
    """The changes, and more that make vehicles follow them. Every vehicle must have a key."""
    follow = (
        SetField(field, AS_POLICY, tuple(vehicle.key for vehicle in vehicles))
        for field, vehicles in _passed_by(base, changes).items()
        if vehicles
    )
    passed = _states_passed_by(base, changes)
    states = (SetField(state_field(manual, change.field), AS_POLICY) for change, manual in passed)
    return (*changes, *states, *follow)
