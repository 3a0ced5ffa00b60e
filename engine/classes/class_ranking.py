"""Ranks a manual's classes by how well they fit a phrase.

Each sense of the phrase lists what it finds likeliest. A class costs a step for each place that it
stands down such a list, and much more for each list that lacks it. The cheapest comes first.
"""

from collections.abc import Iterable, Mapping, Sequence

from msgspec.structs import replace

from engine.classes.class_catalog import ClassCatalog
from engine.classes.class_picker import ANY_INDUSTRY, class_picker
from engine.classes.phrase import Phrase
from engine.manuals.axis import read_band
from engine.plans.vehicle_class import TRUCKS, VehicleClass
from engine.vocabulary.senses import Role, Sense, class_names, why_no_class

# By role: the cost of a step down its list, and of not being in it.
_Costs = Mapping[Role, tuple[float, float]]
_OF_A_CLASS: _Costs = {
    Role.DETAIL: (3, 60),
    Role.MODEL: (2.5, 30),
    Role.VEHICLE: (1.2, 20),
    Role.GENERAL: (0.5, 14),
    Role.TRADE: (1.3, 8),
    Role.HINT: (0.5, 5),
}
_OF_A_USE: _Costs = {Role.DETAIL: (3, 60), Role.TRADE: (2, 3.5), Role.GENERAL: (1, 1.9)}
_OF_AN_INDUSTRY: _Costs = {Role.DETAIL: (0.3, 12), Role.TRADE: (1, 2.2)}
_OTHER_USE, _OTHER_INDUSTRY = (1.4, 3.0), (0.9, 1.9)
_YIELDING = 0.3
_ONLY_ALLOWED = {Role.TRADE: 3.0, Role.DETAIL: 0.5}  # steps, for a class under `also`
_STEPS_ALLOWED = 1.75
_NOT_STATED, _RULED_OUT, _FAR = 4.0, 60.0, 22.0
_SEATS_IN_A_CAR = 8
_USES = ("Service", "Commercial", "Retail")
_DUMP_OF_A_TRADE = {"84": "71"}
_OTHER_DUMP, _OWN_AND_FOR_HIRE = "79", "02"


def is_for_hire(industry: str) -> bool:
    return industry[:1] in ("0", "2")


def _steps(place: int) -> float:
    """The first few places matter most."""
    return min(place, 1 + (place - 1) / 2, 1.5 + (place - 2) / 8)


def _costs(
    lists: Sequence[tuple[Sequence[str], tuple[float, float]]], values: Iterable[str]
) -> dict[str, float]:
    return {
        value: sum(
            step * _steps(each.index(value)) if value in each else miss
            for each, (step, miss) in lists
        )
        for value in values
    }


def _weighed(sense: Sense, costs: tuple[float, float]) -> tuple[float, float]:
    return (costs[0] * _YIELDING, costs[1] * _YIELDING) if sense.yields else costs


