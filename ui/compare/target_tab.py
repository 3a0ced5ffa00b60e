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
from app.editing.credit_edits import add_credit, items_for
from app.editing.history import Draft
from app.editing.scenario_edits import add_settings
from app.words import typed, values
from app.words.field_names import field_name, value_name
from app.words.merit_names import signed_percent
from engine.merits.schedule import allowances
from engine.premiums.rating import rate_like
from engine.progress import Progress
from engine.quotes.merits import SIDES
from engine.quotes.scenario import quote_value
from engine.what_ifs.target import LIMIT, Answer, ways_to_meet
from engine.what_ifs.what_if import budget_inputs
from ui.compare.variations import VariationsTab
from ui.open_quote.document import Document
from ui.output.preview import Builder
from ui.parts.entry_dialog import Answers, Entry, EntryDialog
from ui.parts.fields import ChoiceField, TextField, in_toolbar
from ui.parts.widgets import STRETCH, button, column, frame, label, row

_FIELDS = (LIMIT, "collision_deductible", "other_than_collision_deductible")
_INVITATION = "Type a budget, such as 8,000, to find limits and deductibles that meet it."
_REASONS = (
    "Each item needs a reason that the risk supports. They go into a scenario, where you can move "
    "the credit to other categories."
)
_REASONS_WIDTH = 760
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
        self.take_credit = button("Take the credit…", self._ask_reasons)
        self.credit.hide()
        self.take_credit.hide()
        credit = row(self.credit, self.take_credit, spacing=10)
        credit.setStretch(0, 1)
        self.grid.choose_by_row()
        budget = frame(column(label("Budget ($)", "muted"), self.budget, spacing=2))
        tools = row(budget, *self._captioned.values(), STRETCH, spacing=10)
        self._lay_out(column(tools, self.verdict, credit, self.cautions, spacing=8))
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
        self.take_credit.hide()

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
        is_open = self.document.quote.written_modifications is None
        self.take_credit.setVisible(bool(answer.credit and answer.credit.is_met and is_open))
        self.grid.show_grid(ways_grid(result, answer))
        self.grid.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        if self.grid.cells.row_count:
            self._set_notes("Click an option, or press Enter on it, to make it a scenario.")

    def _ask_reasons(self) -> None:
        if not (self._answer and self._answer.credit and self.has_room()):
            return
        total, result = self._answer.credit.percent, self.document.result
        items = items_for(result.quote, allowances(result.policy.manual)[:-1], total)
        moves: dict[str, list[str]] = {}
        for item in items:
            move = f"{SIDES[item.applies_to].lower()} {signed_percent(item.percent)}"
            moves.setdefault(item.category, []).append(move)
        entries = [
            Entry(name, f"{name}: {', '.join(said)}", read=values.optional_text, hint="Reason")
            for name, said in moves.items()
        ]

        def submit(reasons: Answers) -> None:
            self.add_scenario(lambda draft: add_credit(draft, items, reasons))

        dialog = EntryDialog(self.window(), "Take the credit", entries, submit, about=_REASONS)
        dialog.setMinimumWidth(_REASONS_WIDTH)
        dialog.open()

    def _choose(self, index: QModelIndex) -> None:
        self._add(self.outcomes[index.row() // _ROWS_A_WAY])
