"""Reads a loss triangle: origins down, ages across, and cumulative amounts."""

import re
from decimal import Decimal
from itertools import accumulate, groupby, pairwise
from pathlib import Path
from statistics import mode
from typing import Literal, NoReturn

import pandas as pd
from msgspec import Struct

from app.review.sheet_cells import SheetCells
from app.review.triangle_long import NOT_KNOWN, YEAR, Long, long_layout
from app.review.triangle_wide import Wide, wide_layout
from app.sheets import read_sheets
from app.sheets.sheet import Place
from app.system.errors import FileError
from app.words.values import shown

Amounts = Literal["cumulative", "incremental"]
MOST_AGES = 400
_RAGGED = "the triangle is ragged"
_ZERO = re.compile(r"\$? ?0+(?:[.,]0+)?")
_NEGATIVE = re.compile(r"[-−](.+)|\((.+)\)")
_STEEP_FALL = Decimal("0.8")
_MONTHS = 12
_FEWEST_CARRIED = 3


class Origin(Struct, frozen=True):
    row: int
    name: str
    amounts: list[Decimal]

    @property
    def year(self) -> int | None:
        found = YEAR.search(self.name)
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


class _Line(Struct):
    """An origin's cells, one for each age as far as its last that is filled."""

    row: int
    name: str
    places: list[Place]

    def place(self, at: int, left: int) -> Place:
        """Where its amount at that age is, or would be."""
        row, column = self.places[-1] if self.places else (self.row, left)
        if at < len(self.places):
            return self.places[at]
        return (row, column) if row != self.row else (row, column + 1 + at - len(self.places))


def _is_by_year(wide: Wide) -> bool:
    return all(YEAR.fullmatch(str(age)) for age in wide.ages)


def _is_filler(cells: SheetCells, place: Place) -> bool:
    text = cells.text(*place)
    return not text or bool(_ZERO.fullmatch(text) or NOT_KNOWN.fullmatch(text))


def _first_column(cells: SheetCells, wide: Wide, row: int, name: str) -> int:
    """Under calendar years, an origin starts in its own."""
    year = YEAR.search(name)
    if not year or int(year[0]) not in wide.ages:
        cause = "calendar years run across, so the origin must be one of those years"
        raise cells.error(row, wide.left, f"{cause}, not {shown(name)}")
    first = wide.first + wide.ages.index(int(year[0]))
    for at in range(wide.first, first):
        if not _is_filler(cells, (row, at)):
            raise cells.error(row, at, f"this amount is in a year before {shown(name)}")
    return first


def _ages_of(cells: SheetCells, wide: Wide) -> list[int]:
    if not _is_by_year(wide):
        return wide.ages
    for at, (before, year) in enumerate(pairwise(wide.ages), start=wide.first + 1):
        if year != before + 1:
            raise cells.error(wide.heading, at, f"the year after {before} is missing")
    return [_MONTHS * at for at in range(1, len(wide.ages) + 1)]


def _wide_lines(cells: SheetCells, wide: Wide) -> list[_Line]:
    lines, end = [], wide.first + len(wide.ages)
    for row in wide.rows:
        filled = cells.filled(row)
        if end in filled and not cells.text(wide.heading, end):
            raise cells.error(row, end, f"{_RAGGED}: this amount has no age above it")
        last = max([wide.first, *(at for at in filled if at < end)])
        name = cells.read(row, wide.left, "the origin", str)
        first = _first_column(cells, wide, row, name) if _is_by_year(wide) else wide.first
        lines.append(_Line(row, name, [(row, at) for at in range(first, max(first, last) + 1)]))
    years = [found[0] for line in lines if (found := YEAR.search(line.name))]
    if len(set(years)) == len(lines):
        return [line for _, line in sorted(zip(years, lines, strict=True))]
    return lines


