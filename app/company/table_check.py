"""Checks a table in its template's form against the one it replaces, and names each fault."""

import re
from collections.abc import Mapping, Sequence

from msgspec.structs import replace

from app.company.table_cells import loose, read_cell, with_commas, without_point
from app.company.table_faults import TableFaultsError
from app.company.table_sheets import Box, Boxes
from app.words.values import BadValueError, shown
from engine.manuals.axis import read_band, read_excess
from engine.manuals.merit_tables import CAP, SCHEDULE_TABLE
from engine.manuals.table import LOST, NOT_APPLICABLE, ZIP_TABLE, Repair, Row, Table
from engine.manuals.table_shape import TableShapeError, table_from_grid
from engine.quotes.quote import folded
from engine.set_up.company_tables import own_table

MOST_ROWS = 100_000
_LONGEST_LABEL = 80
# A company may have its own values under these headings. Rating looks for the others by name.
OPEN_HEADINGS = ("Territory", "ZIP code", "Garaging zone", "Terminal zone", "Limit")


def checked_boxes(lines: Sequence[Boxes], model: Table, unread: Mapping[Box, str]) -> Table:
    """The first of `lines` has the headings. `unread` are cells that are known to be at fault."""
    if len(lines) > MOST_ROWS:
        raise TableFaultsError([f"has more than the limit of {MOST_ROWS:,} rows"])
    if len(lines) < 2:
        raise TableFaultsError(["has headings but no rows"])
    check = _Check(model, lines, unread)
    try:
        table = check.table() if check.has_labels else None
    except TableShapeError as error:
        raise TableFaultsError([*check.faults, *error.faults]) from None
    if check.faults or table is None:
        raise TableFaultsError(check.faults)
    return table


class _Check:
    def __init__(self, model: Table, lines: Sequence[Boxes], unread: Mapping[Box, str]) -> None:
        self._unread = unread
        self._model, self._layout = model, model.layout
        self.faults: list[str] = []
        self._remarks: set[int] = set()
        self._places = self._find_columns(lines[0])
        self._columns = [name for name in self._places if name not in self._layout.labels]
        self._old = dict(zip(model.row_keys, model.rows, strict=True))
        self._known = [
            {loose(row.labels[at]): row.labels[at] for row in model.rows}
            for at in range(len(self._layout.labels))
        ]
        self._rows: dict[tuple[str, ...], tuple[int, Row]] = {}
        self.has_labels = set(self._layout.labels) <= set(self._places)
        for line in lines[1:] if self.has_labels else ():
            self._read_row(line)
        if self.has_labels:
            self._check_rows()
        self.has_labels = self.has_labels and bool(self._columns)

    def table(self) -> Table:
        layout, rows = self._layout, [row for _, row in self._rows.values()]
        is_lost = any(LOST in row.cells for row in rows)
        layout = replace(layout, repairs=(Repair("lost", ""),) if is_lost else ())
        if layout.row_kind != "name":
            rows.sort(key=lambda row: _lowest(row.labels[0]))
        grid = [[*layout.labels, *self._columns], *([*row.labels, *row.cells] for row in rows)]
        return own_table(table_from_grid(layout, grid))

    def _fault(self, box: Box, what: str) -> None:
        self.faults.append(f"cell {box.address} {what}")

    def _text(self, box: Box) -> str:
        if box in self._unread:
            raise BadValueError(self._unread[box])
        return box.text

    def _box(self, line: Boxes, heading: str) -> Box:
        place = self._places[heading]
        return line[place] if place < len(line) else Box("", line[0].row, place)

    def _find_columns(self, line: Boxes) -> dict[str, int]:
        """By name, and in the table's own order."""
        headings = (*self._layout.labels, *self._model.columns)
        known, places = {loose(name): name for name in headings}, dict[str, int]()
        by_amount = self._layout.column_kind == "amount"
        for place, box in enumerate(line):
            text = box.text
            name = known.get(loose(text))
            if name is None and by_amount and re.fullmatch(r"\d{1,9}", loose(text), re.A):
                name = with_commas(text)
            if name is None and re.fullmatch("(remark|note|comment)s?", loose(text)):
                self._remarks.add(place)
            elif name is None and text.strip():
                self._remarks.add(place)
                self._fault(box, f"is {shown(text)}, which is not a heading of the table")
            elif name in places:
                self._remarks.add(place)
                self._fault(box, f"repeats the heading {shown(text)}")
            elif name:
                places[name] = place
        needed = self._layout.labels if by_amount else headings
        self.faults += [
            f"row {line[0].row} lacks the heading {shown(h)}" for h in needed if h not in places
        ]
        columns = [name for name in places if name not in self._layout.labels]
        if by_amount and not columns:
            self.faults.append(f"row {line[0].row} has no heading such as {self._model.columns[0]}")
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
        if self._layout.id == SCHEDULE_TABLE and len(text) <= _LONGEST_LABEL:
            return next((key[0] for key in self._rows if folded(key[0]) == folded(text)), text)
        is_open = heading in OPEN_HEADINGS or self._layout.row_kind != "name"
        if not is_open or len(text) > _LONGEST_LABEL or not re.fullmatch(r"\w[\w .&/()'-]*", text):
            raise BadValueError(f"is {shown(text)}, which is no {heading.lower()} of this table")
        return text

    def _read_row(self, line: Boxes) -> None:
        layout, labels, figures = self._layout, [], []
        for at, heading in enumerate(layout.labels):
            box = self._box(line, heading)
            try:
                labels.append(self._label(at, self._text(box)))
            except BadValueError as error:
                self._fault(box, str(error))
                labels.append("?")
                self.has_labels = False
        key = tuple(labels[layout.labels.index(heading)] for heading in layout.keys)
        old = self._old.get(key)
        before = dict(zip(self._model.columns, old.cells, strict=True)) if old else {}
        for name in self._columns:
            box = self._box(line, name)
            try:
                figures.append(read_cell(self._model, self._text(box), before.get(name, ""), name))
            except BadValueError as error:
                self._fault(box, f"(row {shown(', '.join(key))}, column {shown(name)}) {error}")
                figures.append(NOT_APPLICABLE)  # so that the rows can still be checked
        for place in sorted(set(range(len(line))) - set(self._places.values()) - self._remarks):
            if line[place].text.strip():
                self._fault(line[place], f"is {shown(line[place].text)}, under no heading")
        number, row = line[0].row, Row(tuple(labels), tuple(figures))
        first, same = self._rows.setdefault(key, (number, row))
        # A ZIP code is listed once for each of its towns.
        if same is not row and "?" not in key and not (layout.id == ZIP_TABLE and same == row):
            self.faults.append(f"row {number} repeats row {first}, {', '.join(key)}")

    def _check_rows(self) -> None:
        """A table of names keeps its rows, and each territory has them all."""
        if self._layout.id == SCHEDULE_TABLE:
            self.faults += (
                [] if (CAP,) in self._rows else [f"the row for {CAP}, the cap, is missing"]
            )
            return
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
