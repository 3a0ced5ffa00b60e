"""The Grid tab: the totals for any two inputs against each other."""

from collections.abc import Sequence

from PySide6.QtCore import QModelIndex

from app.documents.comparison_document import outcomes_document
from app.documents.outcome_blocks import outcome_grid, why_referred
from app.editing.scenario_edits import grid_inputs
from app.words.field_names import field_name
from engine.quotes.scenario import quote_value
from engine.what_ifs.what_if import Outcome, WhatIf, chief_cause
from ui.compare.target_tab import TargetTab as TargetTab  # it was released from here
from ui.compare.variations import VariationsTab
from ui.open_quote.document import Document
from ui.output.preview import Builder
from ui.parts.fields import ChoiceField, FlagField, in_toolbar
from ui.parts.widgets import STRETCH, label, row


class GridTab(VariationsTab):
    def __init__(self, document: Document) -> None:
        super().__init__(document, "Totals for two inputs")
        has_collision = document.quote.coverages.collision_deductible is not None
        self._fields = [
            "liability_limit",
            "collision_deductible" if has_collision else "liability_deductible",
        ]
        self._across = 1
        self.axes = [in_toolbar(ChoiceField(field_name), name, 240) for name in ("Down", "Across")]
        self.as_change = FlagField()
        self.as_change.setText("Show the change from the quote")
        down, across = self.axes
        self._lay_out(
            row(
                label("Down", "muted"),
                down,
                label("Across", "muted"),
                across,
                self.as_change,
                STRETCH,
                spacing=10,
            )
        )
        down.edited.connect(lambda field: self._set_axis(0, field))
        across.edited.connect(lambda field: self._set_axis(1, field))
        self.as_change.edited.connect(self._show)

    def refresh(self) -> None:
        result = self.document.result
        inputs = {field: values for field, values in grid_inputs(result).items() if values}
        for axis, field in zip(self.axes, self._fields, strict=True):
            axis.offer(list(inputs))
            axis.show_value(field, afresh=True)
        varied = {field: inputs[field] for field in self._fields}
        self._across = len(varied[self._fields[1]])
        is_all = self.all_vehicles.isChecked()
        self._rate(
            tuple(self._fields),
            lambda progress: list(WhatIf(result, progress, is_all).outcomes(varied)),
            self._take,
        )

    def printable(self) -> Builder | None:
        result, grid = self.document.result, self.grid.cells.grid
        note = self.reach.text()
        if not grid.rows:
            return None
        return lambda legend, _: outcomes_document(result, grid, legend, note)

    def _take(self, outcomes: list[Outcome]) -> None:
        self.outcomes = outcomes
        self._show()

    def _varied(self) -> Sequence[str]:
        return self._fields

    def _set_axis(self, axis: int, field: str) -> None:
        """Choosing the other axis's input swaps the two."""
        if field == self._fields[1 - axis]:
            self._fields.reverse()
        self._fields[axis] = field
        self.refresh()

    def _show(self) -> None:
        if not self.outcomes:
            return
        self.grid.show_grid(outcome_grid(self.outcomes, self._across, self.as_change.isChecked()))
        notes = "Click a cell, or press Enter on it, to make it a scenario."
        if cause := chief_cause(self.outcomes):
            notes += f" “Referred” means that a line would have no premium. {why_referred(cause)}"
        self._set_notes(notes)
        own = {field: quote_value(self.document.quote, field) for field in self._fields}
        for at, outcome in enumerate(self.outcomes):
            if outcome.settings == own:
                self.grid.highlight(at // self._across, at % self._across + 1)

    def _choose(self, index: QModelIndex) -> None:
        if index.column():
            self._add(self.outcomes[index.row() * self._across + index.column() - 1])
