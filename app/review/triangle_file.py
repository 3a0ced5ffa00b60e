"""Reads a loss triangle: origins down, ages across, and cumulative amounts."""

import re
from decimal import Decimal
from itertools import pairwise
from pathlib import Path

import pandas as pd
from msgspec import Struct

from app.review.sheet_cells import SheetCells
from app.sheets import read_sheets
from app.system.errors import FileError
from app.words.values import shown

MOST_AGES = 400
_AGE = re.compile(r"(?:(?:age|dev|lag|months?|year) ?)?(\d{1,4})(?:\.0+)? ?(?:m[a-z]*|y[a-z]*)?\.?")
_YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)")
_TOTAL = re.compile(r"(grand )?totals?\b|sum\b", re.I)
_RAGGED = "the triangle is ragged"


class Origin(Struct, frozen=True):
    row: int
    name: str
    amounts: list[Decimal]

    @property
    def year(self) -> int | None:
        found = _YEAR.search(self.name)
        return int(found[0]) if found else None


class Triangle(Struct, frozen=True):
    """`heading` is the row of the ages, and `left` the column of the origins."""

    heading: int
    left: int
    ages: list[int]
    origins: list[Origin]

    def frame(self) -> pd.DataFrame:
        rows = [
            [*each.amounts, *[None] * (len(self.ages) - len(each.amounts))] for each in self.origins
        ]
        names = [each.name for each in self.origins]
        return pd.DataFrame(rows, index=names, columns=self.ages, dtype=object)


def _heading(cells: SheetCells) -> tuple[int, int, list[int]]:
    """The first row with two ages is the heading. Titles may stand above it."""
    for row in cells.rows:
        filled = cells.filled(row)
        found = {at: _AGE.fullmatch(cells.text(row, at).lower()) for at in filled}
        if sum(map(bool, found.values())) < 2:
            continue
        corner = cells.text(row, filled[0])
        if _YEAR.search(corner) and re.fullmatch(r"(?:AY ?)?[\d/.-]+", corner):
            break  # already an origin and its amounts
        left = filled[0] - 1 if found[filled[0]] and filled[0] else filled[0]
        ages: list[int] = []
        for at in range(left + 1, filled[-1] + 1):
            age = found.get(at)
            if not age or (ages and int(age[1]) <= ages[-1]):
                wanted = "must be an age, such as 27, that is above the one before it"
                raise cells.error(
                    row, at, f"the heading {wanted}, not {shown(cells.text(row, at))}"
                )
            ages.append(int(age[1]))
        if len(ages) > MOST_AGES:
            raise cells.error(row, filled[-1], f"there are more than the limit of {MOST_AGES} ages")
        return row, left, ages
    cause = "has no row of ages, such as “Year, 15, 27, 39”, above its amounts"
    raise FileError(cells.path, cause, cells.name)


def _origin(cells: SheetCells, row: int, left: int, ages: list[int]) -> Origin:
    last = cells.filled(row)[-1]
    if last > left + len(ages):
        raise cells.error(row, last, f"{_RAGGED}: this amount has no age above it")
    name, amounts = cells.read(row, left, "the origin", str), []
    for at in range(left + 1, max(last, left + 1) + 1):
        if not cells.text(row, at):
            raise cells.error(row, at, f"{_RAGGED}: this amount is missing")
        amounts.append(cells.read(row, at, "the amount", cells.amount))
    return Origin(row, name, amounts)


def _check_shape(cells: SheetCells, triangle: Triangle) -> None:
    """Once the rows fall short of the last age, each is shorter than the one before."""
    left, ages, origins = triangle.left, triangle.ages, triangle.origins
    seen = {origins[0].name}
    for older, newer in pairwise(origins):
        if newer.name in seen:
            raise cells.error(newer.row, left, f"the origin {shown(newer.name)} is there twice")
        seen.add(newer.name)
        reach = len(older.amounts)
        if reach < len(ages) and len(newer.amounts) >= reach:
            cause = f"this amount is missing, or the row of {shown(newer.name)} is too long"
            raise cells.error(older.row, left + 1 + reach, f"{_RAGGED}: {cause}")
    if (reach := len(origins[0].amounts)) < len(ages):
        raise cells.error(origins[0].row, left + 1 + reach, f"{_RAGGED}: this amount is missing")
    for at, age in enumerate(ages[:-1]):
        if not any(each.amounts[at] for each in origins if len(each.amounts) > at + 1):
            cause = f"every amount at age {age} that has a later one is zero, so there is no ratio"
            raise cells.error(origins[0].row, left + 1 + at, cause)


def triangle_in(cells: SheetCells) -> Triangle:
    heading, left, ages = _heading(cells)
    rows = [row for row in cells.rows if row > heading and not _TOTAL.match(cells.text(row, left))]
    while rows and cells.filled(rows[-1])[-1] <= left:  # a note, or a year that has not begun
        rows.pop()
    if not rows:
        raise cells.error(heading + 1, left + 1, "there are no amounts under the ages")
    origins = [_origin(cells, row, left, ages) for row in rows]
    years = [each.year or 0 for each in origins]
    if all(years) and len(set(years)) == len(years):
        origins.sort(key=lambda each: each.year or 0)
    triangle = Triangle(heading, left, ages, origins)
    _check_shape(cells, triangle)
    return triangle


def read_triangle(path: Path) -> pd.DataFrame:
    """Of a workbook, the first sheet in sight that holds anything."""
    sheets = read_sheets(path)
    for sheet in sheets:
        cells = SheetCells(path, sheet, names_sheet=len(sheets) > 1)
        if cells.rows and not sheet.hidden:
            return triangle_in(cells).frame()
    raise FileError(path, "is empty")
