"""Finds the tables in lines of text, and joins each one's pages."""

import re
from itertools import groupby
from pathlib import Path

from msgspec import Struct
from msgspec.structs import replace

from app.sheets.lines import Extent, Line, cells_of, columns_of
from app.sheets.missed import Missed
from app.sheets.sheet import Sheet
from app.sheets.wrapping import Row, across_pages, merged, unwrapped
from app.system.errors import FileError
from app.words.values import shown
from engine.lines.notices import named_few
from engine.progress import Progress, tracked, unwatched

MOST_PIECES = 256  # in a line
_MOST_HEADING_LINES = 4
_NEXT_LINE = 1.6  # lines' heights, within a cell
_APART = 2.6  # lines' heights, between two tables
_BESIDE = "Columns that were printed on later pages were joined to their rows: check a row."
_TWO_FIGURES = re.compile(r"\$?\d[\d,.]* (?!\d{3}\b(?!,))\$?\d[\d,.]*")
_CONTINUED = re.compile(r"\(?\bcont(inued|'?d)?\b\.?\)?", re.I)


class _Stretch(Struct):
    """The lines from one heading to the next."""

    titles: list[Line]
    headings: list[Line]
    body: list[Line]


class Table(Struct):
    titles: list[Line]
    heading: Row | None
    rows: list[Row]
    cautions: list[str] = []

    @property
    def names(self) -> list[str]:
        return self.heading.texts if self.heading else []

    @property
    def all_rows(self) -> list[Row]:
        titles = [Row(line, [piece.words for piece in line.pieces], []) for line in self.titles]
        return [*titles, *([self.heading] if self.heading else []), *self.rows]

    def sheet(self, name: str, keeps_places: bool = False) -> Sheet:
        """With `keeps_places`, each line's `middle` is its row."""
        rows: list[list[str]] = []
        marks, unsure = Missed(), []
        for row in self.all_rows:
            rows += [[""] for _ in range(int(row.line.middle) - len(rows) if keeps_places else 0)]
            for column, cell in enumerate(row.cells):
                marks.strike((len(rows), column), {word.is_struck for word in cell})
            rows.append(row.texts)
            unsure += [str(len(rows))] if row.is_unsure else []
        cautions = list(self.cautions)
        if unsure:
            cautions.append(
                f"Short lines were taken for the rest of wrapped cells, in row"
                f"{'s' * (len(unsure) > 1)} {named_few(unsure)}: check them."
            )
        return replace(marks.sheet(name, rows), cautions=tuple(cautions))


def tables_in(lines: list[Line], source: Path | str, progress: Progress = unwatched) -> list[Table]:
    if any(len(line.pieces) > MOST_PIECES for line in lines):
        raise FileError(source, f"has more than the limit of {MOST_PIECES} columns")
    tables: list[Table] = []
    for stretch in tracked(_stretches(lines), progress):
        table = _table(stretch)
        if tables and table.names and tables[-1].names == table.names:
            tables[-1].rows += _as_rows(table.titles, table) + table.rows
        else:
            tables.append(table)
    whole: list[Table] = []
    for table in tables:
        table.rows = across_pages(table.rows)
        table.cautions += _misfits(table)
        if not (whole and _join_beside(whole[-1], table)):
            whole.append(table)
    _report_spills(whole, lines)
    return whole


def _report_spills(tables: list[Table], lines: list[Line]) -> None:
    """Last columns, printed on later pages, that are too sparse to be joined to their rows.

    A spreadsheet leaves out a page that would be blank, so no cell's row can be told.
    """
    pages = {page: list(own) for page, own in groupby(lines, key=lambda line: line.page)}
    for table in tables:
        if not (table.heading and table.rows) or _BESIDE in table.cautions:
            continue
        heading = table.heading.line
        for page, own in pages.items():
            widest, top = max(len(line.pieces) for line in own), own[0]
            is_level = abs(top.middle - heading.middle) < heading.height
            is_narrow = widest * 2 <= len(table.names) and len(top.pieces) == widest
            if page <= heading.page or not (is_level and is_narrow) or top.has_figure:
                continue
            if _is_same(top, [heading]) or len(top.text.split()) > 3 * widest:
                continue
            table.cautions.append(
                f"{shown(top.text)}, from page {page}, seems to be printed apart from the rows "
                "that it belongs to, and was not read. Check it, or ask for the spreadsheet."
            )
            lone = {
                at
                for at, rest in pages.items()
                if at >= page and all(len(line.pieces) == 1 for line in rest)
            }
            table.rows = [row for row in table.rows if row.line.page not in lone]
            break


