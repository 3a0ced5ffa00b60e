"""Shows a document's grid on screen. Its cells copy to a spreadsheet."""

from collections.abc import Sequence
from textwrap import fill

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QFont, QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QHeaderView

from app.documents.blocks import Column, Grid
from app.exports.premium_csv import as_text
from ui.parts.actions import action
from ui.parts.cell_model import Cell, CellModel, CellView, Heading, Index
from ui.parts.grouped_header import GroupedHeader
from ui.parts.overrides import called_by_qt

_FONT = Qt.ItemDataRole.FontRole.value
_TEXT = Qt.ItemDataRole.DisplayRole.value
_PADDING = 18
_WIDEST = 380
_BOLD_WIDENING = 1.1
_HEADING_CHARACTERS = 14
_MANY_COLUMNS = 14
_ROWS_MEASURED = 300


def _heading(column: Column) -> Heading:
    title = fill(column.title, _HEADING_CHARACTERS, break_long_words=False)
    return Heading(title, column.is_figure)


class GridCells(CellModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.grid = Grid([], [])
        self.bold = QFont()
        self.bold.setBold(True)

    def cell(self, row: int, column: int) -> Cell:
        cells = self.grid.rows[row].cells
        if column >= len(cells):
            return Cell()
        return Cell(cells[column].marked, cells[column].tone, cells[column].text)

    @called_by_qt
    def data(self, index: Index, role: int = _TEXT) -> object:
        if role == _FONT:
            return None if self.grid.rows[index.row()].kind == "body" else self.bold
        return super().data(index, role)

    @called_by_qt
    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _TEXT) -> object:
        if orientation == Qt.Orientation.Vertical and role == _TEXT:
            return self.cell(section, 0).text
        return super().headerData(section, orientation, role)


class GridView(CellView):
    def __init__(self, name: str, model: type[GridCells] = GridCells) -> None:
        super().__init__(name)
        self.cells = model(self)
        self.shares_width = False  # whether text columns shrink to keep all in sight
        self.setObjectName("grid")
        self._header = GroupedHeader()
        self.setHorizontalHeader(self._header)
        self.setModel(self.cells)
        self.horizontalScrollBar().valueChanged.connect(lambda: self._header.viewport().update())
        self.setWordWrap(False)
        self.setSelectionBehavior(CellView.SelectionBehavior.SelectItems)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.addActions(
            [action(self, "&Copy", self.copy), action(self, "Copy the &whole table", self.copy_all)]
        )

    def show_grid(self, grid: Grid) -> None:
        cells = self.cells
        self._header.groups = [column.group for column in grid.columns]
        cells.beginResetModel()
        cells.grid, cells.row_count = grid, len(grid.rows)
        cells.headings = [_heading(column) for column in grid.columns]
        cells.endResetModel()
        self.clearSpans()
        for at, row in enumerate(grid.rows):
            if len(row.cells) < len(grid.columns):
                self.setSpan(at, len(row.cells) - 1, 1, len(grid.columns) - len(row.cells) + 1)
        # In a wide table the row labels move to the header, where they do not scroll away.
        is_wide = grid.labels == 1 and len(grid.columns) > _MANY_COLUMNS
        self.verticalHeader().setVisible(is_wide)
        self.setColumnHidden(0, is_wide)
        self._fit(grid)
        self.updateGeometries()

    def choose_by_row(self) -> None:
        """Makes it a list, of which one row is current."""
        self.setObjectName("")
        self.setSelectionBehavior(CellView.SelectionBehavior.SelectRows)
        self.setSelectionMode(CellView.SelectionMode.SingleSelection)

    def highlight(self, row: int, column: int) -> None:
        index = self.cells.index(row, column)
        self.setCurrentIndex(index)
        self.scrollTo(index, CellView.ScrollHint.PositionAtCenter)

    @called_by_qt
    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def copy(self) -> None:
        """With everything selected, the headings and labels come too."""
        chosen = {(index.row(), index.column()) for index in self.selectedIndexes()}
        rows, columns = (sorted({place[axis] for place in chosen}) for axis in (0, 1))
        shown = self.cells.columnCount() - self.isColumnHidden(0)
        if len(rows) == self.cells.row_count and len(columns) == shown and len(chosen) > 1:
            self.copy_all()
        elif chosen:
            _copy([[self._text(r, c) if (r, c) in chosen else "" for c in columns] for r in rows])

    def copy_all(self) -> None:
        titles = [as_text(f"{each.group} {each.title}".strip()) for each in self.cells.grid.columns]
        rows, columns = range(self.cells.row_count), range(len(titles))
        _copy([titles, *([self._text(row, column) for column in columns] for row in rows)])

    def _text(self, row: int, column: int) -> str:
        """Without its footnote mark, so that a figure pastes as a number."""
        text = self.cells.cell(row, column).tip
        return text.replace("−", "-") if self.cells.headings[column].is_figure else as_text(text)

    def _fit(self, grid: Grid) -> None:
        measure, count = self.fontMetrics().horizontalAdvance, len(grid.columns)
        rows = [*grid.rows[:_ROWS_MEASURED], *grid.rows[-1:]]
        for at, heading in enumerate(self.cells.headings):
            texts = {row.cells[at].marked for row in rows if len(row.cells) == count}
            widest = max(map(measure, texts), default=0)
            width = max(widest * _BOLD_WIDENING, *map(measure, heading.title.split("\n")))
            self.setColumnWidth(at, min(int(width) + _PADDING, _WIDEST))
            shrinks = self.shares_width and at >= grid.labels and not heading.is_figure
            mode = QHeaderView.ResizeMode.Stretch if shrinks else QHeaderView.ResizeMode.Interactive
            self.horizontalHeader().setSectionResizeMode(at, mode)


def _copy(rows: Sequence[Sequence[str]]) -> None:
    lines = ("\t".join(" ".join(text.split()) for text in row) for row in rows)
    QGuiApplication.clipboard().setText("\n".join(lines))
