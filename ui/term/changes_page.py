"""The policy's account: its mid-term changes and its cancellation, each with its worksheet."""

from msgspec.structs import replace
from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtWidgets import QWidget

from app import edits, typed, wording
from app.documents.blocks import Block, Grid, Text
from app.documents.term_document import (
    account_grid,
    cancellation_blocks,
    change_blocks,
    term_document,
)
from app.saved_quote import as_written
from engine.progress import Progress
from engine.quote import Cancellation
from engine.result import QuoteResult
from engine.term import Account, TermError, account, check_changeable
from ui.background import Background
from ui.blocks_view import BlocksView
from ui.dialogs import warn
from ui.document import Document
from ui.entry_dialog import Answers, Entry, EntryDialog
from ui.grid_view import GridView
from ui.preview import Preview
from ui.term.change_editor import ChangeEditor, usual_day
from ui.widgets import STRETCH, button, column, frame, label, row, splitter

_ADVICE = Text(
    "A change or a cancellation is priced here, pro rata by days. The other tabs, and the total "
    "above, keep showing the policy as it was written. For a short term, set the expiration date.",
    tone="muted",
)


class ChangesPage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.account: Account | None = None
        self.table, self.details = GridView("The account"), BlocksView()
        self.table.shares_width = True
        self.table.choose_by_row()
        self.table.selectionModel().currentRowChanged.connect(self._show_details)
        self.problem, self.background = label(style="problem", wrap=True), Background(self)
        self.change = button("Mid-term change…", self._ask_change, "primary")
        self.cancel = button("Cancel the policy…", self._ask_cancellation)
        self.take_back = button("Remove the last entry", self._take_back)
        self.printing = button("Print or save…", self.print)
        tools = row(
            label("Changes and cancellation", "heading"),
            STRETCH,
            *(self.printing, self.take_back, self.cancel, self.change),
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
        self.take_back.setEnabled(bool(quote.mid_term_changes or quote.cancellation))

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
        self.details.show_blocks([_ADVICE])
        if self.account:
            self.table.highlight(self.table.cells.row_count - 2, 0)

    def _show_details(self, current: QModelIndex) -> None:
        standing, at = self.account, current.row() - 1
        blocks: list[Block] = [_ADVICE]
        if standing and 0 <= at < len(standing.adjustments):
            blocks = change_blocks(standing.adjustments[at])
        elif standing and standing.refund and at >= 0:
            blocks = cancellation_blocks(standing, standing.refund)
        self.details.show_blocks(blocks)

    def _take_back(self) -> None:
        quote = self._document.quote
        ordered = tuple(sorted(quote.mid_term_changes, key=lambda each: each.on))
        fields = (
            {"cancellation": None} if quote.cancellation else {"mid_term_changes": ordered[:-1]}
        )
        self._document.edit("removal of an entry", lambda d: edits.change_quote(d, **fields))

    def _ask_change(self) -> None:
        written = as_written(self._document.result)
        try:
            check_changeable(written)
        except TermError as error:
            warn(self, str(error))
        else:
            ChangeEditor(self._document, written, self).open()

    def _ask_cancellation(self) -> None:
        result, quote = as_written(self._document.result), self._document.quote
        now = quote.cancellation
        day = now.on if now else usual_day(quote)
        entries = [
            Entry("on", "Cancelled on", day, typed.us_date, wording.us_date, hint="mm/dd/yyyy")
        ]
        about = "The return is pro rata, by the days left in the term."
        if days := result.policy.manual.state_rules.renewal_notice_days:
            about += (
                f" Fill in the last two only for a renewal that the insured cancels within {days} "
                "days of notice of different terms."
            )
            notice, expired = (now.notice, now.expired_premium) if now else (None, None)
            entries += [
                Entry(
                    "notice",
                    "Notice given on",
                    notice,
                    typed.us_date,
                    wording.us_date,
                    is_required=False,
                ),
                Entry(
                    "expired_premium",
                    "Premium at the expired rate",
                    expired,
                    typed.price,
                    is_required=False,
                ),
            ]

        def preview(answers: Answers) -> str:
            standing = account(_cancelled(result, answers))
            assert standing.refund
            left_out = wording.left_out(standing.in_force.referred)
            return f"Return premium {wording.dollars(standing.refund.amount)} {left_out}".strip()

        def submit(answers: Answers) -> None:
            cancellation = account(_cancelled(result, answers)).inception.quote.cancellation
            self._document.edit(
                "cancellation", lambda d: edits.change_quote(d, cancellation=cancellation)
            )

        EntryDialog(self, "Cancel the policy", entries, submit, about=about, preview=preview).open()


def _cancelled(result: QuoteResult, answers: Answers) -> QuoteResult:
    return replace(result, quote=replace(result.quote, cancellation=Cancellation(**answers)))