def _misfits(table: Table) -> list[str]:
    """Text under no heading, or two figures in a cell, show that the columns were misjudged."""
    names = table.names
    if any(row.line.shares_cell for row in table.rows):
        return [
            "Some cells span several rows, and were read in only one of them: check the others."
        ]
    for row in table.rows if names else ():
        if not row.line.is_ruled and len(row.line.pieces) > 2:
            for name, text in zip(names, row.texts, strict=True):
                if (text and not name) or _TWO_FIGURES.fullmatch(text):
                    place = f"as at {shown(text)}: check the columns"
                    return [f"The text does not line up with its headings, {place}."]
    return []


def _as_rows(titles: list[Line], table: Table) -> list[Row]:
    columns = table.heading.columns if table.heading else []
    words = ([word for piece in line.pieces for word in piece.words] for line in titles)
    return [
        Row(line, [its, *([] for _ in columns[1:])], columns)
        for line, its in zip(titles, words, strict=True)
    ]


def _is_close(upper: Line, lower: Line, heights: float) -> bool:
    return upper.page == lower.page and lower.middle - upper.middle <= lower.height * heights


def _starts_table(at: int, lines: list[Line], current: _Stretch | None) -> bool:
    line = lines[at]
    count = len(line.pieces)
    if count < 2 or line.has_figure or sum(p.text.endswith(":") for p in line.pieces) * 2 >= count:
        return False
    below = lines[at + 1 : at + 2 + _MOST_HEADING_LINES]
    if count * 2 < max((len(each.pieces) for each in below[:2]), default=0):
        return False
    if not current or not current.headings or _is_same(line, current.headings):
        return True
    if count > max(len(each.pieces) for each in current.headings + current.body[-20:]) + 1:
        return True
    # A row of words, or the second line of wrapped cells, lies close under its neighbour.
    before = lines[at - 1]
    if not any(each.has_figure for each in below):
        return False
    if len(below[0].pieces) <= count + (count > 3) and below[0].has_figure:
        pitch = (below[0].middle - line.middle) / line.height
        if pitch > 0 and not _is_close(before, line, pitch * 1.35):
            return True
    is_apart = not _is_close(before, line, _APART) or len(before.pieces) == 1
    return is_apart and not _lines_up(line, current)


def _lines_up(line: Line, current: _Stretch) -> bool:
    """Whether it leaves the first column blank and is short, as the rest of a wrapped row is."""
    heading = max(current.headings, key=lambda each: len(each.pieces))
    is_short = len(line.pieces) * 3 < len(heading.pieces) * 2
    return is_short and line.pieces[0].left > heading.pieces[0].right


def _is_same(line: Line, headings: list[Line]) -> bool:
    return any(_CONTINUED.sub("", line.text).strip() == each.text for each in headings)


def _is_more_heading(heading: Line, other: Line, beyond: list[Line], table: Line) -> bool:
    """Whether `other`, between `heading` and any line `beyond`, is another line of the heading."""
    upper, lower = sorted((heading, other), key=lambda line: line.middle)
    if other.has_figure or heading.band != other.band or not _is_close(upper, lower, _NEXT_LINE):
        return False
    gap = (lower.middle - upper.middle) * 0.95
    if any(abs(line.middle - other.middle) < gap and line.band == other.band for line in beyond):
        return False
    if len(other.pieces) > 1:
        return not re.search(r"[1-9]|:", other.text)
    if heading.is_ruled and other.is_ruled and heading.band:
        return True
    (piece,) = other.pieces
    spanned = [p for p in table.pieces if p.left < piece.right and piece.left < p.right]
    return len(spanned) <= 1 and piece.left > table.pieces[0].right and len(piece.words) < 3


