"""Sorts the sheets of dropped or pasted files into loss runs and the rest, by their content."""

from collections.abc import Sequence
from pathlib import Path

from msgspec import Struct

from app.losses.runs import (
    Run,
    first_claim_headings,
    is_of_losses,
    run_of,
    sheets_of_each,
    source_name,
)
from app.schedule.headings import is_schedule
from app.schedule.layout import layout_of
from app.schedule.submission import Submission, open_submission
from app.sheets import PROSE, Sheet, read_sheets
from app.sheets.acord_vehicles import SHEET_NAME as ACORD_SHEET
from app.system.errors import FileError
from engine.progress import Progress, unwatched


class Sorted(Struct, frozen=True):
    """`unread` says why each file that is neither could not be used, where there is no schedule."""

    submission: Submission | None
    runs: Sequence[Run] = ()
    run_names: Sequence[str] = ()
    unread: Sequence[str] = ()


def _lists_vehicles(sheet: Sheet) -> bool:
    """A run names vehicles too, but under the headings of its claims."""
    layout, claims = layout_of(sheet), first_claim_headings(sheet)
    is_above = claims is None or 0 < layout.header_row < claims[0]
    return sheet.name == ACORD_SHEET or (is_above and is_schedule(layout.fields))


def parted(sheets: Sequence[Sheet]) -> tuple[list[Sheet], list[Sheet]]:
    """Those of a loss run, and those of a schedule. A sheet may be both."""
    of_losses = [sheet for sheet in sheets if is_of_losses(sheet)]
    if not of_losses:
        return [], list(sheets)
    listing = {id(sheet) for sheet in sheets if _lists_vehicles(sheet)}
    if not listing:
        return list(sheets), []
    # "No losses" in a schedule's notes is no carrier's word.
    run = [sheet for sheet in of_losses if first_claim_headings(sheet)]
    rest = [s for s in sheets if id(s) in listing or all(s is not each for each in run)]
    return run, rest


def sort_files(paths: Sequence[Path], progress: Progress = unwatched) -> Sorted:
    paths = list(dict.fromkeys(paths))
    runs: dict[Path, list[Sheet]] = {}
    others: dict[Path, list[Sheet] | FileError] = {}
    for at, path in enumerate(paths):
        try:
            of_losses, rest = parted(sheets_of_each(paths, at, progress))
        except FileError as error:
            others[path] = error
            continue
        runs |= {path: of_losses} if of_losses else {}
        others |= {path: rest} if rest else {}

    def opened(path: Path, _: Progress) -> list[Sheet]:
        if isinstance(found := others[path], FileError):
            raise found
        # A PDF with no table is read again, for the message that says why.
        return [sheet for sheet in found if sheet.name != PROSE] or read_sheets(path)

    found = [run_of(own, path, source_name(path, list(runs))) for path, own in runs.items()]
    names = [path.name for path in runs]
    try:
        return Sorted(
            open_submission(list(others), sheets_of=opened) if others else None, found, names
        )
    except FileError as error:
        if not runs:
            raise
        rest_named = [f"{path.name} was not read." for path in others if path != error.path]
        return Sorted(None, found, names, [f"A file was not read: {error}.", *rest_named])
