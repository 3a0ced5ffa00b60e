"""Reads any usual spreadsheet file as sheets of text."""

import re
from pathlib import Path

from msgspec.structs import replace

from app.sheets.delimited import delimited_rows
from app.sheets.sheet import MOST_BYTES, Sheet, collector_paused, column_name
from app.system.errors import FileError
from app.system.files import decoded_or_guessed, read_bytes
from engine.progress import Progress, unwatched

__all__ = ["Sheet", "column_name", "read_sheets", "sheet_of_text"]

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SAVE_AGAIN = "open it in Excel and save it as .xlsx or CSV"


def read_sheets(path: Path, progress: Progress = unwatched) -> list[Sheet]:
    """CSV, TSV, xlsx, xls or ods. The content tells which, as the ending is often wrong."""
    data = read_bytes(path, MOST_BYTES)
    if data.startswith((_ZIP, _OLD_OFFICE)):
        from app.sheets.workbook import workbook_sheets

        with collector_paused():
            return workbook_sheets(data, path, is_zipped=data.startswith(_ZIP))
    if data.startswith(b"%PDF"):
        raise FileError(path, "is a PDF, not a spreadsheet; ask for it as Excel or CSV")
    text, guess = decoded_or_guessed(data, path)
    del data
    if re.match(r'\s*(\[\s*)?\{\s*"', text):
        raise FileError(path, "is JSON, such as a quote file, and not a spreadsheet")
    if text[:200].lstrip().lower().startswith(("<?xml", "<html", "<!doctype", "<table", "<meta")):
        from app.sheets.markup import markup_sheets

        if sheets := markup_sheets(text, path):
            return [replace(sheet, guessed_encoding=guess) for sheet in sheets]
        raise FileError(path, f"is a web page or XML with no table in it; {_SAVE_AGAIN}")
    return [Sheet(path.stem, sheet_of_text(text, path, progress).rows, guessed_encoding=guess)]


def sheet_of_text(text: str, source: Path | str, progress: Progress = unwatched) -> Sheet:
    """Separated values, as in a CSV file or on the clipboard. An error names `source`."""
    if not text or text.isspace():
        raise FileError(source, "is empty")
    with collector_paused():
        return Sheet(str(source), delimited_rows(text, source, progress))
