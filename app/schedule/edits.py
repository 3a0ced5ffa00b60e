"""The changes that an import or a typed VIN makes to a quote."""

from collections.abc import Sequence
from itertools import count

from msgspec.structs import replace

from app.editing.edits import change_vehicles, manual_of, with_vehicles
from app.editing.history import Draft
from app.schedule import bodies
from app.schedule.classify import Facts, classify
from app.schedule.matching import match_vehicles
from app.schedule.reading import AS_ENTERED, Answers, Reading, Skipped, by_code
from app.schedule.sent import sent_in, with_sent
from app.schedule.vins import Decoded, decode_vin
from app.words.values import MOST_CHARACTERS
from engine.classes.class_catalog import ClassCatalog, whole_catalog
from engine.plans.vehicle_class import TRUCKS, VehicleType
from engine.quotes.quote import Quote, Vehicle

_NAME_FIELDS = ("model_year", "make", "model")


def as_imported(reading: Reading) -> list[Vehicle]:
    """Each remembers the evidence for its class, and whether its unit number was assigned."""
    vehicles = list(reading.vehicles)
    for at, reason in enumerate(reading.reasons):
        if reason not in ("", AS_ENTERED, by_code(vehicles[at].class_code)):
            vehicles[at] = replace(vehicles[at], class_reason=reason[:MOST_CHARACTERS])
            if vehicles[at].guesses or not vehicles[at].class_code:
                vehicles[at] = with_sent(vehicles[at], sent_in(reading, at))
    for at in reading.numbered:
        vehicles[at] = replace(vehicles[at], numbered=True)
    return vehicles


def shared_units(quote: Quote, reading: Reading) -> list[str]:
    """The schedule's own unit numbers that the quote already has."""
    held = {vehicle.id for vehicle in quote.vehicles}
    own = (each.id for at, each in enumerate(reading.vehicles) if at not in reading.numbered)
    return [unit for unit in own if unit in held] if held else []


def import_vehicles(draft: Draft, reading: Reading, replacing: bool) -> Draft:
    start = Draft(replace(draft.quote, vehicles=())) if replacing else draft
    return with_added(start, as_imported(reading))


def with_added(draft: Draft, added: Sequence[Vehicle], renumbers: bool = False) -> Draft:
    """Assigned unit numbers go on from the quote's. With `renumbers`, so do any that it has."""
    kept = draft.quote.vehicles
    if kept:
        held = {vehicle.id for vehicle in kept}
        moves = [each.numbered or (renumbers and each.id in held) for each in added]
        taken = held.union(each.id for each, moving in zip(added, moves, strict=True) if not moving)
        free = (unit for unit in map(str, count(len(kept) + 1)) if unit not in taken)
        added = [
            replace(vehicle, id=next(free), numbered=True) if moving else vehicle
            for vehicle, moving in zip(added, moves, strict=True)
        ]
    return with_vehicles(draft, [*kept, *added], (len(kept),) if added else ())


def without_removed(quote: Quote, reading: Reading) -> tuple[Quote, list[Skipped]]:
    """Takes off the vehicles that the schedule marks as removed. Also gives the rows of no match.

    Call it before `import_vehicles`, as a new vehicle may take the unit of the one it replaces.
    """
    rows = [row for row in reading.skipped if row.vehicle]
    marked = [row.vehicle for row in rows if row.vehicle]
    unnumbered = {at for at, vehicle in enumerate(marked) if not vehicle.id}
    matches = match_vehicles(quote.vehicles, marked, new_numbered=unnumbered)
    gone = set(matches.values())
    staying = tuple(vehicle for at, vehicle in enumerate(quote.vehicles) if at not in gone)
    return replace(quote, vehicles=staying), [r for at, r in enumerate(rows) if at not in matches]


def named_by_vin(vehicle: Vehicle, vin: str | None) -> tuple[Decoded, dict[str, object]]:
    """The year, make and model that it fills in: those blank, or from the VIN before it."""
    before = decode_vin(vehicle.vin, vehicle.model_year) if vehicle.vin else Decoded()
    free = [f for f in _NAME_FIELDS if getattr(vehicle, f) in (None, getattr(before, f))]
    found = decode_vin(vin or "", None if "model_year" in free else vehicle.model_year)
    return found, {field: getattr(found, field) for field in free if found != Decoded()}


def change_vin(draft: Draft, vin: str | None) -> Draft:
    """Fills in what is blank, and replaces what the VIN before it had filled in."""
    catalog = whole_catalog(manual_of(draft.quote))

    def change(vehicle: Vehicle) -> Vehicle:
        found, changes = named_by_vin(vehicle, vin)
        if found == Decoded():
            return replace(vehicle, vin=vin)
        # A vehicle that already has a weight or a name of its own was classed by the user.
        if vehicle.class_code is None or (not vehicle.gvw and {"make", "model"} <= set(changes)):
            changes["class_code"] = _class_by_vin(catalog, vehicle.class_code, found)
        return replace(vehicle, vin=vin, **changes)

    return change_vehicles(draft, change)


def _class_by_vin(catalog: ClassCatalog, code: str | None, found: Decoded) -> str | None:
    """The VIN sets the type and size. Use, radius and industry stay as the form has them."""
    current, is_car = catalog.find(code), found.body.kind == bodies.CAR
    if current and current.type is VehicleType.PUBLIC:
        return code  # a taxi or a bus is classed by its work, which no VIN tells
    if not found.body.kind or (current and is_car and current.base_class != TRUCKS):
        return code
    facts = Facts(found.body)
    if current and current.base_class == TRUCKS and not is_car:
        use = None if current.use == "All uses" else current.use
        facts = Facts(found.body, use, current.radius, current.secondary)
    sides = ("lighter", "heavier")
    codes = {classify(catalog, facts, Answers(borderline=side)).code for side in sides}
    if current and current.own_code in codes:
        return code
    # Where the VIN leaves the class open, none is better than that of some other vehicle.
    return codes.pop() if len(codes) == 1 else None
