"""The class that a typed name or VIN suggests. It is always marked as a guess."""

from functools import lru_cache

from msgspec.structs import replace

from app.schedule import kinds
from app.schedule.cells import Span
from app.schedule.classify import Facts, classify
from app.schedule.evidence import Said
from app.schedule.reading import Answers
from app.schedule.vins import Decoded, decode_vin
from app.schedule.weighing import weigh
from engine.classes.class_catalog import ClassCatalog
from engine.classes.class_picker import class_picker
from engine.plans.vehicle_class import TRUCKS, VehicleClass, VehicleType
from engine.quotes.marks import as_entered
from engine.quotes.quote import Guess, Vehicle

_CLASS = "class_code"
_SIZED = "Its type and size come from its name or VIN. Check them, and its use and radius."


def guessed(vehicle: Vehicle, field: str, why: str) -> Vehicle:
    vehicle = as_entered(vehicle, (field,))
    return replace(vehicle, guesses=(*vehicle.guesses, Guess(field, why)))


def has_open_class(vehicle: Vehicle) -> bool:
    """A vehicle that has just been added has only the class of the one before it."""
    told = (vehicle.description, vehicle.vin, vehicle.cost_new, vehicle.stated_amount, vehicle.gvw)
    return not (vehicle.class_code and any(told)) or any(g.field == _CLASS for g in vehicle.guesses)


def classed(catalog: ClassCatalog, vehicle: Vehicle, is_open: bool, above: str | None) -> Vehicle:
    """A settled class stays, and is only doubted. `above` lends its use, radius and industry."""
    current = catalog.find(vehicle.class_code)
    decoded = decode_vin(vehicle.vin, vehicle.model_year) if vehicle.vin else Decoded()
    said = Said(
        make=vehicle.make or "",
        model=vehicle.model or "",
        vin=decoded.meaning,
        is_named_by_vin=bool(decoded.model) and decoded.model == vehicle.model,
        seats=vehicle.seats,
        weight=Span(vehicle.gvw, vehicle.gvw) if vehicle.gvw else None,
    )
    found = _suggested(catalog, said, current, catalog.find(above))
    if found == current:
        return vehicle
    if not is_open:
        why = f"By its name or VIN it may belong among {found.name.lower()}." if found else ""
        return guessed(vehicle, _CLASS, why) if why else vehicle
    if found is None:
        return replace(as_entered(vehicle, (_CLASS,)), class_code=None)
    return guessed(replace(vehicle, class_code=found.own_code), _CLASS, _SIZED)


@lru_cache(maxsize=4096)
def _suggested(
    catalog: ClassCatalog, said: Said, current: VehicleClass | None, above: VehicleClass | None
) -> VehicleClass | None:
    bands = (each.weight for each in catalog.primaries if not each.is_trailer)
    body = weigh(said, sorted({int(band.high) for band in bands if band and band.high})).body
    is_public = current and current.type is VehicleType.PUBLIC  # by its work, which no name tells
    is_car = current and current.base_class != TRUCKS and body.kind == kinds.CAR
    if not (body.kind and catalog.primaries) or is_public or is_car:
        return current
    picker = class_picker(catalog)
    plainest = picker.nearest({})
    like = next((each for each in (current, above) if each and each.base_class == TRUCKS), plainest)
    use = like.use if like.use in picker.choices("use", plainest) else "Commercial"
    facts = Facts(body, None if body.kind == kinds.CAR else use, like.radius, like.secondary)
    usual, *either = (
        catalog.find(classify(catalog, facts, Answers(borderline=side)).code)
        for side in (None, "lighter", "heavier")
    )
    return current if current and current in either else usual
