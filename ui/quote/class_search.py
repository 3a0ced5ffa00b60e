"""The box that finds a class from a few words or a code."""

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QLineEdit

from ui.open_quote.document import Document
from ui.open_quote.undo import QuoteSteps
from ui.parts.overrides import called_by_qt

if TYPE_CHECKING:
    from app.schedule.class_offers import Offer
    from ui.quote.class_list import ClassList


class ClassSearch(QLineEdit):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.setAccessibleName("Find a class")
        self.setPlaceholderText("Find a class: plumber, F-150, school bus, 01183…")
        self.setMaxLength(200)
        self.textEdited.connect(self._search)

    @cached_property
    def matches(self) -> "ClassList":
        """Built on first use, to keep it and its vocabulary out of start-up."""
        from ui.quote.class_list import ClassList

        matches = ClassList(self)
        matches.chosen.connect(self._choose)
        return matches

    @called_by_qt
    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            self.clear()

    @called_by_qt
    def keyPressEvent(self, event: QKeyEvent) -> None:
        # With nothing typed, Undo is the quote's: it takes back the class just chosen.
        if event.matches(QKeySequence.StandardKey.Undo) and not self.text():
            QuoteSteps(self._document, self.window()).undo()
        elif event.matches(QKeySequence.StandardKey.Redo) and not self.text():
            self._document.redo()
        else:
            super().keyPressEvent(event)

    def _search(self) -> None:
        self.matches.search(self._document.result, self._document.rows)

    def _choose(self, offer: "Offer") -> None:
        from app.schedule.class_offers import with_offer

        words, policy = self.text(), self._document.result.policy
        self.clear()
        self._document.edit("change of class", lambda d: with_offer(d, offer, words, policy))
