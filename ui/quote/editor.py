"""A Quote screen of its own, in which a copy of the quote can be changed in any way."""

from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QCheckBox, QDialog, QLineEdit, QWidget

from app.editing.history import Draft
from app.quote_files.unfinished import Unfinished, resumed, unfinished
from engine.lines.result import QuoteResult
from ui.open_quote.autosave import Autosave
from ui.open_quote.document import Document
from ui.open_quote.undo import QuoteSteps
from ui.parts.actions import action
from ui.parts.entries import entries_settled
from ui.parts.overrides import called_by_qt
from ui.parts.widgets import OneLineLabel, button, column, row
from ui.quote.panels import QuotePanels


class QuoteEditor(QDialog):
    worked_on = Signal()

    def __init__(
        self, start: QuoteResult, subject: str, parent: QWidget, at: int | None = None
    ) -> None:
        """`subject` is what is being made, such as "scenario", and `at` its place if not new."""
        super().__init__(parent)
        self._subject, self._place, self._start = subject, at, start.quote
        self._own_fields: list[QLineEdit | QCheckBox] = []
        self._first_entries = self._entries()
        self.draft = Document(start, self)
        self.quote_screen = QuotePanels(self.draft)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.addActions(self.quote_screen.commands.group.actions())
        steps = QuoteSteps(self.draft, self)
        self.addAction(action(self, "Undo", steps.undo, QKeySequence.StandardKey.Undo))
        self.addAction(action(self, "Redo", steps.redo, QKeySequence.StandardKey.Redo))
        self._size = parent.window().size()
        self.remark = OneLineLabel("muted")
        self.draft.remarked.connect(self.remark.setText)
        unkept = f"Keep the {subject} first (Alt+K), then save the quote."
        self.addAction(
            action(self, "Save", lambda: self.remark.setText(unkept), QKeySequence.StandardKey.Save)
        )
        self.draft.changed.connect(self.worked_on)
        if autosave := parent.window().findChild(Autosave):
            autosave.watch(self, self.worked_on, self.finished)

    @property
    def has_work(self) -> bool:
        return self.draft.is_modified or self._entries() != self._first_entries

    def lay_out(self, *top: QWidget, wide: int, below: QWidget | None = None) -> None:
        """The widget at place `wide` takes the spare room."""
        self._own_fields = [each for each in top if isinstance(each, (QLineEdit, QCheckBox))]
        self._first_entries = self._entries()
        for field in self._own_fields:
            (field.toggled if isinstance(field, QCheckBox) else field.textEdited).connect(
                self.worked_on
            )
        keep = button(f"&Keep the {self._subject}", self._keep_if_settled, "primary")
        tools = row(*top, keep, button("Cancel", self.reject), spacing=10)
        tools.setStretch(wide, 1)
        layout = column(tools, self.quote_screen, self.remark, margins=(8, 8, 8, 4))
        layout.setStretch(1, 1)
        if below:
            layout.insertWidget(1, below)
        self.setLayout(layout)
        self.resize(self._size.shrunkBy(layout.contentsMargins()))

    def keep(self) -> None:
        raise NotImplementedError

    def unfinished(self) -> Unfinished:
        entries = self._entries()
        return unfinished(self._subject, self._place, entries, self._start, self.draft.quote)

    def resume(self, work: Unfinished, source: Path) -> None:
        quote = resumed(work, self._start, source)
        self.draft.edit("recovery", lambda _: Draft(quote, (0,) if quote.vehicles else ()))
        for field, entry in zip(self._own_fields, work.entries, strict=False):
            if isinstance(field, QLineEdit):
                field.selectAll()
                field.insert(str(entry))
            elif field.isChecked() != entry:
                field.click()
        self.remark.setText(f"Recovered. The quote has this {self._subject} only once you keep it.")

    def _entries(self) -> tuple[str | bool, ...]:
        return tuple(
            each.isChecked() if isinstance(each, QCheckBox) else each.text()
            for each in self._own_fields
        )

    def _keep_if_settled(self) -> None:
        if entries_settled(self):
            self.keep()

    @called_by_qt
    def reject(self) -> None:
        from ui.parts.dialogs import ask_to_save

        if not entries_settled(self):
            return
        answer = ask_to_save(self, f"this {self._subject}") if self.has_work else "discard"
        if answer == "save":
            self.keep()
        elif answer == "discard":
            super().reject()