class Ranking:
    """`industries` gives the cost of each secondary code. `radius` and `seats` are those stated."""

    def __init__(
        self,
        catalog: ClassCatalog,
        phrase: Phrase,
        near: VehicleClass | None = None,
        seats: int | None = None,
    ) -> None:
        self._catalog, self.senses, self._near = catalog, phrase.senses, near
        self.seats = phrase.seats or seats
        self.radius = next((sense.radii[0] for sense in reversed(self.senses) if sense.radii), "")
        # The plainest class is what a new vehicle has, and says nothing of it.
        is_chosen = near != class_picker(catalog).nearest({})
        self._truck = near if near and is_chosen and near.base_class == TRUCKS else None
        self.industries = self._industry_costs()
        self._names = self._name_costs()
        best = min(self._names, key=self._names.__getitem__, default="")
        self.no_class = why_no_class(best)

    def classes(self) -> list[VehicleClass]:
        if self.no_class:
            return []
        costs: dict[VehicleClass, float] = {}
        for primary in self._catalog.primaries:
            if primary.name not in self._names:
                continue
            cost = self._names[primary.name] + self._use_cost(primary)
            cost += self._radius_cost(primary) + self._seats_cost(primary)
            if primary.base_class != TRUCKS:
                costs[primary] = cost
                continue
            for code, more in self.industries.items():
                if found := self._catalog.find(primary.primary_row + code):
                    costs[found] = cost + more
        ordered = sorted(costs, key=costs.__getitem__)
        return [found for found in ordered if costs[found] < costs[ordered[0]] + _FAR]

    def _name_costs(self) -> dict[str, float]:
        senses = [sense for sense in self.senses if sense.classes]
        is_named = any(sense.role in (Role.DETAIL, Role.MODEL, Role.VEHICLE) for sense in senses)
        senses += self._left_open(senses, is_named)
        hauling = class_names("trucks, tractors")
        costs = dict.fromkeys((name for s in senses for name in (*s.classes, *s.also)), 0.0)
        for sense in senses:
            step, miss = _weighed(sense, _OF_A_CLASS[sense.role])
            if is_named and sense.role is Role.TRADE and sense.classes[0] in hauling:
                step /= 10  # a trade's usual truck is nothing against the one that is named
            allowed = step * _ONLY_ALLOWED.get(sense.role, _STEPS_ALLOWED)
            for name in costs:
                if name in sense.classes:
                    costs[name] += step * _steps(sense.classes.index(name))
                else:
                    costs[name] += allowed if name in sense.also else miss
        return costs

    def _left_open(self, naming: Sequence[Sense], is_named: bool) -> list[Sense]:
        """Where the words do not say what the vehicle is, it stays what it was."""
        kept = self._truck
        hauling = class_names("trucks, tractors, trailers")
        trades = [sense for sense in naming if sense.role is Role.TRADE]
        if any(sense.industries or sense.uses for sense in self.senses):
            if not trades and (not naming or any(s.role is Role.TRADE for s in self.senses)):
                sizes = (*([kept.name] if kept else ()), *class_names("light, medium, heavy"))
                return [Sense(Role.TRADE, tuple(dict.fromkeys(sizes)), hauling)]
            if kept and not is_named and all(sense.classes[0] in hauling for sense in naming):
                return [Sense(Role.MODEL, (kept.name,), hauling)]
        elif not naming and self.radius:
            return [Sense(Role.TRADE, (self._near.name,) if self._near else hauling)]
        return []

    def _use_cost(self, primary: VehicleClass) -> float:
        lists = [
            (sense.uses, _weighed(sense, _OF_A_USE.get(sense.role, _OTHER_USE)))
            for sense in self.senses
            if sense.uses
        ]
        if primary.use not in _USES:
            return 0
        if not lists:
            is_trade = any(sense.role is Role.TRADE for sense in self.senses)
            is_light = primary.name in class_names("light")
            usual = "Service" if is_trade or is_light else "Commercial"
            if self._truck and self._truck.use in _USES:
                usual = self._truck.use
            lists = [(tuple(dict.fromkeys((usual, *_USES))), _OF_A_USE[Role.TRADE])]
        costs = _costs(lists, _USES)
        return costs[primary.use] - min(costs.values())

    def _radius_cost(self, primary: VehicleClass) -> float:
        likeliest = self.radius or (self._near and self._near.radius) or "Local"
        if primary.radius in ("", likeliest):
            return 0
        return _FAR - 1 if self.radius else _NOT_STATED

    def _seats_cost(self, primary: VehicleClass) -> float:
        if self.seats and primary.name in class_names("limousine, stretch"):
            is_stretch = primary.name in class_names("stretch")
            return _RULED_OUT * (is_stretch != (self.seats > _SEATS_IN_A_CAR))
        if not primary.seats:
            return 0
        band = read_band(primary.seats)
        if band is None:
            return _NOT_STATED * 2
        if self.seats:
            return 0 if band.holds(self.seats) else _RULED_OUT
        if self._near and self._near.name == primary.name:
            return _NOT_STATED / 2 * (primary.seats != self._near.seats)
        by_role = sorted(self.senses, key=lambda sense: sense.role is not Role.MODEL)
        usual = next((sense.seats for sense in by_role if sense.seats), _SEATS_IN_A_CAR + 1)
        return 0 if band.holds(usual) else _NOT_STATED / 2 + abs(band.low - usual) / 100

    def _industry_costs(self) -> dict[str, float]:
        is_own = any(sense.is_own_goods for sense in self.senses)
        if is_own and any(s.role is Role.DETAIL and s.industries for s in self.senses):
            return {_OWN_AND_FOR_HIRE: 0}
        senses = [replace(sense, industries=self._possible(sense)) for sense in self.senses]
        has_trade = any(s.role is Role.TRADE and s.industries and not s.yields for s in senses)
        lists = []
        for place, sense in enumerate(each for each in senses if each.industries):
            step, miss = _weighed(sense, _OF_AN_INDUSTRY.get(sense.role, _OTHER_INDUSTRY))
            if has_trade and sense.role is Role.VEHICLE:
                step *= _YIELDING
            # The last of two trades is the business, as in "apple farm".
            lists.append((sense.industries, (step, miss + place / 10)))
        named = dict.fromkeys(code for codes, _ in lists for code in codes)
        costs = _costs(lists, (code for code in named if code in self._catalog.industries))
        if costs:
            return {code: cost - min(costs.values()) for code, cost in costs.items()}
        kept = self._truck.secondary if self._truck else ANY_INDUSTRY
        is_ruled_out = is_own and is_for_hire(kept)
        return {ANY_INDUSTRY if is_ruled_out else kept: 0}

    def _possible(self, sense: Sense) -> tuple[str, ...]:
        codes: Iterable[str] = sense.industries
        if any(each.is_own_goods for each in self.senses):
            codes = [code for code in codes if not is_for_hire(code)]
        if any(each.is_dump for each in self.senses):  # which contractors' codes exclude
            codes = [
                _DUMP_OF_A_TRADE.get(code, _OTHER_DUMP)
                if code[0] == "8" or code == ANY_INDUSTRY
                else code
                for code in codes
            ]
        return tuple(dict.fromkeys(codes))
