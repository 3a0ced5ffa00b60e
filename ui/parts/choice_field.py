"""A drop-down list. Passing through its choices destroys nothing, and typing a number picks it."""

from collections.abc import Callable, Sequence
from typing import Any, Final

from PySide6.QtCore import (
    QCoreApplication,
    QEvent,
    QObject,
    QSignalBlocker,
    QSize,
    Qt,
    QTimer,
    Signal,
)
from PySide6.QtGui import QFocusEvent, QKeyEvent, QWheelEvent
from PySide6.QtWidgets import QComboBox, QSizePolicy

from ui.parts.overrides import called_by_qt
from ui.parts.typed_choice import place_of_number

MIXED: Final = object()  # the selected vehicles differ
_NO_ENTRY: Final = object()
_NUMBER_PAUSE_MS = 2000  # after it, a digit starts another number
_NUMBER_STARTS = "$0123456789"
_MOVES = (
    Qt.Key.Key_Up,
    Qt.Key.Key_Down,
    Qt.Key.Key_PageUp,
    Qt.Key.Key_PageDown,
    Qt.Key.Key_Home,
    Qt.Key.Key_End,
)
_STILL_HERE = (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason)

Choice = tuple[str, object]


def _is_typing(event: QKeyEvent) -> bool:
    return bool(event.text().strip()) and event.text().isprintable()


class ChoiceField(QComboBox):
    """Keys on the closed list pass through its choices. That is one entry, until `finished`."""

    edited = Signal(object)
    began = Signal()
    abandoned = Signal()
    finished = Signal()
    missed = Signal(str)  # a typed number that is no choice
    opening = Signal()
    closed = Signal()

    def __init__(self, spell: Callable[[Any], str] = str, opens_first: bool = False) -> None:
        """`opens_first` is for a choice that its owner cannot take back: keys open the list."""
        super().__init__()
        self.spell = spell
        self.wanted_width = 0
        self._opens_first = opens_first
        self._value: object = None
        self._start: object = _NO_ENTRY
        self._is_keyed = False
        self._typed, self._typed_from = "", -1
        self._pause: QTimer | None = None
        self._offered: list[Choice] = []
        self._listed: list[Choice] = []
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumWidth(48)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setMaxVisibleItems(24)
        self.currentIndexChanged.connect(self._chosen)

    def offer(self, values: Sequence[object], first: Sequence[Choice] = ()) -> None:
        self._offered = [*first, *((self.spell(value), value) for value in values)]

    def show_value(self, value: object, afresh: bool) -> None:
        """A value that is not on offer, as a file may hold, is listed for as long as it stands."""
        if afresh:
            self._start = _NO_ENTRY
        listed, is_blank, self._value = self._offered, self._is_blank(value), value
        for each in (self._start, value):
            if not self._is_blank(each) and all(offered != each for _, offered in listed):
                listed = [*listed, (self.spell(each), each)]
        with QSignalBlocker(self):
            if listed != self._listed:
                self._listed = listed
                self.clear()
                self.addItems([text for text, _ in listed])
            if is_blank:
                self.setPlaceholderText("Mixed" if value is MIXED else "Choose…")
            self.setCurrentIndex(-1 if is_blank else self.values.index(value))

    @property
    def values(self) -> list[object]:
        return [value for _, value in self._listed]

    @property
    def is_back(self) -> bool:
        """Whether the entry has come back to the choice that it began on."""
        return self._value == self._start

    def fit_list(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 24)

    @called_by_qt
    def showPopup(self) -> None:
        self._typed = ""
        self.view().installEventFilter(self)
        self.opening.emit()
        self.fit_list()
        super().showPopup()

    @called_by_qt
    def hidePopup(self) -> None:
        super().hidePopup()
        self.closed.emit()

    @called_by_qt
    def wheelEvent(self, event: QWheelEvent) -> None:
        # Scrolling past a limit must not change it.
        event.ignore()

    @called_by_qt
    def sizeHint(self) -> QSize:
        hint = super().sizeHint()
        return QSize(self.wanted_width or hint.width(), hint.height())

    @called_by_qt
    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() not in _STILL_HERE:
            self._finish()

    @called_by_qt
    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, is_typing = event.key(), _is_typing(event)
        is_passing = self._start is not _NO_ENTRY
        if self._opens_first and (is_typing or key in _MOVES):
            self.showPopup()
            QCoreApplication.sendEvent(self.view(), event)
        elif is_passing and (
            key == Qt.Key.Key_Escape
            or (key == Qt.Key.Key_Up and not self.currentIndex() and self._is_blank(self._start))
        ):
            self._typed = ""
            self._go_back()
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._finish()
            super().keyPressEvent(event)
        else:
            self._is_keyed = True
            at = self._place_typed(event, self.currentIndex())
            if at is None:
                super().keyPressEvent(event)
            elif at >= 0:
                self.setCurrentIndex(at)
            elif is_passing:
                self._go_back()
            self._is_keyed = False

    @called_by_qt
    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The open list takes the keys."""
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            if event.key() in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab):
                self._take_and_leave(event)
                return True
            at = self._place_typed(event, self.view().currentIndex().row())
            if at is not None:
                self.view().setCurrentIndex(self.model().index(at, 0))
                return True
        return False

    def _take_and_leave(self, tab: QKeyEvent) -> None:
        at = self.view().currentIndex().row()
        self._end_typing()
        self.hidePopup()
        if at >= 0:
            self.setCurrentIndex(at)
        QCoreApplication.sendEvent(self, QKeyEvent(tab.type(), tab.key(), tab.modifiers()))

    def _place_typed(self, event: QKeyEvent, current: int) -> int | None:
        """Where the number being typed leads, or None if the key is no part of one."""
        if self._typed and event.key() == Qt.Key.Key_Backspace:
            self._typed = self._typed[:-1]
        elif _is_typing(event):
            if not self._typed:
                self._typed_from = current
            self._typed += event.text()
        else:
            if event.key() != Qt.Key.Key_Shift:
                self._end_typing()
            return None
        if self._pause is None:
            self._pause = QTimer(self, singleShot=True, interval=_NUMBER_PAUSE_MS)
            self._pause.timeout.connect(self._end_typing)
        self._pause.start()
        if self._typed and self._typed[0] not in _NUMBER_STARTS:
            return None
        at = self._typed_place()
        return self._typed_from if at is None else at

    def _typed_place(self) -> int | None:
        return place_of_number(self._typed, [text for text, _ in self._listed])

    def _end_typing(self) -> None:
        if self._typed and self._typed[0] in _NUMBER_STARTS and self._typed_place() is None:
            self.missed.emit(self._typed)
        self._typed = ""

    def _is_blank(self, value: object) -> bool:
        is_unset = value is None and all(each is not None for _, each in self._offered)
        return is_unset or value is MIXED or value is _NO_ENTRY

    def _go_back(self) -> None:
        if not self._is_blank(self._start) and self._start in self.values:
            self.setCurrentIndex(self.values.index(self._start))
        else:
            self.abandoned.emit()
        self._finish()

    def _finish(self) -> None:
        if not self._is_keyed:
            self._end_typing()
        if self._start is not _NO_ENTRY:
            self._start = _NO_ENTRY
            self.finished.emit()

    def _chosen(self, index: int) -> None:
        if index < 0:
            return
        if self._start is _NO_ENTRY:
            self._start = self._value
            self.began.emit()
        self._value = self._listed[index][1]
        self.edited.emit(self._value)
        if not self._is_keyed:
            self._finish()
