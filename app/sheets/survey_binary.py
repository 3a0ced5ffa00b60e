"""Surveys Excel's binary workbooks. The layouts are those of Microsoft's [MS-XLS] and [MS-XLSB]."""

from collections import defaultdict
from collections.abc import Iterator
from enum import IntEnum
from struct import unpack_from

from app.sheets.compound import workbook_stream
from app.sheets.missed import Look, Missed, Survey, look_of
from app.sheets.package import Package
from app.sheets.sheet import MOST_ROWS, check_size
from engine.progress import Progress

_SHOWN = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_STRUCK = 0x08
_XLS_COLUMNS = 256
_ROWS_A_REPORT = 2_000


class _Xls(IntEnum):
    FORMULA, END, FONT, COLUMNS, SHEET_NAME, FILTERED = 0x06, 0x0A, 0x31, 0x7D, 0x85, 0x9B
    PASSWORD = 0x2F
    NUMBERS, STYLE, SHARED_TEXT, NUMBER, TEXT = 0xBD, 0xE0, 0xFD, 0x203, 0x204
    CONSTANT, ROW, SHORT_NUMBER, FORMAT, START = 0x205, 0x208, 0x27E, 0x41E, 0x809


class _Xlsb(IntEnum):
    ROW, SHORT_NUMBER, ERROR, NUMBER, FORMULA_NUMBER, FORMULA_ERROR = 0, 2, 3, 5, 9, 11
    FONT, FORMAT, STYLE, COLUMNS, SHEET_NAME = 43, 44, 47, 60, 156
    FILTER, FILTER_COLUMN, MERGED, CELL_STYLES = 161, 163, 176, 617


_XLS_TEXTS = (_Xls.SHARED_TEXT, _Xls.TEXT, _Xls.CONSTANT)
_XLS_CELLS = {*_XLS_TEXTS, _Xls.NUMBER, _Xls.SHORT_NUMBER, _Xls.FORMULA, _Xls.NUMBERS}
_XLSB_NUMBERS = (_Xlsb.SHORT_NUMBER, _Xlsb.NUMBER, _Xlsb.FORMULA_NUMBER)


class _Styles:
    def __init__(self) -> None:
        self.struck_fonts: list[bool] = []
        self.formats: dict[int, str] = {}
        self.looks: list[Look | None] = []

    def add(self, font: int, format_id: int) -> None:
        self.looks.append(look_of(any(self.struck_fonts[font : font + 1]), format_id, self.formats))

    def apply(self, found: Missed, row: int, column: int, style: int, is_number: bool) -> None:
        if style < len(self.looks) and (look := self.looks[style]):
            found.style((row, column), look if is_number else Look(look.is_struck))


def is_locked_xls(data: bytes) -> bool:
    """The record that says so is among the first, and all after it are scrambled."""
    stream, at = workbook_stream(data), 0
    for _ in range(3):
        kind, size = unpack_from("<HH", stream, at)
        if kind == _Xls.PASSWORD:
            return True
        at += 4 + size
    return False


def survey_xls(data: bytes) -> list[Missed]:
    """For each sheet, in the workbook's order."""
    stream, styles = workbook_stream(data), _Styles()
    starts: dict[int, Missed] = {}
    found = Missed()
    at = depth = 0
    while at + 4 <= len(stream):
        kind, size = unpack_from("<HH", stream, at)
        body = stream[at + 4 : at + 4 + size].ljust(16, b"\0")
        if kind in _XLS_CELLS:
            _xls_cell(kind, body, size, found, styles)
        elif kind == _Xls.SHEET_NAME:
            starts[int.from_bytes(body[:4], "little")] = Missed()
        elif kind == _Xls.START:  # a chart starts and ends within its sheet
            found, depth = found if depth else starts.get(at, Missed()), depth + 1
        elif kind == _Xls.END:
            depth -= 1
        elif kind == _Xls.ROW and body[12] & 0x20:
            found.hidden_rows.add(unpack_from("<H", body)[0])
        elif kind == _Xls.COLUMNS and body[8] & 1:
            found.hide_columns(*unpack_from("<HH", body))
        elif kind == _Xls.FILTERED:
            found.filters.append((0, MOST_ROWS))
        elif kind == _Xls.FONT:
            styles.struck_fonts.append(bool(body[2] & _STRUCK))
        elif kind == _Xls.FORMAT:
            code = body[5:size].decode("utf-16-le" if body[4] & 1 else "latin-1", "replace")
            styles.formats[unpack_from("<H", body)[0]] = code
        elif kind == _Xls.STYLE:
            font, format_id = unpack_from("<HH", body)
            styles.add(font - (font > 4), format_id)  # no font has the number 4
        at += 4 + size
    return list(starts.values())


