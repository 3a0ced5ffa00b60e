"""A read-only Qt model over cells of plain text."""

from abc import abstractmethod
from collections.abc import Sequence

from msgspec import Struct
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QTableView

from ui.parts.overrides import called_by_qt
from ui.parts.theme import colour
from ui.parts.widgets import tooltip

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()

# Plain numbers: data() runs for every role of every cell painted, and Qt's enums are slow.
_TEXT = Qt.ItemDataRole.DisplayRole.value
_ALIGNMENT = Qt.ItemDataRole.TextAlignmentRole.value
_COLOUR = Qt.ItemDataRole.ForegroundRole.value
_TIP = Qt.ItemDataRole.ToolTipRole.value
_ALIGNMENTS = [
    (side | Qt.AlignmentFlag.AlignVCenter).value
    for side in (Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight)
]


class Cell(Struct, frozen=True):
    """`colour` is a name in the theme."""

    text: str = ""
    colour: str = ""
    tip: str = ""


class Heading(Struct, frozen=True):
    title: str
    is_figure: bool = False
    tip: str = ""


class CellModel(QAbstractTableModel):
    def __init__(self, parent: QObject, headings: Sequence[Heading] = ()) -> None:
        super().__init__(parent)
        self.headings = headings
        self.row_count = 0

    @abstractmethod
    def cell(self, row: int, column: int) -> Cell: ...

    @called_by_qt
    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self.row_count

    @called_by_qt
    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.headings)

    @called_by_qt
    def data(self, index: Index, role: int = _TEXT) -> object:
        if role == _TEXT:
            return self.cell(index.row(), index.column()).text
        if role == _ALIGNMENT:
            return _ALIGNMENTS[self.headings[index.column()].is_figure]
        if role == _COLOUR:
            name = self.cell(index.row(), index.column()).colour
            return colour(name) if name else None
        return tooltip(self.cell(index.row(), index.column()).tip) if role == _TIP else None

    @called_by_qt
    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _TEXT) -> object:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.headings):
            return None
        heading = self.headings[section]
        if role == _ALIGNMENT:
            return _ALIGNMENTS[heading.is_figure]
        return heading.title if role == _TEXT else heading.tip if role == _TIP else None

    def rows_changed(self, first: int, last: int) -> None:
        self.dataChanged.emit(self.index(first, 0), self.index(last, len(self.headings) - 1))


class GridModel(CellModel):
    """For a few rows, all worked out beforehand."""

    _rows: Sequence[Sequence[Cell]] = ()

    def cell(self, row: int, column: int) -> Cell:
        return self._rows[row][column]

    def show(self, headings: Sequence[Heading], rows: Sequence[Sequence[Cell]]) -> bool:
        """Returns whether anything changed."""
        if headings != self.headings or len(rows) != self.row_count:
            self.beginResetModel()
            self.headings, self._rows, self.row_count = headings, rows, len(rows)
            self.endResetModel()
            return True
        changed = [at for at, row in enumerate(rows) if row != self._rows[at]]
        self._rows = rows
        if changed:
            self.rows_changed(changed[0], changed[-1])
        return bool(changed)


class CellView(QTableView):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setShowGrid(False)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.horizontalHeader().setHighlightSections(False)
        self.verticalHeader().hide()
        self.row_height = self.fontMetrics().height() + 8
        self.verticalHeader().setMinimumSectionSize(self.fontMetrics().height())
        self.verticalHeader().setDefaultSectionSize(self.row_height)
