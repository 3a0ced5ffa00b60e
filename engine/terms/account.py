"""A policy's account, as shown: the inception, each change, the cancellation and the audit."""

from datetime import date
from decimal import Decimal
from math import ceil

from msgspec import Struct

from engine.lines.result import Line, QuoteResult
from engine.plans.policy import a_year_after
from engine.quotes.quote import Cancellation, MidTermChange, Quote
from engine.working.expression import ratio, whole_dollars
from engine.working.ledger import Entry, Portion, Return, Settlement, Treatment


class TermError(ValueError):
    """The message is for the user."""


class Share(Struct, frozen=True):
    days_left: int
    term_days: int

    def of(self, amount: int | Decimal) -> Decimal:
        return ratio(amount * self.days_left, self.term_days)


def share_left(quote: Quote, day: date) -> Share:
    """Cover starts and ends at the start of a day, so the expiration date has no days left."""
    if quote.effective is None:
        raise TermError("The quote has no effective date, so it has no term.")
    start, end = quote.effective, quote.expiration or a_year_after(quote.effective)
    if not start <= day <= end or end == start:
        raise TermError(f"{day:%m/%d/%Y} is outside the term, {start:%m/%d/%Y} to {end:%m/%d/%Y}.")
    return Share((end - day).days, (end - start).days)


class LineChange(Struct, frozen=True):
    name: str
    before: Line | None
    after: Line | None
    treatment: Treatment
    portions: tuple[Portion, ...] = ()

    @property
    def amount(self) -> int:
        """For a whole term."""
        if self.portions:
            return sum(int(each.amount) for each in self.portions)
        before, after = (line.premium or 0 if line else 0 for line in (self.before, self.after))
        return after - before

    @property
    def leaves_unpriced(self) -> bool:
        """It drops a referred line, whose days as one will never be priced."""
        was_referred = self.before is not None and self.before.premium is None
        return was_referred and self.after is None and self.treatment != "From its start"


class Adjustment(Struct, frozen=True):
    """A mid-term change, priced. `before` and `after` are the policy's ratings for a whole term."""

    change: MidTermChange
    share: Share
    before: QuoteResult
    after: QuoteResult
    lines: tuple[LineChange, ...]
    entry: Entry | None = None

    def sum_of(self, treatment: Treatment) -> int:
        return sum(line.amount for line in self.lines if line.treatment == treatment)

    @property
    def amount(self) -> int:
        """The additional premium or, below zero, the return."""
        if self.entry:
            return self.entry.amount
        return whole_dollars(self.share.of(self.sum_of("Pro rata"))) + self.sum_of("In full")

    @property
    def referred(self) -> int:
        return sum(
            line.treatment == "Referred"
            or line.leaves_unpriced
            or bool(line.after and line.after.premium is None)
            for line in self.lines
        )


class Refund(Struct, frozen=True):
    cancellation: Cancellation
    share: Share
    in_force: QuoteResult
    kept: int  # the premium that is never returned
    exact: Decimal
    is_rounded_up: bool
    entry: Return | None = None
    is_referred: bool = False  # in strict mode, where the rule stands in
    still_charged: int = 0  # for a whole term, on lines that have been referred since

    @property
    def amount(self) -> int:
        if self.entry:
            return 0 if self.is_referred else self.entry.amount
        return ceil(self.exact) if self.is_rounded_up else whole_dollars(self.exact)

    @property
    def stand_in(self) -> str:
        return self.entry.stand_in if self.entry else ""


class Account(Struct, frozen=True):
    inception: QuoteResult
    adjustments: tuple[Adjustment, ...]
    refund: Refund | None = None
    audit: Settlement | None = None

    @property
    def in_force(self) -> QuoteResult:
        return self.adjustments[-1].after if self.adjustments else self.inception

    @property
    def written(self) -> int:
        changes = sum(each.amount for each in self.adjustments)
        return self.inception.total + changes + (self.audit.amount if self.audit else 0)

    @property
    def earned(self) -> int:
        return self.written - (self.refund.amount if self.refund else 0)

    @property
    def is_complete(self) -> bool:
        """A line that a later entry prices is charged from its start, so it leaves no hole."""
        if (self.refund and self.refund.is_referred) or (self.audit and self.audit.is_referred):
            return False
        lines = (line for each in self.adjustments for line in each.lines)
        return self.in_force.complete and not any(line.leaves_unpriced for line in lines)
