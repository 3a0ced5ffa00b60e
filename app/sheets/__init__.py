"""Reads any usual spreadsheet file, and the tables of a PDF or Word document, as sheets of text."""

import re
from pathlib import Path

from msgspec.structs import replace

from app.sheets.delimited import delimited_rows as delimited_rows
from app.sheets.plain_text import sheet_of_text
from app.sheets.sheet import (
    MOST_BYTES,
    PROSE,
    UNCALCULATED,
    Sheet,
    collector_paused,
    column_name,
    is_scientific,
)
from app.system.errors import FileError
from app.system.files import decoded_or_guessed, read_bytes
from engine.progress import Progress, unwatched

__all__ = [
    "PROSE",
    "UNCALCULATED",
    "Sheet",
    "column_name",
    "is_scientific",
    "read_sheets",
    "sheet_of_text",
]

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_PICTURES = (b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"GIF87a", b"GIF89a")
_MARKUP = re.compile(
    r"\s*<(?:\?xml|!|(?:\w+:)?(?:html|head|body|meta|link|title|style|script|table|div|span|p|br"
    r"|h[1-6]|b|font|center|form|section|img|workbook)[\s/>])",
    re.I,
)
_SAVE_AGAIN = "open it in Excel and save it as .xlsx or CSV"


def read_sheets(
    path: Path, progress: Progress = unwatched, keeps_prose: bool = False
) -> list[Sheet]:
    """Text, a workbook, a Word document or a PDF. The content tells which, not the ending.

    With `keeps_prose`, the text of a PDF that is in no table makes sheets named `PROSE`.
    """
    data = read_bytes(path, MOST_BYTES)
    if data.startswith((_ZIP, _OLD_OFFICE)):
        from app.sheets.workbook import workbook_sheets

        with collector_paused():
            return workbook_sheets(data, path, data.startswith(_ZIP), progress)
    if is_pdf(data):
        from app.sheets.pdf import pdf_sheets

        return pdf_sheets(data, path, progress, keeps_prose)
    if data.startswith(_PICTURES):
        cause = "is not a text file or a spreadsheet but a picture, such as a scan"
        raise FileError(path, f"{cause}; ask for the list as Excel or CSV")
    text, guess = decoded_or_guessed(data, path)
    del data
    if re.match(r'\s*(\[\s*)?\{\s*"', text):
        raise FileError(path, "is JSON, such as a quote file, and not a spreadsheet")
    if _MARKUP.match(text):
        from app.sheets.markup import markup_sheets

        if sheets := markup_sheets(text, path, progress):
            return [replace(sheet, guessed_encoding=guess) for sheet in sheets]
        raise FileError(path, f"is a web page or XML with no table in it; {_SAVE_AGAIN}")
    return [replace(sheet_of_text(text, path, progress), name=path.stem, guessed_encoding=guess)]


def is_pdf(data: bytes) -> bool:
    """Some mail programs put a few lines before the PDF's own first."""
    return data.startswith(b"%PDF") or bool(re.search(rb"[\s\xbf]%PDF-\d\.\d\s", data[:1024]))
