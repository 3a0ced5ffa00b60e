"""Checks a class code against what the rest of its row says."""

from collections.abc import Sequence
from functools import lru_cache

from msgspec import Struct

from app.schedule.clues import WEIGHT
from app.schedule.evidence import Said, clues_of
from app.schedule.sizing import spelled
from app.schedule.weighing import spoken, told, weigh
from engine.plans.vehicle_class import TRUCKS, VehicleClass, VehicleType
from engine.vocabulary import STRONG

DUMP_FOR_CONTRACTOR = (
    "Contractors' codes exclude dump trucks. Which industry is it: dump and transit mix (71 to "
    "79), or a trucker's (21 to 29) if it hauls for hire, whatever the business is called?"
)
# An insurer may class a pickup as a car, or a sport utility as a light truck.
_MAY_BE = {
    VehicleType.TRUCK: ("truck", "car"),
    VehicleType.TRACTOR: ("tractor",),
    VehicleType.TRAILER: ("trailer", "equipment"),
    VehicleType.PUBLIC: ("bus", "car", "truck"),
}
_CAR_MAY_BE = ("car", "truck")
_clues = lru_cache(maxsize=8192)(clues_of)


class Contradiction(Struct, frozen=True):
    message: str
    is_problem: bool = True
    keeps_code: bool = True


def is_contractors(found: VehicleClass | None) -> bool:
    return bool(found and found.base_class == TRUCKS and (found.secondary or "").startswith("8"))


def contradiction(
    coded: VehicleClass, code: str, said: Said, edges: Sequence[int]
) -> Contradiction | None:
    clues, may_be = _clues(said), _MAY_BE.get(coded.type, _CAR_MAY_BE)
    start = f"Its class code, {code}, is of {coded.short_name.lower()}"
    firm = [clue for clue in clues if clue.meaning.strength >= STRONG]
    if against := [clue for clue in firm if set(may_be).isdisjoint(clue.meaning.fits)]:
        other = spoken(against[0].meaning.fits[0])
        return Contradiction(
            f"No class. {start}, but by {told(against)} it is {other}.", True, False
        )
    if may_be is _CAR_MAY_BE and (heavy := [clue for clue in clues if clue.source == WEIGHT]):
        return Contradiction(f"{start}, but it has {told(heavy)}.")
    if is_contractors(coded) and not coded.is_trailer and any(c.meaning.is_dump for c in clues):
        return Contradiction(DUMP_FOR_CONTRACTOR)
    weight = said.combined_weight if coded.type is VehicleType.TRACTOR else said.weight
    has_vin_weight = said.vin is not None and said.vin.weight is not None
    if coded.type is VehicleType.TRUCK and weight is None and has_vin_weight:
        weight = weigh(said, edges).body.weight
    band = coded.weight if coded.type in (VehicleType.TRUCK, VehicleType.TRACTOR) else None
    if weight is None or band is None or said.may_be_empty:
        return None
    if weight.high < band.low or (band.high is not None and weight.low > band.high):
        # A weight alone may be a slip, so it takes more to make a problem of it.
        is_seconded = any(clue.meaning.lean for clue in clues)
        return Contradiction(f"{start}, but its weight is {spelled(weight)}.", is_seconded)
    return None
