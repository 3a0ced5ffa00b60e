"""Builds tables from the tags of a web page or of Excel 2003's XML, which are much alike."""

import re
from pathlib import Path

from msgspec import Struct

from app.sheets.missed import MOST_COLUMNS, Look, Missed, look_of
from app.sheets.package import local
from app.sheets.sheet import MOST_ROWS, UNCALCULATED, check_size

_MOST_SPAN = 1_000  # as browsers
_MOST_DEPTH = 200
_ROWS, _CELLS = ("tr", "row"), ("td", "th", "cell")
_ASIDES = ("comment", "script", "style")
_EMPTY = ("br", "col", "hr", "img", "input", "link", "meta", "wbr")
_HIDDEN = re.compile(r"display\s*:\s*none|visibility\s*:\s*(hidden|collapse)", re.I)
_RAISED = re.compile(r"vertical-align\s*:\s*super", re.I)
_CLASS_RULE = re.compile(r"\.([\w-]+)\s*(?=,|$)")


class Table:
    def __init__(self, name: str, is_hidden: bool) -> None:
        self.name, self.is_hidden = name, is_hidden
        self.rows: list[list[str]] = []
        self.marks = Missed()
        self.covered_to: dict[int, int] = {}  # by column, the last row of a merged cell
        self.columns = 0  # that have been described
        self.in_cell = False
        self.runs: set[bool] = set()  # whether each stretch of the cell's text is struck


class _Element(Struct):
    """An open tag, and how the text within it is shown."""

    tag: str
    is_struck: bool = False
    is_hidden: bool = False
    is_aside: bool = False


