"""The policy's account: its mid-term changes and its cancellation, each with its worksheet."""

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtWidgets import QWidget

from app.documents.blocks import Block, Grid, Text
from app.documents.term_document import (
    account_grid,
    cancellation_blocks,
    change_blocks,
    settlement_blocks,
    term_document,
)
from app.quote_files.saved_quote import as_written
from app.words.binding import binding_cautions
from engine.progress import Progress
from engine.quotes.audit_terms import is_audited
from engine.set_up.rates_id import has_its_rates
from engine.terms.term import Account, TermError, account
from ui.open_quote.document import Document
from ui.output.preview import Preview
from ui.parts.background import Background
from ui.parts.blocks_view import BlocksView
from ui.parts.grid_view import GridView
from ui.parts.widgets import STRETCH, button, column, frame, label, row, splitter
from ui.parts.wrapping_row import WrappingRow
from ui.quote.page import Page
from ui.term.policy_commands import PolicyCommands

_QUOTE_ADVICE = (
    "Bind turns the quote into a policy, whose premiums no later rates move. A change or a "
    "cancellation binds it too. For a short term, set the expiration date."
)
_POLICY_ADVICE = (
    "No later rates move this policy's premiums. A change or a cancellation is priced by days. "
    "The other tabs, and the total above, keep showing the policy as it was written."
)


class ChangesPage(Page):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.account: Account | None = None
        self.table, self.details = GridView("The account"), BlocksView()
        self.table.shares_width = True
        self.table.choose_by_row()
        self.table.selectionModel().currentRowChanged.connect(self._show_details)
        self.problem, self.background = label(style="problem", wrap=True), Background(self)
        self.commands = commands = PolicyCommands(document, self)
        self.bind = button("Bind", commands.bind)
        self.change = button("Mid-term change…", commands.ask_change, "primary")
        self.cancel = button("Cancel the policy…", commands.ask_cancellation)
        self.take_back = button("Remove the last entry", commands.take_back)
        self.printing = button("Print or save…", self.print)
        self.send_rates = button("Send its rates…", commands.send_rates, "link")
        self.load_rates = button("Load its rates…", commands.load_rates, "link")
        tools = WrappingRow(
            row(label("The account", "heading"), self.send_rates, self.load_rates, STRETCH),
            row(STRETCH, self.printing, self.take_back, self.cancel, self.bind, self.change),
        )
        parts = (tools, self.problem, self.background, self.table)
        cards: dict[QWidget, int] = {
            frame(column(*parts, margins=(11, 7, 8, 3)), "card"): 210,
            frame(column(self.details, margins=(12, 8, 8, 6)), "card"): 400,
        }
        self.setLayout(column(splitter("", Qt.Orientation.Vertical, cards)))

    def focus_start(self) -> None:
        self.change.setFocus()

    def refresh(self, afresh: bool) -> None:
        result, quote = self._document.result, self._document.quote
        has_entries = bool(quote.mid_term_changes or quote.cancellation or is_audited(quote))
        self.take_back.setEnabled(has_entries or self._document.is_bound)
        self.take_back.setText(
            "Unbind" if quote.ledger and not has_entries else "Remove the last entry"
        )
        self.bind.setHidden(self._document.is_bound)
        self.cancel.setText("Cancel the policy…" if self.take_back.isEnabled() else "Cancellation…")
        kept = self._document.as_quoted if quote.ledger or self._document.is_held else None
        is_here = kept is None or has_its_rates(kept)
        self.send_rates.setVisible(
            is_here and bool(kept and kept.as_quoted and kept.as_quoted.rates)
        )
        self.load_rates.setHidden(is_here)

        def work(progress: Progress) -> Account | TermError:
            try:
                return account(as_written(result), progress)
            except TermError as error:
                return error

        self.account = None
        if not self.background.run(work, self._show):
            self.table.show_grid(Grid([], []))

    def print(self) -> None:
        if standing := self.account:
            builders = {"Worksheet": lambda legend, _: term_document(standing, legend)}
            Preview(self, self._document.name, builders).open_on("Worksheet")

    def _show(self, outcome: Account | TermError) -> None:
        self.account = outcome if isinstance(outcome, Account) else None
        self.problem.setText("" if self.account else str(outcome))
        self.problem.setVisible(self.account is None)
        self.table.show_grid(account_grid(self.account) if self.account else Grid([], []))
        self.printing.setEnabled(self.take_back.isEnabled() and self.account is not None)
        self.details.show_blocks(self._advice())
        if self.account:
            self.table.highlight(self.table.cells.row_count - 2, 0)

    def _advice(self) -> list[Block]:
        advice = _POLICY_ADVICE if self._document.is_bound else _QUOTE_ADVICE
        cautions = binding_cautions(self._document.result)
        return [*(Text(each, tone="indicative") for each in cautions), Text(advice, tone="muted")]

    def _show_details(self, current: QModelIndex) -> None:
        standing, at = self.account, current.row() - 1
        blocks = self._advice()
        if standing and 0 <= at < len(standing.adjustments):
            blocks = change_blocks(standing.adjustments[at])
        elif (
            standing and standing.audit and at >= len(standing.adjustments) + bool(standing.refund)
        ):
            blocks = settlement_blocks(standing.audit)
        elif standing and standing.refund and at >= 0:
            blocks = cancellation_blocks(standing, standing.refund)
        self.details.show_blocks(blocks)
