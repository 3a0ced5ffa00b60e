"""A field for several lines of text, which reports each edit at once."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QPlainTextEdit

from app.words.values import BadValueError
from ui.parts.overrides import called_by_qt


class TextBox(QPlainTextEdit):
    def __init__(self, lines: int, hint: str, text: str = "") -> None:
        super().__init__()
        self.setPlainText(text)
        self.setTabChangesFocus(True)
        self.setPlaceholderText(hint)
        self.setFixedHeight(self.fontMetrics().lineSpacing() * lines + 16)

    def text(self) -> str:
        return self.toPlainText()


class LinesField(TextBox):
    """It takes no edit that `read` refuses, and says why with `refused`."""

    edited = Signal(object)
    refused = Signal(str)
    finished = Signal()
    undo_wanted = Signal()
    redo_wanted = Signal()

    def __init__(
        self, read: Callable[[str], object], spell: Callable[[Any], str], lines: int, hint: str
    ) -> None:
        super().__init__(lines, hint)
        self._read, self._spell = read, spell
        self._value: object = None
        self._good = ""
        self.setUndoRedoEnabled(False)
        self.textChanged.connect(self._typed)

    def show_value(self, value: object, afresh: bool) -> None:
        if afresh or value != self._value:
            self._value, self._good = value, self._spell(value) if value else ""
            self._show_good()

    @called_by_qt
    def keyPressEvent(self, event: QKeyEvent) -> None:
        # Undo belongs to the quote, not to the field.
        if event.matches(QKeySequence.StandardKey.Undo):
            self.undo_wanted.emit()
        elif event.matches(QKeySequence.StandardKey.Redo):
            self.redo_wanted.emit()
        else:
            super().keyPressEvent(event)

    @called_by_qt
    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.finished.emit()

    def _show_good(self) -> None:
        if self.toPlainText() != self._good:
            self.setPlainText(self._good)
            self.moveCursor(self.textCursor().MoveOperation.End)

    def _typed(self) -> None:
        text = self.toPlainText()
        if text == self._good:
            return
        try:
            self._value, self._good = self._read(text), text
        except BadValueError as error:
            self._show_good()
            self.refused.emit(f"{self.accessibleName()} {error}, so that entry was not taken.")
        else:
            self.edited.emit(self._value)
