"""An exhibit's blocks, with its plots and the links between its figures."""

from functools import partial

from msgspec.structs import replace
from PySide6.QtCore import QModelIndex, Signal
from PySide6.QtWidgets import QWidget

from app.documents.blocks import Block, Cell, Grid, Plot, Row
from app.review.exhibits.cells import is_link
from ui.parts.blocks_view import BlocksView, WholeGrid
from ui.review.plot_view import PlotView


def _linked(cell: Cell) -> Cell:
    return replace(cell, tone="focus") if cell.source and is_link(cell.source) else cell


class ExhibitView(BlocksView):
    opened = Signal(object)

    def __init__(self) -> None:
        super().__init__("Exhibit")

    def _made(self, kind: str) -> QWidget:
        widget = PlotView() if kind == Plot.__name__ else super()._made(kind)
        if isinstance(widget, WholeGrid):
            widget.activated.connect(partial(self._open, widget))
        return widget

    def _fill(self, widget: QWidget, block: Block) -> None:
        if isinstance(block, Grid):
            rows = [Row([_linked(cell) for cell in row.cells], row.kind) for row in block.rows]
            block = replace(block, rows=rows)
        if isinstance(widget, PlotView) and isinstance(block, Plot):
            widget.show_plot(block)
        else:
            super()._fill(widget, block)

    def _open(self, grid: WholeGrid, at: QModelIndex) -> None:
        """The cell's own link, or else its row's."""
        cells = grid.shown.rows[at.row()].cells
        links = (cell.source for cell in cells if cell.source and is_link(cell.source))
        if source := cells[at.column()].source or next(links, None):
            self.opened.emit(source)
