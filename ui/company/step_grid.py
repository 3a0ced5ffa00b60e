"""An own step's table while it is being typed or pasted. It always ends in an empty row."""

from collections.abc import Sequence

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemDelegate, QTableView, QWidget

from app.sheets import column_name
from ui.parts.cell_model import Index
from ui.parts.overrides import called_by_qt

_TEXT = Qt.ItemDataRole.DisplayRole.value
_TOP = QModelIndex()

Key = int | str  # the place of a fact, or a coverage


class StepCells(QAbstractTableModel):
    """A column that is taken away keeps its cells, in case it comes back."""

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[dict[Key, str]] = [{}]
        self.titles: dict[Key, str] = {}

    @property
    def grid(self) -> list[list[str]]:
        return [[row.get(key, "") for key in self.titles] for row in self.rows]

    def show(self, titles: dict[Key, str], rows: list[dict[Key, str]] | None = None) -> None:
        self.beginResetModel()
        self.titles, self.rows = titles, self.rows if rows is None else [*rows, {}]
        self.endResetModel()

    def put(self, top: int, left: int, block: Sequence[Sequence[str]]) -> None:
        keys, last = list(self.titles)[left:], top + len(block)
        if last >= len(self.rows):
            self.beginInsertRows(_TOP, len(self.rows), last)
            self.rows += [{} for _ in range(len(self.rows), last + 1)]
            self.endInsertRows()
        for row, texts in zip(self.rows[top:], block, strict=False):
            row.update(zip(keys, texts, strict=False))
        self.dataChanged.emit(self.index(top, 0), self.index(last - 1, len(self.titles) - 1))

    @called_by_qt
    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.rows)

    @called_by_qt
    def columnCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.titles)

    @called_by_qt
    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    @called_by_qt
    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _TEXT) -> object:
        if role != _TEXT:
            return None
        if orientation == Qt.Orientation.Vertical:
            return str(section + 1)
        return f"{column_name(section)}  {list(self.titles.values())[section]}"

    @called_by_qt
    def data(self, index: Index, role: int = _TEXT) -> object:
        key = list(self.titles)[index.column()]
        if role == Qt.ItemDataRole.TextAlignmentRole and isinstance(key, str):
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        is_text = role in (_TEXT, Qt.ItemDataRole.EditRole)
        return self.rows[index.row()].get(key, "") if is_text else None

    @called_by_qt
    def setData(self, index: Index, value: object, role: int = _TEXT) -> bool:
        if str(value) != self.data(index):
            self.put(index.row(), index.column(), [[str(value)]])
        return True


class StepGrid(QTableView):
    pasted = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.cells = StepCells()
        self.setModel(self.cells)
        self.setAccessibleName("The step's factors")
        self.setTabKeyNavigation(False)
        self.setCornerButtonEnabled(False)
        self.setWordWrap(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setMinimumSectionSize(110)
        self.cells.modelReset.connect(self.resizeColumnsToContents)

    def keep_typing(self) -> None:
        """A click on a button need not take the focus from the cell that is being typed in."""
        if editor := self.indexWidget(self.currentIndex()):
            self.commitData(editor)

    @called_by_qt
    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """Enter starts the next row."""
        super().closeEditor(editor, hint)
        below = self.cells.index(self.currentIndex().row() + 1, 0)
        if hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache and below.isValid():
            self.setCurrentIndex(below)

    @called_by_qt
    def keyPressEvent(self, event: QKeyEvent) -> None:
        at = self.currentIndex()
        if event.matches(QKeySequence.StandardKey.Paste):
            self.pasted.emit(QGuiApplication.clipboard().text())
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            for index in self.selectedIndexes():
                self.cells.setData(index, "")
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if self.state() != QTableView.State.EditingState:  # it never closes the dialog
                self.edit(at)
        else:
            super().keyPressEvent(event)
