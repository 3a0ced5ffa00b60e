"""What an import would do that its list of changed cells does not show."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from decimal import Decimal
from functools import cache

from app.company.table_cells import is_adjustment
from app.words.wording import us_date
from engine.lines.notices import counted
from engine.lines.own_steps import key_words, step_title
from engine.lines.step_doubts import table_doubts
from engine.manuals.library import Library
from engine.manuals.own_plan import OwnStep
from engine.manuals.table import MARKS, ZIP_TABLE, Table
from engine.set_up.company_tables import CellEdit, CompanyLibrary

_MANY_TIMES = 5
_LEAST_ADJUSTMENT = Decimal("0.25")  # a discount near zero may be many times off, and mean little
_MOST_NAMED = 3
# Headings that name a fact of the company's, though a vehicle has a field much like it.
_LIKE_A_FIELD = {
    "class_radius": ("radius", "radius_class", "radius_of_operation", "distance"),
    "class_use": ("use", "business_use", "vehicle_use"),
    "class_code": ("size", "size_class", "vehicle_type", "vehicle_class", "classification"),
    "model_year": ("year", "vehicle_year"),
    "cost_new": ("cost", "value", "ocn", "original_cost_new", "vehicle_value"),
    "gvw": ("gvwr", "gcw", "gross_weight", "gross_vehicle_weight", "vehicle_weight"),
    "garaging_state": ("state",),
    "garaging_zip": ("zip", "garaging_zip_code"),
    "territory": ("terr", "rating_territory", "territory_code"),
    "seats": ("seating", "seating_capacity"),
    "fleet_size": ("fleet", "vehicles", "units", "power_units", "number_of_vehicles"),
    "age": ("age_group", "age_of_vehicle"),
}


def version_warnings(
    library: Library, manual_id: str, table_id: str, start: date | None
) -> list[str]:
    return [
        f"This replaces the version of Table {table_id} from {us_date(day)}, which goes."
        for day in _versions_lost(library, manual_id, table_id, start)
    ]


def _versions_lost(
    library: Library, manual_id: str, table_id: str, start: date | None
) -> list[date]:
    """The first day of each dated version that an import from `start` puts out of force."""
    changes = library.changes if isinstance(library, CompanyLibrary) else ()
    dated = [(c.start, c.manual) for c in changes if c.start and c.table_id == table_id]

    def version(day: date | None) -> object:
        manual = library.manual_on(manual_id, day)
        table = manual.table(table_id)
        return table and (table.columns, table.rows, manual.sources[table_id])

    days = sorted({day for day, _ in dated})
    pairs = zip([None, *days], days, strict=False)
    versions = [day for before, day in pairs if version(before) != version(day)]
    # A later version of the manual's own outlasts a dated import. One that it inherits does not.
    return [
        day
        for day in versions
        if start is None or day == start or (day > start and (day, manual_id) not in dated)
    ]


def lapse_warnings(library: Library, edits: Sequence[CellEdit]) -> list[str]:
    """Where a later-dated table or figure in `library` ends what is entered from a date."""
    later: dict[object, set[date]] = {}  # by table, or by cell
    for c in library.changes if isinstance(library, CompanyLibrary) else ():
        place = (c.row, c.column) if isinstance(c, CellEdit) else None
        if c.start:
            later.setdefault((c.manual, c.table_id, place), set()).add(c.start)

    @cache
    def figures(manual_id: str, table_id: str, day: date) -> dict[object, str]:
        table = library.manual_on(manual_id, day).table(table_id)
        if table is None:
            return {}
        return {
            (key, column): text
            for key, row in zip(table.row_keys, table.rows, strict=True)
            for column, text in zip(table.columns, row.cells, strict=True)
        }

    ended: Counter[tuple[str, date, date]] = Counter()
    for edit in edits:
        where, cell = (edit.manual, edit.table_id), (edit.row, edit.column)
        for day in sorted({d for key in (None, cell) for d in later.get((*where, key), ())}):
            if edit.start and day > edit.start and figures(*where, day).get(cell) != edit.text:
                ended[edit.manual, edit.start, day] += 1
                break
    return [
        f"{manual_id}: {counted(count, 'figure')} from {us_date(start)} will hold only to "
        f"{us_date(day - timedelta(1))}, as the set-up has others from {us_date(day)}. To carry "
        "the change on, make it from that date too."
        for (manual_id, start, day), count in ended.items()
    ]


def far_off(old: Table | None, new: Table) -> list[str]:
    """A warning, if any figure is many times off the one that it replaces."""
    if old is None or new.layout.id == ZIP_TABLE:
        return []
    least, found = _LEAST_ADJUSTMENT if is_adjustment(new) else 0, []
    places = {key: at for at, key in enumerate(old.row_keys)}
    for at, row in enumerate(new.rows):
        was_at = places.get(new.row_keys[at])
        before = (
            {} if was_at is None else dict(zip(old.columns, old.rows[was_at].cells, strict=True))
        )
        for column, now in zip(new.columns, row.cells, strict=True):
            was = before.get(column, now)
            if was != now and was not in MARKS and now not in MARKS:
                low, high = sorted(abs(Decimal(text)) for text in (was, now))
                if high >= _MANY_TIMES * low and high - low > least:
                    found.append(f"{new.row_name(at)} · {column}, {was} to {now}")
    if not found:
        return []
    named = "; ".join(found[:_MOST_NAMED]) + ("; …" if found[_MOST_NAMED:] else ".")
    lead = f"Table {new.layout.id} has {counted(len(found), 'figure')} many times off the old"
    return [f"{lead}: {named}"]


def step_doubts(step: OwnStep) -> Iterator[str]:
    """Where it may be rated otherwise than its author meant."""
    yield from table_doubts(step)
    for field, headings in _LIKE_A_FIELD.items():
        for key in (key for key in step.keys if key in headings):
            yield (
                f"The {step_title(step)} goes by “{key_words(key)}”, a fact that an underwriter "
                f"must type. To take what the quote already has, head it “{key_words(field)}”."
            )
