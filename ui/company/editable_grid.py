"""A table whose figures can be typed or pasted over."""

from PySide6.QtCore import QAbstractItemModel, QCoreApplication, QEvent, QModelIndex, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemDelegate, QLineEdit, QStyledItemDelegate, QWidget

from ui.parts.actions import action
from ui.parts.cell_model import Index
from ui.parts.grid_view import GridCells, GridView
from ui.parts.overrides import called_by_qt

_EDIT = Qt.ItemDataRole.EditRole.value
_HINT = QAbstractItemDelegate.EndEditHint
# Rows down and columns across, after Enter, Tab and Shift+Tab.
_MOVES = {
    _HINT.SubmitModelCache: (1, 0),
    _HINT.EditNextItem: (0, 1),
    _HINT.EditPreviousItem: (0, -1),
}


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


class _OnlyTyped(QStyledItemDelegate):
    """Retyping a stand-in confirms it, so a cell that was only opened must report nothing."""

    @called_by_qt
    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, QLineEdit) and editor.isModified():
            editor.setModified(False)
            model.setData(index, editor.text())


class EditableGrid(GridView):
    committed = Signal()  # at once, while the table that was typed in is still on show
    typed = Signal(int, int, str)
    pasted = Signal(str)

    def __init__(self, name: str) -> None:
        super().__init__(name, _EditableCells)
        assert isinstance(self.cells, _EditableCells)
        self._cells = self.cells
        self._cells.typed.connect(self.committed)
        # Queued, so that the editor has closed before the table is shown afresh.
        self._cells.typed.connect(self.typed, Qt.ConnectionType.QueuedConnection)
        self.setItemDelegate(_OnlyTyped(self))
        self.addAction(action(self, "&Paste", self._paste))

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
    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        at, (down, across) = self.currentIndex(), _MOVES.get(hint, (0, 0))
        super().closeEditor(editor, _HINT.NoHint)
        to = at.sibling(at.row() + down, at.column() + across)
        if (down or across) and self.cells.flags(to) & Qt.ItemFlag.ItemIsEditable:
            self.setCurrentIndex(to)

    @called_by_qt
    def keyPressEvent(self, event: QKeyEvent) -> None:
        # The last entry shows the table afresh, which would close the next one's editor.
        QCoreApplication.sendPostedEvents(self, QEvent.Type.MetaCall)
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if event.matches(QKeySequence.StandardKey.Paste):
            self._paste()
        elif is_enter and not self.is_editing and self.hasFocus():
            if self.cells.flags(self.currentIndex()) & Qt.ItemFlag.ItemIsEditable:
                self.edit(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def _paste(self) -> None:
        self.pasted.emit(QGuiApplication.clipboard().text())
