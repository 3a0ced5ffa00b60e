"""Reads plain text as a sheet, whether it is separated or lined up with spaces."""

from pathlib import Path

from app.sheets.delimited import delimited_rows
from app.sheets.sheet import Sheet, collector_paused
from app.sheets.spaced import as_tabbed, is_space_aligned, spaced_sheet
from app.system.errors import FileError
from engine.progress import Progress, unwatched


def sheet_of_text(text: str, source: Path | str, progress: Progress = unwatched) -> Sheet:
    """Separated values, as in a CSV file or on the clipboard. An error names `source`."""
    if not text or text.isspace():
        raise FileError(source, "is empty")
    with collector_paused():
        if is_space_aligned(text):
            return spaced_sheet(text, source, progress)
        return Sheet(str(source), delimited_rows(as_tabbed(text) or text, source, progress))
