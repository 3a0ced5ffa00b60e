"""Enters text in many cells of the schedule as one edit, and marks those that it cannot read."""

from collections.abc import Callable, Mapping
from functools import cache, partial
from itertools import count
from operator import attrgetter

from app.editing.edits import with_vehicles
from app.editing.history import Draft
from app.editing.unread_cells import Unread
from app.schedule.cell_entries import ENTRIES, NAMING, PLACING, Entry
from app.schedule.typed_classes import classed, has_open_class
from app.words.values import BadValueError
from engine.classes.class_catalog import class_catalog
from engine.plans.policy import Policy, policy_under
from engine.progress import Progress, unwatched
from engine.quotes.quote import Vehicle

# By row, then by column name. Rows past the schedule's end are new vehicles.
Texts = Mapping[int, Mapping[str, str]]

_FIELDS = {"make_model": "model_year", "use": "class_code", "radius": "class_code"}
_named = attrgetter("make", "model", "vin")


def enter_cells(
    draft: Draft,
    texts: Texts,
    policy: Policy,
    more: Mapping[str, Entry] | None = None,
    progress: Progress = unwatched,
) -> Draft:
    """`more` reads the columns that only this quote has. The rows that it adds are selected."""
    vehicles, unread = list(draft.quote.vehicles), dict(draft.unread or {})
    had, entries = len(vehicles), {**ENTRIES, **(more or {})}
    taken = {each.id for each in vehicles} | {given.get("id") for given in texts.values()}
    units = (unit for unit in map(str, count(had + 1)) if unit not in taken)
    under = cache(partial(policy_under, draft.quote, policy))
    for done, (row, given) in enumerate(sorted(texts.items())):
        progress(done, len(texts))
        if row >= had:
            if not any(given.values()):
                continue
            row = len(vehicles)
            vehicles.append(Vehicle(next(units)))
        above = vehicles[row - 1].class_code if row else None
        vehicle, problems = _entered(vehicles[row], given, entries, policy, under, above)
        if vehicle != vehicles[row]:
            vehicles[row] = vehicle
        for name, text in given.items():
            unread.pop((row, name), None)
            if name in problems:
                unread[row, name] = Unread(text, problems[name], _FIELDS.get(name, name))
    rows = tuple(range(had, len(vehicles))) or draft.rows
    return Draft(with_vehicles(draft, vehicles, rows).quote, rows, unread)


def _entered(
    before: Vehicle,
    given: Mapping[str, str],
    entries: Mapping[str, Entry],
    policy: Policy,
    under: Callable[[str | None], Policy],
    above: str | None,
) -> tuple[Vehicle, dict[str, str]]:
    vehicle, problems = before, {}

    def enter(is_naming: bool) -> Vehicle:
        made = vehicle
        for name, entry in entries.items():
            if name in given and (name in NAMING) == is_naming:
                try:
                    own = policy if name in PLACING else under(made.manual)
                    made = entry(made, given[name], own)
                except BadValueError as error:
                    problems[name] = str(error)
        return made

    vehicle = enter(is_naming=True)
    if _named(vehicle) != _named(before):
        vehicle = classed(class_catalog(policy.manual), vehicle, has_open_class(before), above)
    return enter(is_naming=False), problems
