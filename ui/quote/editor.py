"""A Quote screen of its own, in which a copy of the quote can be changed in any way."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QDialog, QWidget

from engine.result import QuoteResult
from ui.actions import action
from ui.document import Document
from ui.entries import entries_settled
from ui.overrides import called_by_qt
from ui.quote.screen import QuoteScreen
from ui.undo import QuoteSteps
from ui.widgets import button, column, row


class QuoteEditor(QDialog):
    def __init__(self, start: QuoteResult, subject: str, parent: QWidget) -> None:
        """`subject` is what is being made, such as "scenario"."""
        super().__init__(parent)
        self._subject = subject
        self.draft = Document(start, self)
        self.quote_screen = QuoteScreen(self.draft, with_term=False)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.addActions(self.quote_screen.commands.group.actions())
        steps = QuoteSteps(self.draft, self)
        self.addAction(action(self, "Undo", steps.undo, QKeySequence.StandardKey.Undo))
        self.addAction(action(self, "Redo", steps.redo, QKeySequence.StandardKey.Redo))
        self._size = parent.window().size()

    def lay_out(self, *top: QWidget, wide: int) -> None:
        """The widget at place `wide` takes the spare room."""
        keep = button(f"Keep the {self._subject}", self._keep_if_settled, "primary")
        tools = row(*top, keep, button("Cancel", self.reject), spacing=10)
        tools.setStretch(wide, 1)
        layout = column(tools, self.quote_screen, margins=(8, 8, 8, 8))
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.resize(self._size.shrunkBy(layout.contentsMargins()))

    def keep(self) -> None:
        raise NotImplementedError

    def _keep_if_settled(self) -> None:
        if entries_settled(self):
            self.keep()

    @called_by_qt
    def reject(self) -> None:
        from ui.dialogs import ask_to_save

        if not entries_settled(self):
            return
        answer = ask_to_save(self, f"this {self._subject}") if self.draft.is_modified else "discard"
        if answer == "save":
            self.keep()
        elif answer == "discard":
            super().reject()
