"""Joins the lines of wrapped cells into rows."""

import re
from collections import Counter
from itertools import pairwise
from math import inf
from statistics import median

from msgspec import Struct

from app.sheets.lines import Extent, Line, Word, is_figure

_CODE = re.compile(r"[^\s\d]*\d\S*")
_CLOSER = 0.93  # than two rows are, for two lines of one cell
_FARTHEST = 1.7  # lines' heights between two lines of one cell


class Row(Struct):
    """`is_unsure` where only the length of its text suggests that a cell was wrapped."""

    line: Line
    cells: list[list[Word]]
    columns: list[Extent]
    is_unsure: bool = False

    @property
    def texts(self) -> list[str]:
        return [" ".join(word.text for word in cell) for cell in self.cells]


def _mains(rows: list[Row]) -> list[bool]:
    """Whether each line has a row of its own. Figures do not wrap, so theirs is the main line."""
    texts = [row.texts for row in rows]
    counts = [sum(map(bool, line)) for line in texts]
    most = max(counts)
    full = [line for line, count in zip(texts, counts, strict=True) if count >= most * 0.8]
    figured = [
        at
        for at, column in enumerate(zip(*full, strict=False))
        if sum(map(is_figure, column)) >= len(full) * 0.8
    ]

    is_numbered = sum(bool(_CODE.fullmatch(line[0])) for line in full) >= len(full) * 0.8

    def is_main(line: list[str], count: int) -> bool:
        if is_numbered and _CODE.fullmatch(line[0]):
            return True
        figures = [at for at in figured if at < len(line) and is_figure(line[at])]
        if figured:
            return count >= most * 0.8 or len(figures) > 1 or figures == figured[:1]
        return count * 2 > most

    return list(map(is_main, texts, counts))


def _gap(upper: Row, lower: Row) -> float:
    same = (upper.line.page, upper.line.band) == (lower.line.page, lower.line.band)
    return lower.line.middle - upper.line.middle if same else inf


def _would_not_fit(upper: Row, lower: Row) -> bool:
    """Whether each cell of the two lines could be one that was too long for its column."""
    pairs = list(zip(upper.cells, lower.cells, upper.columns, strict=True))
    shared = [(above, below, extent) for above, below, extent in pairs if above and below]
    fewest = min(sum(map(bool, upper.cells)), sum(map(bool, lower.cells)))
    return len(shared) == fewest and all(
        not is_figure(" ".join(word.text for word in above))
        and max(above[-1].right, below[-1].right) <= right + upper.line.height
        and above[-1].right - above[0].left + below[0].right - below[0].left + upper.line.height / 4
        > right - left
        for above, below, (left, right) in shared
    )


def unwrapped(rows: list[Row]) -> list[Row]:
    if len(rows) < 2:
        return rows
    mains = _mains(rows)
    gaps = [_gap(*pair) for pair in pairwise(rows)]
    bands = [(row.line.page, row.line.band) for row in rows]
    mains_in = Counter(band for band, is_main in zip(bands, mains, strict=True) if is_main)
    has_row_rules = len(mains_in) >= max(sum(mains) * 0.8, 2) or rows[0].line.is_ruled
    pitch = _pitch(gaps, mains)
    groups = [[at] for at in range(len(rows))]
    owner = list(range(len(rows)))
    unsure = set()
    # The closest lines first. Between equals, the side that the table's cells are aligned to.
    is_bottom_aligned = not mains[0] and sum(map(bool, rows[0].cells[1:])) > 0 and mains[-1]
    order = sorted(
        range(len(gaps)), key=lambda at: (round(gaps[at] * 2, 0), -at if is_bottom_aligned else at)
    )
    for at in order:
        upper, lower, gap = groups[owner[at]], groups[owner[at + 1]], gaps[at]
        has_main = [any(mains[each] for each in group) for group in (upper, lower)]
        if gap == inf or all(has_main):
            continue
        is_near = gap <= rows[at].line.height * _FARTHEST
        is_boxed = has_row_rules and mains_in[bands[at]] <= 1 and rows[at].line.band > 0
        is_sure = (is_boxed and (is_near or rows[at].line.is_ruled)) or (
            is_near and gap < pitch * _CLOSER
        )
        if not is_sure:
            rest = rows[at] if has_main[1] else rows[at + 1]
            is_heading = not any(rest.cells[1:]) or (has_main[1] and not is_bottom_aligned)
            if not is_near or is_heading or not _would_not_fit(rows[at], rows[at + 1]):
                continue
            unsure.add(owner[at])
        unsure |= {owner[at]} if owner[at + 1] in unsure else set()
        upper += lower
        for each in lower:
            owner[each] = owner[at]
    return [
        merged([rows[each] for each in groups[at]], at in unsure)
        for at in range(len(rows))
        if owner[at] == at
    ]


def across_pages(rows: list[Row]) -> list[Row]:
    """A page may end in the middle of a row."""
    whole = rows[:1]
    for before, row in pairwise(rows):
        is_rest = before.line.page < row.line.page and len(before.cells) == len(row.cells)
        pairs = zip(before.texts, row.texts, strict=True) if is_rest and not row.cells[0] else ()
        filled = [(above, below) for above, below in pairs if below]
        is_heading = len(filled) == 1 and not re.search(r"\d", filled[0][1])
        is_short = 0 < len(filled) * 2 <= sum(map(bool, before.cells))
        if is_short and not is_heading and all(a and not is_figure(a) for a, _ in filled):
            whole[-1] = merged([whole[-1], row], is_unsure=True)
        else:
            whole.append(row)
    return whole


def _pitch(gaps: list[float], mains: list[bool]) -> float:
    """From the last line of one row to the first of the next."""
    places = [at for at, is_main in enumerate(mains) if is_main]
    widest = [max(gaps[first:last]) for first, last in pairwise(places)]
    return median([gap for gap in widest if gap < inf] or [0])


def merged(rows: list[Row], is_unsure: bool = False) -> Row:
    cells: list[list[Word]] = [[] for _ in rows[0].cells]
    for row in rows:
        for cell, more in zip(cells, row.cells, strict=True):
            if cell and more and len(cell[-1].text) > 1 and cell[-1].text.endswith(("-", "/")):
                last = cell.pop()
                more = [
                    Word(last.text + more[0].text, last.left, last.right, last.is_struck),
                    *more[1:],
                ]
            cell += more
    return Row(rows[0].line, cells, rows[0].columns, is_unsure)
