"""The Account tab: who the quote is for, and the terms of the offer. None of it moves a premium."""

from collections.abc import Callable
from datetime import date
from functools import partial

from app.company.proposal_wording import company_for, conditions_by_line
from app.documents.proposal_parts.offer import dated_today
from app.editing.account_edits import change_account, change_symbols, offered_number
from app.editing.history import Draft
from app.quote_files.account_fields import read_symbols
from app.words import typed, values, wording
from engine.checks.account import SYMBOLS_FIELD
from engine.extras.covered_autos import following_symbols, is_dealer
from engine.quotes.account_details import SET_STATUSES, Symbols
from engine.quotes.coverage import Coverage
from engine.quotes.symbols import BUSINESS_AUTO_SYMBOLS, DEALER_SYMBOLS
from ui.open_quote.document import Document
from ui.open_quote.form import Form
from ui.open_quote.undo import QuoteSteps
from ui.parts.fields import ChoiceField, TextField
from ui.parts.lines_field import LinesField
from ui.parts.widgets import STRETCH, button, column, frame, label, row, scrolled
from ui.quote.page import Page

_ACCOUNT = "account."  # leads a field's name, as a check gives it


def _setting(name: str, draft: Draft, value: object) -> Draft:
    return change_account(draft, **{name: value})


def _changing(coverage: Coverage, draft: Draft, symbols: Symbols) -> Draft:
    return change_symbols(draft, coverage, symbols)


def _listed(symbols: Symbols) -> str:
    return ", ".join(map(str, symbols))


class _DetailsForm(Form):
    def __init__(self, document: Document) -> None:
        super().__init__(document, columns=2)
        self.numbering = button("Give it a number", self._number, "link")
        self._boxes: dict[str, LinesField] = {}
        self._text("number", "Quote number", "Given with the proposal")
        self._status = ChoiceField()
        self.add(f"{_ACCOUNT}status", "Status", self._status, partial(_setting, "status"))
        self._text("broker", "Broker")
        self._text("underwriter", "Underwriter")
        self._dates = {
            "quoted_on": self._date("quoted_on", "Date quoted"),
            "valid_until": self._date("valid_until", "Valid until"),
        }
        self._lines("address", "Insured's address", LinesField(values.optional_text, str, 2, ""))
        hint = "One to a line. The company's usual conditions follow them"
        self._lines("conditions", "Conditions", LinesField(conditions_by_line, "\n".join, 4, hint))
        self._lines("notes", "Private notes", LinesField(values.notes, str, 3, "Never printed"))
        rejected = self._date("uninsured_motorists_rejected_on", "UM rejected on")
        rejected.hint = "Not rejected"
        rejected.setAccessibleName("Uninsured motorists rejected on")

    def refresh(self, afresh: bool) -> None:
        quote = self.document.quote
        standing = "Cancelled" if quote.cancellation else "Bound" if quote.ledger else "Open"
        self._status.offer([], [(standing, None), *((t, name) for name, t in SET_STATUSES.items())])
        usual = dated_today(quote, company_for(self.document.result))
        for name, field in self._dates.items():
            field.hint = wording.us_date(getattr(usual, name))
        self.numbering.setVisible(not quote.account.number)
        for name in self.fields:
            self.show_field(name, getattr(quote.account, name.removeprefix(_ACCOUNT)), afresh)
        for name, lines in self._boxes.items():
            lines.show_value(getattr(quote.account, name), afresh)

    def _number(self) -> None:
        number = offered_number(date.today())
        self.fields[f"{_ACCOUNT}number"].setFocus()
        self.document.edit("quote number", lambda draft: change_account(draft, number=number))

    def _text(self, name: str, title: str, hint: str = "") -> None:
        field = TextField(values.optional_text, hint=hint)
        self.add(_ACCOUNT + name, title, field, partial(_setting, name))

    def _date(self, name: str, title: str) -> TextField:
        field = TextField(typed.us_date, wording.us_date)
        return self.add(_ACCOUNT + name, title, field, partial(_setting, name))

    def _lines(self, name: str, title: str, field: LinesField) -> None:
        def enter(value: object) -> None:
            self.document.edit(
                f"change of {title.lower()}", lambda d: _setting(name, d, value), field
            )

        self._boxes[name] = field
        self.add_box(title, field)
        field.edited.connect(enter)
        field.refused.connect(self.document.remarked)
        field.finished.connect(self.document.end_typing)
        field.undo_wanted.connect(lambda: QuoteSteps(self.document, self.window()).undo())
        field.redo_wanted.connect(self.document.redo)


class _SymbolsForm(Form):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._symbols = {each: TextField(read_symbols, _listed) for each in Coverage}
        for coverage, field in self._symbols.items():
            self.add(
                SYMBOLS_FIELD.format(coverage), coverage.label, field, partial(_changing, coverage)
            )
            field.setAccessibleName(f"{coverage.label} symbols")
        self.key = label(style="muted", wrap=True)

    def refresh(self, afresh: bool) -> None:
        quote = self.document.quote
        usual, chosen = following_symbols(self.document.result), dict(quote.account.symbols)
        for coverage, field in self._symbols.items():
            field.hint = f"{_listed(usual[coverage])}, as bought" if coverage in usual else ""
            applies = coverage in usual or coverage in chosen
            self.show_field(SYMBOLS_FIELD.format(coverage), chosen.get(coverage), afresh, applies)
        meanings = DEALER_SYMBOLS if is_dealer(quote) else BUSINESS_AUTO_SYMBOLS
        self.key.setText(" · ".join(f"{symbol} {means}" for symbol, means in meanings.items()))


class AccountPage(Page):
    def __init__(self, document: Document, print_wanted: Callable[[], object]) -> None:
        super().__init__()
        self.setObjectName("card")
        self.details, self.symbols = _DetailsForm(document), _SymbolsForm(document)
        self.fields = self.details.fields | self.symbols.fields
        tools = row(
            label("Account", "heading"),
            self.details.numbering,
            STRETCH,
            button("Proposal…", print_wanted),
        )
        heading = column(label("Covered auto symbols", "heading"), margins=(0, 8, 0, 0))
        symbols = row(self.symbols, self.symbols.key, spacing=16)
        for at in range(2):
            symbols.setStretch(at, 1)
        parts = column(tools, self.details, heading, symbols, STRETCH, margins=(12, 8, 12, 8))
        self.setLayout(column(scrolled(frame(parts))))

    def focus_start(self) -> None:
        self.fields[f"{_ACCOUNT}number"].setFocus()

    def refresh(self, afresh: bool) -> None:
        self.details.refresh(afresh)
        self.symbols.refresh(afresh)
