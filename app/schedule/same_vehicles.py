"""Tells which vehicles of another quote file are those of a policy."""

from collections import Counter
from collections.abc import Callable, Hashable
from operator import attrgetter
from pathlib import Path

from msgspec.structs import replace

from app.editing.scenario_edits import keyed
from app.schedule.matching import have_other_vins, match_vehicles
from app.system.errors import FileError
from app.words.values import shown
from engine.quotes.quote import Quote, Vehicle

_NAME = attrgetter("model_year", "make", "model")
_RATED = attrgetter("model_year", "make", "model", "class_code", "cost_new", "stated_amount")


def with_keys_of(changed: Quote, now: Quote, path: Path) -> Quote:
    """By key, by VIN, and then by a unit that was typed. An assigned unit number tells nothing."""
    left, held = dict(enumerate(changed.vehicles)), dict(enumerate(now.vehicles))
    keys: dict[int, str] = {}

    def pair(mark: Callable[[Vehicle], Hashable], minds_vins: bool = True) -> None:
        places: dict[Hashable, list[int]] = {}
        for place, vehicle in held.items():
            places.setdefault(mark(vehicle), []).append(place)
        for at, vehicle in list(left.items()):
            same = places.get(own, []) if (own := mark(vehicle)) else []
            fitting = (p for p in same if not (minds_vins and have_other_vins(vehicle, held[p])))
            if (found := next(fitting, None)) is not None:
                same.remove(found)
                keys[at] = held.pop(found).key
                del left[at]

    pair(attrgetter("key"), minds_vins=False)
    lefts, helds = list(left), list(held)
    by_vin = match_vehicles([*held.values()], [*left.values()], range(len(held)))
    for at, place in by_vin.items():
        keys[lefts[at]] = held.pop(helds[place]).key
        del left[lefts[at]]
    for vehicles in (left, held):
        units = Counter(each.id for each in vehicles.values() if not each.numbered)
        if repeated := [unit for unit, times in units.items() if times > 1]:
            raise FileError(path, f"cannot be matched: unit {shown(repeated[0])} repeats")
    pair(lambda vehicle: not vehicle.numbered and vehicle.id)
    # A copy that was made before binding has no keys, and only its looks are left.
    pair(lambda vehicle: vehicle.numbered and (vehicle.id, _RATED(vehicle)))
    pair(lambda vehicle: vehicle.numbered and _RATED(vehicle))
    pair(lambda vehicle: vehicle.numbered and vehicle.make and _NAME(vehicle))
    found = tuple(replace(v, key=keys.get(at, "")) for at, v in enumerate(changed.vehicles))
    return replace(changed, vehicles=found, extras=keyed(changed).extras)
