"""Form fields that report each good entry at once, and mark a bad one where it stands."""

from collections.abc import Callable, Sequence
from itertools import count
from typing import Any, TypeVar
from weakref import WeakSet

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QCheckBox, QLineEdit, QSizePolicy

from app.words.values import MOST_CHARACTERS, BadValueError
from ui.parts.choice_field import MIXED as MIXED
from ui.parts.choice_field import Choice as Choice
from ui.parts.choice_field import ChoiceField as ChoiceField
from ui.parts.overrides import called_by_qt

_PAUSE_MS = 700  # "48," is on its way to "48,000", so wait before calling it wrong
_NARROWEST_LIST = 110
_TURNS = count(1)
# Those that have ever refused an entry. Searching a window for its fields takes a millisecond.
MISTYPED: "WeakSet[TextField]" = WeakSet()


def common(values: Sequence[object]) -> object:
    return values[0] if values.count(values[0]) == len(values) else MIXED


class TextField(QLineEdit):
    edited = Signal(object)
    abandoned = Signal()
    finished = Signal()
    problem_changed = Signal()
    undo_wanted = Signal()
    redo_wanted = Signal()

    def __init__(
        self, read: Callable[[str], object], spell: Callable[[Any], str] = str, hint: str = ""
    ) -> None:
        super().__init__()
        self.problem = ""
        self.hint = hint
        self.subject = "the quote"  # what the field edits
        self.is_stored = False  # in the quote's file, so it matters when out of sight too
        self.turn = 0  # of two fields, the one typed in later has the higher
        self.typed_at: object = None  # the place in the history of an entry that cannot be read
        self._read, self._spell = read, spell
        self._value: object = None
        self._began_mixed = False
        self._unreadable = self._settled_text = ""
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._mark_if_unreadable)
        self.setMaxLength(MOST_CHARACTERS)
        self.setMinimumWidth(48)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.textEdited.connect(self._typed)
        self.returnPressed.connect(self.settle)

    def show_value(self, value: object, afresh: bool) -> None:
        """Unless `afresh`, what the user is typing, or typed wrongly, stays."""
        self._value, was_typing = value, self.hasFocus() and self.isModified()
        if afresh:
            self._unreadable = ""
            self._set_problem("")
        if afresh or not (self._unreadable or self.isModified()):
            self._show_spelled()
        if afresh and was_typing:  # or the rest of a refused entry would be added to the value
            self.selectAll()
        self.setPlaceholderText("Mixed" if value is MIXED else self.hint)

    @property
    def is_unreadable(self) -> bool:
        return bool(self._unreadable)

    @property
    def complaint(self) -> str:
        return f"{self.accessibleName()} {self._unreadable}."

    def drop_entry(self) -> None:
        was_unreadable, before = self.is_unreadable, self._settled_text
        self.discard_quietly()
        if not was_unreadable:
            return
        self.abandoned.emit()
        if not self.is_stored and self.text() != before:
            # Its owner has no history to go back in, and holds the start of the entry.
            self.setText(before)
            self._typed(before)
            self.settle()

    def discard_quietly(self) -> None:
        """As `drop_entry`, for an owner that is already showing its values afresh."""
        self.show_value(self._value, afresh=True)

    def insist(self) -> None:
        self._pause.stop()
        self._set_problem(f"{self._unreadable}. Correct it first, or press Esc to discard it.")

    def settle(self) -> None:
        """Ends the entry: a good one is tidied, a bad one marked."""
        self._mark_if_unreadable()
        if not self._unreadable:
            self._show_spelled()
        self.finished.emit()

    @called_by_qt
    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            self.settle()
            self.setCursorPosition(0)

    @called_by_qt
    def keyPressEvent(self, event: QKeyEvent) -> None:
        # Undo belongs to the quote, not to the field.
        if event.matches(QKeySequence.StandardKey.Undo):
            self.undo_wanted.emit()
        elif event.matches(QKeySequence.StandardKey.Redo):
            self.redo_wanted.emit()
        elif event.key() == Qt.Key.Key_Escape and self._unreadable:
            self.drop_entry()
        else:
            super().keyPressEvent(event)

    def _show_spelled(self) -> None:
        self._began_mixed = self._value is MIXED
        text = "" if self._value is None or self._began_mixed else self._spell(self._value)
        if text != self.text():
            self.setText(text)
            if not self.hasFocus():
                self.setCursorPosition(0)
        self.setModified(False)
        self._settled_text = text

    def _typed(self, text: str) -> None:
        self.setModified(True)
        self.turn, self.typed_at = next(_TURNS), None
        try:
            value = self._read(text)
        except BadValueError as error:
            self._unreadable = str(error)
            MISTYPED.add(self)
            self._pause.start()
            self.abandoned.emit()  # at once, or the "1" of "1,75" would stand meanwhile
            return
        self._unreadable = ""
        self._set_problem("")
        if self._began_mixed and not text:
            self.abandoned.emit()
        else:
            self._value = value  # a large quote is slow to answer with it
            self.edited.emit(value)

    def _mark_if_unreadable(self) -> None:
        if self._unreadable:
            kept = "takes it as blank" if self._value is None else "uses the last good entry here"
            self._set_problem(f"{self._unreadable}. Until then {self.subject} {kept}.")

    def _set_problem(self, problem: str) -> None:
        if problem != self.problem:
            self.problem = problem
            self.setProperty("invalid", bool(problem))
            self.setAccessibleDescription(problem)
            self.style().unpolish(self)
            self.style().polish(self)
            self.problem_changed.emit()


class FlagField(QCheckBox):
    edited = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.clicked.connect(lambda: self.edited.emit(self.isChecked()))

    def show_value(self, value: object, afresh: bool) -> None:
        self.setTristate(value is MIXED)
        state = Qt.CheckState.Checked if value else Qt.CheckState.Unchecked
        self.setCheckState(Qt.CheckState.PartiallyChecked if value is MIXED else state)


Field = TextField | ChoiceField | FlagField
F = TypeVar("F", bound=Field)


def in_toolbar(field: F, name: str, width: int) -> F:
    """Outside a form, a field has no label to name it and no column to size it."""
    field.setAccessibleName(name)
    if isinstance(field, ChoiceField):  # it gives way in a narrow window
        field.wanted_width = width
        field.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Fixed)
        field.setMinimumWidth(min(width, _NARROWEST_LIST))
    else:
        field.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        field.setFixedWidth(width)
    return field
