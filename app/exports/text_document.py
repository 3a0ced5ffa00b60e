"""Any document as plain text for a terminal."""

from collections.abc import Iterable, Iterator
from textwrap import wrap

from app.documents.blocks import Block, Chart, Column, Document, Grid, Text, row_of
from app.exports.text_report import printable


def _grid(grid: Grid) -> Iterator[str]:
    columns = grid.columns
    groups = [column.group for column in columns]
    starts = [
        g[:12] if g != before else "" for g, before in zip(groups, ["", *groups], strict=False)
    ]
    heads = [line for line in (starts, [column.title for column in columns]) if any(line)]
    lines = [*heads, *([cell.marked for cell in row.cells] for row in grid.rows)]
    whole = [line for line in lines if len(line) == len(columns)]
    widths = [max((len(line[at]) for line in whole), default=0) for at in range(len(columns))]
    yield from ("", grid.caption) if grid.caption else ()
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
