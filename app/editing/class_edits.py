"""Changes to the class of the selected vehicles. Each keeps the facets that were not touched."""

from collections.abc import Callable
from functools import cache, partial

from msgspec.structs import replace

from app.editing.edits import change_vehicles, manual_of
from app.editing.guess_edits import confirm_guesses
from app.editing.history import Draft
from engine.classes.class_catalog import class_catalog
from engine.classes.class_picker import ClassPicker, class_picker
from engine.plans.vehicle_class import VehicleClass
from engine.quotes.quote import Vehicle

_Reclass = Callable[[ClassPicker, VehicleClass | None, Vehicle], VehicleClass | None]


def _reclassed(draft: Draft, reclass: _Reclass, **fields: object) -> Draft:
    manuals = cache(partial(manual_of, draft.quote))

    def change(vehicle: Vehicle) -> Vehicle:
        catalog = class_catalog(manuals(vehicle.manual))
        vehicle, current = replace(vehicle, **fields), catalog.find(vehicle.class_code)
        found = reclass(class_picker(catalog), current, vehicle)
        return (
            replace(vehicle, class_code=found.own_code) if found and found != current else vehicle
        )

    return change_vehicles(draft, change)


def _fitted(
    picker: ClassPicker, found: VehicleClass | None, vehicle: Vehicle
) -> VehicleClass | None:
    if found and vehicle.gvw:
        found = picker.for_weight(found, vehicle.gvw)
    return picker.for_seats(found, vehicle.seats) if found and vehicle.seats else found


def choose_class(draft: Draft, chosen: VehicleClass) -> Draft:
    """Choosing the class that was guessed confirms it."""
    reclassed = _reclassed(draft, lambda picker, current, vehicle: chosen)
    return confirm_guesses(reclassed, fields=("class_code",))


def change_facet(facet: str, draft: Draft, choice: str) -> Draft:
    def reclass(
        picker: ClassPicker, current: VehicleClass | None, vehicle: Vehicle
    ) -> VehicleClass | None:
        if facet != "type" and choice not in picker.choices(facet, current):
            return current  # one of several selected, to which the choice does not apply
        found = picker.changed(current, facet, choice)
        gained_seats = not (current and current.seats) and vehicle.seats
        if facet == "type" or (gained_seats and found.seats):
            return _fitted(picker, found, vehicle)
        return found

    return _reclassed(draft, reclass)


def change_weight(draft: Draft, pounds: int | None) -> Draft:
    return _reclassed(draft, _fitted, gvw=pounds)


def change_seats(draft: Draft, seats: int | None) -> Draft:
    return _reclassed(draft, _fitted, seats=seats)
