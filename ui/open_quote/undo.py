"""What Undo and Redo act on. Each screen has its own steps, or none."""

from typing import Protocol

from PySide6.QtWidgets import QWidget

from ui.open_quote.document import Document
from ui.parts.entries import unread_entries
from ui.parts.fields import TextField


class Steps(Protocol):
    """A label names what the command would take back or bring back, and is None for nothing."""

    @property
    def undo_label(self) -> str | None: ...

    @property
    def redo_label(self) -> str | None: ...

    def undo(self) -> None: ...

    def redo(self) -> None: ...


class QuoteSteps:
    """The quote's edits. An entry in `forms` that was never read is a step among them."""

    def __init__(self, document: Document, forms: QWidget | None = None) -> None:
        self._document, self._forms = document, forms

    @property
    def undo_label(self) -> str | None:
        entry = self._last_entry()
        return typing_label(entry) if entry else self._document.history.undo_label

    @property
    def redo_label(self) -> str | None:
        return self._document.history.redo_label

    def undo(self) -> None:
        if entry := self._last_entry():
            entry.drop_entry()
        else:
            self._document.undo()

    def redo(self) -> None:
        self._document.redo()

    def _last_entry(self) -> TextField | None:
        """The newest, unless the quote has been edited since."""
        history = self._document.history
        entries = unread_entries(self._forms) if self._forms else []
        entries = [each for each in entries if each.is_stored]
        since = [each for each in entries if not history.depth or each.typed_at == history.place]
        return max(since, key=lambda each: each.turn, default=None)


def typing_label(field: TextField) -> str:
    return f"typing in {field.accessibleName().lower()}"
