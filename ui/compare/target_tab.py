"""The Target tab: a few ways to meet a budget, with any limit or deductible held fixed."""

from collections.abc import Sequence
from decimal import Decimal
from functools import partial

from msgspec.structs import replace
from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QHeaderView

from app.documents.comparison_blocks import letter
from app.documents.comparison_document import options_document
from app.documents.target_blocks import cautions, credit_verdict, gives_up, verdict, ways_grid
from app.editing.history import Draft
from app.editing.scenario_edits import add_settings
from app.words import typed
from app.words.field_names import field_name, value_name
from engine.premiums.rating import rate_like
from engine.progress import Progress
from engine.quotes.scenario import quote_value
from engine.what_ifs.target import LIMIT, Answer, ways_to_meet
from engine.what_ifs.what_if import budget_inputs
from ui.compare.variations import VariationsTab
from ui.open_quote.document import Document
from ui.output.preview import Builder
from ui.parts.fields import ChoiceField, TextField, in_toolbar
from ui.parts.widgets import STRETCH, column, frame, label, row

_FIELDS = (LIMIT, "collision_deductible", "other_than_collision_deductible")
_INVITATION = "Type a budget, such as 8,000, to find limits and deductibles that meet it."
_ROWS_A_WAY = 2


class TargetTab(VariationsTab):
    def __init__(self, document: Document) -> None:
        super().__init__(document, "Ways to meet the budget")
        self._budget: int | None = None
        self._held: dict[str, int] = {}
        self._answer: Answer | None = None
        self.budget = in_toolbar(TextField(typed.price, "{:,}".format), "Budget", 120)
        self.holds = {
            field: in_toolbar(ChoiceField(), f"Hold the {field_name(field).lower()}", 220)
            for field in _FIELDS
        }
        self._captioned = {
            field: frame(column(label(field_name(field), "muted"), hold, spacing=2))
            for field, hold in self.holds.items()
        }
        self.verdict = label(style="heading", wrap=True)
        self.cautions = label(style="hint", wrap=True)
        self.credit = label(wrap=True)
        self.credit.hide()
        self.grid.choose_by_row()
        budget = frame(column(label("Budget ($)", "muted"), self.budget, spacing=2))
        tools = row(budget, *self._captioned.values(), STRETCH, spacing=10)
        self._lay_out(column(tools, self.verdict, self.credit, self.cautions, spacing=8))
        self.budget.edited.connect(self._set_budget)
        self.budget.abandoned.connect(lambda: self._set_budget(None))
        for field, hold in self.holds.items():
            hold.edited.connect(partial(self._hold, field))
        document.opened.connect(self._start_afresh)

    def refresh(self) -> None:
        result, budget = self.document.result, self._budget
        inputs = budget_inputs(result)
        held = {field: amount for field, amount in self._held.items() if field in inputs}
        self.budget.show_value(budget, afresh=False)
        for field in _FIELDS:
            self._captioned[field].setVisible(field in inputs)
            self._offer(field, inputs.get(field, ()))
        is_all = self.all_vehicles.isChecked()

        def work(progress: Progress) -> Answer | None:
            return None if budget is None else ways_to_meet(result, budget, held, progress, is_all)

        self._rate((budget, held), work, self._take)

    def printable(self) -> Builder | None:
        result, answer, is_all = self.document.result, self._answer, self.all_vehicles.isChecked()
        if answer is None:
            return None
        ways = [way for way in answer.ways or answer.cheapest if way.outcome.settings]
        draft, remarks = Draft(replace(result.quote, scenarios=())), [verdict(result, answer)]
        for at, way in enumerate(ways):
            draft = add_settings(draft, way.outcome.settings, is_all)
            said = " ".join([gives_up(way, result.quote), *way.cautions])
            remarks.append(f"Option {letter(at)}: {said}")
        return lambda legend, progress: options_document(
            rate_like(result, draft.quote, progress), legend, progress, remarks
        )

    def _offer(self, field: str, amounts: Sequence[object]) -> None:
        own = quote_value(self.document.quote, field)
        choices = [(f"Hold at {value_name(field, own)}, as quoted", own)]
        hold = self.holds[field]
        hold.spell = lambda amount: f"Hold at {value_name(field, amount)}"
        hold.offer([each for each in amounts if each != own], [("May change", None), *choices])
        hold.show_value(self._held.get(field), afresh=False)

    def _varied(self) -> Sequence[str]:
        return [] if self._budget is None else list(budget_inputs(self.document.result))

    def _set_budget(self, budget: int | Decimal | None) -> None:
        self._budget = None if budget is None else int(budget)
        self.refresh()

    def _hold(self, field: str, amount: int | None) -> None:
        if amount is None:
            self._held.pop(field, None)
        else:
            self._held[field] = amount
        self.refresh()

    def _start_afresh(self) -> None:
        """One insured's budget is not the next one's."""
        self._budget, self._held = None, {}
        self.budget.show_value(None, afresh=True)

    def _clear(self) -> None:
        super()._clear()
        self._answer = None
        self.verdict.clear()
        self.cautions.hide()
        self.credit.hide()

    def _take(self, answer: Answer | None) -> None:
        self._answer, result = answer, self.document.result
        self.verdict.setText(verdict(result, answer) if answer else _INVITATION)
        if answer is None:
            return
        self.outcomes = [way.outcome for way in answer.ways]
        self.cautions.setText("\n".join(cautions(result, answer)))
        self.cautions.setVisible(bool(self.cautions.text()))
        self.credit.setText(credit_verdict(answer))
        self.credit.setVisible(bool(self.credit.text()))
        self.grid.show_grid(ways_grid(result, answer))
        self.grid.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        if self.grid.cells.row_count:
            self._set_notes("Click an option to make it a scenario.")

    def _choose(self, index: QModelIndex) -> None:
        self._add(self.outcomes[index.row() // _ROWS_A_WAY])
