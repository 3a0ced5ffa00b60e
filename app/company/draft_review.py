"""What the Publish dialog shows of a draft: each change with its figures, and what looks wrong."""

import re
from collections.abc import Sequence
from datetime import date

from msgspec import Struct

from app.company.changes import Record, StartAfresh
from app.company.current import own_library
from app.company.table_changes import table_difference
from app.company.table_warnings import far_off, lapse_warnings, step_doubts, version_warnings
from engine.lines.notices import counted
from engine.manuals.library import Library
from engine.manuals.own_plan import OwnStep
from engine.manuals.table import ZIP_TABLE, is_territory_table
from engine.set_up.company_tables import CellEdit, TableChange, TableImport

_MOST_FIGURES = 300  # of one table


class Review(Struct, frozen=True):
    figures: list[str]
    warnings: list[str]


def _separated(figure: str) -> str:
    return re.sub(r"^\d{4,}", lambda whole: f"{int(whole[0]):,}", figure)


def review(records: Sequence[Record], after: Library) -> Review:
    """`after` has the `records` published. An imported set-up was looked over as it came in."""
    ours = (r for r in records if not any(isinstance(c, StartAfresh) for c in r.changes))
    changes, now = [change for record in ours for change in record.changes], own_library()
    steps = (c for c in changes if isinstance(c, OwnStep) and c in after.company.steps)
    figures, warnings = [], [doubt for step in steps for doubt in step_doubts(step)]
    tables = [c for c in changes if isinstance(c, TableChange) and c.manual in after.by_id]
    for manual_id, table_id, start in dict.fromkeys(
        (c.manual, c.table_id, c.start) for c in tables
    ):
        day = start or date.min
        old = now.manual_on(manual_id, day).table(table_id) if manual_id in now.by_id else None
        if new := after.manual_on(manual_id, day).table(table_id):
            title = new.layout.title if is_territory_table(table_id) else f"Table {table_id}"
            name, rows = f"{manual_id}, {title}", table_difference(old, new).rows
            for row in rows[:_MOST_FIGURES]:
                label, column, was, becomes, change = (cell.text for cell in row.cells)
                if table_id != ZIP_TABLE:
                    was, becomes = _separated(was), _separated(becomes)
                said = f"{was} to {becomes}" + f" ({change})" * bool(change)
                figures.append(f"{name}, {label} · {column}: {said}")
            if more := len(rows[_MOST_FIGURES:]):
                figures.append(f"{name}: and {counted(more, 'other figure')}")
            warnings += far_off(old, new)
    warnings += lapse_warnings(after, [c for c in tables if isinstance(c, CellEdit)])
    for whole in (c for c in tables if isinstance(c, TableImport) and c.manual in now.by_id):
        warnings += version_warnings(now, whole.manual, whole.table_id, whole.start)
    return Review(figures, list(dict.fromkeys(warnings)))
