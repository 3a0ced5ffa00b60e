"""Surveys an OpenDocument spreadsheet."""

from collections import defaultdict
from itertools import product
from xml.parsers.expat import ParserCreate

from app.sheets.missed import MOST_COLUMNS, Missed, Survey, padding_shown
from app.sheets.package import Package, attributes, local
from app.sheets.sheet import MOST_ROWS, UNCALCULATED, check_size
from app.system.errors import FileError
from engine.progress import Progress

_CELLS = ("table-cell", "covered-table-cell")


def survey_ods(package: Package, progress: Progress) -> Survey:
    if package.read("mimetype").endswith((b".text", b".presentation")):
        raise FileError(package.path, "is a document, not a spreadsheet; save it as .docx or PDF")
    parts = list(filter(package.has, ("styles.xml", "content.xml")))
    content, done = _Content(package), 0

    def after(more: int) -> None:
        nonlocal done
        done += more
        progress(done, sum(map(package.size, parts)))

    for part in parts:
        parser = ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = content.start, content.end
        parser.CharacterDataHandler = content.text
        package.stream(part, parser, after)
    return content.sheets


def _count(said: dict[str, str], name: str) -> int:
    return max(int(said.get(f"number-{name}", "1")), 1)


class _Content:
    def __init__(self, package: Package) -> None:
        self.sheets: Survey = defaultdict(Missed)
        self._path, self._found = package.path, Missed()
        self._style = ""
        self._struck: dict[str, bool] = {}  # by style
        self._column_styles: list[str] = []
        self._earlier_cells = self._height = self._width = self._asides = 0
        self._rows = self._columns = range(0)
        self._row_style, self._shown = "", ""
        self._cell: dict[str, str] = {}
        self._spans: list[bool] = []  # whether the cell, and each open span in it, is struck
        self._runs: set[bool] = set()
        self._has_text = False

    def start(self, name: str, raw: dict[str, str]) -> None:
        tag, said = local(name), attributes(raw)
        if tag == "annotation" or self._asides:
            self._asides += 1
        elif tag in _CELLS:
            self._start_cell(said, "error" in (raw[key] for key in raw if "value-type" in key))
        elif tag == "p":  # an empty one is a formula's result of ""
            self._has_text = True
        elif tag == "span" and self._spans:
            self._spans.append(self._struck.get(said.get("style-name", ""), self._spans[-1]))
        elif tag == "table-row":
            self._start_row(said)
        elif tag == "table-column":
            first = len(self._column_styles)
            count = min(_count(said, "columns-repeated"), MOST_COLUMNS - first)
            self._column_styles += [said.get("default-cell-style-name", "")] * count
            if said.get("visibility", "visible") != "visible":
                self._found.hide_columns(first, first + count - 1)
        elif tag == "table":
            self._found, self._column_styles = self.sheets[said.get("name", "")], []
            self._earlier_cells += self._height * self._width
            self._height, self._width, self._rows = 0, 0, range(0)
        elif tag == "style":
            self._style = said.get("name", "")
            if (parent := said.get("parent-style-name", "")) in self._struck:
                self._struck[self._style] = self._struck[parent]
        elif tag == "text-properties" and self._style and "text-line-through-style" in said:
            self._struck[self._style] = said["text-line-through-style"] != "none"

    def _start_row(self, said: dict[str, str]) -> None:
        first = self._rows.stop
        self._rows, self._columns = range(first, first + _count(said, "rows-repeated")), range(0)
        self._row_style = said.get("default-cell-style-name", "")
        if said.get("visibility", "visible") != "visible":
            self._found.hidden_rows.update(range(first, min(self._rows.stop, MOST_ROWS)))
        if said.get("visibility") == "filter":
            filters = self._found.filters
            top = filters.pop()[0] if filters and filters[-1][1] == first - 1 else first
            filters.append((top, self._rows.stop - 1))

    def _start_cell(self, said: dict[str, str], is_error: bool) -> None:
        first = self._columns.stop
        self._columns = range(first, first + _count(said, "columns-repeated"))
        inherited = self._row_style or "".join(self._column_styles[first : first + 1])
        self._spans = [self._struck.get(said.get("style-name", inherited), False)]
        self._cell, self._shown, self._runs = said | {"error": "#ERROR" * is_error}, "", set()
        self._has_text = False
        down, across = _count(said, "rows-spanned") - 1, _count(said, "columns-spanned") - 1
        if down or across:
            top = self._rows.start
            self._found.merged.append(((top, first), (top + down, first + across)))

    def text(self, text: str) -> None:
        if self._spans and not self._asides and text.strip():
            self._shown += text
            self._runs.add(self._spans[-1])

    def end(self, name: str) -> None:
        tag = local(name)
        if self._asides:
            self._asides -= 1
        elif tag == "span" and len(self._spans) > 1:
            self._spans.pop()
        elif tag == "style":
            self._style = ""
        elif tag in _CELLS:
            self._spans = []
            if any("value" in key or key == "formula" for key in self._cell):
                self._end_filled_cell(self._cell)

    def _end_filled_cell(self, said: dict[str, str]) -> None:
        self._height, self._width = self._rows.stop, max(self._width, self._columns.stop)
        check_size(self._path, self._height, self._earlier_cells + self._height * self._width)
        is_unsaved = "formula" in said and "value-type" not in said and not self._has_text
        error = said["error"] or UNCALCULATED * is_unsaved
        padding = padding_shown(self._shown, said.get("value", ""))
        if error or padding or True in self._runs:
            for place in product(self._rows, self._columns):
                self._found.strike(place, self._runs)
                if error:
                    self._found.errors[place] = error
                elif padding:
                    self._found.paddings[place] = padding
