"""What the Publish dialog shows of a draft: each change with its figures, and what looks wrong."""

from collections.abc import Sequence
from datetime import date

from msgspec import Struct

from app.company.changes import Record, StartAfresh
from app.company.current import own_library
from app.company.table_changes import table_difference
from app.company.table_warnings import far_off, step_doubts, version_warnings
from engine.lines.notices import counted
from engine.manuals.library import Library
from engine.manuals.own_plan import OwnStep
from engine.set_up.company_tables import TableChange, TableImport

_MOST_FIGURES = 300  # of one table


class Review(Struct, frozen=True):
    figures: list[str]
    warnings: list[str]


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
            name, rows = f"{manual_id}, Table {table_id}", table_difference(old, new).rows
            for row in rows[:_MOST_FIGURES]:
                label, column, was, becomes, change = (cell.text for cell in row.cells)
                said = f"{was} to {becomes}" + f" ({change})" * bool(change)
                figures.append(f"{name}, {label} · {column}: {said}")
            if more := len(rows[_MOST_FIGURES:]):
                figures.append(f"{name}: and {counted(more, 'other figure')}")
            warnings += far_off(old, new)
    for whole in (c for c in tables if isinstance(c, TableImport) and c.manual in now.by_id):
        warnings += version_warnings(now, whole.manual, whole.table_id, whole.start)
    return Review(figures, list(dict.fromkeys(warnings)))
