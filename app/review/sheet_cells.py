"""Reads figures from a user's sheet. Every error names the file, the sheet and the cell."""

import re
from collections.abc import Callable, Iterable
from decimal import Decimal
from pathlib import Path
from typing import TypeVar

from app.schedule.cells import number, unwrapped
from app.sheets import Sheet, column_name
from app.sheets.sheet import Place
from app.system.errors import FileError
from app.words.values import BadValueError, shown

T = TypeVar("T")
MOST_FIGURE = 10**13
MOST_ROWS = 2_000
_THREE_PLACES = re.compile(r"\$? ?\d{1,3}\.\d{3}")
_EUROPEAN = re.compile(r"\$? ?(\d{1,3}(\.\d{3}){2,}|[\d.]+,\d\d?)")


class SheetCells:
    """Rows and columns count from 0. `rows` are the numbers of those that hold anything."""

    def __init__(self, path: Path, sheet: Sheet, names_sheet: bool = True) -> None:
        self.path, self._sheet = path, sheet
        self.name = f"sheet {shown(sheet.name)}" if names_sheet else ""
        self.rows = [at for at, row in enumerate(sheet.rows) if any(map(str.strip, row))]
        if len(self.rows) > MOST_ROWS:
            raise FileError(path, f"has more than the limit of {MOST_ROWS:,} rows", self.name)
        cells = (cell.strip() for at in self.rows for cell in sheet.rows[at])
        self._has_decimal_commas = any(map(_EUROPEAN.fullmatch, cells))

    def text(self, row: int, column: int) -> str:
        cells = self._sheet.rows[row]
        return unwrapped(cells[column]).strip() if column < len(cells) else ""

    def filled(self, row: int) -> list[int]:
        return [at for at, text in enumerate(self._sheet.rows[row]) if text and self.text(row, at)]

    def error(self, row: int, column: int, cause: str) -> FileError:
        cell = f"cell {column_name(column)}{row + 1}"
        return FileError(self.path, cause, f"{self.name}, {cell}" if self.name else cell)

    def read(self, row: int, column: int, what: str, reader: Callable[[str], T]) -> T:
        text = self.text(row, column)
        try:
            if not text:
                raise BadValueError("is missing")
            return reader(text)
        except BadValueError as error:
            raise self.error(row, column, f"{what} {error}") from error

    def learn_points(self, neighbours: Iterable[tuple[Place, Place]]) -> None:
        """Next to 900, 1.500 has its point between thousands."""
        for pair in neighbours:
            pointed, whole = sorted((self.text(*p).lstrip("$ ") for p in pair), key=str.isdecimal)
            if re.fullmatch(r"[1-9]\d\d", whole) and re.fullmatch(r"[1-9]\.\d{3}", pointed):
                self._has_decimal_commas = True

    def amount(self, text: str) -> Decimal:
        """1.234 is a decimal, unless the sheet elsewhere puts points between thousands."""
        if _THREE_PLACES.fullmatch(text) and not self._has_decimal_commas:
            return Decimal(text.lstrip("$ "))
        value = number(text, "12,500")
        if value > MOST_FIGURE:
            raise BadValueError(f"must be at most {MOST_FIGURE:,}, not {shown(text)}")
        return value

    def above_zero(self, text: str) -> Decimal:
        value = self.amount(text)
        if not value:
            raise BadValueError("must be above zero")
        return value

    def count(self, text: str) -> Decimal:
        value = self.amount(text)
        if value != int(value):
            raise BadValueError(f"must be a whole number, not {shown(text)}")
        return Decimal(int(value))

    def dollars(self, text: str) -> Decimal:
        self.above_zero(text)
        return self.count(text)