def _long_lines(cells: SheetCells, long: Long, ages: list[int]) -> list[_Line]:
    lines = []
    for name, group in groupby(long.entries, key=lambda entry: entry.origin):
        entries = list(group)
        while entries and not cells.text(entries[-1].row, long.amount_column):
            entries.pop()
        for age, entry in zip(ages, entries, strict=False):
            if entry.age != age:
                cause = f"{_RAGGED}: {shown(name)} has no row for age {age}"
                raise cells.error(entry.row, long.origin_column, cause)
        if entries:
            lines.append(
                _Line(entries[0].row, name, [(e.row, long.amount_column) for e in entries])
            )
    return lines


def _diagonal(reaches: list[int], ages: int) -> list[int]:
    """How many ages each origin is due to have, given how many it is seen to have."""
    steps = [older - newer for older, newer in pairwise(reaches) if 0 < newer < ages]
    step = max(mode([*reversed(steps), 1]), 1)  # ages to an origin: 4 for years by quarters
    diagonal = max((reach + at * step for at, reach in enumerate(reaches) if reach), default=ages)
    return [max(diagonal - at * step, 0) for at in range(len(reaches))]


def _drop_carried(cells: SheetCells, lines: list[_Line], ages: int) -> None:
    """A triangle may be squared off by repeating each origin's latest amount."""
    rows = [[cells.text(*place) for place in line.places] for line in lines]
    if not rows or any(len(row) != ages for row in rows):
        return
    reaches = [
        max((at + 1 for at in range(1, ages) if row[at] != row[at - 1]), default=1) for row in rows
    ]
    dues = _diagonal(reaches, ages)
    # Origins that have all stopped developing are level at one age, and not along a diagonal.
    is_stepped = dues[-1] == 1 or (len(rows) > 2 and reaches[-3] > reaches[-2] > reaches[-1])
    if is_stepped and sum(max(ages - due, 0) for due in dues) >= _FEWEST_CARRIED:
        for line, due in zip(lines, dues, strict=True):
            del line.places[due:]


def _drop_future(cells: SheetCells, lines: list[_Line], ages: int, amounts: Amounts | None) -> None:
    """Zeros, dashes and NA past the latest diagonal stand for what is not yet known."""
    reaches = [
        max((at for at, it in enumerate(line.places, 1) if not _is_filler(cells, it)), default=0)
        for line in lines
    ]
    dues = _diagonal(reaches, ages)
    is_padded = any(
        _ZERO.fullmatch(cells.text(*place))
        for line, due in zip(lines, dues, strict=True)
        for place in line.places[due:]
    )
    for line, reach, due in zip(lines, reaches, dues, strict=True):
        del line.places[max(due, not is_padded) :]
        if is_padded and 0 < reach < len(line.places) and amounts != "incremental":
            cause = "this amount is missing, as zeros stand for what is not yet known"
            raise cells.error(*line.places[reach], f"{_RAGGED}: {cause}")
    lines[:] = [line for line in lines if line.places]


def _origin(cells: SheetCells, line: _Line, is_incremental: bool) -> Origin:
    def increment(text: str) -> Decimal:
        if found := _NEGATIVE.fullmatch(text):
            return -cells.amount(found[1] or found[2])
        return cells.amount(text)

    amounts = []
    for place in line.places:
        if not cells.text(*place):
            raise cells.error(*place, f"{_RAGGED}: this amount is missing")
        amounts.append(
            cells.read(*place, "the amount", increment if is_incremental else cells.amount)
        )
    if is_incremental:
        amounts = list(accumulate(amounts))
        for place, total in zip(line.places, amounts, strict=True):
            if total < 0:
                raise cells.error(*place, "the amounts up to this one add up to less than zero")
    return Origin(line.row, line.name, amounts)


