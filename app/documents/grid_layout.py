"""Sets a grid as strips: its heading, which each page repeats, and its rows."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby, zip_longest
from math import ceil

from msgspec.structs import replace

from app.documents.blocks import Cell, Grid, Row
from app.documents.page import MARGIN, Mark, Run, Shade, Strip
from app.documents.type_setting import Face, Ruler

BODY, BOLD = Face(8), Face(8, bold=True)
_PAD_X, _PAD_Y = 3.5, 1.9
_NARROWEST_TEXT = 95  # a longer word is broken, so that one cannot crowd out the figures
_MOST_LINES = 30  # a taller row goes on in another, so that it can cross a page
_ROW_SHADES = {"group": "band", "strong": "stripe"}
_FACES = {"body": BODY, "detail": Face(7), "write_in": Face(7)}
_ROOM_TO_SIGN = 24


class GridLayout:
    def __init__(self, grid: Grid, ruler: Ruler, room: float) -> None:
        self.grid, self._ruler, self._room = grid, ruler, room
        self._is_form = bool(grid.rows) and grid.rows[-1].kind == "write_in"
        self._sizes = [
            ruler.widths([cell.marked for cell in row.cells], _FACES.get(row.kind, BOLD))
            for row in grid.rows
        ]
        self._least, self._most = self._bounds()
        self._widths = self._shared_out()
        self._edges = list(accumulate(self._widths, initial=float(MARGIN)))

    def parts(self) -> list["GridLayout"]:
        """The grid itself if it fits, or else the fewest even parts that do."""
        grid = self.grid
        labels, figures = list(range(grid.labels)), range(grid.labels, len(grid.columns))
        if sum(self._least) <= self._room or len(figures) < 2:
            return [self]
        for count in range(2, len(figures) + 1):
            size = ceil(len(figures) / count / grid.split_by) * grid.split_by
            runs = [[*labels, *figures[at : at + size]] for at in range(0, len(figures), size)]
            if all(sum(self._least[at] for at in run) <= self._room for run in runs):
                break
        return [self._part(run, f"part {n} of {len(runs)}") for n, run in enumerate(runs, start=1)]

    def heading(self) -> list[Strip]:
        columns = self.grid.columns
        if not any(column.title for column in columns):
            return []
        spans = [list(run) for _, run in groupby(range(len(columns)), lambda at: columns[at].group)]
        groups = [(Cell(columns[span[0]].group), span[0], span[-1] + 1) for span in spans]
        titles = [(Cell(column.title), at, at + 1) for at, column in enumerate(columns)]
        strips = [*self._strips(titles, BOLD, "head")]
        if any(column.group for column in columns):
            strips[:0] = self._strips(groups, BOLD, "head", is_group_heading=True)
        return [replace(strip, keep_with_next=True) for strip in strips]

    def rows(self) -> Iterator[Strip]:
        count, rows = len(self.grid.columns), self.grid.rows
        for number, row in enumerate(rows):
            face, shade = _FACES.get(row.kind, BOLD), _ROW_SHADES.get(row.kind, "")
            following = rows[number + 1].kind if number + 1 < len(rows) else ""
            keep = row.kind in _ROW_SHADES or following in ("total", "detail")
            is_ruled = not (shade or following == "detail" or self._is_form)
            if row.kind == "write_in":
                yield self._lines_to_sign()
            bands = self._on_one_line(row, self._sizes[number], face, shade)
            if bands is None:
                last = len(row.cells) - 1
                cells = [(c, at, count if at == last else at + 1) for at, c in enumerate(row.cells)]
                bands = [(x.height, [*x.marks]) for x in self._strips(cells, face, shade)]
            for height, marks in bands:
                if is_ruled:
                    marks.append(self._across(height - 0.3, 0.3, "rule"))
                elif following == "detail":
                    height -= 2 * _PAD_Y
                if row.kind == "total":
                    marks.append(self._across(0, 0.7, "ink"))
                yield Strip(height, marks, keep, link=row.link)

    def _on_one_line(
        self, row: Row, sizes: Sequence[float], face: Face, shade: str
    ) -> list[tuple[float, list[Mark]]] | None:
        """As `_strips`, for the many rows in which no cell wraps."""
        edges, columns, last = self._edges, self.grid.columns, len(sizes) - 1
        height, baseline = face.line_height + 2 * _PAD_Y, _PAD_Y + face.size
        marks: list[Mark] = [self._across(0, height, shade)] if shade else []
        for at, cell in enumerate(row.cells):
            end, text = len(columns) if at == last else at + 1, cell.marked
            if sizes[at] > edges[end] - edges[at] - 2 * _PAD_X + 0.01 or not text.isprintable():
                return None
            if cell.text:
                is_figure = columns[at].is_figure and end == at + 1
                x = edges[end] - _PAD_X - sizes[at] if is_figure else edges[at] + _PAD_X
                marks.append(Run(x, baseline, text, face, cell.tone))
        return [(height, marks)]

    def _strips(
        self,
        cells: Sequence[tuple[Cell, int, int]],
        face: Face,
        shade: str,
        is_group_heading: bool = False,
    ) -> Iterator[Strip]:
        """Each cell comes with the columns where it starts and ends."""
        ruler, edges, columns = self._ruler, self._edges, self.grid.columns
        wrapped = [
            ruler.wrap(cell.marked, face, edges[end] - edges[start] - 2 * _PAD_X)
            for cell, start, end in cells
        ]
        tallest = max(map(len, wrapped))
        for first in range(0, tallest, _MOST_LINES):
            height = min(tallest - first, _MOST_LINES) * face.line_height + 2 * _PAD_Y
            marks: list[Run | Shade] = [self._across(0, height, shade)] if shade else []
            for (cell, start, end), lines in zip(cells, wrapped, strict=True):
                left, right = edges[start] + _PAD_X, edges[end] - _PAD_X
                if is_group_heading and cell.text:
                    marks.append(Shade(left, height - 0.5, right - left, 0.5, "muted"))
                for at, line in enumerate(lines[first : first + _MOST_LINES] if cell.text else ()):
                    x = left
                    if is_group_heading:
                        x = (left + right - ruler.width(line, face)) / 2
                    elif columns[start].is_figure and end == start + 1:
                        x = right - ruler.width(line, face)
                    baseline = _PAD_Y + face.size + at * face.line_height
                    marks.append(Run(x, baseline, line, face, cell.tone))
            yield Strip(height, marks)

    def _lines_to_sign(self) -> Strip:
        lines = [
            Shade(left + _PAD_X, _ROOM_TO_SIGN - 0.5, width - 4 * _PAD_X, 0.5, "ink")
            for left, width in zip(self._edges, self._widths, strict=False)
        ]
        return Strip(_ROOM_TO_SIGN, lines, keep_with_next=True)

    def _across(self, y: float, height: float, tone: str) -> Shade:
        return Shade(MARGIN, y, self._edges[-1] - MARGIN, height, tone)

    def _bounds(self) -> tuple[list[float], list[float]]:
        """For each column, the least width that it can do with and the most that it can use."""
        ruler, least, most = self._ruler, [], []
        count = len(self.grid.columns)
        # A short row's last cell runs on, so it has no say.
        bounded = [sizes if len(sizes) == count else sizes[:-1] for sizes in self._sizes]
        widests = map(max, zip_longest([0] * count, *bounded, fillvalue=0))
        for at, (column, widest) in enumerate(zip(self.grid.columns, widests, strict=False)):
            narrowest = widest if column.is_figure else min(widest, _NARROWEST_TEXT)
            if column.wraps:
                words = (
                    ruler.longest_word(row.cells[at].marked, _FACES.get(row.kind, BOLD))
                    for row, sizes in zip(self.grid.rows, bounded, strict=True)
                    if at < len(sizes)
                )
                narrowest = min(max(words, default=0), _NARROWEST_TEXT)
            least.append(max(narrowest, ruler.longest_word(column.title, BOLD)) + 2 * _PAD_X)
            most.append(max(widest, ruler.width(column.title, BOLD)) + 2 * _PAD_X)
        return least, most

    def _shared_out(self) -> list[float]:
        """Text columns get what they can use first, then the figures' headings."""
        widths, columns = list(self._least), self.grid.columns
        if sum(widths) > self._room:
            return [width * self._room / sum(widths) for width in widths]
        for is_text in (True, False):
            wanting = [
                at for at, c in enumerate(columns) if (c.wraps or not c.is_figure) == is_text
            ]
            wanting.sort(key=lambda at: self._most[at] - widths[at])
            for done, at in enumerate(wanting):
                fair = (self._room - sum(widths)) / (len(wanting) - done)
                widths[at] += min(self._most[at] - widths[at], fair)
        spare = (self._room - sum(widths)) / len(widths)
        return [width + (spare if self.grid.fills_width else min(spare, 24)) for width in widths]

    def _part(self, places: list[int], name: str) -> "GridLayout":
        grid = self.grid
        rows = [
            Row([row.cells[at] for at in places], row.kind)
            if len(row.cells) == len(grid.columns)
            else row
            for row in grid.rows
        ]
        caption = f"{grid.caption} ({name})" if grid.caption else name.capitalize()
        part = replace(
            grid, columns=[grid.columns[at] for at in places], rows=rows, caption=caption
        )
        return GridLayout(part, self._ruler, self._room)
