"""A document's blocks, one under another. Widgets are kept from one showing to the next."""

from collections.abc import Sequence

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QFocusEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QLabel, QScrollArea, QWidget

from app.documents.blocks import Block, Grid, Plot, Text
from ui.parts.grid_view import GridView
from ui.parts.overrides import called_by_qt
from ui.parts.widgets import STRETCH, column, frame, label

_TEXT_STYLES = {"muted": "muted", "indicative": "hint", "referred": "problem"}
# A widget's class, or a label's style, and what it shows.
_Part = tuple[str, Text | Grid | Plot]


class WholeGrid(GridView):
    """As tall as its rows, so that only the whole view scrolls."""

    def __init__(self) -> None:
        super().__init__("")
        self.shown = Grid([], [])
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def show_grid(self, grid: Grid) -> None:
        if grid != self.shown:
            self.shown = grid
            self.setAccessibleName(grid.caption or "Worksheet")
            self.horizontalHeader().setVisible(any(each.title for each in grid.columns))
            super().show_grid(grid)
            self._fit_height()

    @called_by_qt
    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_height()

    @called_by_qt
    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() in (Qt.FocusReason.MouseFocusReason, Qt.FocusReason.TabFocusReason):
            self.clearSelection()

    def _fit_height(self) -> None:
        header = self.horizontalHeader()
        bar = self.horizontalScrollBar().sizeHint().height() * (header.length() > self.width())
        rows = self.row_height * len(self.shown.rows)
        self.setFixedHeight(header.sizeHint().height() * (not header.isHidden()) + rows + bar + 2)


def _parts(blocks: Sequence[Block]) -> list[_Part]:
    parts: list[_Part] = []
    for block in blocks:
        if isinstance(block, Text):
            style = "heading" if block.style == "heading" else _TEXT_STYLES.get(block.tone, "")
            parts.append((style, block))
        elif isinstance(block, (Grid, Plot)):
            parts += [("heading", Text(block.caption))] if block.caption else []
            parts.append((type(block).__name__, block))
    return parts


class BlocksView(QScrollArea):
    def __init__(self, name: str = "Worksheet") -> None:
        super().__init__()
        self.blocks: Sequence[Block] = ()
        self._kinds: list[str] = []
        self.parts: list[QWidget] = []
        self._layout = column(STRETCH, margins=(0, 0, 6, 0), spacing=4)
        self.setWidgetResizable(True)
        self.setWidget(frame(self._layout))
        self.setAccessibleName(name)

    @property
    def grids(self) -> dict[str, WholeGrid]:
        return {each.shown.caption: each for each in self.parts if isinstance(each, WholeGrid)}

    def show_blocks(self, blocks: Sequence[Block]) -> None:
        self.blocks, parts = blocks, _parts(blocks)
        kinds = [kind for kind, _ in parts]
        pairs = enumerate(zip(kinds, self._kinds, strict=False))
        kept = next(
            (at for at, (new, old) in pairs if new != old), min(len(kinds), len(self.parts))
        )
        for widget in self.parts[kept:]:
            if widget.hasFocus():
                self.setFocus()
            widget.hide()
            widget.deleteLater()
        added = [self._made(kind) for kind in kinds[kept:]]
        self._kinds, self.parts = kinds, [*self.parts[:kept], *added]
        for at, (widget, (_, block)) in enumerate(zip(self.parts, parts, strict=True)):
            if at >= kept:
                self._layout.insertWidget(self._layout.count() - 1, widget)
                widget.show()
            self._fill(widget, block)

    def _fill(self, widget: QWidget, block: Block) -> None:
        if isinstance(widget, WholeGrid) and isinstance(block, Grid):
            widget.show_grid(block)
        elif isinstance(widget, QLabel) and isinstance(block, Text):
            widget.setText(block.text)

    def scroll_to(self, caption: str) -> None:
        """To the grid with this caption, or else to the top."""
        top, grid = 0, self.grids.get(caption)
        if grid:
            QApplication.sendPostedEvents()  # the new widgets take their places
            top = self.parts[self.parts.index(grid) - 1].y()
        self.verticalScrollBar().setValue(top)

    def _made(self, kind: str) -> QWidget:
        if kind == Grid.__name__:
            grid = WholeGrid()
            grid.selectionModel().currentChanged.connect(lambda at: self._follow(grid, at))
            return grid
        text = label(style=kind, wrap=True)
        text.setIndent(0)
        text.setContentsMargins(0, 10 if kind == "heading" else 0, 0, 0)
        return text

    def _follow(self, grid: WholeGrid, at: QModelIndex) -> None:
        if at.isValid():
            spot = grid.viewport().mapTo(
                self._layout.parentWidget() or self, grid.visualRect(at).center()
            )
            self.ensureVisible(0, spot.y(), 0, grid.row_height // 2)
