"""A small form in a dialog, built from a list of what it asks."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from msgspec import Struct
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from app.system.errors import InputError
from app.words.values import MOST_CHARACTERS, BadValueError
from engine.terms.term import TermError
from ui.parts.fields import Choice, ChoiceField
from ui.parts.lines_field import TextBox
from ui.parts.widgets import column, label

Answers = Mapping[str, Any]
_REFUSALS = (BadValueError, InputError, TermError)


class Entry(Struct, frozen=True):
    """Typed if it has `read`, chosen if it has `choices`, and otherwise ticked."""

    name: str
    title: str
    value: object = None
    read: Callable[[str], object] | None = None
    spell: Callable[[Any], str] = str
    choices: Sequence[Choice] = ()
    hint: str = ""
    is_required: bool = True
    lines: int = 0  # of a box for several lines of text


class EntryDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        title: str,
        entries: Sequence[Entry],
        submit: Callable[[Answers], object],
        *,
        about: str = "",
        preview: Callable[[Answers], str] | None = None,
    ) -> None:
        """An error from `submit` is shown, and the dialog keeps what was typed."""
        super().__init__(parent)
        self._entries, self._submit, self._preview = entries, submit, preview
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(title)
        self.fields: dict[str, QLineEdit | TextBox | ChoiceField | QCheckBox] = {}
        self.outcome, self.problem = (
            label(style="heading", wrap=True),
            label(style="problem", wrap=True),
        )
        form = self.form = QFormLayout()
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for entry in entries:
            field = self.fields[entry.name] = self._field(entry)
            field.setAccessibleName(entry.title)
            form.addRow(label("" if isinstance(field, QCheckBox) else entry.title), field)
        kinds = QDialogButtonBox.StandardButton
        self.buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel)
        self.buttons.accepted.connect(self._finish)
        self.buttons.rejected.connect(self.reject)
        opening = [label(about, "muted", wrap=True)] if about else []
        closing = [self.outcome] if preview else []
        parts: list[QWidget | QFormLayout] = [*opening, form, *closing, self.problem, self.buttons]
        self.setLayout(column(*parts, margins=(16, 14, 16, 14), spacing=8))
        self.setMinimumWidth(520)
        self._show_outcome()

    def _field(self, entry: Entry) -> QLineEdit | TextBox | ChoiceField | QCheckBox:
        if entry.lines:
            return TextBox(entry.lines, entry.hint, entry.spell(entry.value))
        if entry.read:
            typed = QLineEdit("" if entry.value is None else entry.spell(entry.value))
            typed.setMaxLength(MOST_CHARACTERS)
            typed.setPlaceholderText(entry.hint)
            if entry is self._entries[0]:
                typed.selectAll()
            typed.textEdited.connect(self._show_outcome)
            return typed
        if not entry.choices:
            ticked = QCheckBox(entry.title)
            ticked.setChecked(bool(entry.value))
            return ticked
        chosen = ChoiceField()
        chosen.offer([], entry.choices)
        chosen.show_value(entry.value, afresh=True)
        chosen.edited.connect(self._show_outcome)
        return chosen

    def _answer(self, entry: Entry) -> object:
        field = self.fields[entry.name]
        if isinstance(field, QCheckBox):
            return field.isChecked()
        if isinstance(field, ChoiceField):
            return field.values[field.currentIndex()]
        assert entry.read
        try:
            value = entry.read(field.text())
            if entry.is_required and value in (None, ""):
                raise BadValueError("must be filled in")
        except BadValueError as error:
            raise BadValueError(f"“{entry.title}” {error}") from error
        return value

    def _show_outcome(self) -> None:
        self.problem.clear()
        try:
            answers = {entry.name: self._answer(entry) for entry in self._entries}
            self.outcome.setText(self._preview(answers) if self._preview else "")
        except _REFUSALS:  # it may be half typed
            self.outcome.clear()

    def _finish(self) -> None:
        if self.attempt(self._submit):
            self.accept()

    def attempt(self, use: Callable[[Answers], object]) -> bool:
        """Hands the answers on, or shows why they cannot be used."""
        answers, at_fault = {}, None
        try:
            for entry in self._entries:
                at_fault = self.fields[entry.name]
                answers[entry.name] = self._answer(entry)
            at_fault = None
            use(answers)
        except _REFUSALS as error:
            self.problem.setText(f"{str(error).removesuffix('.')}.")
            if at_fault:
                at_fault.setFocus()
            return False
        return True
