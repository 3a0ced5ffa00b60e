"""The Grid and Target tabs: many variations at once, any of which a click makes a scenario."""

from collections.abc import Callable, Sequence
from decimal import Decimal

from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QBoxLayout

from app.documents.blocks import Grid
from app.documents.comparison_document import outcomes_document
from app.documents.difference_cells import LIKE_WITH_LIKE
from app.documents.outcome_blocks import outcome_grid, outcome_list
from app.editing.scenario_edits import grid_inputs
from app.words import typed
from app.words.field_names import field_name
from app.words.unmoved_wording import varied_note
from app.words.wording import dollars
from engine.lines.notices import counted
from engine.progress import Progress
from engine.quotes.scenario import quote_value
from engine.what_ifs.what_if import Outcome, WhatIf, budget_inputs, within_budget
from ui.compare.tab import CompareTab
from ui.open_quote.document import Document
from ui.output.preview import Builder
from ui.parts.fields import ChoiceField, FlagField, TextField, in_toolbar
from ui.parts.grid_view import GridView
from ui.parts.widgets import STRETCH, column, label, row

_NOTHING = Grid([], [])


class _OutcomeTab(CompareTab):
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
        self.grid.clicked.connect(self._choose)
        self.grid.activated.connect(self._choose)

    def printable(self) -> Builder | None:
        result, grid = self.document.result, self.grid.cells.grid
        note = self.reach.text()
        if not grid.rows:
            return None
        return lambda legend, _: outcomes_document(result, grid, legend, note)

    def _lay_out(self, tools: QBoxLayout) -> None:
        reach = row(self.all_vehicles, self.reach, spacing=10)
        reach.setStretch(1, 1)
        self.setLayout(
            column(tools, reach, self.background, self.grid, self.notes, margins=(12, 8, 12, 6))
        )

    def _rate(self, inputs: object, work: Callable[[Progress], list[Outcome]]) -> None:
        """Adding a scenario changes the quote but no outcome, so the view holds still."""
        result = self.document.result
        rated = (
            inputs,
            self.all_vehicles.isChecked(),
            result.policy,
            result.vehicles,
            result.extras,
        )

        def done(outcomes: list[Outcome]) -> None:
            self.outcomes, self._rated = outcomes, rated
            self._show_reach()
            self._show()

        if rated != self._rated:
            self.outcomes, self._rated = [], None
            self.grid.show_grid(_NOTHING)
            self.notes.clear()
            self.background.run(work, done)

    def _show_reach(self) -> None:
        is_all = self.all_vehicles.isChecked()
        quote, fields = self.document.quote, self._varied()
        own = {field for vehicle in quote.vehicles for field, _ in vehicle.overrides}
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

    def _show(self) -> None:
        raise NotImplementedError

    def _choose(self, index: QModelIndex) -> None:
        raise NotImplementedError


class GridTab(_OutcomeTab):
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
        )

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
        self._set_notes(
            "Click a cell to make it a scenario. “Referred” would lose a line's premium."
        )
        own = {field: quote_value(self.document.quote, field) for field in self._fields}
        for at, outcome in enumerate(self.outcomes):
            if outcome.settings == own:
                self.grid.highlight(at // self._across, at % self._across + 1)

    def _choose(self, index: QModelIndex) -> None:
        if index.column():
            self._add(self.outcomes[index.row() * self._across + index.column() - 1])


class TargetTab(_OutcomeTab):
    def __init__(self, document: Document) -> None:
        super().__init__(document, "Combinations within the budget")
        self._budget: int | None = None
        self.budget = in_toolbar(TextField(typed.price, "{:,}".format), "Budget", 120)
        self.grid.setSelectionBehavior(GridView.SelectionBehavior.SelectRows)
        self._lay_out(row(label("Budget ($)", "muted"), self.budget, STRETCH, spacing=10))
        self.budget.edited.connect(self._set_budget)
        self.budget.abandoned.connect(lambda: self._set_budget(None))

    def refresh(self) -> None:
        result, budget = self.document.result, self._budget
        self.budget.show_value(budget, afresh=False)
        is_all = self.all_vehicles.isChecked()
        self._rate(
            budget,
            lambda progress: (
                [] if budget is None else within_budget(result, budget, progress, is_all)
            ),
        )

    def _varied(self) -> Sequence[str]:
        return [] if self._budget is None else list(budget_inputs(self.document.result))

    def _set_budget(self, budget: int | Decimal | None) -> None:
        self._budget = None if budget is None else int(budget)
        self.refresh()

    def _show(self) -> None:
        if self._budget is None:
            self._set_notes(
                "Type a budget, such as 8,000, to list the limits and deductibles that meet it."
            )
        elif not self.outcomes:
            self._set_notes(
                f"No limit and deductibles bring this quote within {dollars(self._budget)}."
            )
        else:
            self.grid.show_grid(outcome_list(self.outcomes, f"Within {dollars(self._budget)}"))
            self._set_notes(
                f"{counted(len(self.outcomes), 'combination')}: the highest limit first, then the "
                "lowest deductibles. Click one to make it a scenario."
            )

    def _choose(self, index: QModelIndex) -> None:
        self._add(self.outcomes[index.row()])
