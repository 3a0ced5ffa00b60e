"""Where the selected vehicles' values came from: an import's guesses and evidence, an estimate."""

import re

from PySide6.QtWidgets import QWidget

from app.editing.guess_edits import confirm_guesses
from engine.lines.notices import counted
from ui.open_quote.document import Document
from ui.parts.hint_line import HintLine
from ui.parts.widgets import column, label


class OriginNotes(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.guesses = HintLine("Confirm", "Confirm the guesses", self._confirm)
        self.estimate, self.why = label(style="hint", wrap=True), label(style="muted", wrap=True)
        self.setLayout(column(self.guesses, self.estimate, self.why, spacing=2))
        self.hide()

    def refresh(self) -> None:
        quote, rows = self._document.quote, self._document.rows
        guesses = estimate = why = ""
        if len(rows) == 1:
            vehicle = quote.vehicles[rows[0]]
            whys, why = [guess.why for guess in vehicle.guesses], vehicle.class_reason or ""
            guesses = f"Guessed: {' '.join(whys)}" * bool(whys)
            for sentence in re.split(r"(?<=\.) (?=[A-Z])", " ".join(whys)):
                why = " ".join(why.replace(sentence, "").split())
            if vehicle.estimated_from:
                estimate = f"The cost new is an estimate, from {vehicle.estimated_from}."
        elif count := sum(bool(quote.vehicles[row].guesses) for row in rows):
            guesses = f"{counted(count, 'vehicle')} with a guess."
        self.guesses.say(guesses)
        for note, text in ((self.estimate, estimate), (self.why, why and f"Why this class: {why}")):
            note.setText(text)
            note.setVisible(bool(text))
        self.setVisible(bool(guesses or estimate or why))

    def _confirm(self) -> None:
        self._document.edit("confirmation of guesses", confirm_guesses)
