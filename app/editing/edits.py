"""The changes that a user makes to a quote. Each gives a new draft."""

from collections.abc import Callable, Collection, Iterator
from datetime import date
from itertools import count
from typing import Any

from msgspec.structs import replace

from app.company.current import current_library
from app.editing.history import Draft
from app.editing.placing import Placer
from engine.classes.class_catalog import class_catalog, self_propelled_on
from engine.classes.class_picker import class_picker
from engine.lines.choices import choices, territory_of_zip
from engine.manuals.manual import Manual
from engine.plans.policy import a_year_after
from engine.quotes.coverage import COMPREHENSIVE
from engine.quotes.marks import after_edit
from engine.quotes.quote import DEFAULT_MANUAL, Coverages, Quote, Vehicle
from engine.quotes.scenario import with_quote_value, with_vehicle_value

_USUAL_COVERAGES = Coverages(
    liability_limit=1_000_000,
    medical_payments=5_000,
    collision_deductible=1_000,
    other_than_collision=COMPREHENSIVE,
    other_than_collision_deductible=1_000,
)


def manual_of(quote: Quote, own: str | None = None) -> Manual:
    """`own` is a vehicle's or an additional coverage's."""
    return current_library().manual_on(own or quote.manual, quote.effective)


def new_quote(today: date) -> Quote:
    territory = choices(current_library().manual_on(DEFAULT_MANUAL, today)).territories[0]
    return Quote(territory=territory, effective=today, coverages=_USUAL_COVERAGES)


def change_quote(draft: Draft, **fields: object) -> Draft:
    return Draft(replace(draft.quote, **fields), draft.rows)


def set_on_quote(draft: Draft, field: str, value: object) -> Draft:
    return Draft(with_quote_value(draft.quote, field, value), draft.rows)


def change_manual(draft: Draft, manual_id: str) -> Draft:
    """Territory 113 is one place in Wyoming and another in Michigan, so a new state clears them."""
    moved = change_quote(draft, manual=manual_id)
    if manual_of(moved.quote).entry.state == manual_of(draft.quote).entry.state:
        return moved
    return Draft(
        Placer.of(draft.quote, current_library()).based_in(draft.quote, manual_id), draft.rows
    )


def change_effective(draft: Draft, effective: date | None) -> Draft:
    """The term keeps its length."""
    start, end = draft.quote.effective, draft.quote.expiration
    if effective and start and end:
        end = None if end == a_year_after(start) else effective + (end - start)
    if effective and end and not (effective < end <= a_year_after(effective)):
        end = None
    return change_quote(draft, effective=effective, expiration=end)


def change_vehicles(
    draft: Draft, change: Callable[[Vehicle], Vehicle], rows: Collection[int] | None = None
) -> Draft:
    """Changes the selected vehicles, or those in `rows`."""
    vehicles = list(draft.quote.vehicles)
    for row in draft.rows if rows is None else rows:
        vehicles[row] = after_edit(vehicles[row], change(vehicles[row]), draft.quote.coverages)
    return with_vehicles(draft, vehicles, draft.rows)


def set_on_vehicles(
    draft: Draft, field: str, value: object, rows: Collection[int] | None = None
) -> Draft:
    return change_vehicles(draft, lambda vehicle: with_vehicle_value(vehicle, field, value), rows)


def change_zip(draft: Draft, zip_code: str | None) -> Draft:
    """It may be in another state. The company's ZIP code table fills in the territory."""
    placer = Placer.of(draft.quote, current_library())

    def change(vehicle: Vehicle) -> Vehicle:
        vehicle = placer.in_state_of_zip(with_vehicle_value(vehicle, "garaging_zip", zip_code))
        territory = territory_of_zip(manual_of(draft.quote, vehicle.manual), zip_code)
        return with_vehicle_value(vehicle, "territory", territory) if territory else vehicle

    return change_vehicles(draft, change)


def add_vehicle(draft: Draft) -> Draft:
    """Its class is that of the vehicle before it. Its year and cost are never guessed."""
    vehicles = draft.quote.vehicles
    catalog = class_catalog(manual_of(draft.quote))
    plainest = class_picker(catalog).nearest({}).own_code if catalog.primaries else None
    code = vehicles[-1].class_code if vehicles else plainest
    return _appended(draft, [Vehicle(next(_free_ids(vehicles)), code)])


def duplicate_vehicles(draft: Draft) -> Draft:
    vehicles = draft.quote.vehicles
    ids = _free_ids(vehicles)
    copies = [
        replace(vehicles[row], id=next(ids), vin=None, key="", loss_payee=None)
        for row in sorted(draft.rows)
    ]
    return _appended(draft, copies)


def remove_vehicles(draft: Draft) -> Draft:
    gone = set(draft.rows)
    kept = [vehicle for row, vehicle in enumerate(draft.quote.vehicles) if row not in gone]
    nearest = min(min(gone, default=0), len(kept) - 1)
    return with_vehicles(draft, kept, (nearest,) if kept else ())


def sort_vehicles(draft: Draft, key: Callable[[int], Any], descending: bool) -> Draft:
    """`key` takes a row. The selection follows its vehicles."""
    vehicles = draft.quote.vehicles
    order = sorted(range(len(vehicles)), key=key, reverse=descending)
    moved_to = {row: place for place, row in enumerate(order)}
    rows = tuple(moved_to[row] for row in draft.rows)
    return with_vehicles(draft, [vehicles[row] for row in order], rows)


def _free_ids(vehicles: Collection[Vehicle]) -> Iterator[str]:
    taken = {vehicle.id for vehicle in vehicles}
    return (str(number) for number in count(len(vehicles) + 1) if str(number) not in taken)


def _appended(draft: Draft, added: list[Vehicle]) -> Draft:
    start = len(draft.quote.vehicles)
    rows = tuple(range(start, start + len(added)))
    return with_vehicles(draft, [*draft.quote.vehicles, *added], rows)


def with_vehicles(draft: Draft, vehicles: list[Vehicle], rows: tuple[int, ...]) -> Draft:
    """A stated fleet size that the schedule has outgrown goes, or the file would not reopen."""
    quote, stated = replace(draft.quote, vehicles=tuple(vehicles)), draft.quote.fleet_size
    if (
        stated is not None
        and stated < len(vehicles)
        and stated < self_propelled_on(quote, current_library())
    ):
        quote = replace(quote, fleet_size=None)
    return Draft(quote, rows)
