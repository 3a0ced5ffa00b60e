"""Reads xlsx, xls and ods workbooks."""

import io
import struct
import zlib
from collections import defaultdict
from datetime import datetime
from decimal import Decimal
from pathlib import Path
from xml.etree.ElementTree import ParseError
from zipfile import BadZipFile

import python_calamine as calamine

from app.sheets.sheet import Sheet
from app.sheets.survey import Missed, survey
from app.sheets.xls_errors import xls_errors
from app.system.errors import FileError

_DAMAGED = "is damaged, or is not an Excel or OpenDocument workbook"
_LOCKED = "is protected by a password; open it in Excel and save a copy without one"
_READING_ERRORS = (
    *(calamine.CalamineError, BadZipFile, ParseError, zlib.error, EOFError, OSError),
    *(KeyError, ValueError, OverflowError, RuntimeError, struct.error),
)


def workbook_sheets(data: bytes, path: Path, is_zipped: bool) -> list[Sheet]:
    try:
        missed = survey(data, path) if is_zipped else defaultdict(Missed)
        with calamine.CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            if not is_zipped:
                missed |= zip(book.sheet_names, map(Missed, xls_errors(data)), strict=False)
            return [
                _sheet(book, about, missed[about.name])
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


def _sheet(book: calamine.CalamineWorkbook, about: calamine.SheetMetadata, missed: Missed) -> Sheet:
    found, shown = book.get_sheet_by_name(about.name), _Shown()
    rows: list[list[str]] = []
    if found.start:
        # Rows come from the first, but columns only from the first that is used.
        margin = [""] * found.start[1]
        for row in found.iter_rows():
            texts = [str(cell).upper() if type(cell) is bool else shown[cell] for cell in row]
            rows.append(margin + texts)
    for (at, column), text in missed.errors.items():
        rows += [[""] for _ in range(at + 1 - len(rows))]
        rows[at] += [""] * (column + 1 - len(rows[at]))
        rows[at][column] = text
    is_hidden = about.visible != calamine.SheetVisibleEnum.Visible
    return Sheet(about.name, rows, is_hidden, tuple(found.merged_cell_ranges or missed.merged))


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
