"""Makes a table from a grid of text, and refuses a grid of the wrong shape."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from engine.manuals.axis import AxisKind, read_band, read_excess
from engine.manuals.table import LOST, MARKS, Row, Table, TableLayout

_FIGURE = re.compile(r"-?[0-9]+(\.[0-9]+)?")
_STRAY = re.compile(r"^$|^\s|\s$|[<>~*\\\t]")


class TableShapeError(ValueError):
    def __init__(self, faults: Sequence[str]) -> None:
        super().__init__("; ".join(faults))
        self.faults = tuple(faults)


def table_from_grid(layout: TableLayout, grid: Sequence[Sequence[str]]) -> Table:
    """`grid` is the table as printed: the headings, then a list of cells a row."""
    if faults := list(_grid_faults(layout, grid)):
        raise TableShapeError(faults)
    split = len(layout.labels)
    rows = [Row(tuple(line[:split]), tuple(line[split:])) for line in grid[1:]]
    table = Table(layout, grid[0][split:], rows)
    faults = [
        *_axis_faults("row", layout.row_kind, table.row_keys),
        *_axis_faults("column", layout.column_kind, [(name,) for name in table.columns]),
        *_repair_faults(table),
    ]
    if faults:
        raise TableShapeError(faults)
    return table


def _grid_faults(layout: TableLayout, grid: Sequence[Sequence[str]]) -> Iterator[str]:
    split = len(layout.labels)
    if len(grid) < 2 or len(grid[0]) <= split or tuple(grid[0][:split]) != layout.labels:
        yield f"needs the headings {', '.join(layout.labels)}, and a row and a column of figures"
        return
    for number, line in enumerate(grid, start=1):
        if len(line) != len(grid[0]):
            yield f"line {number} has {len(line)} cells under {len(grid[0])} headings"
            continue
        for place, text in enumerate(line):
            is_label = number == 1 or place < split
            if _STRAY.search(text) if is_label else not (_FIGURE.fullmatch(text) or text in MARKS):
                yield f"line {number}, column {place + 1} has stray text: {text!r}"


def _axis_faults(axis: str, kind: AxisKind, names: Sequence[tuple[str, ...]]) -> Iterator[str]:
    for name, count in Counter(names).items():
        if count > 1:
            yield f"{axis} {', '.join(name)} appears {count} times"
    if kind == "name":
        return
    labels = [name[0] for name in names]
    excess = read_excess(labels[-1])
    bands = []
    for label in labels[:-1] if excess else labels:
        band = read_band(label)
        if band is None or (band.high is not None and band.high < band.low):
            yield f"{axis} {label!r} is not an amount or a band"
            return
        bands.append((label, band))
    for (before, lower), (after, upper) in pairwise(bands):
        if lower.high is None or upper.low <= lower.high:
            yield f"{axis}s {before} and {after} overlap or are out of order"
        elif kind == "band" and upper.low > lower.high + 1:
            yield f"{axis}s {before} and {after} leave a gap"
    top = bands[-1][1].high if bands else None
    if excess and top != excess.start:
        yield f"{axis} {excess.label} does not start where the bands end"
    elif kind == "band" and not excess and top is not None:
        yield f"the last {axis}, {labels[-1]}, leaves a gap above it"


def _repair_faults(table: Table) -> Iterator[str]:
    records = table.records()
    for repair in table.layout.repairs:
        unknown = set(repair.columns) - set(table.columns)
        for heading, wanted in repair.where.items():
            unknown |= set(wanted) - {record.get(heading, "") for record in records}
        if unknown:
            yield f"a repair names {', '.join(sorted(unknown))}, which the table lacks"
            return
    for row, line in enumerate(table.rows):
        lost = [column for column, text in enumerate(line.cells) if text == LOST]
        if any(all(r.kind != "lost" for r in table.repairs(row, column)) for column in lost):
            yield f"row {table.row_name(row)} is marked lost with no reason"
