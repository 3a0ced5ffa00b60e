"""Shows a grid whose last column explains the figure before it."""

from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from app.documents.blocks import Block, Grid, Row
from ui.parts.blocks_view import BlocksView, WholeGrid
from ui.parts.grid_view import GridView

_INDENT = "    "


def show_explained(view: GridView, grid: Grid) -> None:
    """The explanation stands clear of the figure, and takes the spare width."""
    *columns, last = grid.columns
    rows = [
        Row([*row.cells[:-1], replace(row.cells[-1], text=_INDENT + row.cells[-1].text)], row.kind)
        for row in grid.rows
    ]
    columns.append(replace(last, title=_INDENT + last.title))
    view.show_grid(replace(grid, columns=columns, rows=rows))
    view.horizontalHeader().setStretchLastSection(True)


class WorkingView(BlocksView):
    def _fill(self, widget: QWidget, block: Block) -> None:
        if isinstance(widget, WholeGrid) and isinstance(block, Grid):
            show_explained(widget, block)
        else:
            super()._fill(widget, block)
