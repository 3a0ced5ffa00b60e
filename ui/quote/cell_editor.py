"""The box in which one cell is typed, with a list of suggestions beneath it."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, QPoint, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QLineEdit, QListWidget, QWidget

from app.words.values import MOST_CHARACTERS
from ui.parts.overrides import called_by_qt
from ui.parts.sheet_view import ENTERS, TABS

Suggestions = Sequence[tuple[str, str]]  # what each shows, and the text that it enters

_KEY = Qt.Key
_DOWN = {_KEY.Key_Up: -1, _KEY.Key_Down: 1}
_ACROSS = (_KEY.Key_Left, _KEY.Key_Right)
_MOST_LINES = 8


class CellEditor(QLineEdit):
    ended = Signal(object)  # with the key that did it, or None
    cancelled = Signal()

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._is_amending = False  # as after F2, when the arrows move the caret
        self._suggest: Callable[[str], Suggestions] | None = None
        self._offered: Suggestions = ()
        self.setObjectName("cell")
        self.setMaxLength(MOST_CHARACTERS)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.suggestions = QListWidget(parent.window())
        self.suggestions.setObjectName("suggestions")
        self.suggestions.setAccessibleName("Suggestions")
        self.suggestions.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.suggestions.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.suggestions.setFocusProxy(self)
        self.suggestions.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.suggestions.clicked.connect(lambda: self.ended.emit(None))
        self.textEdited.connect(self._offer)
        self.put_away()

    @property
    def entry(self) -> str:
        at = self.suggestions.currentRow() if self._offered else -1
        return self._offered[at][1] if at >= 0 else self.text().strip()

    def start(
        self, text: str, is_amending: bool, suggest: Callable[[str], Suggestions] | None
    ) -> None:
        self._is_amending, self._suggest = is_amending, suggest
        self.setText(text)
        self.show()
        self.setFocus()
        if not is_amending:
            self.setModified(True)
            self._offer(text)

    def put_away(self) -> None:
        self._offered = ()
        self.suggestions.hide()
        self.hide()

    @called_by_qt
    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent):
            is_own = event.key() in (*ENTERS, _KEY.Key_Insert)
            if event.type() == QEvent.Type.ShortcutOverride and is_own:
                event.accept()
                return True
            if event.type() == QEvent.Type.KeyPress and event.key() in TABS:
                self.ended.emit(event)
                return True
        return super().event(event)

    @called_by_qt
    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = _KEY(event.key())
        if key == _KEY.Key_Escape or event.matches(QKeySequence.StandardKey.Undo):
            self.cancelled.emit()
        elif key == _KEY.Key_F2:
            self._is_amending = not self._is_amending
        elif key in _DOWN and self._offered:
            at = self.suggestions.currentRow() + _DOWN[key]
            self.suggestions.setCurrentRow(min(max(at, 0), len(self._offered) - 1))
        elif key in (*ENTERS, *_DOWN) or (key in _ACROSS and not self._is_amending):
            self.ended.emit(event)
        else:
            super().keyPressEvent(event)
        event.accept()  # or the table beneath would take it too

    @called_by_qt
    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        # A look at the broker's e-mail leaves the entry open.
        if event.reason() != Qt.FocusReason.ActiveWindowFocusReason:
            self._offered = ()
            self.ended.emit(None)

    def _offer(self, text: str) -> None:
        shown, window = self.suggestions, self.window()
        self._offered = self._suggest(text) if self._suggest and text.strip() else ()
        shown.clear()
        shown.addItems([label for label, _ in self._offered])
        shown.setVisible(bool(self._offered))
        if not self._offered:
            return
        shown.setCurrentRow(-1 if text.strip().isdigit() else 0)  # half a code picks nothing
        width = min(shown.sizeHintForColumn(0) + 24, window.width())
        height = shown.sizeHintForRow(0) * min(shown.count(), _MOST_LINES) + 4
        top = self.mapTo(window, QPoint())
        has_room = top.y() + self.height() + height <= window.height()
        y = top.y() + self.height() if has_room else max(top.y() - height, 0)
        shown.setGeometry(min(top.x(), window.width() - width), y, width, height)
        shown.raise_()
