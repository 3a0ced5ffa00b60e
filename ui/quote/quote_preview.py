"""Previews a quote's documents. Over a proposal it shows what is still open, and the options."""

from datetime import date
from decimal import Decimal
from functools import partial

from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem, QWidget

from app.accounts.expiring_file import changed_since
from app.company.proposal_wording import company_for
from app.documents.blocks import Document as Pages
from app.documents.proposal_parts.offer import dated_today
from app.documents.proposal_parts.still_open import still_open
from app.documents.quote_document import QuotePart, quote_document
from app.editing import edits
from app.editing.account_edits import change_account, offered_number
from app.words import typed
from engine.progress import Progress
from engine.quotes.account_details import AccountDetails
from ui.open_quote.document import Document
from ui.output.preview import Preview
from ui.parts.fields import TextField, in_toolbar
from ui.parts.widgets import STRETCH, button, column, frame, label, row

PROPOSAL = "Proposal"
_PARTS: dict[str, QuotePart] = {
    PROPOSAL: "proposal",
    "Rating worksheet": "worksheet",
    "Proposal and worksheet": "both",
}
_MOST_LINES = 6
_INTERNAL = "The worksheet is internal: it has the multiplier and private reasons."
_CHECKED, _UNCHECKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked


def _short_list(name: str) -> QListWidget:
    made = QListWidget()
    made.setAccessibleName(name)
    made.setWordWrap(True)
    made.setFrameShape(QFrame.Shape.NoFrame)
    made.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    made.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
    return made


class QuotePreview(Preview):
    def __init__(self, parent: QWidget, document: Document) -> None:
        builders = {name: partial(self._build, part) for name, part in _PARTS.items()}
        super().__init__(parent, document.name, builders)
        self._document = document
        self._number = offered_number(date.today())
        self._typed_multiplier: Decimal | None = None
        self._is_stale = False
        self._open: list[str] = []
        self.multiplier = in_toolbar(TextField(typed.multiplier, hint="1.50"), "Multiplier", 90)
        self.multiplier.edited.connect(lambda value: setattr(self, "_typed_multiplier", value))
        self.multiplier.abandoned.connect(lambda: setattr(self, "_typed_multiplier", None))
        self.multiplier.returnPressed.connect(self._use_multiplier)
        self._problem = label(style="problem")
        self.multiplier.problem_changed.connect(self._show_problem)
        asked = label("These figures are not premiums yet. What is the loss cost multiplier?")
        use = button("Use it", self._use_multiplier)
        line = row(asked, self.multiplier, use, self._problem, STRETCH, margins=(10, 5, 10, 5))
        self._asking = frame(line, "referral")

        self.still_open, self.options = _short_list("Still open"), _short_list("Options to offer")
        for scenario in document.quote.scenarios:
            item = QListWidgetItem(scenario.name, self.options)
            is_chosen = scenario.name in document.quote.account.options
            item.setCheckState(_CHECKED if is_chosen else _UNCHECKED)
        self.options.itemChanged.connect(self._choose_options)
        self._title = label(style="heading")
        options = frame(column(label("Options to offer", "heading"), self.options, spacing=2))
        options.setFixedWidth(280)
        lists = row(column(self._title, self.still_open, spacing=2), options, margins=(10, 5, 6, 5))
        self._lists = frame(lists, "card")
        options.setVisible(bool(document.quote.scenarios))
        self._panel = frame(column(self._asking, self._lists, margins=(10, 0, 10, 8)))
        self.put_over_pages(self._panel)
        document.changed.connect(self._follow)

    def open_on(self, choice: str) -> None:
        super().open_on(choice)
        if self._asking.isVisible():
            self.multiplier.setFocus()

    def laid_out(self, choice: str) -> None:
        document, said = self._document, self._open
        self._panel.setVisible(_PARTS[choice] != "worksheet")
        can_change = not (document.is_bound or document.is_held)
        self._asking.setVisible(can_change and document.result.basis != "premium")
        self._title.setText(f"Still open ({len(said)})" if said else "Nothing is still open")
        self.still_open.clear()
        self.still_open.addItems([f"•  {each}" for each in said])
        lines = min(max(len(said) + 1, self.options.count()), _MOST_LINES)
        for each in (self.still_open, self.options):
            each.setFixedHeight(self.fontMetrics().lineSpacing() * lines + 8)

    def may_issue(self, choice: str) -> bool:
        """A multiplier that was typed is used, though Enter was not pressed."""
        if self._asking.isVisible() and self.multiplier.text().strip():
            self._use_multiplier()
            return not self._asking.isVisible()
        return True

    def issued(self, choice: str) -> None:
        """The account keeps the number and the dates that the broker now has."""
        document, account = self._document, self._printed
        is_offer = _PARTS[choice] != "worksheet" and document.result.basis == "premium"
        if is_offer and account != document.quote.account:
            document.edit("number and dates", lambda d: edits.change_quote(d, account=account))

    def _build(self, part: QuotePart, legend: str, progress: Progress) -> Pages:
        result = self._document.result
        company = company_for(result)
        if part != "worksheet":
            self._open = [
                *[_INTERNAL] * (part == "both"),
                *filter(None, [changed_since(result.quote, self._document.path)]),
                *still_open(result, company, date.today(), progress),
            ]
            account = dated_today(result.quote, company)
            if result.basis == "premium":
                account = replace(account, number=account.number or self._number)
            self._printed: AccountDetails = account
            result = replace(result, quote=replace(result.quote, account=account))
        return quote_document(result, part, legend, progress, company)

    def _use_multiplier(self) -> None:
        self.multiplier.settle()
        if lcm := self._typed_multiplier:
            self._is_stale = True
            self._document.edit("change of multiplier", lambda d: edits.set_on_quote(d, "lcm", lcm))

    def _show_problem(self) -> None:
        self._problem.setText(self.multiplier.complaint if self.multiplier.problem else "")

    def _choose_options(self) -> None:
        items = map(self.options.item, range(self.options.count()))
        names = tuple(dict.fromkeys(x.text() for x in items if x.checkState() == _CHECKED))
        self._is_stale = True
        self._document.edit("choice of options", lambda d: change_account(d, options=names))

    def _follow(self) -> None:
        if self._is_stale and not self._document.is_rating:
            self._is_stale = False
            self.lay_out_again()
