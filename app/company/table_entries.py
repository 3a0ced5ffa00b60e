"""Figures that are typed or pasted into a manual's tables, absent ones too. All or none count."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal

from msgspec import Struct

from app.company.changes import Change
from app.company.current import current_library, record
from app.company.table_cells import read_cell
from app.company.table_check import OPEN_HEADINGS
from app.company.table_figures import Figures
from app.company.table_files import table_or_blank
from app.company.table_import import checked_table
from app.company.table_labels import Limits, amount_label, holds_limits
from app.company.table_warnings import far_off
from app.system.errors import FileError, InputError
from app.words.values import BadValueError
from app.words.wording import us_date
from engine.lines.notices import counted
from engine.manuals.manual import Manual
from engine.manuals.merit_tables import BAND_TABLES, SCHEDULE_TABLE
from engine.manuals.table import COMPANY, LOST, NOT_APPLICABLE, Row, Table, is_territory_table
from engine.set_up.company_tables import CellEdit, CompanyLibrary, TableImport, own_table
from engine.set_up.needs import cell_at
from engine.working.expression import Place

Cells = Mapping[tuple[int, int], str]  # what was entered, by row and column of figures


class Entered(Struct, frozen=True):
    """A line of the history, and its changes. There are none where nothing would change."""

    summary: str
    changes: tuple[Change, ...] = ()
    warning: str = ""


def keep(*entries: Entered) -> str:
    """Records them as one step. Returns its line in the history, if there is one."""
    made = [each for each in entries if each.changes]
    summary = "; ".join(each.summary for each in made)
    if made:
        record(summary, *(change for each in made for change in each.changes))
    return summary


def start_for(manual_id: str, table_id: str, day: date) -> date | None:
    """The date for a change that must hold on `day`, and leave the table's other versions alone."""
    starts = _starts(manual_id, table_id)
    return max((each for each in starts if each <= day), default=day if starts else None)


def may_grow(manual: Manual, table_id: str) -> bool:
    """A filed or stand-in table takes no new row, as that would pass it off as the company's."""
    source, table = manual.sources.get(table_id), manual.table(table_id)
    return not (source and table) or (table.layout.filing == COMPANY and not source.stand_in)


def has_open_rows(table: Table) -> bool:
    """Whether a company may have rows of its own: territories, zones, limits or bands."""
    if table.layout.id == SCHEDULE_TABLE:
        return True
    return table.layout.row_kind != "name" or table.layout.labels[0] in OPEN_HEADINGS


def row_headings(table: Table) -> tuple[str, ...]:
    """What names a new row. A territory brings a row for each class."""
    return table.layout.labels[:1] if is_territory_table(table.layout.id) else table.layout.labels


def with_rows(table: Table, added: Sequence[Sequence[str]]) -> Table:
    """Each of `added` has the `row_headings`. Their cells are yet to be supplied."""
    rests: list[tuple[str, ...]] = [()]
    if is_territory_table(table.layout.id):
        rests = list(dict.fromkeys(row.labels[1:] for row in table.rows))
    if holds_limits(table) and table.layout.row_unit == 1:
        added = [[_in_dollars(table, labels[0])] for labels in added]
    elif table.layout.id in BAND_TABLES.values():
        added = [[amount_label(labels[0]) or labels[0]] for labels in added]
    grid = [(*row.labels, *row.cells) for row in _unblanked(table).rows if row.labels[0]]
    grid += [(*labels, *rest, *[LOST] * len(table.columns)) for labels in added for rest in rests]
    lines = list(enumerate([(*table.layout.labels, *table.columns), *grid], start=1))
    try:
        return checked_table(lines, _unblanked(table), table.layout.id)
    except FileError as error:
        named = "; ".join(", ".join(labels) for labels in added[:3])
        cause = error.cause.removesuffix(". Nothing was imported")
        raise InputError(f"Table {table.layout.id} cannot take {named}: {cause}") from error


def _in_dollars(table: Table, limit: str) -> str:
    try:
        return Limits(table, "", [limit]).label(limit)
    except BadValueError as error:
        raise InputError(f"The limit {error}") from error


