"""A policy after it is written: mid-term changes and cancellation, pro rata by actual days."""

from datetime import date
from decimal import Decimal
from math import ceil
from typing import Literal

from msgspec import Struct

from engine.comparison import EXTRAS as EXTRA_LINES
from engine.comparison import Comparison, LineKey, named_lines
from engine.expression import ratio, whole_dollars
from engine.extras.catalog import EXTRAS
from engine.policy import a_year_after
from engine.progress import Progress, unwatched
from engine.quote import Cancellation, MidTermChange, Quote, Scenario, SetField
from engine.result import ExtraResult, Line, QuoteResult
from engine.reuse import COVERAGE_INPUTS

# What a policy is written under, and keeps for its term.
FIXED_FOR_THE_TERM = ("manual", "effective", "expiration", "lcm")
Treatment = Literal["Pro rata", "In full", "Not returned", "Referred"]


class TermError(ValueError):
    """The message is for the user."""


class Share(Struct, frozen=True):
    days_left: int
    term_days: int

    def of(self, amount: int | Decimal) -> Decimal:
        return ratio(amount * self.days_left, self.term_days)


class LineChange(Struct, frozen=True):
    name: str
    before: Line | None
    after: Line | None
    treatment: Treatment

    @property
    def amount(self) -> int:
        """For a whole term."""
        before, after = (line.premium or 0 if line else 0 for line in (self.before, self.after))
        return after - before


class Adjustment(Struct, frozen=True):
    """A mid-term change, priced. `before` and `after` are the policy's ratings for a whole term."""

    change: MidTermChange
    share: Share
    before: QuoteResult
    after: QuoteResult
    lines: tuple[LineChange, ...]

    def sum_of(self, treatment: Treatment) -> int:
        return sum(line.amount for line in self.lines if line.treatment == treatment)

    @property
    def amount(self) -> int:
        """The additional premium or, below zero, the return."""
        return whole_dollars(self.share.of(self.sum_of("Pro rata"))) + self.sum_of("In full")

    @property
    def referred(self) -> int:
        return sum(line.treatment == "Referred" for line in self.lines)


class Refund(Struct, frozen=True):
    cancellation: Cancellation
    share: Share
    in_force: QuoteResult
    kept: int  # the premium that is never returned
    exact: Decimal
    is_rounded_up: bool

    @property
    def amount(self) -> int:
        return ceil(self.exact) if self.is_rounded_up else whole_dollars(self.exact)


class Account(Struct, frozen=True):
    inception: QuoteResult
    adjustments: tuple[Adjustment, ...]
    refund: Refund | None = None

    @property
    def in_force(self) -> QuoteResult:
        return self.adjustments[-1].after if self.adjustments else self.inception

    @property
    def written(self) -> int:
        return self.inception.total + sum(each.amount for each in self.adjustments)

    @property
    def earned(self) -> int:
        return self.written - (self.refund.amount if self.refund else 0)

    @property
    def is_complete(self) -> bool:
        return self.inception.complete and all(each.after.complete for each in self.adjustments)


def share_left(quote: Quote, day: date) -> Share:
    """Cover starts and ends at the start of a day, so the expiration date has no days left."""
    if quote.effective is None:
        raise TermError("The quote has no effective date, so it has no term.")
    start, end = quote.effective, quote.expiration or a_year_after(quote.effective)
    if not start <= day <= end or end == start:
        raise TermError(f"{day:%m/%d/%Y} is outside the term, {start:%m/%d/%Y} to {end:%m/%d/%Y}.")
    return Share((end - day).days, (end - start).days)


def check_changeable(result: QuoteResult) -> None:
    if result.as_quoted:
        raise TermError(
            "The tables that this policy was quoted on are not on this computer, so its changes "
            "cannot be priced. Re-rate it, or open it where it was quoted."
        )


def account(result: QuoteResult, progress: Progress = unwatched) -> Account:
    """The quote's mid-term changes in the order of their dates, and then its cancellation."""
    quote, adjustments = result.quote, list[Adjustment]()
    for change in sorted(quote.mid_term_changes, key=lambda each: each.on):
        check_changeable(result)
        before = adjustments[-1].after if adjustments else result
        adjustments.append(_adjustment(before, change, progress))
    standing = Account(result, tuple(adjustments))
    if quote.cancellation is None:
        return standing
    return Account(result, standing.adjustments, _refund(standing, quote.cancellation))


