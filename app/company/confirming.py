"""Adopts a manual's stand-in tables as the company's, figure for figure."""

from collections.abc import Iterator, Sequence
from datetime import date

from msgspec import Struct

from app.system.errors import InputError
from app.words.wording import us_date
from engine.lines.notices import counted
from engine.manuals.library import Library
from engine.manuals.manual import Manual
from engine.manuals.table import holds_loss_costs, printed_order
from engine.set_up.company_tables import CompanyLibrary, TableImport, own_table

_MOST_NAMED = 4


class Confirmation(Struct, frozen=True):
    """`record(summary, *changes)` makes it so. With no changes there is nothing to record."""

    summary: str
    changes: tuple[TableImport, ...]
    adopted: tuple[str, ...]
    loss_costs_left: tuple[str, ...]  # stand-ins still, since they were not named


def confirmation(
    library: Library, manual_id: str, table_ids: Sequence[str] = (), start: date | None = None
) -> Confirmation:
    """With no `table_ids`, every stand-in factor table and no loss costs.

    A named table is adopted if it is a stand-in or has inferred figures. No premium moves on any
    date: each dated version is kept.
    """
    versions = _versions(library, manual_id, start)
    held = {table_id for manual in versions.values() for table_id in manual.sources}
    if absent := [table_id for table_id in table_ids if table_id not in held]:
        raise InputError(f"{manual_id} has no figures to confirm in Table {absent[0]}: import it")
    stand_ins = {t for m in versions.values() for t, source in m.sources.items() if source.stand_in}
    chosen = {
        table_id
        for table_id in table_ids
        if table_id in stand_ins or any(_is_inferred(m, table_id) for m in versions.values())
    }
    if not table_ids:
        chosen = {table_id for table_id in stand_ins if not holds_loss_costs(table_id)}
    adopted = tuple(sorted(chosen, key=printed_order))
    changes = tuple(change for table_id in adopted for change in _adoptions(versions, table_id))
    left = sorted(filter(holds_loss_costs, stand_ins - chosen), key=printed_order)
    return Confirmation(_summary(manual_id, adopted, start), changes, adopted, tuple(left))


def _versions(library: Library, manual_id: str, start: date | None) -> dict[date | None, Manual]:
    """The manual from `start`, and from each later day on which a table changes."""
    changes = library.changes if isinstance(library, CompanyLibrary) else ()
    later = {c.start for c in changes if c.start and (start is None or c.start > start)}
    return {day: library.manual_on(manual_id, day) for day in (start, *sorted(later))}


def _is_inferred(manual: Manual, table_id: str) -> bool:
    table = manual.table(table_id)
    return bool(table and any(repair.kind == "inferred" for repair in table.layout.repairs))


def _adoptions(versions: dict[date | None, Manual], table_id: str) -> Iterator[TableImport]:
    last: object = None
    for day, manual in versions.items():
        table = manual.table(table_id)
        # A version that repeats the figures must still replace a stand-in of its own date.
        version = table and (table.columns, table.rows, manual.sources[table_id])
        if table and version != last:
            yield TableImport.of(manual.id, own_table(table), day)
        last = version


def _summary(manual_id: str, adopted: Sequence[str], start: date | None) -> str:
    if not adopted:
        return f"{manual_id}: nothing to confirm"
    named = f"Table{'s' if adopted[1:] else ''} {', '.join(adopted)}"
    tables = named if len(adopted) <= _MOST_NAMED else counted(len(adopted), "table")
    since = f", from {us_date(start)}" if start else ""
    return f"{manual_id}, {tables} confirmed as the company's{since}"
