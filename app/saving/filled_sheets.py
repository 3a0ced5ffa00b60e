"""Tells a spreadsheet that someone has filled in from a report, which can be made again."""

import io
import zlib
from contextlib import suppress
from pathlib import Path
from xml.etree import ElementTree
from zipfile import BadZipFile, ZipFile

from app.company.workbook_contents import CONTENTS, has_entries
from app.schedule.layout import find_layout
from app.sheets import Sheet, sheet_of_text
from app.sheets.workbook import workbook_sheets
from app.system.errors import FileError
from app.system.file_kinds import is_premium_csv
from app.system.files import MEGABYTE, decoded_or_guessed

_MANUAL_WORKBOOK = {CONTENTS, "90.B.3.b.(LC)"}  # every manual has this table, or its template
# The sheets of the reports that list vehicles too.
_REPORTS = (
    _MANUAL_WORKBOOK,
    {"Quote", "Vehicles", "Worksheet"},
    {"Movers in dollars", "Movers in percent"},
)
_EXPERIENCE_WORKBOOK = {"Dates and totals", "Liability", "Wind and water"}
_NAME_A_VEHICLE = {"id", "vin", "make", "model", "model_year", "class_code", "cost_new"}


def filled_work(old: bytes, new: bytes, path: Path) -> str:
    """What would be lost if `new` took the place of `old`, reading on from "is". Or nothing."""
    if _sheet_names(old) >= _EXPERIENCE_WORKBOOK:
        from app.review.experience_template import experience_template

        is_blank = any(have_same_cells(old, each, path) for each in (new, experience_template()))
        return "" if is_blank else "a filled experience workbook"
    if _sheet_names(old) >= _MANUAL_WORKBOOK:
        is_filled = has_entries(_sheets(old, path), _sheets(new, path))
        return "a manual's workbook with figures typed in" if is_filled else ""
    is_lost = _lists_vehicles(old, path) and not _lists_vehicles(new, path)
    return "a filled vehicle schedule" if is_lost else ""


def have_same_cells(one: bytes, other: bytes, path: Path) -> bool:
    return _cells(one, path) == _cells(other, path)


def is_filled_from(old: bytes, blank: bytes, path: Path) -> bool:
    """Whether `old` is a table's template with something more in it."""
    was, now = _cells(old, path), _cells(blank, path)
    return bool(now) and now.items() < was.items()


def _cells(data: bytes, path: Path) -> dict[tuple[int, int, int], str]:
    return {
        (page, at, column): text
        for page, sheet in enumerate(_sheets(data, path))
        for at, row in enumerate(sheet.rows)
        for column, text in enumerate(row)
        if text
    }


def _sheet_names(data: bytes) -> set[str]:
    """Without reading the cells, of which a large fleet's workbook has millions."""
    unreadable = (BadZipFile, KeyError, RuntimeError, zlib.error, ElementTree.ParseError)
    with suppress(*unreadable), ZipFile(io.BytesIO(data)) as parts:
        book = ElementTree.fromstring(parts.open("xl/workbook.xml").read(MEGABYTE))
        return {sheet.get("name", "") for sheet in book.iterfind(".//{*}sheet")}
    return set()


def _sheets(data: bytes, path: Path) -> list[Sheet]:
    with suppress(FileError):
        if data.startswith(b"PK\x03\x04"):
            return workbook_sheets(data, path, is_zipped=True)
        return [sheet_of_text(decoded_or_guessed(data, path)[0], path)]
    return []


def _lists_vehicles(data: bytes, path: Path) -> bool:
    if is_premium_csv(data) or any(map(_sheet_names(data).issuperset, _REPORTS)):
        return False
    try:
        layout = find_layout(_sheets(data, path), path)
    except FileError:
        return False
    rows = layout.sheet.rows[layout.header_row :]
    return len(_NAME_A_VEHICLE & set(layout.fields)) > 1 and any(map(any, rows))