def _stretches(lines: list[Line]) -> list[_Stretch]:
    stretches = [_Stretch([], [], [])]
    has_figures = any(line.has_figure and len(line.pieces) > 1 for line in lines)
    at = 0
    while at < len(lines):
        current, line = stretches[-1], lines[at]
        at += 1
        if not _starts_table(at - 1, lines, current):
            current.body.append(line)
            continue
        headings = [line]
        while (
            has_figures
            and at < len(lines)
            and len(headings) < _MOST_HEADING_LINES
            and _is_more_heading(headings[-1], lines[at], lines[at + 1 : at + 2], line)
        ):
            headings.append(lines[at])
            at += 1
        while current.body and _is_more_heading(
            headings[0], current.body[-1], current.body[-2:-1], line
        ):
            headings.insert(0, current.body.pop())
        stretches.append(_Stretch(_take_titles(current, headings[0]), headings, []))
    return [each for each in stretches if each.headings or each.body]


def _take_titles(before: _Stretch, heading: Line) -> list[Line]:
    """The lines above a heading that are no rows of the table before it."""
    if not before.headings and sum(len(line.pieces) > 3 for line in before.body) < 2:
        titles, before.body = before.body, []
        return titles
    whole = before.headings + before.body
    if all(len(line.pieces) <= 3 and not line.has_figure for line in whole):  # labels and names
        titles, before.headings, before.body = before.titles + whole, [], []
        return titles
    titles = []
    while before.body and len(before.body[-1].pieces) == 1:
        line, above = before.body[-1], (before.headings + before.body)[-2:][0]
        is_its_own = (
            _is_close(above, line, _NEXT_LINE) and line.pieces[0].left > above.pieces[0].right
        )
        if line.page != heading.page or is_its_own or (line.is_ruled and above.band == line.band):
            break
        titles.insert(0, before.body.pop())
    return titles


def _table(stretch: _Stretch) -> Table:
    columns = columns_of(stretch.headings, stretch.body) or [(0.0, 0.0)]
    pages = [list(lines) for _, lines in groupby(stretch.body, key=lambda line: line.page)]
    layouts: list[list[Extent]] = [columns] * len(pages)
    if len(pages) > 1:  # some programs fit the columns to each page
        own = [columns_of([] if at else stretch.headings, page) for at, page in enumerate(pages)]
        if own[0] and all(len(each) == len(own[0]) for each in own):
            columns, layouts = own[0], own
    rows = [
        Row(line, cells_of(line, layout), layout)
        for page, layout in zip(pages, layouts, strict=True)
        for line in page
    ]
    headings = [Row(line, cells_of(line, columns), columns) for line in stretch.headings]
    return Table(stretch.titles, merged(headings) if headings else None, unwrapped(rows))


def _join_beside(left: Table, right: Table) -> bool:
    """A spreadsheet that is too wide for its paper prints its last columns on later pages."""
    if not (left.heading and right.heading and left.rows) or len(left.rows) != len(right.rows):
        return False
    pairs = list(zip([left.heading, *left.rows], [right.heading, *right.rows], strict=True))
    if any(
        one.line.page >= other.line.page
        or abs(one.line.middle - other.line.middle) > one.line.height
        for one, other in pairs
    ):
        return False
    repeated = sum(bool(name) and name in left.names for name in right.names)
    if any(one.texts[:repeated] != other.texts[:repeated] for one, other in pairs):
        return False
    for one, other in pairs:
        one.cells += other.cells[repeated:]
        one.is_unsure |= other.is_unsure
    left.cautions = list(dict.fromkeys([*left.cautions, *right.cautions, _BESIDE]))
    return True
