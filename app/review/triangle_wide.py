"""Finds a triangle that has its origins down and its ages across, among what else a sheet holds."""

import re

from msgspec import Struct

from app.review.sheet_cells import SheetCells
from app.review.triangle_long import AGE, NOT_KNOWN, TOTAL, YEAR
from app.system.errors import FileError
from app.words.values import shown

_LINK = re.compile(r"\d+ ?(?:[-–:/]|to) ?(?:\d+|ult\w*)\b.*", re.I)
_WORKING = re.compile(r"\b(?:averages?|avg|ratios?|factors?|selected|[lc]dfs?|age.to.age)\b", re.I)


class Wide(Struct, frozen=True):
    """`left` is the column of the origins, and `first` that of the first age."""

    heading: int
    left: int
    first: int
    ages: list[int]
    rows: list[int]


def wide_layout(cells: SheetCells) -> Wide:
    """The first row with two ages is the heading. Titles may stand above it."""
    for row in cells.rows:
        filled = cells.filled(row)
        aged = [at for at in filled if AGE.fullmatch(cells.text(row, at).lower())]
        if len(aged) < 2:
            continue
        corner = cells.text(row, filled[0])
        if YEAR.search(corner) and re.fullmatch(r"(?:AY ?)?[\d/.-]+", corner):
            break  # already an origin and its amounts
        first = aged[0] or aged[1]
        for at in filled[1:]:  # an age that is misspelt is no column to pass over
            if at < first and re.match(r"\d", cells.text(row, at)):
                first = at
        left, ages = _origin_column(cells, row, first), _ages(cells, row, first)
        rows = _origin_rows(cells, row, left, range(first, first + len(ages)))
        return Wide(row, left, first, ages, rows)
    cause = "has no row of ages, such as “Year, 15, 27, 39”, above its amounts"
    raise FileError(cells.path, f"{cause}, and no columns headed Origin and Age", cells.name)


def _origin_column(cells: SheetCells, heading: int, first: int) -> int:
    """Other columns, such as the premium, may stand before the ages."""
    below = [row for row in cells.rows if row > heading][:2]
    for at in range(first):
        if len({cells.text(row, at) for row in below if YEAR.search(cells.text(row, at))}) > 1:
            return at
    return min(cells.filled(heading)[0], first - 1)


def _ages(cells: SheetCells, row: int, first: int) -> list[int]:
    ages: list[int] = []
    last = cells.filled(row)[-1]
    for at in range(first, last + 1):
        text = cells.text(row, at)
        age = AGE.fullmatch(text.lower())
        if age and (not ages or int(age[1]) > ages[-1]):
            ages.append(int(age[1]))
            continue
        later = (AGE.fullmatch(cells.text(row, on).lower()) for on in range(at + 1, last + 1))
        goes_on = not ages or int(next(filter(None, later), (0, 0))[1]) > ages[-1]
        if goes_on or (re.match(r"\d", text) and not _LINK.fullmatch(text)):
            wanted = "must be an age, such as 27, that is above the one before it"
            raise cells.error(row, at, f"the heading {wanted}, not {shown(text)}")
        break
    return ages


def _origin_rows(cells: SheetCells, heading: int, left: int, columns: range) -> list[int]:
    """They end where a block of ratios, or another triangle, starts."""
    rows: list[int] = []

    def texts(row: int) -> list[str]:
        return [cells.text(row, at) for at in columns]

    def has_amounts(row: int) -> bool:
        return any(text and not NOT_KNOWN.fullmatch(text) for text in texts(row))

    for row in (row for row in cells.rows if row > heading):
        name = cells.text(row, left)
        if rows and (
            texts(row) == texts(heading)
            or any(map(_LINK.fullmatch, texts(row)))
            or any(map(_WORKING.search, (name, *texts(row))))
            or (
                name in (cells.text(rows[0], left), cells.text(heading, left) or None)
                and (rows[-1] < row - 1 or not has_amounts(rows[-1]))
            )
        ):
            break
        if not TOTAL.match(name):
            rows.append(row)
    while rows and not has_amounts(rows[-1]):  # a note, or a year that has not begun
        rows.pop()
    if not rows:
        raise cells.error(heading + 1, columns[0], "there are no amounts under the ages")
    return rows
