"""Reads xlsx, xls and ods workbooks."""

import io
import zlib
from datetime import datetime
from decimal import Decimal
from pathlib import Path
from xml.etree.ElementTree import ParseError
from zipfile import BadZipFile

import python_calamine as calamine

from app.errors import FileError
from app.sheets.sheet import Place, Sheet
from app.sheets.survey import survey

_DAMAGED = "is damaged, or is not an Excel or OpenDocument workbook"
_LOCKED = "is protected by a password; open it in Excel and save a copy without one"
_READING_ERRORS = (
    *(calamine.CalamineError, BadZipFile, ParseError, zlib.error, EOFError, OSError),
    *(KeyError, ValueError, OverflowError, RuntimeError),
)


def workbook_sheets(data: bytes, path: Path, is_zipped: bool) -> list[Sheet]:
    try:
        errors = survey(data, path) if is_zipped else {}
        with calamine.CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            return [
                _sheet(book, about, errors.get(about.name, {}))
                for about in book.sheets_metadata
                if about.typ == calamine.SheetTypeEnum.WorkSheet
            ]
    except BaseException as error:
        # Calamine panics at some damage, and a panic is neither an Exception nor importable.
        if not isinstance(error, _READING_ERRORS) and type(error).__name__ != "PanicException":
            raise
        is_locked = isinstance(error, calamine.PasswordError) or (
            "EncryptedPackage".encode("utf-16-le") in data
        )
        raise FileError(path, _LOCKED if is_locked else _DAMAGED) from error


def _sheet(
    book: calamine.CalamineWorkbook, about: calamine.SheetMetadata, errors: dict[Place, str]
) -> Sheet:
    found, shown = book.get_sheet_by_name(about.name), _Shown()
    rows: list[list[str]] = []
    if found.start:
        # Rows come from the first, but columns only from the first that is used.
        margin = [""] * found.start[1]
        for row in found.iter_rows():
            texts = [str(cell).upper() if type(cell) is bool else shown[cell] for cell in row]
            rows.append(margin + texts)
    for (at, column), text in errors.items():
        rows += [[""] for _ in range(at + 1 - len(rows))]
        rows[at] += [""] * (column + 1 - len(rows[at]))
        rows[at][column] = text
    is_hidden = about.visible != calamine.SheetVisibleEnum.Visible
    return Sheet(about.name, rows, is_hidden, tuple(found.merged_cell_ranges or ()))


class _Shown(dict[object, str]):
    """Each distinct value as a spreadsheet shows it, which is to 15 digits."""

    def __missing__(self, value: object) -> str:
        if isinstance(value, float):
            text = f"{value + 0:.15g}"
            if "e" in text:
                text = text.upper() if abs(value) > 1 else format(Decimal(text), "f")
        elif isinstance(value, datetime):
            text = str(value).removesuffix(" 00:00:00")
        else:
            text = str(value)
        self[value] = text
        return text
