"""Makes and words a change to one of the company's tables."""

from collections.abc import Iterator
from datetime import date
from decimal import ROUND_HALF_UP, Decimal

from app.company.current import record
from app.company.table_entries import entered, keep, since
from app.documents.blocks import Cell, Column, Grid, Row
from engine.lines.notices import counted
from engine.manuals.manual import Manual
from engine.manuals.table import MARKS, ZIP_TABLE, Table
from engine.set_up.company_tables import TableImport
from engine.working.expression import ratio

_NONE = "–"


def _cells(table: Table | None) -> dict[tuple[tuple[str, ...], str], tuple[int, str]]:
    return {
        (table.row_keys[at], column): (at, text)
        for table in ([table] if table else [])
        for at, row in enumerate(table.rows)
        for column, text in zip(table.columns, row.cells, strict=True)
    }


def _percent(old: str, new: str) -> Cell:
    if {old, new} & {*MARKS, _NONE} or Decimal(old) <= 0:
        return Cell()
    change = ratio((Decimal(new) - Decimal(old)) * 100, Decimal(old))
    shown = (change * 10).to_integral_value(ROUND_HALF_UP) / 10
    return Cell(f"{shown:+,.1f}%".replace("-", "−"), "rise" if change > 0 else "saving")


def _differences(old: Table | None, new: Table) -> Iterator[Row]:
    before, after = _cells(old), _cells(new)
    for place in after | before:
        was, now = (side[place][1] if place in side else _NONE for side in (before, after))
        if was != now:
            name = (
                new.row_name(after[place][0])
                if place in after or not old
                else old.row_name(before[place][0])
            )
            change = Cell() if new.layout.id == ZIP_TABLE else _percent(was, now)
            change = Cell("Removed", "referred") if now == _NONE else change
            yield Row([Cell(name), Cell(place[1]), Cell(was), Cell(now), change])


def table_difference(old: Table | None, new: Table) -> Grid:
    """A row for each cell that is changed, added or removed."""
    figures = (Column(title, True) for title in ("Now", "After the import", "Change"))
    return Grid([Column("Row"), Column("Column"), *figures], list(_differences(old, new)))


def import_outline(difference: Grid, start: date | None) -> str:
    removed = sum(row.cells[-1].text == "Removed" for row in difference.rows)
    cells = f"{counted(len(difference.rows) - removed, 'cell')} changed"
    cells += f", {removed:,} removed" if removed else ""
    return f"{since(start)}: {cells}"


def import_table(manual: Manual, table: Table, start: date | None) -> str:
    """Returns its line in the history."""
    difference = table_difference(manual.table(table.layout.id), table)
    summary = f"{manual.id}, Table {table.layout.id} imported {import_outline(difference, start)}"
    record(summary, TableImport.of(manual.id, table, start))
    return summary


def edit_cell(
    manual: Manual, table: Table, row: int, column: int, typed: str, start: date | None
) -> None:
    keep(entered(manual, table, {(row, column): typed}, start, date.today()))
