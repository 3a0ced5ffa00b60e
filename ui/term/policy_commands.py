"""Binds the open quote, and makes and removes the entries of its account."""

from collections.abc import Callable

from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from app.company.written_rates import load_rates, rates_bytes
from app.editing.history import Draft
from app.policies import term_edits
from app.quote_files.saved_quote import as_written, without_strictness, written_rates_id
from app.system.errors import InputError
from app.words import typed, wording
from app.words.binding import binding_cautions
from engine.lines.result import QuoteResult
from engine.quotes.audit_terms import is_audited
from engine.quotes.quote import Cancellation, Quote
from engine.terms.cancellation import renewal_notice_days
from engine.terms.term import TermError, account, check_changeable
from ui.open_quote.document import Document
from ui.output.exporting import export
from ui.parts.dialogs import ask_open_path, confirm, warn
from ui.parts.entries import entries_settled
from ui.parts.entry_dialog import Answers, Entry, EntryDialog
from ui.term.change_editor import ChangeEditor, usual_day
from ui.term.inception_editor import InceptionEditor

_UNBIND = (
    "Unbind the policy? It becomes a quote again, which an edit or a choice to re-rate can move."
)


class PolicyCommands:
    def __init__(self, document: Document, parent: QWidget) -> None:
        self._document, self._parent = document, parent

    def bind(self) -> None:
        def bind() -> None:
            self._put("binding", term_edits.recorded(self._document.result))
            said = "The policy is bound. Save it to keep its premiums."
            self._document.remarked.emit(" ".join([said, *binding_cautions(self._document.result)]))

        self._attempt(bind)

    def record_audit(self) -> None:
        def record() -> None:
            self._put("audit", term_edits.with_audit_recorded(self._document.result))
            self._document.remarked.emit("The audit is recorded on the Changes tab.")

        self._attempt(record)

    def ask_change(self) -> None:
        def ask() -> None:
            written = as_written(without_strictness(self._document.result))
            check_changeable(written)
            ChangeEditor(self._document, written, self._parent).open()

        self._attempt(ask)

    def ask_correction(self) -> None:
        self._attempt(lambda: InceptionEditor(self._document, self._parent).open())

    def take_back(self) -> None:
        quote = self._document.quote
        if quote.mid_term_changes or quote.cancellation or is_audited(quote):
            self._put("removal of an entry", term_edits.without_last_entry(quote))
        elif confirm(self._parent, _UNBIND):
            self._put("unbinding", term_edits.without_last_entry(quote))

    def send_rates(self) -> None:
        def send() -> None:
            data = rates_bytes(written_rates_id(self._document.result), self._document.quote)
            if path := export(
                self._parent, f"{self._document.name} rates", "fleetrate", lambda _: data
            ):
                self._document.remarked.emit(f"Saved {path}")

        self._attempt(send)

    def load_rates(self) -> None:
        def load() -> None:
            if path := ask_open_path(self._parent, "fleetrate", "The policy's rates"):
                load_rates(path, written_rates_id(self._document.result), self._document.quote)
                self._document.hold(True)
                self._document.remarked.emit("Loaded. The company's own set-up is as it was.")

        self._attempt(load)

    def ask_cancellation(self) -> None:
        if not entries_settled(self._parent):
            return
        result, quote = as_written(without_strictness(self._document.result)), self._document.quote
        now = quote.cancellation
        day = now.on if now else usual_day(quote)
        entries = [
            Entry("on", "Cancelled on", day, typed.us_date, wording.us_date, hint="mm/dd/yyyy")
        ]
        about = "The return is pro rata, by the days left in the term."
        days = renewal_notice_days(result.policy)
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
            said = f"Return premium {wording.dollars(standing.refund.amount)}"
            said += " (indicative)" if standing.refund.stand_in else ""
            if not standing.in_force.complete:
                said += ". A referred line returns only what it was charged."
            return said

        def submit(answers: Answers) -> None:
            self._put("cancellation", term_edits.recorded(_cancelled(result, answers)))

        title = "Cancel the policy"
        EntryDialog(self._parent, title, entries, submit, about=about, preview=preview).open()

    def _put(self, label: str, quote: Quote) -> None:
        self._document.edit(label, lambda draft: Draft(quote, draft.rows))

    def _attempt(self, command: Callable[[], None]) -> None:
        try:
            if entries_settled(self._parent):
                command()
        except (TermError, InputError) as error:
            warn(self._parent, str(error))


def _cancelled(result: QuoteResult, answers: Answers) -> QuoteResult:
    return replace(result, quote=replace(result.quote, cancellation=Cancellation(**answers)))
