"""A grid of labelled fields that edit the open quote."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from app.editing.history import Draft
from ui.open_quote.document import Document
from ui.open_quote.undo import QuoteSteps
from ui.parts.entries import unread_entries
from ui.parts.fields import ChoiceField, F, Field, FlagField, TextField
from ui.parts.widgets import label

FieldEdit = Callable[[Draft, Any], Draft]


class Form(QWidget):
    """Fields go by their names in the quote file, so that a referral can point at one."""

    def __init__(self, document: Document, columns: int = 1) -> None:
        super().__init__()
        self.document = document
        self.fields: dict[str, Field] = {}
        self._labels: dict[str, QLabel] = {}
        self._columns = columns
        self._next_cell = 0
        self.grid = QGridLayout(self)
        self.grid.setContentsMargins(0, 0, 0, 0)
        self.grid.setHorizontalSpacing(8)
        self.grid.setVerticalSpacing(4)
        for pair in range(columns):
            self.grid.setColumnStretch(pair * 2 + 1, 1)
        self._typed_fields: dict[int, list[TextField]] = {}
        self._problems: dict[int, QLabel] = {}
        self._chosen_from: Draft | None = None
        document.opened.connect(self.drop_entries)

    def add(self, name: str, title: str, field: F, edit: FieldEdit, wide: bool = False) -> F:
        row, place = self._take_cells(wide)
        span = self._columns * 2 if wide else 2
        field.setObjectName(name)
        field.setAccessibleName(title)
        if isinstance(field, FlagField):
            field.setText(title)
            self.grid.addWidget(field, row, place, 1, span)
        else:
            caption = self._labels[name] = label(title, "muted")
            caption.setBuddy(field)
            self.grid.addWidget(caption, row, place)
            self.grid.addWidget(field, row, place + 1, 1, span - 1)

        field.edited.connect(lambda value: self._enter(field, edit, value))
        if isinstance(field, ChoiceField):
            field.began.connect(self._begin_choosing)
            field.abandoned.connect(lambda: self.document.abandon_typing(field))
            field.finished.connect(self.document.end_typing)
            field.missed.connect(lambda typed: self._say_missed(field, typed))
        if isinstance(field, TextField):
            self._typed_fields.setdefault(row, []).append(field)
            field.is_stored = True
            field.abandoned.connect(lambda: self._abandon(field))
            field.finished.connect(self.document.end_typing)
            field.undo_wanted.connect(lambda: self._undo_in(field))
            field.redo_wanted.connect(self.document.redo)
            field.problem_changed.connect(lambda: self._show_problems(row))
        self.fields[name] = field
        return field

    def add_box(self, title: str, box: QWidget) -> None:
        """A labelled widget across the form, which its owner connects."""
        row, caption = self._take_cells(wide=True)[0], label(title, "muted")
        caption.setBuddy(box)
        box.setAccessibleName(title)
        self.grid.addWidget(caption, row, 0, Qt.AlignmentFlag.AlignTop)
        self.grid.addWidget(box, row, 1, 1, -1)

    def add_wide(self, widget: QWidget) -> None:
        self.grid.addWidget(widget, self._take_cells(wide=True)[0], 0, 1, -1)

    def show_field(self, name: str, value: object, afresh: bool, applies: bool = True) -> None:
        """An entry that cannot be read outlasts `afresh`, since it is an undo step of its own."""
        field = self.fields[name]
        if isinstance(field, TextField) and field.is_unreadable:
            afresh = False
            if not applies:
                self._give_up(field)
        if field.isHidden() == applies:
            field.setVisible(applies)
            if name in self._labels:
                self._labels[name].setVisible(applies)
        field.show_value(value, afresh or not applies)

    def drop_entries(self) -> None:
        """For when the form has turned to something else."""
        for field in unread_entries(self):
            self._give_up(field)

    def retitle(self, name: str, title: str) -> None:
        self._labels[name].setText(title)
        self.fields[name].setAccessibleName(title)

    def _enter(self, field: Field, edit: FieldEdit, value: object) -> None:
        def change(draft: Draft) -> Draft:
            is_back = isinstance(field, ChoiceField) and field.is_back
            return draft if is_back and draft is self._chosen_from else edit(draft, value)

        typing_in = None if isinstance(field, FlagField) else field
        self.document.edit(f"change of {field.accessibleName().lower()}", change, typing_in)

    def _begin_choosing(self) -> None:
        self.document.end_typing()
        self._chosen_from = self.document.history.draft

    def _say_missed(self, field: Field, typed: str) -> None:
        said = f"{field.accessibleName()} has no choice of {typed[:20]}, so it stays as it was."
        self.document.remarked.emit(said)

    def _undo_in(self, field: TextField) -> None:
        """A bad entry never reached the quote, so undoing it must not undo an earlier edit."""
        if field.is_unreadable:
            field.drop_entry()
        else:
            QuoteSteps(self.document, self.window()).undo()

    def _abandon(self, field: TextField) -> None:
        history = self.document.history
        history.abandon_typing(field)
        field.typed_at = history.place
        self.document.abandon_typing(field)

    def _give_up(self, field: TextField) -> None:
        self.document.remarked.emit(f"{field.complaint} That entry was not used.")
        field.discard_quietly()

    def _take_cells(self, wide: bool) -> tuple[int, int]:
        """Every other row of the grid is kept for the problems of the row above it."""
        if wide:
            self._next_cell += -self._next_cell % self._columns
        line, pair = divmod(self._next_cell, self._columns)
        self._next_cell += self._columns if wide else 1
        return line * 2, pair * 2

    def _show_problems(self, row: int) -> None:
        typed = self._typed_fields[row]
        problems = [f"{field.accessibleName()} {field.problem}" for field in typed if field.problem]
        if row not in self._problems:
            self._problems[row] = label(style="problem", wrap=True)
            self.grid.addWidget(self._problems[row], row + 1, 0, 1, -1)
        self._problems[row].setText("\n".join(problems))
        self._problems[row].setVisible(bool(problems))
