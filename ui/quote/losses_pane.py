"""The risk's losses: by policy year, and then one by one."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog

from app.documents import loss_blocks
from app.editing import merit_edits
from app.words import merit_values, typed, values, wording
from engine.quotes.merits import LIABILITY, LOSS_COVERAGES, Loss
from ui.open_quote.document import Document
from ui.parts.actions import action
from ui.parts.bar_chart import Histogram
from ui.parts.blocks_view import WholeGrid
from ui.parts.entry_dialog import Answers, Entry, EntryDialog
from ui.parts.grid_view import GridView
from ui.parts.widgets import STRETCH, button, column, frame, label, row
from ui.parts.wrapping_row import WrappingRow
from ui.quote.merit_grids import show_explained
from ui.quote.page import Page

_UNRATED = "To rate this quote on its experience, enter its losses, or state that it had none."
_UNKNOWN = (
    "No losses are entered, so its lines are referred. Enter them, or state that it had none."
)
_EXPIRING = (
    "These are the expiring policy's losses, and the period has moved on a year. The expiring "
    "factors stand until you update or confirm them."
)
_LARGE = f"Incurred is indemnity plus expense. A large loss is ${loss_blocks.LARGE_LOSS:,} or more."
_INDEMNITY = "Indemnity is paid plus reserved, less recoveries. A no-fault claim is liability."
_PERIOD = "Choose a shorter period under Experience rating."
_CHART_WIDTH = 170


def _entries(loss: Loss | None) -> list[Entry]:
    amount, spelled = typed.number(merit_values.dollars, "12,500"), "{:,}".format
    coverages = [(name, coverage) for coverage, name in LOSS_COVERAGES.items()]

    def now(name: str) -> object:
        return getattr(loss, name, None)

    day = partial(Entry, read=typed.us_date, spell=wording.us_date, hint="mm/dd/yyyy")
    return [
        day("date", "Date of loss", now("date")),
        Entry("coverage", "Coverage", now("coverage") or LIABILITY, choices=coverages),
        Entry("indemnity", "Indemnity ($)", now("indemnity"), amount, spelled),
        Entry(
            "expense", "Allocated expense ($)", now("expense"), amount, spelled, is_required=False
        ),
        Entry("claim", "Claim number", now("claim"), values.optional_text, is_required=False),
        day("valued_on", "Valued on", now("valued_on"), is_required=False),
    ]


class LossesPane(Page):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._order = document, list[int]()
        self._shown: object = None
        self.add = button("Add a loss…", self._ask, "primary")
        self.importing = button("Import a loss run…", self._import)
        self.none = button("No losses", self._state_none)
        self.confirm = button("Confirm the losses", self._confirm)
        self.edit = button("Edit…", lambda: self._ask(self._current))
        self.remove = button("Remove", self._remove)
        self.leave_out = button("Leave out in a scenario", self._leave_out)
        self.remark = label(wrap=True)
        self.years, self.chart, self.table = WholeGrid(), Histogram(), GridView("Losses")
        self.chart.setMinimumWidth(_CHART_WIDTH)
        self.table.choose_by_row()
        self.table.activated.connect(lambda: self._ask(self._current))
        delete = action(self, "Remove", self._remove, "Del")
        delete.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.table.addAction(delete)
        entering = row(self.add, self.importing, self.none, self.confirm, STRETCH)
        self._tools = WrappingRow(entering, row(self.edit, self.remove, self.leave_out, STRETCH))
        summary = row(self.years, self.chart, spacing=12)
        summary.setStretch(0, 3)
        summary.setStretch(1, 1)
        self._listing = frame(column(summary, self.table))
        layout = column(self._tools, self.remark, self._listing, margins=(0, 8, 0, 0))
        layout.setStretch(2, 1000)
        layout.addStretch(1)
        self.setLayout(layout)

    def focus_start(self) -> None:
        (self.table if self._order else self.add).setFocus()

    def refresh(self, afresh: bool) -> None:
        result = self._document.result
        quote, experience = result.quote, result.quote.experience
        losses = loss_blocks.losses_of(quote)
        is_expiring = bool(experience and experience.expiring_factors is not None)
        is_stated = bool(experience and experience.losses is not None)
        said = _LARGE if losses else f"{loss_blocks.no_losses(quote)} {_PERIOD}"
        said = _EXPIRING if is_expiring else said if is_stated else _UNKNOWN
        said = f"{loss_blocks.valuation_words(quote)} {said}".strip()
        self.remark.setText(said if experience else _UNRATED)
        self.none.setVisible(not is_stated)
        self.confirm.setVisible(is_expiring)
        for each in (self.edit, self.remove, self._listing):
            each.setVisible(bool(losses))
        self.leave_out.setVisible(bool(losses) and not (is_expiring or self._is_a_copy))
        self._tools.setEnabled(quote.written_modifications is None)
        shown = (experience, quote.effective, result.policy.modifications.experience)
        if shown != self._shown:
            self._shown, at = shown, max(self.table.currentIndex().row(), 0)
            self._order = loss_blocks.newest_first(losses)
            self.years.show_grid(loss_blocks.years_grid(quote))
            self.chart.show_chart(loss_blocks.years_chart(quote))
            show_explained(
                self.table, loss_blocks.loss_grid(result, [losses[n] for n in self._order], "")
            )
            self.table.selectRow(min(at, len(losses) - 1))

    @property
    def _is_a_copy(self) -> bool:
        """Whether this is the editor of a scenario or of a change, which holds no scenarios."""
        return isinstance(self.window(), QDialog)

    @property
    def _current(self) -> int:
        return self._order[max(self.table.currentIndex().row(), 0)]

    def _ask(self, at: int | None = None) -> None:
        losses = loss_blocks.losses_of(self._document.quote)

        def submit(answers: Answers) -> None:
            if at is None and len(losses) >= merit_values.MOST_LOSSES:
                raise values.BadValueError(f"A quote holds at most {len(losses):,} losses")
            loss = Loss(**{name: each for name, each in answers.items() if each is not None})
            edit = partial(merit_edits.put_loss, loss=loss, at=at)
            if not self._document.edit("new loss" if at is None else "change of a loss", edit):
                raise values.BadValueError(
                    "The quote is bound or held as quoted, so it takes no loss"
                )
            self.table.selectRow(self._order.index(len(losses) if at is None else at))

        if self._tools.isEnabled():
            entries, title = _entries(None if at is None else losses[at]), "A loss"
            EntryDialog(self.window(), title, entries, submit, about=_INDEMNITY).open()

    def _import(self) -> None:
        from ui.importing.losses import import_loss_runs

        import_loss_runs(self, self._document)

    def _state_none(self) -> None:
        self.add.setFocus()
        self._document.edit("statement of no losses", partial(merit_edits.set_losses, losses=()))

    def _confirm(self) -> None:
        self.add.setFocus()
        self._document.edit("confirmation of the losses", merit_edits.confirm_losses)

    def _remove(self) -> None:
        if not (self._order and self._tools.isEnabled()):
            return
        edit = partial(merit_edits.remove_loss, at=self._current)
        if len(self._order) == 1:
            self.add.setFocus()
        self._document.edit("removal of a loss", edit)

    def _leave_out(self) -> None:
        document, at = self._document, self._current
        scenario = merit_edits.without_loss(document.quote, at)
        if any(scenario.changes == each.changes for each in document.quote.scenarios):
            document.remarked.emit("That is already a scenario.")
        elif len(document.quote.scenarios) >= values.MOST_SCENARIOS:
            document.remarked.emit(f"A quote holds at most {values.MOST_SCENARIOS} scenarios.")
        else:
            document.edit("new scenario", partial(merit_edits.add_without_loss, at=at))
            document.remarked.emit(f"Added the scenario “{scenario.name}”. It is under Compare.")
