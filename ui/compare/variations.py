"""What Grid and Target share: many variations at once, any of which a click makes a scenario."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QBoxLayout

from app.documents.blocks import Grid
from app.documents.difference_cells import LIKE_WITH_LIKE
from app.words.unmoved_wording import varied_note
from engine.progress import Progress
from engine.quotes.own_coverages import with_states_terms
from engine.what_ifs.what_if import Outcome
from ui.compare.tab import CompareTab
from ui.open_quote.document import Document
from ui.parts.fields import FlagField
from ui.parts.grid_view import GridView
from ui.parts.widgets import column, label, row

T = TypeVar("T")
_SELECTING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier
_NOTHING = Grid([], [])


class VariationsTab(CompareTab):
    def __init__(self, document: Document, name: str) -> None:
        super().__init__(document)
        self.outcomes: list[Outcome] = []
        self._rated: object = None
        self.grid = GridView(name)
        self.notes = label(style="muted", wrap=True)
        self.reach = label(style="hint", wrap=True)
        self.all_vehicles = FlagField()
        self.all_vehicles.setText("Apply to all vehicles")
        self.all_vehicles.edited.connect(lambda: self.refresh())
        self.all_vehicles.hide()
        self.grid.clicked.connect(self._click)
        self.grid.activated.connect(self._click)

    def _lay_out(self, tools: QBoxLayout) -> None:
        reach = row(self.all_vehicles, self.reach, spacing=10)
        reach.setStretch(1, 1)
        self.setLayout(
            column(tools, reach, self.background, self.grid, self.notes, margins=(12, 8, 12, 6))
        )

    def _rate(
        self, inputs: object, work: Callable[[Progress], T], take: Callable[[T], None]
    ) -> None:
        """Adding a scenario changes the quote but no outcome, so the view holds still."""
        result = self.document.result
        rated = (
            inputs,
            self.all_vehicles.isChecked(),
            result.policy,
            result.vehicles,
            result.extras,
        )

        def done(made: T) -> None:
            self._rated = rated
            self._show_reach()
            take(made)

        if rated != self._rated:
            self._clear()
            self.background.run(work, done)

    def _clear(self) -> None:
        self.outcomes, self._rated = [], None
        self.grid.show_grid(_NOTHING)
        self.notes.clear()

    def _click(self, index: QModelIndex) -> None:
        if not QGuiApplication.keyboardModifiers() & _SELECTING:
            self._choose(index)

    def _show_reach(self) -> None:
        is_all = self.all_vehicles.isChecked()
        quote, fields = self.document.quote, self._varied()
        own = {field for each in with_states_terms(quote) for field, _ in each.overrides}
        unmoved = varied_note(quote, fields, is_all)
        self.reach.setText(unmoved)
        self.reach.setVisible(bool(unmoved))
        self.all_vehicles.setVisible(not own.isdisjoint(fields))

    def _varied(self) -> Sequence[str]:
        raise NotImplementedError

    def _add(self, outcome: Outcome) -> None:
        self.add_settings(outcome.settings, self.all_vehicles.isChecked())

    def _set_notes(self, text: str) -> None:
        is_partial = any(outcome.total.referred for outcome in self.outcomes)
        self.notes.setText(f"{text} {LIKE_WITH_LIKE}" if is_partial else text)

    def _choose(self, index: QModelIndex) -> None:
        raise NotImplementedError
