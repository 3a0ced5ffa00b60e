"""Tells which vehicles of two lists are the same: across files, or a policy's and a schedule's."""

from collections.abc import Container, Sequence

from engine.quotes.quote import Vehicle
from engine.vocabulary import maker_of, tokens

_SHORTEST_SERIAL = 5


def match_vehicles(
    known: Sequence[Vehicle],
    new: Sequence[Vehicle],
    known_numbered: Container[int] = (),
    new_numbered: Container[int] = (),
) -> dict[int, int]:
    """For each place in `new` that has one, its place in `known`. No place is matched twice.

    Vehicles match by VIN. They match by unit only where a VIN is missing and the year and make
    agree. A unit number that FleetRate assigned never matches: one so marked, or at a `numbered`
    place.
    """
    by_vin: dict[str, list[int]] = {}
    by_unit: dict[tuple[object, ...], list[int]] = {}
    for place, vehicle in enumerate(known):
        if vin := _vin(vehicle):
            by_vin.setdefault(vin, []).append(place)
        if place not in known_numbered and not vehicle.numbered:
            by_unit.setdefault((_unit(vehicle), vehicle.model_year), []).append(place)
    matches = {}
    for place, vehicle in enumerate(new):
        if same := by_vin.get(_vin(vehicle)):
            matches[place] = same.pop(0)
    taken = set(matches.values())
    for place, vehicle in enumerate(new):
        is_numbered = place in new_numbered or vehicle.numbered
        if place in matches or is_numbered or not (vehicle.model_year and vehicle.make):
            continue
        for other in by_unit.get((_unit(vehicle), vehicle.model_year), ()):
            has_both_vins = _vin(vehicle) and _vin(known[other])
            if other not in taken and not has_both_vins and _make(vehicle) == _make(known[other]):
                matches[place] = other
                taken.add(other)
                break
    return matches


def have_other_vins(first: Vehicle, second: Vehicle) -> bool:
    """Different VINs are different vehicles, whatever else they share."""
    return first.vin != second.vin and len({_vin(first), _vin(second)} - {""}) == 2


def have_other_models(first: Vehicle, second: Vehicle) -> bool:
    """Where no VIN shows them to be one. "F150" is an "F-150 XLT", and an "F-550" is not."""
    if _vin(first) and _vin(second):
        return False
    ours, theirs = (set(tokens(each.model or "")) for each in (first, second))
    series = [set(filter(str.isdigit, words)) for words in (ours, theirs)]
    if all(series):
        return series[0].isdisjoint(series[1])
    short, long = sorted(("".join(tokens(each.model or "")) for each in (first, second)), key=len)
    return short not in long and ours.isdisjoint(theirs)


def _vin(vehicle: Vehicle) -> str:
    """ "TBD" and "00000" stand for a VIN that is missing."""
    vin = "".join(filter(str.isalnum, vehicle.vin or "")).upper()
    is_real = len(vin) >= _SHORTEST_SERIAL and len(set(vin)) > 1 and not vin.isalpha()
    return vin if is_real else ""


def _unit(vehicle: Vehicle) -> tuple[str, ...]:
    """Alike for "T-01" and "t1", as a spreadsheet drops zeros."""
    return tuple(word.lstrip("0") for word in tokens(vehicle.id))


def _make(vehicle: Vehicle) -> str:
    maker = maker_of(vehicle.make or "")
    return maker.name if maker else "".join(tokens(vehicle.make or ""))
