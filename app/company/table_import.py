"""Checks a whole file against the table that it is to replace, and names each cell at fault."""

import re
from collections.abc import Sequence
from pathlib import Path

from msgspec.structs import replace

from app.company.table_cells import has_decimal_commas, loose, read_cell, with_commas, without_point
from app.sheets import column_name, read_sheets
from app.system.errors import FileError
from app.words.values import BadValueError, shown
from engine.manuals.axis import read_band, read_excess
from engine.manuals.table import LOST, Repair, Row, Table
from engine.manuals.table_shape import TableShapeError, table_from_grid
from engine.set_up.company_tables import own_table

MOST_ROWS = 100_000
_MOST_FAULTS = 8
_LONGEST_LABEL = 80
# A company may have its own values under these headings. Rating looks for the others by name.
OPEN_HEADINGS = ("Territory", "ZIP code", "Garaging zone", "Terminal zone", "Limit")

Line = tuple[int, Sequence[str]]  # its number in the file, and its cells


def read_table(path: Path, model: Table) -> Table:
    """The file as the company's version of `model`."""
    wanted = [loose(label) for label in model.layout.labels]
    for sheet in read_sheets(path):
        lines = [(at, row) for at, row in enumerate(sheet.rows, 1) if "".join(row).strip()]
        for start, (_, row) in enumerate(lines[:20]):
            if not sheet.hidden and set(wanted) <= {loose(text) for text in row}:
                return checked_table(lines[start:], model, path)
    headings = ", ".join([*model.layout.labels, *model.columns[:2]])
    raise FileError(path, f"is not Table {model.layout.id}: no row has its headings ({headings}…)")


def checked_table(lines: Sequence[Line], model: Table, source: Path | str) -> Table:
    """The first of `lines` has the headings."""
    if len(lines) > MOST_ROWS:
        raise FileError(source, f"has more than the limit of {MOST_ROWS:,} rows")
    if len(lines) < 2:
        raise FileError(source, "has headings but no rows")
    check = _Check(model, lines)
    if not check.faults:
        try:
            return check.table()
        except TableShapeError as error:
            check.faults += error.faults
    more = len(check.faults) - _MOST_FAULTS
    listed = "; ".join(check.faults[:_MOST_FAULTS]) + (f"; and {more:,} more" if more > 0 else "")
    raise FileError(source, f"{listed}. Nothing was imported")


