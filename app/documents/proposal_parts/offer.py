"""What is offered, when, and how firmly. Every part of the proposal reads this."""

from collections.abc import Sequence
from datetime import date, timedelta

from msgspec import Struct
from msgspec.structs import replace

from app.documents.blocks import Cell
from app.documents.quote_blocks import subtotal_cell
from app.words import wording
from engine.lines.result import Line, QuoteResult, Subtotal
from engine.manuals.company import Company
from engine.progress import Progress, unwatched
from engine.quotes.account_details import AccountDetails
from engine.quotes.quote import Quote, Scenario
from engine.set_up.rates_id import has_its_rates
from engine.what_ifs.comparison import Comparison

TO_BE_QUOTED = "To be quoted"
NOT_AN_OFFER = "Not an offer"


class Offer(Struct, frozen=True):
    """`company` gives the wording. It is today's, even where the premiums are as quoted."""

    result: QuoteResult
    company: Company
    account: AccountDetails
    options: Sequence[Comparison] = ()

    @property
    def results(self) -> list[QuoteResult]:
        return [self.result, *(option.result for option in self.options)]

    @property
    def is_indication(self) -> bool:
        return any(map(is_indicative, self.results))

    @property
    def has_premiums(self) -> bool:
        return all(map(_has_premiums, self.results))

    @property
    def standing(self) -> str:
        """What has become of it, once it is no offer to accept."""
        return standing_of(self.result.quote)

    @property
    def name(self) -> str:
        return "indication" if self.is_indication else "proposal"


def standing_of(quote: Quote) -> str:
    if quote.cancellation:
        return "cancelled"
    return "bound" if quote.ledger or quote.mid_term_changes else ""


def is_unpriced(option: Comparison) -> bool:
    """Its total would leave out a line that the quote's does not, so the two are not alike."""
    return bool(option.overall.now_referred)


def is_indicative(result: QuoteResult) -> bool:
    return any(line.premium is not None and line.expression.indicative for line in result.lines)


def _has_premiums(result: QuoteResult) -> bool:
    """Without a multiplier, or the company's rates, the figures are not premiums."""
    return result.basis == "premium" and bool(result.as_quoted or not result.policy.company.problem)


def dated_today(quote: Quote, company: Company) -> AccountDetails:
    """The account, with the dates that a proposal made today prints where it has none."""
    account, day = quote.account, quote.ledger.about.saved if quote.ledger else date.today()
    quoted_on = account.quoted_on or min(day, account.valid_until or day)
    usual_end = quoted_on + timedelta(company.wording.offer_days)
    return replace(account, quoted_on=quoted_on, valid_until=account.valid_until or usual_end)


def chosen_scenarios(quote: Quote) -> list[Scenario]:
    return [each for each in quote.scenarios if each.name in quote.account.options]


def offer_of(
    result: QuoteResult, company: Company | None = None, progress: Progress = unwatched
) -> Offer:
    company = company or result.policy.company
    scenarios = chosen_scenarios(result.quote)
    if scenarios and not has_its_rates(result):
        scenarios = []
    options = [Comparison(result, each, progress) for each in scenarios]
    return Offer(result, company, dated_today(result.quote, company), options)


def lines_cell(lines: Sequence[Line]) -> Cell:
    if lines and all(line.is_included for line in lines):
        return Cell(wording.INCLUDED, amount=0)
    return amount_cell(Subtotal.of([line.premium for line in lines]))


def amount_cell(subtotal: Subtotal | None) -> Cell:
    if subtotal is None:
        return Cell("–", "muted")
    cell = subtotal_cell(subtotal)
    return replace(cell, text=TO_BE_QUOTED) if cell.text == wording.REFERRED else cell