def _check_shape(cells: SheetCells, lines: list[_Line], triangle: Triangle) -> None:
    """Once the rows fall short of the last age, each is shorter than the one before."""
    left, ages, origins = triangle.left, triangle.ages, triangle.origins
    seen = {lines[0].name}
    for older, newer in pairwise(lines):
        if newer.name in seen:
            raise cells.error(newer.row, left, f"the origin {shown(newer.name)} is there twice")
        seen.add(newer.name)
        reach = len(older.places)
        if reach < len(ages) and len(newer.places) >= reach:
            cause = f"this amount is missing, or the row of {shown(newer.name)} is too long"
            raise cells.error(*older.place(reach, left), f"{_RAGGED}: {cause}")
    if (reach := len(lines[0].places)) < len(ages):
        raise cells.error(*lines[0].place(reach, left), f"{_RAGGED}: this amount is missing")
    for at, age in enumerate(ages[:-1]):
        if not any(each.amounts[at] for each in origins if len(each.amounts) > at + 1):
            cause = f"every amount at age {age} that has a later one is zero, so there is no ratio"
            raise cells.error(*lines[0].places[at], cause)


def _refuse_increments(cells: SheetCells, place: Place, sign: str) -> NoReturn:
    remedy = "give running totals, or tell fleetrate develop which they are with --amounts"
    raise cells.error(*place, f"the amounts seem to be incremental, as {sign}; {remedy}")


def _check_titles(cells: SheetCells, places: list[Place]) -> None:
    for place in places:
        text = cells.text(*place)
        if re.search(r"increment", text, re.I) and not re.search(r"\bcum", text, re.I):
            _refuse_increments(cells, place, "this cell says")


def _check_growth(cells: SheetCells, lines: list[_Line], origins: list[Origin]) -> None:
    steps = [
        (place, after < before * _STEEP_FALL)
        for line, origin in zip(lines, origins, strict=True)
        for place, (before, after) in zip(line.places[1:], pairwise(origin.amounts), strict=True)
    ]
    falls = [place for place, is_fall in steps if is_fall]
    if len(falls) > max(len(steps) // 4, 1):
        _refuse_increments(cells, falls[0], f"{len(falls)} of {len(steps)} fall by over a fifth")


def triangle_in(
    cells: SheetCells, column: str | None = None, amounts: Amounts | None = None
) -> Triangle:
    """`column` heads the amounts of a long layout. Without `amounts` they must look cumulative."""
    if long := long_layout(cells, column):
        heading, left, titles = (
            long.heading,
            long.origin_column,
            [(long.heading, long.amount_column)],
        )
        ages = sorted({entry.age for entry in long.entries})
        lines = _long_lines(cells, long, ages)
    else:
        wide = wide_layout(cells)
        heading, left, ages, titles = (
            wide.heading,
            wide.left,
            _ages_of(cells, wide),
            [(wide.heading, wide.left)],
        )
        lines = _wide_lines(cells, wide)
        if column:
            raise cells.error(heading, left, "the ages run across, so there is no --column to name")
    if len(ages) > MOST_AGES:
        raise cells.error(heading, left, f"there are more than the limit of {MOST_AGES} ages")
    if not amounts:
        above = [(row, at) for row in cells.rows if row < heading for at in cells.filled(row)]
        _check_titles(cells, above + titles)
    _drop_future(cells, lines, len(ages), amounts)
    if amounts != "incremental":
        _drop_carried(cells, lines, len(ages))
    cells.learn_points(pair for line in lines for pair in pairwise(line.places))
    if long and lines:
        ages = ages[: max(len(line.places) for line in lines)]
    if not lines or len(ages) < 2:
        raise cells.error(heading + 1, left, "there are no amounts at two ages")
    origins = [_origin(cells, line, amounts == "incremental") for line in lines]
    triangle = Triangle(heading, left, ages, origins)
    _check_shape(cells, lines, triangle)
    if not amounts:
        _check_growth(cells, lines, origins)
    return triangle


def read_triangle(
    path: Path, column: str | None = None, amounts: Amounts | None = None
) -> pd.DataFrame:
    """Of a workbook, the first sheet in sight that holds anything."""
    sheets = read_sheets(path)
    for sheet in sheets:
        cells = SheetCells(path, sheet, names_sheet=len(sheets) > 1)
        if cells.rows and not sheet.hidden:
            if sheet.cautions:
                raise FileError(path, f"cannot be read for certain. {sheet.cautions[0]}")
            return triangle_in(cells, column, amounts).frame()
    raise FileError(path, "is empty")
