"""Finish this quote: only the figures that the open quote needs, to fill in or confirm."""

from collections.abc import Mapping, Sequence
from datetime import date

from PySide6.QtCore import Signal

from app.company.current import draft_library
from app.company.finishing import FIGURE_COLUMN, Unfinished, finishing_grid, unfinished
from app.company.pasted_block import read_block
from app.company.table_entries import entered_at, keep
from app.system.errors import InputError
from app.words.values import BadValueError
from engine.lines.by_state import state_names, state_results
from engine.lines.notices import counted
from engine.manuals.manual import Manual
from engine.set_up.needs import Needs
from engine.working.expression import Place
from ui.company.editable_grid import EditableGrid
from ui.company.tab import CompanyTab, confirm_tables, draft_change
from ui.open_quote.document import Document
from ui.parts.fields import ChoiceField
from ui.parts.progress import run_with_progress
from ui.parts.widgets import STRETCH, button, column, label, row

_HOW = "Type or paste the company's figure for each, or confirm one that is right. Then publish."
_MOST_OTHERS = 4


class FinishTab(CompanyTab):
    table_wanted = Signal(object, str)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._left = Unfinished(Needs((), ()), (), ())
        self.heading, self.how = label(style="title", wrap=True), label(_HOW, "muted", wrap=True)
        self.problem, self.others = label(style="problem", wrap=True), label(wrap=True)
        self.warning = label(style="problem", wrap=True)
        self.grid = EditableGrid("Figures that the quote needs")
        self.grid.shares_width = True
        self.confirm = button("Confirm the selected figures", self._confirm_selected)
        self.confirm_factors = button("", self._confirm_factors)
        self.open_table = button("Open the table", self._open_table)
        tools = row(self.confirm, self.confirm_factors, self.open_table, STRETCH)
        self._manual_id = ""
        self.states = ChoiceField()
        self.states.setAccessibleName("State")
        self.states.setFixedWidth(200)
        self.states.edited.connect(self._choose_state)
        top = row(self.heading, self.states)
        top.setStretch(0, 1)
        parts = (top, self.how, self.problem, self.warning, self.grid, tools, self.others, STRETCH)
        layout = column(*parts, margins=(14, 10, 14, 8))
        layout.setStretchFactor(self.grid, 100)
        self.setLayout(layout)
        self.grid.typed.connect(self._type)
        self.grid.pasted.connect(self._paste)

    @property
    def refusal(self) -> str:
        """Why the entry in the open cell was not taken."""
        return self.problem.text() if self.grid.is_editing and not self.problem.isHidden() else ""

    @property
    def _day(self) -> date:
        return self.document.quote.effective or date.today()

    @property
    def _manual(self) -> Manual:
        return draft_library().manual_on(
            self._manual_id or self.document.quote.manual, self.document.quote.effective
        )

    def refresh(self) -> None:
        now, library, at = self.document.now, draft_library(), self.grid.currentIndex().row()
        names = state_names(now.policy)
        if self._manual_id not in names:
            waiting = (s for s in state_results(now) if any(x.is_unfinished for x in s.lines))
            self._manual_id = next(waiting, now).quote.manual
        self.states.offer([], [(name, manual_id) for manual_id, name in names.items()])
        self.states.show_value(wanted := self._manual_id, afresh=True)
        self.states.setVisible(len(names) > 1)
        left = run_with_progress(
            self, "Rating the quote…", lambda _: unfinished(now, library, wanted)
        )
        if left is None:
            return
        self._left, rows = left, len(left.listed)
        kept = ""
        if self.document.is_bound:
            kept = ". The policy keeps the rates that it was bound on"
        elif self.document.is_held:
            kept = ". It stays as quoted until you choose Re-rate"
        self.heading.setText(left.outline + kept)
        self.grid.show_grid(finishing_grid(left, self._manual))
        self.grid.highlight(min(max(at, 0), rows - 1), FIGURE_COLUMN)
        for part in (self.how, self.grid, self.confirm, self.open_table):
            part.setVisible(bool(rows))
        self.problem.hide()
        self.warning.hide()
        tables = counted(len(left.factor_tables), "table")
        self.confirm_factors.setText(f"Confirm the factors ({tables})")
        self.confirm_factors.setVisible(bool(left.factor_tables))
        others = [f"•  {each}" for each in left.needs.others[:_MOST_OTHERS]]
        if more := len(left.needs.others[_MOST_OTHERS:]):
            others.append(f"•  And {counted(more, 'other')}, which the quote's lines show.")
        self.others.setText("\n".join(["No table can supply these:", *others] if others else []))

    def _choose_state(self, manual_id: str) -> None:
        self._manual_id = manual_id
        self.refresh()

    def _places(self, rows: Sequence[int]) -> list[Place]:
        return [self._left.listed[at].place for at in rows]

    def _selected(self) -> list[int]:
        return sorted({index.row() for index in self.grid.selectedIndexes()})

    def _enter(self, texts: Mapping[Place, str]) -> None:
        def change() -> str:
            made = entered_at(self._manual, texts, self._day)
            keep(*made)
            return " ".join(each.warning for each in made if each.warning)

        warning = draft_change(self.document, change)
        self.warning.setText(warning)
        self.warning.setVisible(bool(warning))

    def _refuse(self, error: Exception) -> None:
        self.problem.setText(f"{'The entry ' * isinstance(error, BadValueError)}{error}.")
        self.problem.show()

    def _type(self, at: int, column: int, text: str) -> None:
        try:
            self._enter({self._places([at])[0]: text})
        except (BadValueError, InputError) as error:
            self._refuse(error)
            self.grid.retype(self.grid.cells.index(at, column), text)

    def _paste(self, text: str) -> None:
        try:
            block, rows = read_block(text), self._selected() or [0]
            if len(block) > 1:
                rows = list(range(rows[0], rows[0] + len(block)))
            if any(len(line) > 1 for line in block) or rows[-1] >= len(self._left.listed):
                raise InputError("Paste one column of figures, no longer than the list from here")
            texts = zip(self._places(rows), block if block[1:] else block * len(rows), strict=True)
            self._enter({place: line[0] for place, line in texts if line[0]})
        except (BadValueError, InputError) as error:
            self._refuse(error)

    def _confirm_selected(self) -> None:
        rows = [at for at in self._selected() if self._left.listed[at].want != "Missing"]
        figures = [self.grid.cells.cell(at, FIGURE_COLUMN).tip for at in rows]
        try:
            if not rows:
                raise InputError("A missing figure has nothing to confirm: type it")
            self._enter(dict(zip(self._places(rows), figures, strict=True)))
        except (BadValueError, InputError) as error:
            self._refuse(error)

    def _confirm_factors(self) -> None:
        self.attempt(lambda: confirm_tables(self._manual.id, self._left.factor_tables))

    def _open_table(self) -> None:
        self.table_wanted.emit(
            self._places([max(self.grid.currentIndex().row(), 0)])[0], self._manual.id
        )
