"""A table whose figures can be typed over."""

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit

from ui.parts.cell_model import Index
from ui.parts.grid_view import GridCells, GridView
from ui.parts.overrides import called_by_qt

_EDIT = Qt.ItemDataRole.EditRole.value


class _EditableCells(GridCells):
    typed = Signal(int, int, str)
    is_editable = True

    @called_by_qt
    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        is_figure = self.is_editable and index.isValid() and self.headings[index.column()].is_figure
        return flags | Qt.ItemFlag.ItemIsEditable if is_figure else flags

    @called_by_qt
    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole.value) -> object:
        if role == _EDIT:
            return self.cell(index.row(), index.column()).tip
        return super().data(index, role)

    @called_by_qt
    def setData(self, index: Index, value: object, role: int = _EDIT) -> bool:
        self.typed.emit(index.row(), index.column(), str(value))
        return True


class EditableGrid(GridView):
    committed = Signal()  # at once, while the table that was typed in is still on show
    typed = Signal(int, int, str)

    def __init__(self, name: str) -> None:
        super().__init__(name, _EditableCells)
        assert isinstance(self.cells, _EditableCells)
        self._cells = self.cells
        self._cells.typed.connect(self.committed)
        # Queued, so that the editor has closed before the table is shown afresh.
        self._cells.typed.connect(self.typed, Qt.ConnectionType.QueuedConnection)

    def set_editable(self, is_editable: bool) -> None:
        self._cells.is_editable = is_editable

    @property
    def is_editing(self) -> bool:
        return self.state() == GridView.State.EditingState

    def retype(self, index: QModelIndex, text: str) -> None:
        """Opens the cell again with what was typed."""
        self.setCurrentIndex(index)
        self.edit(index)
        if isinstance(editor := self.indexWidget(index), QLineEdit):
            editor.setText(text)
            editor.setModified(True)

    @called_by_qt
    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if is_enter and self.state() != GridView.State.EditingState and self.hasFocus():
            if self.cells.flags(self.currentIndex()) & Qt.ItemFlag.ItemIsEditable:
                self.edit(self.currentIndex())
        else:
            super().keyPressEvent(event)