def _adjustment(before: QuoteResult, change: MidTermChange, progress: Progress) -> Adjustment:
    share = share_left(before.quote, change.on)
    for each in change.changes:
        if isinstance(each, SetField) and each.field in FIXED_FOR_THE_TERM:
            raise TermError("A policy keeps its manual, its dates and its multiplier for the term.")
    compared = Comparison(before, Scenario("", change.changes), progress)
    old = named_lines(before)
    new = named_lines(compared.result, list(compared.vehicles))
    lines = []
    for key, (name, _, extra) in (old | new).items():
        first, second = (side[key][1] if key in side else None for side in (old, new))
        premiums = [line.premium if line else 0 for line in (first, second)]
        if None in premiums:
            # A referred line may hide a change in what it lacks, so its terms count too.
            if first != second or _has_new_terms(compared, key):
                lines.append(LineChange(name, first, second, "Referred"))
        elif premiums[0] != premiums[1]:
            is_less = (premiums[1] or 0) < (premiums[0] or 0)
            lines.append(LineChange(name, first, second, _treatment(extra, is_less)))
    return Adjustment(change, share, before, compared.result, tuple(lines))


def _has_new_terms(compared: Comparison, key: LineKey) -> bool:
    """For a line that is on both sides."""
    origin, name = key
    if origin == EXTRA_LINES:
        first, second = (found and found.extra for found in compared.extras[name])
        return first != second
    read = next(inputs for group, inputs in COVERAGE_INPUTS.items() if name in group)
    old, new = compared.base.vehicles[origin], compared.vehicles[origin]
    was = read(old.vehicle.coverages(compared.base.quote.coverages))
    now = read(new.vehicle.coverages(compared.result.quote.coverages))
    return (old.class_code, was) != (new.class_code, now)


def _treatment(found: ExtraResult | None, is_less: bool) -> Treatment:
    """The balance to a coverage's minimum premium is treated as that coverage is."""
    if found is None:
        return "Pro rata"
    for each in EXTRAS.values():
        is_its_minimum = each.minimum and found.extra.id == each.minimum.name.lower()
        if found.extra.kind == each.coverage or (found.is_charge and is_its_minimum):
            if is_less and not each.is_returnable:
                return "Not returned"
            return "Pro rata" if each.is_prorated else "In full"
    return "Pro rata"


def _refund(standing: Account, cancellation: Cancellation) -> Refund:
    result, day = standing.in_force, cancellation.on
    share, manual = share_left(result.quote, day), result.policy.manual
    if later := [each.change.on for each in standing.adjustments if each.change.on > day]:
        raise TermError(f"The change on {later[0]:%m/%d/%Y} comes after the cancellation.")
    kept = sum(x.line.premium or 0 for x in result.extras if _treatment(x, True) == "Not returned")
    exact = share.of(result.total - kept)
    if cancellation.notice or cancellation.expired_premium is not None:
        expired = _expired_premium(cancellation, result)
        exact = standing.written - kept - (expired - share.of(expired))
    return Refund(cancellation, share, result, kept, exact, manual.entry.plan == "legacy")


def _expired_premium(cancellation: Cancellation, result: QuoteResult) -> int | Decimal:
    manual = result.policy.manual
    most_days = manual.state_rules.renewal_notice_days
    if most_days is None:
        raise TermError(f"{manual.entry.state}'s rule for a cancelled renewal is not on hand.")
    if cancellation.notice is None or cancellation.expired_premium is None:
        raise TermError(
            "The expired rate needs the date of the notice and the premium at that rate."
        )
    if not 0 <= (cancellation.on - cancellation.notice).days <= most_days:
        raise TermError(
            f"The expired policy's rate applies only within {most_days} days after the notice of "
            f"{cancellation.notice:%m/%d/%Y}."
        )
    return cancellation.expired_premium
