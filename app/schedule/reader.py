"""Reads a schedule, or all the files of a submission, as one list of vehicles."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial
from pathlib import Path

from msgspec.structs import replace

from app.editing.edits import manual_of
from app.schedule.applying import with_industry
from app.schedule.finishing import FLAGS
from app.schedule.layout import layout_of
from app.schedule.merging import Merger
from app.schedule.places import TerritoryOfZip
from app.schedule.reading import Answers, Corrections, Layout, Reading
from app.schedule.replies import is_reply, with_known, with_strangers_reported
from app.schedule.rows import Rows
from app.schedule.submission import Submission, open_submission
from app.schedule.table_reader import Request, read_table
from app.schedule.terms import ZONES
from app.sheets.sheet import collector_paused
from app.system.errors import FileError
from engine.classes.class_catalog import whole_catalog
from engine.lines.choices import territory_of_zip as territory_in_table
from engine.manuals.manual import Manual
from engine.manuals.table import ZIP_TABLE
from engine.progress import Progress, stretch, unwatched
from engine.quotes.quote import Quote

__all__ = [
    "FLAGS",
    "ZONES",
    "TerritoryOfZip",
    "manual_for",
    "read_layout",
    "read_layouts",
    "read_schedule",
    "read_submission",
    "submission_layouts",
]

_NO_ANSWERS, _NO_CORRECTIONS = Answers(), Corrections()
# A vehicle that is in two tables is classed by the cells of both.
_POOLED = ("body", "description", "use", "radius", "industry", "seats", "gvw", "gcw", "vin")


def manual_for(quote: Quote | None) -> Manual:
    return manual_of(quote or Quote(effective=date.today()))


def read_schedule(
    path: Path,
    quote: Quote | None = None,
    answers: Answers = _NO_ANSWERS,
    *,
    sheet: str | None = None,
    territory_of_zip: TerritoryOfZip | None = None,
    progress: Progress = unwatched,
) -> Reading:
    """`quote` is the one that the vehicles are for, whose manual and coverages they must fit."""
    sheets = () if sheet is None else (sheet,)
    return read_submission(
        [path], quote, answers, sheets=sheets, territory_of_zip=territory_of_zip, progress=progress
    )


def read_submission(
    paths: Sequence[Path],
    quote: Quote | None = None,
    answers: Answers = _NO_ANSWERS,
    *,
    sheets: Sequence[str] = (),
    corrections: Corrections = _NO_CORRECTIONS,
    may_only_remove: bool = False,
    territory_of_zip: TerritoryOfZip | None = None,
    progress: Progress = unwatched,
) -> Reading:
    """With `may_only_remove`, files whose every vehicle is removed, or of forms alone, are read."""
    with collector_paused():
        submission = open_submission(paths, sheets, stretch(progress, 0, 40))
        reading = read_layouts(
            _with_questions(submission),
            quote,
            with_industry(answers, submission.application, whole_catalog(manual_for(quote))),
            corrections=corrections,
            territory_of_zip=territory_of_zip,
            progress=stretch(progress, 40, 100),
        )
    says_more = submission.application or any(row.vehicle for row in reading.skipped)
    if not reading.vehicles and not (may_only_remove and says_more):
        first = next((f" (row {row.row}: {row.reason})" for row in reading.skipped), "")
        raise FileError(paths[0], f"lists no vehicles under its headings{first}")
    return replace(reading, application=submission.application)


def submission_layouts(
    paths: Sequence[Path], sheets: Sequence[str] = (), progress: Progress = unwatched
) -> list[Layout]:
    return _with_questions(open_submission(paths, sheets, progress))


def _with_questions(submission: Submission) -> list[Layout]:
    """The tables to read. What the forms leave open about the policy is a problem of the first."""
    asked = submission.application.questions if submission.application else ()
    return submission.to_read([question.message for question in asked])


def read_layout(
    layout: Layout,
    quote: Quote | None = None,
    answers: Answers = _NO_ANSWERS,
    *,
    territory_of_zip: TerritoryOfZip | None = None,
    progress: Progress = unwatched,
) -> Reading:
    """Reads one sheet: that table, and those beside it and under it."""
    return read_layouts(
        [layout], quote, answers, territory_of_zip=territory_of_zip, progress=progress
    )


def read_layouts(
    layouts: Sequence[Layout],
    quote: Quote | None = None,
    answers: Answers = _NO_ANSWERS,
    *,
    corrections: Corrections = _NO_CORRECTIONS,
    territory_of_zip: TerritoryOfZip | None = None,
    progress: Progress = unwatched,
) -> Reading:
    """A row with only a ZIP code asks `territory_of_zip`, by default the company's ZIP table."""
    manual = manual_for(quote)
    if territory_of_zip is None and ZIP_TABLE in manual.sources:
        territory_of_zip = partial(territory_in_table, manual)
    progress(0, 100)
    if quote and any(map(is_reply, layouts)):
        corrections = with_known(corrections, layouts, quote, whole_catalog(manual))
    tables = [table for layout in layouts for table in _tables(layout, corrections)]

    def readings(corrections: Corrections, start: int, end: int) -> list[Reading]:
        request = Request(manual, quote, answers, corrections, territory_of_zip)
        ends = [start + (end - start) * at // len(tables) for at in range(len(tables) + 1)]
        return [
            read_table(layout, rows, request, stretch(progress, ends[at], ends[at + 1]))
            for at, (layout, rows) in enumerate(tables)
        ]

    if len(tables) == 1:
        reading = readings(corrections, 15, 100)[0]
    else:
        merger = Merger(readings(corrections, 15, 70))
        if (pooled := _pooled(merger, corrections)) != corrections:
            merger = Merger(readings(pooled, 70, 100))
        reading = merger.reading()
    reading = replace(reading, typed=corrections.typed)
    if quote and any(map(is_reply, layouts)):
        return with_strangers_reported(reading, quote)
    return reading


def _tables(first: Layout, corrections: Corrections) -> Iterator[tuple[Layout, Rows]]:
    """Each table of the sheet, from that one on."""
    doubts = tuple(dict.fromkeys((*first.doubts, *first.sheet.cautions)))
    waiting: list[tuple[Layout, Rows | None]] = [(replace(first, doubts=doubts), None)]
    while waiting:
        layout, above = waiting.pop(0)
        own = {"source": first.source, "lists_removed": first.lists_removed}
        waiting += [(replace(other, **own), above) for other in layout.beside]
        rows = Rows(
            layout, above, {n for table, n in corrections.restored if table == layout.table}
        )
        yield layout, rows
        if rows.next_table:
            below = layout_of(layout.sheet, rows.next_table, layout.span)
            waiting.insert(0, (replace(below, **own), rows))


def _pooled(merger: Merger, corrections: Corrections) -> Corrections:
    """As if each vehicle's blank cells had been typed in from its other row."""
    typed = dict(corrections.typed)
    for (layout, row), other in merger.twins:
        lent = {
            f: text for f in _POOLED if not _cell(layout, row, f) and (text := _cell(*other, f))
        }
        if lent:
            typed[layout.table, row] = {**lent, **typed.get((layout.table, row), {})}
    return replace(corrections, typed=typed)


def _cell(layout: Layout, row: int, field: str) -> str:
    """Blank for a weight or a radius that is nothing without its heading."""
    cells = dict(zip(layout.fields, layout.sheet.rows[row - 1], strict=False))
    heading = dict(zip(layout.fields, layout.headings, strict=True)).get(field, "").lower()
    has_unit = any(unit in heading for unit in ("kg", "km", "ton", "000"))
    return "" if has_unit else cells.get(field, "").strip()