def _xls_cell(kind: int, body: bytes, size: int, found: Missed, styles: _Styles) -> None:
    row, column = unpack_from("<HH", body)
    if column >= _XLS_COLUMNS:
        return
    for more in range((min(size, len(body)) - 6) // 6 if kind == _Xls.NUMBERS else 1):
        (style,) = unpack_from("<H", body, 4 + 6 * more)
        styles.apply(found, row, column + more, style, kind not in _XLS_TEXTS)
    if kind == _Xls.CONSTANT and body[7] == 1:
        found.errors[row, column] = _SHOWN.get(body[6], "#N/A")
    elif kind == _Xls.FORMULA and body[6] == 2 and body[12:14] == b"\xff\xff":
        found.errors[row, column] = _SHOWN.get(body[8], "#N/A")


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    """An xlsb record starts with its kind and its size, each seven bits to a byte."""
    at = 0
    while at < len(data):
        figures = []
        for _ in ("kind", "size"):
            figure = 0
            for shift in (0, 7, 14, 21):
                figure, at = figure | (data[at] & 0x7F) << shift, at + 1
                if data[at - 1] < 0x80:
                    break
            figures.append(figure)
        kind, size = figures
        if at + size > len(data):
            raise EOFError
        yield kind, data[at : at + size]
        at += size


def _wide_text(body: bytes, at: int) -> tuple[str, int]:
    """And where it ends."""
    end = at + 4 + 2 * max(unpack_from("<i", body, at)[0], 0)
    return body[at + 4 : end].decode("utf-16-le", "replace"), end


def _xlsb_styles(data: bytes) -> _Styles:
    styles = _Styles()
    for kind, body in _records(data):
        if kind == _Xlsb.FONT:
            styles.struck_fonts.append(bool(body[2] & _STRUCK))
        elif kind == _Xlsb.FORMAT:
            styles.formats[unpack_from("<H", body)[0]] = _wide_text(body, 2)[0]
        elif kind == _Xlsb.CELL_STYLES:  # the named styles come before these
            styles.looks.clear()
        elif kind == _Xlsb.STYLE:
            format_id, font = unpack_from("<HH", body, 2)
            styles.add(font, format_id)
    return styles


def survey_xlsb(package: Package, book: str, progress: Progress) -> Survey:
    links, parts = package.links(book), {}
    for kind, body in _records(package.read(book)):
        if kind == _Xlsb.SHEET_NAME:
            link, end = _wide_text(body, 8)
            parts[_wide_text(body, end)[0]] = links.get(link, ("", ""))[1]
    package.verify(but=set(parts.values()))
    styles = _xlsb_styles(package.read(package.beside(book, "styles")))
    sheets: Survey = defaultdict(Missed)
    cells = 0
    for done, (name, part) in enumerate(parts.items()):
        found, row, height, width = sheets[name], 0, 0, 0
        tables = b"".join(map(package.read, package.linked(part, "table")))
        filtered_from = 0
        for kind, body in _records(package.read(part) + tables):
            if _Xlsb.SHORT_NUMBER <= kind <= _Xlsb.FORMULA_ERROR:
                column, style = unpack_from("<II", body)
                height, width = max(height, row + 1), max(width, column + 1)
                styles.apply(found, row, column, style & 0xFFFFFF, kind in _XLSB_NUMBERS)
                if kind in (_Xlsb.ERROR, _Xlsb.FORMULA_ERROR):
                    found.errors[row, column] = _SHOWN.get(body[8], "#N/A")
            elif kind == _Xlsb.ROW:
                (row,) = unpack_from("<I", body)
                if body[11] & 0x10:
                    found.hidden_rows.add(row)
                if row % _ROWS_A_REPORT == 0:
                    progress(done, len(parts))
            elif kind == _Xlsb.COLUMNS and body[16] & 1:
                found.hide_columns(*unpack_from("<II", body))
            elif kind == _Xlsb.MERGED:
                top, bottom, left, right = unpack_from("<4I", body)
                found.merged.append(((top, left), (bottom, right)))
            elif kind == _Xlsb.FILTER:
                filtered_from = unpack_from("<I", body)[0] + 1
            elif kind == _Xlsb.FILTER_COLUMN:
                found.filters.append((filtered_from, MOST_ROWS))
        cells += height * width
        check_size(package.path, height, cells)
    return sheets
