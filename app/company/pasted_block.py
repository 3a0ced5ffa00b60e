"""Places a block that was copied from a spreadsheet in a table."""

from collections.abc import Sequence

from app.company.table_cells import loose
from app.company.table_entries import Cells, row_headings, with_rows
from app.system.errors import InputError
from app.words.values import shown
from engine.lines.notices import counted
from engine.manuals.table import Table

Block = Sequence[Sequence[str]]
_MOST_CHARACTERS = 5_000_000


def read_block(text: str) -> list[list[str]]:
    if len(text) > _MOST_CHARACTERS:
        raise InputError("The clipboard holds more than a table can")
    block = [[cell.strip().strip('"') for cell in line.split("\t")] for line in text.splitlines()]
    while block and not any(block[-1]):
        block.pop()
    if not block:
        raise InputError("The clipboard has no figures")
    return block


def placed(
    table: Table, block: Block, chosen: Sequence[tuple[int, int]], may_grow: bool
) -> tuple[Table, Cells]:
    """The table, with any rows that the block adds, and what goes in each cell.

    `chosen` are the selected cells, in which the labels' columns are the negative ones. A block
    that starts with labels or headings goes by those. Its empty cells change nothing.
    """
    labels = len(table.layout.labels)
    if len(block) == len(block[0]) == 1:
        cells = {(row, column): block[0][0] for row, column in chosen if column >= 0}
        if not cells:
            raise InputError("Choose the cell that the figure is for")
        return table, cells
    top, left = (min((cell[axis] for cell in chosen), default=0) for axis in (0, 1))
    known = {loose(name): at for at, name in enumerate((*table.layout.labels, *table.columns))}
    width = max(map(len, block))
    if _has_headings(table, block[0]):
        if strange := [text for text in block[0] if text and loose(text) not in known]:
            raise InputError(f"{shown(strange[0])} is not a heading of this table")
        columns = [known.get(loose(text)) for text in block[0]]
        block = block[1:]
    else:
        has_labels = not chosen or left < 0 or width == labels + len(table.columns)
        first = 0 if has_labels else labels + left
        columns = list(range(first, min(first + width, len(known))))
    named = [at for at in columns if at is not None]
    if len(set(named)) < len(named):
        raise InputError("The block repeats a heading")
    if any(any(line[len(columns) :]) for line in block):
        raise InputError(f"The block has {counted(width, 'column')}, and does not fit from here")
    lines = [dict(zip(columns, line, strict=False)) for line in block]
    if any(line.get(None) for line in lines):
        raise InputError("The block has a figure under no heading")
    if any(at < labels for at in named):
        lines = [line for line in lines if any(line.values())]
        names = [[line.get(at, "") for at in range(labels)] for line in lines]
        table, rows = _by_label(table, names, may_grow)
    elif top + len(lines) > len(table.rows):
        raise InputError(f"The block has {counted(len(lines), 'row')}, and does not fit from here")
    else:
        rows = list(range(top, top + len(lines)))
    cells = {
        (row, at - labels): text
        for row, line in zip(rows, lines, strict=True)
        for at, text in line.items()
        if at is not None and at >= labels and text
    }
    if not cells:
        raise InputError("The block has no figures for this table")
    return table, cells


def _has_headings(table: Table, line: Sequence[str]) -> bool:
    """A column's heading may be an amount, so it takes a word to tell."""
    names = {loose(name) for name in (*table.layout.labels, *table.columns)}
    return any(loose(text) in names and not loose(text).isdigit() for text in line)


def _by_label(table: Table, names: Block, may_grow: bool) -> tuple[Table, list[int]]:
    def places(table: Table) -> dict[tuple[str, ...], int]:
        return {tuple(map(loose, row.labels)): at for at, row in enumerate(table.rows)}

    keys, known = [tuple(map(loose, name)) for name in names], places(table)
    if len(set(keys)) < len(keys):
        raise InputError("The block names a row twice")
    count = len(row_headings(table))
    begun = {key[:count] for key in known}
    new = {k[:count]: n[:count] for k, n in zip(keys, names, strict=True) if k[:count] not in begun}
    if new and may_grow:
        table = with_rows(table, list(new.values()))
        known = places(table)
    for key, name in zip(keys, names, strict=True):
        if key not in known:
            advice = "" if may_grow else ". To add rows, export the table and import it"
            raise InputError(f"The table has no row {shown(', '.join(name))}{advice}")
    return table, [known[key] for key in keys]
