"""What a cancellation returns: all that dropping every line on that day would."""

from collections.abc import Iterable
from fractions import Fraction
from math import ceil

from engine.plans.policy import Policy
from engine.quotes.quote import Cancellation
from engine.terms.account import Share, TermError, share_left
from engine.terms.books import Books, half_up, merged
from engine.terms.earning import unearned
from engine.working.fingerprint import fingerprint
from engine.working.ledger import Portion, Return, Standing

UNEARNED = "Not yet earned"


def unearned_sum(lines: Iterable[Standing | None], days_left: int) -> Fraction:
    return sum((unearned(line, days_left).exact for line in lines if line), Fraction(0))


def renewal_notice_days(policy: Policy) -> int:
    """Wyoming's stand in for a state that has none on hand."""
    rules = (m.state_rules for m in (policy.manual, *policy.library.by_id.values()))
    return next(each.renewal_notice_days for each in rules if each.renewal_notice_days)


def priced_return(
    books: Books, cancellation: Cancellation, entries: int, written: int, inception: int
) -> Return:
    """`inception` is the part of the premium as written that could be returned."""
    policy, share = books.in_force.policy, share_left(books.policy, cancellation.on)
    lines = books.lines.values()
    portions = [(UNEARNED, p) for p in merged(unearned(line, share.days_left) for line in lines)]
    if cancellation.notice or cancellation.expired_premium is not None:
        portions += _at_the_expired_rate(cancellation, policy, share, inception)
    kept = books.kept + sum(line.premium for line in lines if line.earning == "flat")
    exact = sum((each.exact for _, each in portions), Fraction(0))
    is_rounded_up = policy.manual.entry.plan == "legacy"
    amount = min(ceil(exact) if is_rounded_up else half_up(exact), max(written - kept, 0))
    stand_in = ""
    lacking = (m.entry.state for m in policy.manuals if m.state_rules.renewal_notice_days is None)
    if states := "'s and ".join(dict.fromkeys(lacking)):
        stand_in = (
            f"Wyoming's cancellation rule stands in for {states}'s, which is not on hand, so the "
            "return is indicative."
        )
    parts = (amount, kept, tuple(portions), is_rounded_up, stand_in)
    return Return(fingerprint(cancellation), entries, *parts)


def _at_the_expired_rate(
    cancellation: Cancellation, policy: Policy, share: Share, inception: int
) -> list[tuple[str, Portion]]:
    """It replaces the inception premium alone: mid-term entries earn on top of it."""
    if cancellation.notice is None or cancellation.expired_premium is None:
        raise TermError(
            "The expired rate needs the date of the notice and the premium at that rate."
        )
    most_days = renewal_notice_days(policy)
    if not 0 <= (cancellation.on - cancellation.notice).days <= most_days:
        raise TermError(
            f"The expired policy's rate applies only within {most_days} days after the notice of "
            f"{cancellation.notice:%m/%d/%Y}."
        )
    gone = (share.term_days - share.days_left, share.term_days)
    return [
        ("Earned at the policy's own rate, given back", Portion(inception, *gone)),
        ("Earned at the expired rate", Portion(-cancellation.expired_premium, *gone)),
    ]