def entered(manual: Manual, table: Table, cells: Cells, start: date | None, day: date) -> Entered:
    """`table` is as on `day`, or is that table `with_rows`.

    A stand-in or inferred figure that is entered as it stands is confirmed.
    """
    table_id, held = table.layout.id, manual.table(table.layout.id)
    figures = _read(table, cells)
    name = f"{manual.id}, Table {table_id}"
    if held is None or held.row_keys != table.row_keys:
        added = len(table.rows) - len(held.rows) if held else 0
        how = f"{counted(added, 'row')} added" if held else "begun"
        summary = f"{name} {how}, with {counted(len(figures), 'figure')}, {since(start)}"
        return Entered(summary, (_whole(manual, table, figures, start),))
    old = {(row, column): table.rows[row].cells[column] for row, column in figures}
    figures = {
        cell: text
        for cell, text in figures.items()
        if text != old[cell] or _is_unconfirmed(manual, table, *cell)
    }
    moved = [cell for cell, text in figures.items() if text != old[cell]]
    if not (moved or start):
        start = start_for(manual.id, table_id, day)
    if len(figures) == 1:
        (((row, column), text),) = figures.items()
        was = "" if old[row, column] == LOST else f"{old[row, column]} to "
        how = f"{was}{text}" if moved else f"{text} confirmed"
        summary = f"{name}, {table.row_name(row)} · {table.columns[column]}: {how}"
    else:
        counts = {"changed": len(moved), "confirmed": len(figures) - len(moved)}
        done = (f"{counted(count, 'cell')} {how}" for how, count in counts.items() if count)
        summary = f"{name}: {', '.join(done)}"
    changes: tuple[Change, ...] = tuple(
        CellEdit(manual.id, table_id, table.row_keys[row], table.columns[column], text, start)
        for (row, column), text in figures.items()
    )
    is_whole = len(figures) == len(table.rows) * len(table.columns) > 1
    if is_whole and not _starts(manual.id, table_id):
        changes = (_whole(manual, table, figures, start),)
    warning = "".join(far_off(held, _unblanked(table, figures)))
    return Entered(f"{summary}, {since(start)}", changes, warning)


def entered_at(manual: Manual, texts: Mapping[Place, str], day: date) -> list[Entered]:
    """For a quote of that day. A row that it lacks is added."""
    found = []
    for table_id in dict.fromkeys(place.table for place in texts):
        table = table_or_blank(manual, table_id)
        ours = {place: text for place, text in texts.items() if place.table == table_id}
        lacking = [_labels(table, place) for place in ours if cell_at(table, place)[0] is None]
        if lacking:
            _check_may_grow(manual, table_id)
            table = with_rows(table, list(dict.fromkeys(lacking)))
        cells = {}
        for place, text in ours.items():
            row, column = cell_at(table, place)
            if row is None or column is None:
                raise InputError(f"Table {table_id} has no place for this figure. Open the table")
            cells[row, column] = text
        found.append(entered(manual, table, cells, start_for(manual.id, table_id, day), day))
    return found


def _labels(table: Table, place: Place) -> tuple[str, ...]:
    if place.row is None:
        raise InputError(f"Table {place.table} takes several figures for this. Open the table")
    if isinstance(place.row, int):
        return (f"{Decimal(place.row) / table.layout.row_unit:f}",)
    key = place.row if isinstance(place.row, tuple) else (place.row,)
    return key[: len(row_headings(table))]


def _check_may_grow(manual: Manual, table_id: str) -> None:
    if not may_grow(manual, table_id):
        raise InputError(
            f"Table {table_id} has no such row, and is not the company's own. "
            "Export it, add the row and import it"
        )


def _starts(manual_id: str, table_id: str) -> list[date]:
    library = current_library()
    changes = library.changes if isinstance(library, CompanyLibrary) else ()
    return [c.start for c in changes if c.start and (c.manual, c.table_id) == (manual_id, table_id)]


def since(start: date | None) -> str:
    return f"from {us_date(start)}" if start else "for every effective date"


def _read(table: Table, cells: Cells) -> dict[tuple[int, int], str]:
    block, figures = Figures(table, list(cells.values())) if len(cells) > 1 else None, {}
    for (row, column), typed in cells.items():
        old = table.rows[row].cells[column]
        try:
            text = read_cell(
                table, block.spelled(typed) if block else typed, old, table.columns[column]
            )
            if text == LOST and old not in (LOST, ""):
                raise BadValueError(f"must be a figure or {NOT_APPLICABLE}")
        except BadValueError as error:
            if len(cells) == 1:
                raise
            where = f"{table.row_name(row)} · {table.columns[column]}"
            raise BadValueError(f"for {where} {error}") from error
        figures[row, column] = text
    return figures


def _is_unconfirmed(manual: Manual, table: Table, row: int, column: int) -> bool:
    key = table.row_keys[row]
    cell = (key[0] if len(key) == 1 else key, table.columns[column])
    return manual.figure("", table.layout.id, *cell).indicative


def _unblanked(table: Table, figures: Cells | None = None) -> Table:
    given = figures or {}
    rows = [
        Row(row.labels, tuple(given.get((at, n), text or LOST) for n, text in enumerate(row.cells)))
        for at, row in enumerate(table.rows)
    ]
    return Table(table.layout, table.columns, rows)


def _whole(manual: Manual, table: Table, figures: Cells, start: date | None) -> TableImport:
    table_id = table.layout.id
    if not all(row.labels[0] for row in table.rows):
        raise InputError(f"Table {table_id} has no territory yet. Choose Add a row first")
    if len(figures) < len(table.rows) * len(table.columns):
        _check_may_grow(manual, table_id)
    if start is None and (starts := _starts(manual.id, table_id)):
        raise InputError(
            f"Table {table_id} has a version from {us_date(min(starts))}, which this would "
            "replace. Fill in the date that changes hold from"
        )
    return TableImport.of(manual.id, own_table(_unblanked(table, figures)), start)
