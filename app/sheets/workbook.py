"""Reads xlsx, xlsb, xls and ods workbooks."""

import io
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from decimal import Decimal
from itertools import product
from pathlib import Path
from xml.etree.ElementTree import tostring
from zipfile import ZipFile

import python_calamine as calamine

from app.sheets.missed import Missed, Survey
from app.sheets.package import DAMAGE, Package
from app.sheets.sheet import LOCKED, Sheet
from app.sheets.survey import survey
from app.sheets.survey_binary import is_locked_xls, survey_xls
from app.system.errors import FileError
from engine.progress import Progress, stretch, unwatched

_DAMAGED = "is damaged, or is not an Excel, Word or OpenDocument file"
_OLD_WORD = "is a Word 97-2003 document; open it in Word and save it as .docx"
_ELAPSED_TIME = "46"  # Excel's own [h]:mm:ss
_XLS_DURATIONS = ("[hh]:mm:ss", "[h]:mm:ss", "[hh]:mm", "[h]:mm", "[mm]:ss", "[m]:ss", "[h]")
_ROWS_A_REPORT = 5_000


def workbook_sheets(
    data: bytes, path: Path, is_zipped: bool, progress: Progress = unwatched
) -> list[Sheet]:
    """A Word document's tables too, as only the inside of its zip tells it from a workbook."""
    with _damage_named(data, path, progress) as watched:
        if not is_zipped:
            if is_locked_xls(data):
                raise FileError(path, LOCKED)
            try:
                return _sheets(data, None, watched)
            except OverflowError:
                return _sheets(_xls_without_durations(data), None, watched)
        package = Package(data, path)
        if package.main_part().lower().startswith("word/"):
            from app.sheets.word import word_sheets

            return word_sheets(package, watched)
        missed = survey(data, path, stretch(watched, 0, 60))
        try:
            return _sheets(data, missed, stretch(watched, 60, 100))
        except OverflowError:  # a telephone number, say, in a column that is formatted as hours
            return _sheets(_without_durations(package), missed, stretch(watched, 60, 100))


@contextmanager
def _damage_named(data: bytes, path: Path, progress: Progress) -> Iterator[Progress]:
    """Whatever `progress` raises to cancel the work is no damage."""
    is_reporting = False

    def watched(done: int, total: int) -> None:
        nonlocal is_reporting
        is_reporting = True
        progress(done, total)
        is_reporting = False

    try:
        yield watched
    except BaseException as error:
        # Calamine panics at some damage, and a panic is neither an Exception nor importable.
        is_panic = type(error).__name__ == "PanicException"
        if is_reporting or not (is_panic or isinstance(error, (calamine.CalamineError, *DAMAGE))):
            raise
        if isinstance(error, calamine.PasswordError) or _names("EncryptedPackage", data):
            raise FileError(path, LOCKED) from error
        raise FileError(path, _OLD_WORD if _names("WordDocument", data) else _DAMAGED) from error


def _names(stream: str, data: bytes) -> bool:
    return stream.encode("utf-16-le") in data


def _xls_without_durations(data: bytes) -> bytes:
    """Each number format keeps its length, so that nothing in the file moves."""
    for code, encoding in product(_XLS_DURATIONS, ("ascii", "utf-16-le")):
        for spelling in (code, code.upper()):
            data = data.replace(spelling.encode(encoding), ("#" * len(code)).encode(encoding))
    # A style may name Excel's own format instead.
    return re.sub(rb"(?s)(\xe0\x00\x14\x00..)\x2e\x00", b"\\1\0\0", data)


def _without_durations(package: Package) -> bytes:
    part = package.beside(package.main_part(), "styles")
    styles = package.tree(part)
    for each in styles.iter():
        code = each.get("formatCode", "")
        if re.search(r"\[(h+|m+|s+)\]", code, re.I):
            each.set("formatCode", "General")
        elif each.get("numFmtId") == _ELAPSED_TIME:
            each.set("numFmtId", "0")
    copy = io.BytesIO()
    with ZipFile(copy, "w") as archive:
        for name in package.archive.namelist():
            archive.writestr(name, tostring(styles) if name == part else package.read(name))
    return copy.getvalue()


def _sheets(data: bytes, missed: Survey | None, progress: Progress) -> list[Sheet]:
    with calamine.CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
        if missed is None:
            missed = defaultdict(Missed, zip(book.sheet_names, survey_xls(data), strict=False))
        pages = [one for one in book.sheets_metadata if one.typ == calamine.SheetTypeEnum.WorkSheet]
        sheets = []
        for done, about in enumerate(pages):
            share = stretch(progress, 100 * done // len(pages), 100 * (done + 1) // len(pages))
            found, its = book.get_sheet_by_name(about.name), missed[about.name]
            its.merged = found.merged_cell_ranges or its.merged
            is_hidden = about.visible != calamine.SheetVisibleEnum.Visible
            sheets.append(its.sheet(about.name, _rows(found, share), is_hidden))
        return sheets


def _rows(found: calamine.CalamineSheet, progress: Progress) -> list[list[str]]:
    rows: list[list[str]] = []
    if found.start:
        # Rows come from the first, but columns only from the first that is used.
        margin, shown = [""] * found.start[1], _Shown()
        for row in found.iter_rows():
            if len(rows) % _ROWS_A_REPORT == 0:
                progress(len(rows), found.start[0] + found.height)
            texts = [str(cell).upper() if type(cell) is bool else shown[cell] for cell in row]
            rows.append(margin + texts)
    return rows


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
