"""Picks a class in words, one facet at a time, offering only what the manual has."""

from collections.abc import Mapping, Sequence
from functools import cache

from engine.classes.class_catalog import ClassCatalog
from engine.manuals.axis import read_band
from engine.plans.vehicle_class import TRUCKS, VehicleClass

# Each facet narrows the choices of those after it.
FACETS = ("type", "name", "use", "radius", "seats", "industry")
ANY_INDUSTRY = "99"

Facets = Mapping[str, str]


def facets_of(vehicle_class: VehicleClass) -> dict[str, str]:
    return {facet: str(getattr(vehicle_class, facet)) for facet in FACETS}


class ClassPicker:
    def __init__(self, catalog: ClassCatalog) -> None:
        self._catalog = catalog
        self._narrowed: dict[tuple[str, ...], dict[str, list[VehicleClass]]] = {}

    def choices(self, facet: str, of: VehicleClass | None) -> list[str]:
        """What a facet may be, given the facets before it. Empty where it does not apply."""
        depth = FACETS.index(facet)
        if of is None and depth:
            return []
        path = tuple(facets_of(of).values())[:depth] if of else ()
        if facet == "industry":
            return list(self._catalog.industries.values()) if of and of.industry else []
        return [choice for choice in self._branches(path) if choice]

    def nearest(self, wanted: Facets) -> VehicleClass:
        """The class with these facets; each one that cannot be had takes its first choice."""
        path: tuple[str, ...] = ()
        for facet in FACETS[:-1]:
            branches = self._branches(path)
            choice = wanted.get(facet, "")
            choice = choice if choice in branches else next(iter(branches))
            path, primary = (*path, choice), branches[choice][0]
        if primary.base_class != TRUCKS:
            return primary
        codes = {name: code for code, name in self._catalog.industries.items()}
        return self._with_industry(primary, codes.get(wanted.get("industry", ""), ANY_INDUSTRY))

    def changed(self, current: VehicleClass | None, facet: str, choice: str) -> VehicleClass:
        if current is None:
            return self.nearest({facet: choice})
        found = self.nearest(facets_of(current) | {facet: choice})
        if facet != "industry" and found.industry and current.industry:
            # Even an industry code that this manual lacks is the user's, and stays.
            return self._with_industry(found, current.secondary)
        return found

    def for_weight(self, current: VehicleClass, pounds: int) -> VehicleClass:
        """The same kind of vehicle in the size class that its weight falls in."""
        sizes = {name: same[0].weight for name, same in self._sizes(current).items()}
        fitting = [name for name, weight in sizes.items() if weight and weight.holds(pounds)]
        if not fitting and sizes.get(current.name):
            # Heavier than a utility trailer: the weight cannot tell a semitrailer, so not that.
            fitting = [name for name, weight in sizes.items() if not weight][-1:]
        return self.changed(current, "name", fitting[0]) if fitting else current

    def for_seats(self, current: VehicleClass, seats: int) -> VehicleClass:
        for choice in self.choices("seats", current):
            band = read_band(choice)
            if band and band.holds(seats):
                return self.changed(current, "seats", choice)
        return current

    def _sizes(self, current: VehicleClass) -> dict[str, list[VehicleClass]]:
        # Nearest radius first: its row of the table gives the weight as a gross weight.
        return self._branches((str(current.type),))

    def _with_industry(self, truck: VehicleClass, code: str) -> VehicleClass:
        return self._catalog.find(truck.primary_row + code) or truck

    def _branches(self, path: tuple[str, ...]) -> dict[str, list[VehicleClass]]:
        if path not in self._narrowed:
            within: Sequence[VehicleClass] = (
                self._branches(path[:-1])[path[-1]] if path else self._catalog.primaries
            )
            branches: dict[str, list[VehicleClass]] = {}
            for vehicle_class in within:
                choice = str(getattr(vehicle_class, FACETS[len(path)]))
                branches.setdefault(choice, []).append(vehicle_class)
            self._narrowed[path] = branches
        return self._narrowed[path]


@cache
def class_picker(catalog: ClassCatalog) -> ClassPicker:
    return ClassPicker(catalog)