class _Check:
    def __init__(self, model: Table, lines: Sequence[Line]) -> None:
        self._model, self._layout = model, model.layout
        self.faults: list[str] = []
        self._remarks: set[int] = set()
        self._places = self._find_columns(*lines[0])
        self._columns = [name for name in self._places if name not in self._layout.labels]
        self._old = dict(zip(model.row_keys, model.rows, strict=True))
        self._known = [
            {loose(row.labels[at]): row.labels[at] for row in model.rows}
            for at in range(len(self._layout.labels))
        ]
        self._rows: dict[tuple[str, ...], tuple[int, Row]] = {}
        if not self.faults:
            texts = (self._text(cells, name) for _, cells in lines[1:] for name in self._columns)
            self._has_decimal_commas = has_decimal_commas(model, texts)
            for number, cells in lines[1:]:
                self._read_row(number, cells)
        if not self.faults:
            self._check_rows()

    def table(self) -> Table:
        layout, rows = self._layout, [row for _, row in self._rows.values()]
        is_lost = any(LOST in row.cells for row in rows)
        layout = replace(layout, repairs=(Repair("lost", ""),) if is_lost else ())
        if layout.row_kind != "name":
            rows.sort(key=lambda row: _lowest(row.labels[0]))
        grid = [[*layout.labels, *self._columns], *([*row.labels, *row.cells] for row in rows)]
        return own_table(table_from_grid(layout, grid))

    def _fault(self, number: int, place: int, what: str) -> None:
        self.faults.append(f"cell {column_name(place)}{number} {what}")

    def _text(self, cells: Sequence[str], heading: str) -> str:
        place = self._places[heading]
        return cells[place] if place < len(cells) else ""

    def _find_columns(self, number: int, cells: Sequence[str]) -> dict[str, int]:
        """By name, and in the table's own order."""
        headings = (*self._layout.labels, *self._model.columns)
        known, places = {loose(name): name for name in headings}, dict[str, int]()
        by_amount = self._layout.column_kind == "amount"
        for place, text in enumerate(cells):
            name = known.get(loose(text))
            if name is None and by_amount and re.fullmatch(r"\d{1,9}", loose(text), re.A):
                name = with_commas(text)
            if name is None and re.fullmatch("(remark|note|comment)s?", loose(text)):
                self._remarks.add(place)
            elif name is None and text.strip():
                self._fault(number, place, f"is {shown(text)}, which is not a heading of the table")
            elif name in places:
                self._fault(number, place, f"repeats the heading {shown(text)}")
            elif name:
                places[name] = place
        needed = self._layout.labels if by_amount else headings
        self.faults += [
            f"row {number} lacks the heading {shown(h)}" for h in needed if h not in places
        ]
        columns = [name for name in places if name not in self._layout.labels]
        columns.sort(key=_lowest if by_amount else self._model.columns.index)
        return {name: places[name] for name in (*self._layout.labels, *columns) if name in places}

    def _label(self, at: int, text: str) -> str:
        heading, text = self._layout.labels[at], " ".join(text.split()).removeprefix("'")
        text = without_point(text)
        if not text:
            raise BadValueError(f"is empty, but needs its {heading.lower()}")
        if heading == "ZIP code":
            if not re.fullmatch(r"\d{3,5}", text, re.A):
                raise BadValueError(f"is {shown(text)}, which is not a ZIP code")
            return text.zfill(5)
        if loose(text) in self._known[at]:
            return self._known[at][loose(text)]
        if self._layout.row_kind != "name" and heading in self._layout.keys:
            if not (read_band(with_commas(text)) or read_excess(with_commas(text))):
                raise BadValueError(f"is {shown(text)}, which is not an amount or a band")
            return with_commas(text)
        if heading == "Limit":
            if not re.fullmatch(r"\d{1,9}/\d{1,9}", loose(text), re.A):
                raise BadValueError(f"is {shown(text)}, which is not a split limit")
            return with_commas(text)
        is_open = heading in OPEN_HEADINGS or self._layout.row_kind != "name"
        if not is_open or len(text) > _LONGEST_LABEL or not re.fullmatch(r"\w[\w .&/()'-]*", text):
            raise BadValueError(f"is {shown(text)}, which is no {heading.lower()} of this table")
        return text

    def _read_row(self, number: int, cells: Sequence[str]) -> None:
        layout, labels, figures = self._layout, [], []
        for at, heading in enumerate(layout.labels):
            try:
                labels.append(self._label(at, self._text(cells, heading)))
            except BadValueError as error:
                self._fault(number, self._places[heading], str(error))
                labels.append("?")
        key = tuple(labels[layout.labels.index(heading)] for heading in layout.keys)
        old = self._old.get(key)
        before = dict(zip(self._model.columns, old.cells, strict=True)) if old else {}
        for name in self._columns:
            text = self._text(cells, name)
            spelled = re.sub(r"^([-+−]?\d*),(\d+)$", r"\1.\2", text.strip())
            try:
                entry = spelled if self._has_decimal_commas else text
                figures.append(read_cell(self._model, entry, before.get(name, "")))
            except BadValueError as error:
                where = f"(row {shown(', '.join(key))}, column {shown(name)})"
                self._fault(number, self._places[name], f"{where} {error}")
        for place in set(range(len(cells))) - set(self._places.values()) - self._remarks:
            if cells[place].strip():
                self._fault(number, place, f"is {shown(cells[place])}, under no heading")
        if key in self._rows and "?" not in key:
            self.faults.append(f"row {number} repeats row {self._rows[key][0]}, {', '.join(key)}")
        self._rows[key] = number, Row(tuple(labels), tuple(figures))

    def _check_rows(self) -> None:
        """A table of names keeps its rows, and each territory has them all."""
        closed = [at for at, name in enumerate(self._layout.labels) if name not in OPEN_HEADINGS]
        if self._layout.row_kind != "name" or not closed:
            return
        groups: dict[str, dict[tuple[str, ...], int]] = {}
        for number, row in self._rows.values():
            territory = f" of territory {row.labels[0]}" if closed[0] else ""
            groups.setdefault(territory, {})[tuple(row.labels[at] for at in closed)] = number
        needed = {tuple(row.labels[at] for at in closed): None for row in self._model.rows}
        for territory, given in groups.items():
            for labels, number in given.items():
                if labels not in needed:
                    self.faults.append(f"row {number}, {', '.join(labels)}, is not in this table")
            lacking = (", ".join(labels) for labels in needed if labels not in given)
            self.faults += [f"the row for {labels}{territory} is missing" for labels in lacking]


def _lowest(label: str) -> float:
    band = read_band(label)
    return band.low if band else float("inf")
