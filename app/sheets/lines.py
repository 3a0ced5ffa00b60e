"""Text that is laid out in columns, as on a PDF's page, and the columns that it lies in."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise

from msgspec import Struct

# A left and a right edge.
Extent = tuple[float, float]
TYPED_RULE = re.compile(r"(?=.*[-=_]{3})[-=_+\s]+")
_FIGURE = re.compile(r"[-#$(\s]*\d[\d,./\s-]*[)%*]?")


class Word(Struct):
    text: str
    left: float
    right: float
    is_struck: bool = False


class Piece(Struct):
    """Words with no more than a space between them or, in a ruled table, those of one cell."""

    words: list[Word]
    left: float
    right: float

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)


class Line(Struct):
    """`middle` is measured down the page. Lines with no rule between them share a `band`."""

    pieces: list[Piece]
    middle: float
    height: float
    page: int = 0
    band: int = 0
    is_ruled: bool = False
    shares_cell: bool = False  # with the row above, as the rule between them stops short

    @property
    def text(self) -> str:
        return " ".join(piece.text for piece in self.pieces)

    @property
    def has_figure(self) -> bool:
        return any(is_figure(p.text) or re.search(r"\d{4}", p.text) for p in self.pieces)


def is_figure(text: str) -> bool:
    return bool(_FIGURE.fullmatch(text))


def _joined(extents: list[Extent]) -> list[Extent]:
    joined: list[Extent] = []
    for left, right in sorted(extents):
        if joined and left < joined[-1][1]:
            joined[-1] = joined[-1][0], max(right, joined[-1][1])
        else:
            joined.append((left, right))
    return joined


def _extents(lines: Sequence[Line]) -> list[Extent]:
    return [(piece.left, piece.right) for line in lines for piece in line.pieces]


def _within(extent: Extent, extents: list[Extent]) -> list[Extent]:
    return [each for each in extents if each[0] < extent[1] and extent[0] < each[1]]


def columns_of(headings: Sequence[Line], body: Sequence[Line]) -> list[Extent]:
    """Titles and totals cross the gaps between columns, so only the fuller lines count."""
    most = max(len(line.pieces) for line in (*headings, *body))
    full = [line for line in body if len(line.pieces) * 2 >= most and len(line.pieces) > 1]
    fullest = sorted(headings, key=lambda line: len(line.pieces))[-1:]
    named = _extents(fullest)
    named += [each for each in _joined(_extents(headings)) if not _within(each, named)]
    filled = _extents(full)
    columns = [
        part
        for extent in _joined(named + filled)
        for part in _parted(extent, sorted(_within(extent, named)), filled)
    ]
    if not any(line.is_ruled for line in full):
        columns = [part for extent in columns for part in _at_spaces(extent, fullest, full)]
        columns = _gathered(_paired(columns, named, filled), named, full)
    return columns


def _parted(extent: Extent, named: list[Extent], filled: list[Extent]) -> list[Extent]:
    """A long cell may run into the next column, but two headings are two columns."""
    cuts = [extent[0]]
    inside = _within(extent, filled) if len(named) > 1 else []
    for (_, start), (end, _) in pairwise(named):
        places = sorted({end, *(left for left, _ in inside if start <= left <= end)})[:50]
        cuts.append(min(places, key=lambda x: sum(left < x < right for left, right in inside)))
    return list(pairwise([*cuts, extent[1]]))


def _at_spaces(extent: Extent, headings: Sequence[Line], body: Sequence[Line]) -> list[Extent]:
    """A single space parts two columns where it is at one place in the heading and every row.

    One side must hold figures, as "Body type" lines up with "Box truck" by chance.
    """

    def words(lines: Sequence[Line], left: float, right: float) -> list[Word]:
        pieces = (piece for line in lines for piece in line.pieces)
        return [word for piece in pieces for word in piece.words if left <= word.left < right]

    if len(words(headings, *extent)) < 2:
        return [extent]
    parts = _joined([(word.left, word.right) for word in words([*headings, *body], *extent)])
    found = parts[:1]
    for part in parts[1:]:
        sides = [words(body, *side) for side in (found[-1], part)]
        is_column = all(words(headings, *side) for side in (found[-1], part)) and all(
            len(side) * 2 > len(body) for side in sides
        )
        if is_column and any(all(re.search(r"\d", word.text) for word in side) for side in sides):
            found.append(part)
        else:
            found[-1] = found[-1][0], part[1]
    return found or [extent]


def _paired(columns: list[Extent], named: list[Extent], filled: list[Extent]) -> list[Extent]:
    """A heading on the left of a wide column misses the figures on its right."""
    found: list[Extent] = []
    waiting = (True, True)
    for column in columns:
        has = bool(_within(column, named)), bool(_within(column, filled))
        if has[0] != has[1] and waiting == has[::-1]:
            found[-1], waiting = (found[-1][0], column[1]), (True, True)
        else:
            found.append(column)
            waiting = has
    return found


def _gathered(columns: list[Extent], named: list[Extent], body: Sequence[Line]) -> list[Extent]:
    """Figures that stray from under their heading leave its column blank in their rows."""

    def rows_in(extent: Extent) -> set[int]:
        return {at for at, line in enumerate(body) if _within(extent, _extents([line]))}

    found = columns[:1]
    for column in columns[1:]:
        is_stray = bool(_within(column, named)) != bool(_within(found[-1], named))
        if is_stray and rows_in(column).isdisjoint(rows_in(found[-1])):
            found[-1] = found[-1][0], column[1]
        else:
            found.append(column)
    return found


def cells_of(line: Line, columns: list[Extent]) -> list[list[Word]]:
    """A line of one piece, such as a title, stays whole."""
    cuts = [(before[1] + after[0]) / 2 for before, after in pairwise(columns)]
    cells: list[list[Word]] = [[] for _ in columns]
    for piece in line.pieces:
        first = bisect_right(cuts, piece.left + min(line.height, piece.right - piece.left) / 2)
        if line.is_ruled or (len(line.pieces) == 1 and not _fits(piece, columns)):
            cells[first] += piece.words
            continue
        taken = {bisect_right(cuts, other.left) for other in line.pieces if other.left > piece.left}
        for word in piece.words:
            at = bisect_right(cuts, (word.left + word.right) / 2)
            cells[first if at in taken else at].append(word)
    return cells


def _fits(piece: Piece, columns: list[Extent]) -> bool:
    """Whether its words stand in the columns, as those of a row of single spaces do."""
    return all(
        any(left <= word.left and word.right <= right for left, right in columns)
        for word in piece.words
    )
