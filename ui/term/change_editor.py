"""Makes a mid-term change on a copy of the policy, and prices it as it is made."""

from datetime import date

from PySide6.QtWidgets import QWidget

from app import term_edits, typed, wording
from app.documents.term_document import outcome
from app.history import Draft
from app.scenario_edits import keyed
from app.values import MOST_MID_TERM_CHANGES
from engine.quote import Quote
from engine.rating import rate_like
from engine.result import QuoteResult
from engine.term import FIXED_FOR_THE_TERM, TermError, account
from ui.document import Document
from ui.fields import TextField, in_toolbar
from ui.quote.editor import QuoteEditor
from ui.widgets import OneLineLabel, label


def usual_day(quote: Quote) -> date | None:
    """Today, if the policy is in force."""
    try:
        term_edits.check_change_date(quote, date.today())
    except TermError:
        return None
    return date.today()


class ChangeEditor(QuoteEditor):
    def __init__(self, document: Document, written: QuoteResult, parent: QWidget) -> None:
        base = rate_like(written, keyed(document.quote))
        super().__init__(rate_like(base, term_edits.in_force(base.quote)), "change", parent)
        self._document, self._base, self._day = document, base, usual_day(base.quote)
        self.setWindowTitle("Mid-term change: add or remove vehicles, or change a coverage")
        for name in (*FIXED_FOR_THE_TERM, "insured"):
            self.quote_screen.policy.fields[name].setEnabled(False)
        self.day = in_toolbar(
            TextField(typed.us_date, wording.us_date, "mm/dd/yyyy"), "Date of the change", 110
        )
        self.day.show_value(self._day, afresh=True)
        self.problem, self.amount = OneLineLabel("problem"), label(style="title")
        self.lay_out(label("Takes effect on", "muted"), self.day, self.problem, self.amount, wide=2)
        self.day.edited.connect(self._take_day)
        self.day.abandoned.connect(self._price)
        self.draft.changed.connect(self._price)
        self._price()
        self.day.setFocus()

    def keep(self) -> None:
        if changed := self._price():
            self._document.edit("mid-term change", lambda draft: Draft(changed, draft.rows))
            self.accept()

    def _take_day(self, day: date | None) -> None:
        self._day = day
        self.day.show_value(day, afresh=False)
        self._price()

    def _price(self) -> Quote | None:
        """Returns the quote with the change, if that can be made."""
        try:
            if self._day is None or self.day.is_unreadable:
                raise TermError("Enter the date of the change.")
            if len(self._base.quote.mid_term_changes) >= MOST_MID_TERM_CHANGES:
                raise TermError(f"A policy holds at most {MOST_MID_TERM_CHANGES} changes.")
            changed = term_edits.with_change(self._base.quote, self._day, self.draft.quote)
            name, amount = outcome(account(rate_like(self._base, changed)).adjustments[-1])
        except TermError as error:
            self.problem.setText(str(error))
            self.amount.clear()
            return None
        self.problem.clear()
        self.amount.setText(f"{name} {amount.marked}")
        return changed
