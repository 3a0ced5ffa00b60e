"""Reads the web pages and the XML that agency systems save as "Excel" files."""

from html.parser import HTMLParser
from pathlib import Path

from app.sheets.sheet import Place, Sheet, check_size
from app.system.errors import FileError

_MOST_SPAN = 1_000  # as browsers


def markup_sheets(text: str, path: Path) -> list[Sheet]:
    """A sheet for each HTML table, or for each worksheet of Excel 2003's XML."""
    check_size(path, text.count("</tr>") + text.count("</Row>"), 0)
    parser = _Tables(path)
    try:
        parser.feed(text)
        parser.close()
    except AssertionError as error:  # how the parser meets a broken declaration
        raise FileError(path, "is a damaged web page or XML, not a spreadsheet") from error
    return [
        Sheet(table.name, [row or [""] for row in table.rows], merged=tuple(table.merged))
        for table in parser.tables
        if table.rows
    ]


class _Table:
    def __init__(self, name: str) -> None:
        self.name = name
        self.rows: list[list[str]] = []
        self.merged: list[tuple[Place, Place]] = []
        self.covered_to: dict[int, int] = {}  # by column, the last row of a merged cell
        self.in_cell = False


class _Tables(HTMLParser):
    def __init__(self, path: Path) -> None:
        super().__init__()
        self.tables: list[_Table] = []
        self._open: list[_Table] = []
        self._path, self._name, self._cells, self._is_aside = path, "", 0, False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = tag.rpartition(":")[2]
        said = {name.rpartition(":")[2]: value or "" for name, value in attrs}
        if tag == "worksheet":
            self._name = said.get("name", "")
        elif tag == "table":
            self.tables.append(_Table(self._name or f"Table {len(self.tables) + 1}"))
            self._open.append(self.tables[-1])
        elif tag in ("comment", "script", "style"):
            self._is_aside = True
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")
        elif self._open and tag in ("tr", "row"):
            table = self._open[-1]
            height = max(len(table.rows) + 1, _figure(said, "index"))
            check_size(self._path, height, self._cells)
            self._cells += height - len(table.rows)
            table.rows += [[] for _ in range(height - len(table.rows))]
            table.in_cell = False
        elif self._open and self._open[-1].rows and tag in ("td", "th", "cell"):
            self._start_cell(self._open[-1], said)

    def _start_cell(self, table: _Table, said: dict[str, str]) -> None:
        at, row = len(table.rows) - 1, table.rows[-1]
        column = max(len(row), _figure(said, "index") - 1)
        while table.covered_to.get(column, -1) >= at:
            column += 1
        across = min(max(_figure(said, "colspan") - 1, _figure(said, "mergeacross")), _MOST_SPAN)
        down = max(_figure(said, "rowspan") - 1, _figure(said, "mergedown"))
        self._cells += column + 1 + across - len(row)
        check_size(self._path, at, self._cells)
        row += [""] * (column + 1 - len(row))
        table.in_cell = True
        if across or down:
            table.merged.append(((at, column), (at + down, column + across)))
            table.covered_to |= dict.fromkeys(range(column, column + across + 1), at + down)

    def handle_endtag(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if tag in ("comment", "script", "style"):
            self._is_aside = False
        elif self._open and tag == "table":
            self._open.pop()
        elif self._open and tag in ("td", "th", "cell"):
            self._open[-1].in_cell = False

    def handle_data(self, data: str) -> None:
        if self._open and self._open[-1].in_cell and not self._is_aside:
            self._open[-1].rows[-1][-1] += data


def _figure(said: dict[str, str], name: str) -> int:
    text = said.get(name, "")
    return int(text) if text.isdecimal() and len(text) < 10 else 0
