"""Shows a few of a document's blocks on screen, one under another."""

from collections.abc import Sequence

from PySide6.QtWidgets import QScrollArea, QWidget

from app.documents.blocks import Block, Grid, Text
from ui.grid_view import GridView
from ui.widgets import STRETCH, column, frame, label

_MOST_ROWS_IN_SIGHT = 14
_TONES = {"referred": "problem", "indicative": "hint"}


class BlocksView(QScrollArea):
    def __init__(self) -> None:
        super().__init__()
        self.setWidgetResizable(True)
        self.blocks: Sequence[Block] = ()

    def show_blocks(self, blocks: Sequence[Block]) -> None:
        if blocks == self.blocks:
            return
        self.blocks, parts = blocks, list[QWidget]()
        for block in blocks:
            if isinstance(block, Text):
                style = {"heading": "heading", "note": "muted"}.get(block.style, "")
                parts.append(label(block.text, _TONES.get(block.tone, style), wrap=True))
            elif isinstance(block, Grid):
                parts += [label(block.caption, "heading", wrap=True)] if block.caption else []
                parts.append(_table(block))
        self.setWidget(frame(column(*parts, STRETCH, margins=(0, 0, 4, 0))))


def _table(grid: Grid) -> GridView:
    view = GridView(grid.caption or "Worksheet")
    view.show_grid(grid)
    has_titles, header = any(each.title for each in grid.columns), view.horizontalHeader()
    header.setVisible(has_titles)
    rows = min(len(grid.rows), _MOST_ROWS_IN_SIGHT) * view.row_height
    view.setFixedHeight(rows + has_titles * header.sizeHint().height() + 12)
    return view
