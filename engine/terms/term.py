"""A policy after it is written: mid-term changes and cancellation, pro rata by actual days."""

from fractions import Fraction

from msgspec.structs import replace

from engine.lines.result import QuoteResult
from engine.progress import Progress, unwatched
from engine.quotes.audit_terms import is_audited
from engine.quotes.quote import Cancellation, MidTermChange, Quote
from engine.set_up.rates_id import has_rates
from engine.terms.account import Account as Account
from engine.terms.account import Adjustment as Adjustment
from engine.terms.account import LineChange as LineChange
from engine.terms.account import Refund as Refund
from engine.terms.account import Share as Share
from engine.terms.account import TermError as TermError
from engine.terms.account import share_left as share_left
from engine.terms.binding import AlteredError, as_bound, origins_of
from engine.terms.books import FIXED_FOR_THE_TERM as FIXED_FOR_THE_TERM
from engine.terms.books import Books, half_up
from engine.terms.cancellation import priced_return, unearned_sum
from engine.terms.settlement import audit_inputs, settlement_of
from engine.working.expression import ratio
from engine.working.fingerprint import fingerprint
from engine.working.ledger import Entry, Return, Settlement
from engine.working.ledger import Treatment as Treatment

AUDITED = "The policy has been audited. Remove that entry first."


class RatesLackingError(TermError):
    pass


def check_changeable(result: QuoteResult) -> None:
    """A change is priced on the rates that the policy was written on, or not at all."""
    ledger = result.quote.ledger
    about = result.as_quoted or (ledger.about if ledger else None)
    if about is None or has_rates(result.policy.library, about.rates_id, result.quote):
        return
    raise RatesLackingError(
        f"The rates that this policy was quoted on are not on this computer "
        f"({about.rates or 'the shipped tables'}), so a change cannot be priced. Where it was "
        "written, choose Send its rates on the Changes tab, and here choose Load its rates. On the "
        "command line, these are fleetrate change --export-rates and --rates."
    )


def inception_of(result: QuoteResult) -> QuoteResult:
    """A bound policy's premiums are its ledger's. They are marked only where `result` differs."""
    if result.quote.ledger is None:
        return result
    bound = as_bound(result)
    is_same = not result.policy.strict and list(bound.lines) == list(result.lines)
    return result if is_same and not result.as_quoted else bound


def in_order(quote: Quote) -> list[MidTermChange]:
    return sorted(quote.mid_term_changes, key=lambda each: each.on)


class Accounting:
    """Goes through a policy's entries. What its ledger has is taken, and the rest is priced."""

    def __init__(self, result: QuoteResult, progress: Progress = unwatched) -> None:
        self._inception, self._progress = inception_of(result), progress
        quote, self._is_checked = result.quote, False
        self._adjustments: list[Adjustment] = []
        self._refund: Refund | None = None
        self._audit: Settlement | None = None
        self.books = Books(self._inception, origins_of(quote))
        self._returnable = sum(x.premium for x in self.books.lines.values() if x.earning != "flat")
        changes, cancellation = in_order(quote), quote.cancellation
        entries, recorded = _recorded(quote)
        before_cancellation = recorded.entries if recorded else len(changes)
        if cancellation:
            _check_date(quote, cancellation)
        for at in range(len(changes) + 1):
            progress(at, len(changes))
            if cancellation and at == before_cancellation:
                self._cancel(cancellation, recorded)
            if at < len(changes):
                self._post(changes[at], entries[at] if at < len(entries) else None)
        is_recorded = len(entries) == len(changes) and bool(recorded) == bool(cancellation)
        self._audit = self._settlement(is_recorded)

    @property
    def account(self) -> Account:
        return Account(self._inception, tuple(self._adjustments), self._refund, self._audit)

    def preview(self, change: MidTermChange) -> Adjustment:
        """One more change, priced and not posted."""
        return self.books.preview(change, self._price(change))

    def _settlement(self, is_recorded: bool) -> Settlement | None:
        """It is the last entry. `is_recorded` says whether the ledger has all the others."""
        quote = self._inception.quote
        recorded = quote.ledger and quote.ledger.audit
        if not (quote.audit and is_audited(quote)):
            return None
        if recorded and not is_recorded:
            raise TermError(AUDITED)
        if recorded and recorded.inputs != audit_inputs(quote.audit):
            raise AlteredError("The audit")
        return recorded or settlement_of(self.account, self.books, quote.audit)

    def _post(self, change: MidTermChange, entry: Entry | None) -> None:
        if entry and entry.inputs != fingerprint(change):
            raise AlteredError(f"The change on {change.on:%m/%d/%Y}")
        self._adjustments.append(self.books.post(change, entry or self._price(change)))

    def _price(self, change: MidTermChange) -> Entry:
        if not self._is_checked:
            check_changeable(self._inception)
            self._is_checked = True
        entry = self.books.price(change, self._progress)
        if self._refund is None:
            return entry
        # The recorded return stands, so this change is for the days up to the cancellation.
        left = self._refund.share.days_left
        was = unearned_sum((self.books.lines.get(each.line) for each in entry.postings), left)
        beyond = half_up(unearned_sum((each.standing for each in entry.postings), left) - was)
        return replace(entry, amount=entry.amount - beyond, past_cancellation=beyond)

    def _cancel(self, cancellation: Cancellation, entry: Return | None) -> None:
        sums = (len(self._adjustments), self.account.written, self._returnable)
        entry = entry or priced_return(self.books, cancellation, *sums)
        exact = sum((each.exact for _, each in entry.portions), Fraction(0))
        self._refund = Refund(
            cancellation,
            share_left(self._inception.quote, cancellation.on),
            self.books.in_force,
            entry.kept,
            ratio(exact.numerator, exact.denominator),
            entry.is_rounded_up,
            entry,
            is_referred=bool(entry.stand_in) and self._inception.policy.strict,
            still_charged=sum(
                line.premium for line in self.books.lines.values() if line.referred_days is not None
            ),
        )


def _check_date(quote: Quote, cancellation: Cancellation) -> None:
    share_left(quote, cancellation.on)
    if later := [each.on for each in in_order(quote) if each.on > cancellation.on]:
        raise TermError(f"The change on {later[0]:%m/%d/%Y} comes after the cancellation.")


def _recorded(quote: Quote) -> tuple[tuple[Entry, ...], Return | None]:
    """What the ledger has of the entries that the quote still has."""
    ledger = quote.ledger
    if ledger is None:
        return (), None
    entries, recorded = ledger.entries[: len(quote.mid_term_changes)], ledger.cancellation
    if recorded and (
        recorded.inputs != fingerprint(quote.cancellation) or recorded.entries > len(entries)
    ):
        return entries[: recorded.entries], None
    return entries, recorded


def account(result: QuoteResult, progress: Progress = unwatched) -> Account:
    """The quote's mid-term changes in the order of their dates, its cancellation and its audit."""
    if not (result.quote.mid_term_changes or result.quote.cancellation or is_audited(result.quote)):
        return Account(inception_of(result), ())
    return Accounting(result, progress).account
