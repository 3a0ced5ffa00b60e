"""Makes a mid-term change on a copy of the policy, and prices it as it is made."""

from datetime import date

from msgspec.structs import replace
from PySide6.QtWidgets import QCheckBox, QWidget

from app.documents.term_document import outcome
from app.editing.history import Draft
from app.policies import term_edits
from app.words import typed, wording
from app.words.values import MOST_MID_TERM_CHANGES
from engine.lines.result import QuoteResult
from engine.premiums.rating import rate_quote
from engine.quotes.quote import MidTermChange, Quote
from engine.terms.term import FIXED_FOR_THE_TERM, Accounting, TermError
from ui.open_quote.document import Document
from ui.parts.fields import TextField, in_toolbar
from ui.parts.widgets import OneLineLabel, label
from ui.quote.editor import QuoteEditor


def usual_day(quote: Quote) -> date | None:
    """Today, if the policy is in force."""
    try:
        term_edits.check_change_date(quote, date.today())
    except TermError:
        return None
    return date.today()


class ChangeEditor(QuoteEditor):
    def __init__(self, document: Document, written: QuoteResult, parent: QWidget) -> None:
        """A quote that is not yet bound is bound as the change is kept."""
        library = written.policy.library
        self._base = rate_quote(term_edits.recorded(written), library=library, previous=written)
        self._accounting = Accounting(self._base)
        self._now = term_edits.in_force(self._base.quote)
        start = rate_quote(self._now, library=library, previous=self._base)
        super().__init__(start, "change", parent)
        self._document, self._day = document, usual_day(self._base.quote)
        self.setWindowTitle("Mid-term change: add or remove vehicles, or change a coverage")
        for name in (*FIXED_FOR_THE_TERM, "insured"):
            self.quote_screen.policy.fields[name].setEnabled(False)
        self.quote_screen.printing.hide()  # the copy's premiums are for a whole term
        self.day = in_toolbar(
            TextField(typed.us_date, wording.us_date, "mm/dd/yyyy"), "Date of the change", 110
        )
        self.day.show_value(self._day, afresh=True)
        self.problem, self.amount = OneLineLabel("problem"), label(style="title")
        self.recount = QCheckBox("Count the fleet again")
        self.recount.setToolTip("Otherwise the fleet size stays as the policy was written.")
        top = (label("Takes effect on", "muted"), self.day, self.recount, self.problem, self.amount)
        self.lay_out(*top, wide=3)
        self.recount.toggled.connect(lambda: self._price())
        self.day.edited.connect(self._take_day)
        self.day.abandoned.connect(self._price)
        self.draft.changed.connect(self._price)
        self._price()
        self.day.setFocus()

    def keep(self) -> None:
        if change := self._price():
            base = self._base
            quote = term_edits.with_entry(base.quote, change)
            bound = term_edits.recorded(replace(base, quote=quote))
            self._document.edit("mid-term change", lambda draft: Draft(bound, draft.rows))
            self.accept()

    def _take_day(self, day: date | None) -> None:
        self._day = day
        self.day.show_value(day, afresh=False)
        self._price()

    def _price(self) -> MidTermChange | None:
        """Returns the change, if it can be made."""
        quote, recount = self._base.quote, self.recount.isChecked()
        self._show_fleet_size()
        try:
            if self._day is None or self.day.is_unreadable:
                raise TermError("Enter the date of the change.")
            if len(quote.mid_term_changes) >= MOST_MID_TERM_CHANGES:
                raise TermError(f"A policy holds at most {MOST_MID_TERM_CHANGES:,} changes.")
            term_edits.check_change_date(quote, self._day)
            change = term_edits.change_to(self._now, self.draft.quote, self._day, recount)
            name, amount = outcome(self._accounting.preview(change))
        except TermError as error:
            self.problem.setText(str(error))
            self.amount.clear()
            return None
        self.problem.clear()
        self.amount.setText(f"{name} {amount.marked}")
        return change

    def _show_fleet_size(self) -> None:
        """The copy's premiums are those that the change is priced from."""
        shown = self.draft.quote
        counts = self.recount.isChecked() or term_edits.sets_fleet_size(self._now, shown)
        size = None if counts else self._now.written_fleet_size
        if shown.written_fleet_size != size:
            self.draft.restate(replace(shown, written_fleet_size=size))