class Tables:
    def __init__(self, path: Path) -> None:
        self.tables: list[Table] = []
        self._open: list[Table] = []
        self._elements = [_Element("")]
        self._path, self._name, self._cells = path, "", 0
        self._css, self._style_id = "", ""
        self._classes: dict[str, str] = {}
        self._looks: dict[str, Look] = {}

    @property
    def is_unfinished(self) -> bool:
        return bool(self._open)

    def start(self, name: str, raw: dict[str, str]) -> None:
        tag, said = local(name).lower(), {local(key).lower(): raw[key] for key in raw}
        if tag in _ROWS or tag in _CELLS:  # a web page need not close the one before
            self._close(_ROWS if tag in _ROWS else _CELLS)
        element = self._element(tag, said)
        if tag not in _EMPTY and len(self._elements) < _MOST_DEPTH:
            self._elements.append(element)
        if tag == "worksheet":
            self._name = said.get("name", "")
        elif tag == "table":
            self.tables.append(
                Table(self._name or f"Table {len(self.tables) + 1}", element.is_hidden)
            )
            self._open.append(self.tables[-1])
            element.is_hidden = False
        elif tag in ("style", "font", "numberformat") and not self._open:
            self._describe_style(tag, said)
        elif tag in ("br", "p", "div"):
            self.text(" ")
        elif tag == "autofiltercolumn" and self.tables and said.get("type", "All") != "All":
            self.tables[-1].marks.filters.append((0, MOST_ROWS))
        elif self._open and tag in ("col", "column"):
            self._describe_column(self._open[-1], said, element)
        elif self._open and tag in _ROWS:
            self._start_row(self._open[-1], said, element)
        elif self._open and self._open[-1].rows and tag in _CELLS:
            self._start_cell(self._open[-1], said, element)
        elif self._open and self._open[-1].in_cell and tag == "data" and not element.is_aside:
            self._start_data(self._open[-1], said)

    def _element(self, tag: str, said: dict[str, str]) -> _Element:
        outer = self._elements[-1]
        classes = (self._classes.get(name, "") for name in said.get("class", "").split())
        css = ";".join((*classes, said.get("style", "")))
        look = self._looks.get(said.get("styleid", ""))
        is_struck = tag in ("s", "strike", "del") or "line-through" in css.lower()
        is_hidden = said.get("hidden", "0") not in ("0", "false") or bool(_HIDDEN.search(css))
        # A raised mark is a footnote's, and no digit of the figure before it.
        is_aside = tag in (*_ASIDES, "sup") or (tag not in _CELLS and bool(_RAISED.search(css)))
        return _Element(
            tag,
            outer.is_struck or is_struck or bool(look and look.is_struck),
            outer.is_hidden or is_hidden,
            outer.is_aside or is_aside,
        )

    def _describe_style(self, tag: str, said: dict[str, str]) -> None:
        if tag == "style":
            self._style_id = said.get("id", "")
        look = self._looks.get(said.get("parent", self._style_id), Look())
        if tag == "font":
            look = Look(said.get("strikethrough") == "1", look.padding)
        elif tag == "numberformat":
            padded = look_of(False, 0, {0: said.get("format", "").replace("Fixed", "0.00")})
            look = Look(look.is_struck, padded.padding if padded else "")
        if self._style_id:
            self._looks[self._style_id] = look

    def _describe_column(self, table: Table, said: dict[str, str], element: _Element) -> None:
        first = max(table.columns, _figure(said, "index") - 1)
        more = _figure(said, "span") - (element.tag == "col")  # HTML counts the first too
        table.columns = min(first + 1 + max(more, 0), MOST_COLUMNS)
        if element.is_hidden:
            table.marks.hide_columns(first, table.columns - 1)

    def _start_row(self, table: Table, said: dict[str, str], element: _Element) -> None:
        height = max(len(table.rows) + 1, _figure(said, "index"))
        check_size(self._path, height, self._cells)
        self._cells += height - len(table.rows)
        table.rows += [[] for _ in range(height - len(table.rows))]
        table.in_cell = False
        if element.is_hidden:
            table.marks.hidden_rows.add(height - 1)

    def _start_cell(self, table: Table, said: dict[str, str], element: _Element) -> None:
        at, row = len(table.rows) - 1, table.rows[-1]
        column = max(len(row), _figure(said, "index") - 1)
        while table.covered_to.get(column, -1) >= at:
            column += 1
        across = min(max(_figure(said, "colspan") - 1, _figure(said, "mergeacross")), _MOST_SPAN)
        down = max(_figure(said, "rowspan") - 1, _figure(said, "mergedown"))
        self._cells += column + 1 + across - len(row)
        check_size(self._path, at, self._cells)
        row += [""] * (column + 1 - len(row))
        table.in_cell, table.runs = True, set()
        if across or down:
            table.marks.merged.append(((at, column), (at + down, column + across)))
            table.covered_to |= dict.fromkeys(range(column, column + across + 1), at + down)
        if element.is_hidden and at not in table.marks.hidden_rows:
            table.marks.hide_columns(column, column + across)
        if said.get("formula"):
            table.marks.errors[at, column] = UNCALCULATED
        if (look := self._looks.get(said.get("styleid", ""))) and look.padding:
            table.marks.paddings[at, column] = look.padding

    def _start_data(self, table: Table, said: dict[str, str]) -> None:
        place = len(table.rows) - 1, len(table.rows[-1]) - 1
        if said.get("type") == "String":  # even an empty one is a formula's result
            table.marks.errors.pop(place, None)
            table.marks.paddings.pop(place, None)

    def end(self, name: str) -> None:
        tag = local(name).lower()
        self._close((tag,))
        if tag == "style":
            for rule in self._css.split("}"):
                selectors, _, css = rule.rpartition("{")
                for found in _CLASS_RULE.findall(selectors) if "@" not in selectors else ():
                    self._classes[found] = f"{self._classes.get(found, '')};{css}"
            self._css = self._style_id = ""
        elif self._open and tag == "table":
            self._open.pop()
        elif self._open and tag in _CELLS:
            self._open[-1].in_cell = False

    def _close(self, tags: tuple[str, ...]) -> None:
        """The nearest such tag in this table, and all within it."""
        for depth in range(len(self._elements) - 1, 0, -1):
            if self._elements[depth].tag in tags:
                del self._elements[depth:]
                return
            if self._elements[depth].tag == "table":
                return

    def text(self, text: str) -> None:
        element = self._elements[-1]
        if element.tag == "style":
            self._css += text
        elif element.tag == "visible" and self._name and self.tables:
            self.tables[-1].is_hidden |= "Hidden" in text
        elif self._open and self._open[-1].in_cell and not element.is_aside:
            table = self._open[-1]
            at, column = place = len(table.rows) - 1, len(table.rows[-1]) - 1
            is_unseen = at in table.marks.hidden_rows or column in table.marks.hidden_columns
            if (element.is_hidden and not is_unseen) or (element.tag == "cell" and text.isspace()):
                return
            table.rows[at][column] += text
            if text.strip():
                table.runs.add(element.is_struck)
                table.marks.strike(place, table.runs)
                table.marks.errors.pop(place, None)


def _figure(said: dict[str, str], name: str) -> int:
    text = said.get(name, "")
    return int(text) if text.isdecimal() and len(text) < 10 else 0
