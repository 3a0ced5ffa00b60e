"""Corrects how a bound policy was written, and shows what that does to each entry."""

from msgspec.structs import replace
from PySide6.QtWidgets import QCheckBox, QWidget

from app.company.current import current_library
from app.documents.blocks import Grid
from app.documents.repricing import repricing_grid, repricing_lines
from app.editing.history import Draft
from app.policies import term_edits
from app.quote_files.saved_quote import as_written
from engine.manuals.library import Library
from engine.premiums.rating import rate_quote
from engine.set_up.rates_id import has_its_rates
from engine.terms.term import Account, TermError
from ui.open_quote.document import Document
from ui.parts.dialogs import confirm
from ui.parts.grid_view import GridView
from ui.parts.widgets import OneLineLabel
from ui.quote.editor import QuoteEditor

_MOST_LISTED = 14


class InceptionEditor(QuoteEditor):
    def __init__(self, document: Document, parent: QWidget) -> None:
        self._policy = policy = document.quote
        self._written = as_written(document.now).policy.library
        is_here = document.as_quoted is None or has_its_rates(document.as_quoted)
        bare = replace(policy, ledger=None, scenarios=(), mid_term_changes=(), cancellation=None)
        super().__init__(rate_quote(bare, library=self._written), "correction", parent)
        self._document = document
        self.setWindowTitle("Correct the inception: the policy and each entry are priced again")
        self.today = QCheckBox("On today's rates")
        self.today.setChecked(not is_here)
        self.today.setEnabled(is_here)
        self.today.setToolTip("" if is_here else "The policy's own are not on this computer.")
        self.problem, self.effect = OneLineLabel("problem"), GridView("What it does to each entry")
        self.effect.shares_width = True
        self.effect.setFixedHeight(152)
        self.lay_out(self.today, self.problem, wide=1, below=self.effect)
        self.today.toggled.connect(lambda: self.draft.rate_on(self._library))
        self.draft.changed.connect(self._price)
        self._price()

    @property
    def _library(self) -> Library:
        return current_library() if self.today.isChecked() else self._written

    def keep(self) -> None:
        if standing := self._price():
            lines = repricing_lines(self._policy, standing)
            listed = (
                lines
                if len(lines) <= _MOST_LISTED
                else [*lines[: _MOST_LISTED - 2], "…", lines[-1]]
            )
            if confirm(self, "\n".join(["Replace the recorded amounts?", "", *listed])):
                bound = standing.inception.quote
                rows = (0,) if bound.vehicles else ()
                self._document.edit("correction of the inception", lambda _: Draft(bound, rows))
                self.accept()

    def _price(self) -> Account | None:
        try:
            standing = term_edits.corrected(self._policy, self.draft.quote, self._library)
        except TermError as error:
            self.problem.setText(str(error))
            self.effect.show_grid(Grid([], []))
            return None
        self.problem.clear()
        self.effect.show_grid(repricing_grid(self._policy, standing))
        return standing
