"""Puts the filed figures beside an exhibit's own, wherever they differ."""

from collections.abc import Sequence

from msgspec.structs import replace

from app.documents.blocks import Block, Cell, Column, Grid, Plot, Row, Series
from app.review.exhibits.cells import Result

_CHANGED = "judgment"


def _grid(own: Grid, filed: Grid) -> Grid:
    """Rows are matched by their label and columns by their heading, as the data may be other."""
    filed_rows = {row.cells[0].text: row.cells for row in filed.rows}
    columns: list[Column] = []
    rows: list[list[Cell]] = [[] for _ in own.rows]
    for at, column in enumerate(own.columns):
        ours = [row.cells[at] for row in own.rows]
        theirs = [Cell()] * len(ours)
        if isinstance(column, Result) and column in filed.columns:
            place, found = filed.columns.index(column), (row.cells[0].text for row in own.rows)
            theirs = [filed_rows[key][place] if key in filed_rows else Cell() for key in found]
        differs = [
            bool(old.text) and _value(old) != _value(new)
            for new, old in zip(ours, theirs, strict=True)
        ]
        columns += [column, Column("Filed", True, column.group)] if any(differs) else [column]
        for cells, new, old, is_changed in zip(rows, ours, theirs, differs, strict=True):
            cells.append(replace(new, tone=_CHANGED) if is_changed else new)
            if any(differs):
                cells.append(Cell(old.text, "muted", amount=old.amount) if is_changed else Cell())
    made = [Row(cells, row.kind) for cells, row in zip(rows, own.rows, strict=True)]
    return replace(own, columns=columns, rows=made)


def _value(cell: Cell) -> object:
    return cell.text if cell.amount is None else cell.amount


def _plot(own: Plot, filed: Plot) -> Plot:
    ours, theirs = own.series[-1], filed.series[-1]
    if not own.compares or own.labels != filed.labels or ours.values == theirs.values:
        return own
    added = Series(
        f"{ours.name}, as filed",
        theirs.values,
        "rise",
        "bars" if ours.style == "bars" else "dashes",
    )
    return replace(own, series=[*own.series, added])


def beside_filed(blocks: Sequence[Block], filed: Sequence[Block]) -> list[Block]:
    grids = {block.caption: block for block in filed if isinstance(block, Grid)}
    plots = {block.caption: block for block in filed if isinstance(block, Plot)}

    def compared(block: Block) -> Block:
        if isinstance(block, Grid) and block.caption in grids:
            return _grid(block, grids[block.caption])
        if isinstance(block, Plot) and block.caption in plots:
            return _plot(block, plots[block.caption])
        return block

    return [compared(block) for block in blocks]
