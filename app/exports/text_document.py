"""Any document as plain text for a terminal."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from textwrap import wrap

from app.documents.blocks import Block, Chart, Column, Document, Grid, Text, row_of
from app.exports.text_report import printable


def _groups(columns: Sequence[Column], widths: list[int]) -> str:
    """Each heading runs over its columns, the last of which widens if it must."""
    parts = []
    for group, run in groupby(range(len(columns)), lambda at: columns[at].group):
        places = list(run)
        room = sum(widths[at] + 2 for at in places) - 2
        widths[places[-1]] += max(len(group) - room, 0)
        parts.append(group.center(room))
    return "  ".join(parts).rstrip()


def _grid(grid: Grid) -> Iterator[str]:
    columns, titles = grid.columns, [column.title for column in grid.columns]
    lines = [titles] * any(titles) + [[cell.marked for cell in row.cells] for row in grid.rows]
    whole = [line for line in lines if len(line) == len(columns)]
    widths = [max((len(line[at]) for line in whole), default=0) for at in range(len(columns))]
    yield from ("", grid.caption) if grid.caption else ()
    yield from filter(None, [_groups(columns, widths)])
    for line in lines:
        cells = zip(line, widths, columns, strict=False)
        yield "  ".join(t.rjust(w) if c.is_figure else t.ljust(w) for t, w, c in cells).rstrip()


def _lines(document: Document) -> Iterator[str]:
    yield from {section.warning for section in document.sections if section.warning}
    yield from block_lines(block for section in document.sections for block in section.blocks)


def block_lines(blocks: Iterable[Block]) -> Iterator[str]:
    for block in blocks:
        if isinstance(block, Chart):
            rows = [row_of(bar.label, bar.figure.marked) for bar in block.bars]
            block = Grid([Column(), Column(is_figure=True)], rows, block.caption)
        if isinstance(block, Grid):
            yield from _grid(block)
        elif isinstance(block, Text):
            yield from ([""] if block.style == "heading" else []) + wrap(block.text, 100)


def text_document(document: Document) -> str:
    return "".join(f"{printable(line)}\n" for line in _lines(document))


def text_grid(grid: Grid) -> str:
    return "".join(f"{printable(line)}\n" for line in _grid(grid))
