"""Lists a quote's unconfirmed guesses by kind, to be confirmed in bulk."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QWidget

from app.editing.guess_edits import confirm_kinds, rows_by_guess
from app.editing.history import Draft
from app.words.field_names import field_name
from engine.lines.notices import named_few
from engine.quotes.quote import Guess
from ui.importing.tables import PreviewTable
from ui.open_quote.document import Document
from ui.parts.cell_model import Cell, GridModel, Heading
from ui.parts.screen_fit import fit_screen
from ui.parts.widgets import STRETCH, button, column, label, row

_HEADINGS = [Heading("Units"), Heading("Field"), Heading("Guess")]
_HOW = (
    "Confirm those that are right. Go to the others and change them: an edit settles a guess too."
)


class GuessesDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self._document, self._model = document, GridModel(self)
        self._rows: dict[Guess, list[int]] = {}
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Review guesses")
        self.table = PreviewTable("Guesses", self._model, takes_several=True)
        confirm = button("&Confirm", lambda: self._confirm(self._chosen), "primary")
        every = button("Confirm &all", lambda: self._confirm(list(self._rows)))
        go = button("&Go to the vehicles", self._go)
        buttons = row(confirm, every, go, STRETCH, button("Close", self.reject))
        parts = (label(_HOW, "muted", wrap=True), self.table, buttons)
        self.setLayout(column(*parts, margins=(16, 14, 16, 14), spacing=8))
        confirm.setDefault(True)
        self._show()
        fit_screen(self, QSize(860, 420))

    @property
    def _chosen(self) -> list[Guess]:
        guesses = list(self._rows)
        return [guesses[at] for at in self.table.selected_rows]

    def _show(self) -> None:
        vehicles = self._document.quote.vehicles
        self._rows = rows_by_guess(self._document.quote)
        cells = [
            [
                Cell(named_few([vehicles[at].id for at in rows], 2)),
                Cell(field_name(guess.field)),
                Cell(guess.why),
            ]
            for guess, rows in self._rows.items()
        ]
        self._model.show(_HEADINGS, cells)
        self.table.fit(widest=200)
        self.table.wrap_lines()
        self.table.select_rows([0] if cells else [])

    def _confirm(self, guesses: list[Guess]) -> None:
        def edit(draft: Draft) -> Draft:
            return confirm_kinds(draft, guesses)

        self._document.edit("confirmation of guesses", edit)
        self._show()
        if not self._rows:
            self.accept()

    def _go(self) -> None:
        if rows := sorted({at for guess in self._chosen for at in self._rows[guess]}):
            self._document.select(tuple(rows))
            self.accept()
