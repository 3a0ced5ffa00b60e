"""The audit as an entry: the audited premium, in place of the advance premium that was earned."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from math import ceil

from msgspec.structs import replace

from engine.extras.charges import MINIMUM_PREMIUM, VEHICLE_CHARGE, policy_minimum
from engine.lines.included import ADVANCE_PREMIUM, IN_THE_ADVANCE
from engine.lines.pricing import priced, refused
from engine.lines.result import Line, QuoteResult
from engine.manuals.company import POLICY
from engine.premiums.receipts import Worksheet
from engine.quotes.quote import Audit
from engine.terms.account import Account, share_left
from engine.terms.audited_shares import change_in_shares
from engine.terms.books import Books, half_up
from engine.terms.earning import unearned
from engine.what_ifs.comparison import EXTRAS
from engine.working.expression import Gap, divided, given, plus, product, whole_dollars
from engine.working.fingerprint import fingerprint
from engine.working.ledger import LineKey, Settlement

_AT_THE_EXPIRED_RATE = Gap(
    "Audit",
    "The cancellation was at the expired policy's rate, whose rate on this basis is not known.",
    "Work the audit out by hand.",
)


def audit_inputs(terms: Audit) -> str:
    return fingerprint((terms.audited, terms.audited_rented))


def _periods(standing: Account) -> list[tuple[QuoteResult, int]]:
    """The policy as it stood, with the days that it stood so."""
    quote = standing.inception.quote
    assert quote.effective
    lefts = [share_left(quote, quote.effective).days_left]
    lefts += [each.share.days_left for each in standing.adjustments]
    lefts.append(standing.refund.share.days_left if standing.refund else 0)
    results = [standing.inception, *(each.after for each in standing.adjustments)]
    return [(result, lefts[at] - lefts[at + 1]) for at, result in enumerate(results)]


def _audited_lines(result: QuoteResult, found: Audit) -> dict[str, Line]:
    """At that time's rate, for each advance premium that the policy then had."""
    terms, held = result.quote.audit, [x for x in result.extras if x.extra.kind == ADVANCE_PREMIUM]
    if terms is None or not held:
        return {}
    terms = replace(terms, audited=found.audited, audited_rented=found.audited_rented)
    lines = Worksheet(result.quote, result.policy, terms).lines("audited")
    return {line.coverage: line for line in lines}


def _weighted(coverage: str, periods: Sequence[tuple[Line | None, int]]) -> Line | None:
    """A rate that changed counts by its days. A referred one is the next that was priced."""
    days: dict[Line, int] = defaultdict(int)
    later: Line | None = None
    for line, count in reversed(periods):
        later = later if line and line.premium is None and later else line
        if later:
            days[later] += count
    whole = sum(count for _, count in periods)
    if not whole or list(days.values()) == [whole]:
        return next(iter(days), None)
    parts = [
        product(line.expression, given("Days at this rate", count))
        for line, count in reversed(days.items())
        if count
    ]
    covered = given("Days covered", whole)
    return priced(coverage, divided(plus(*parts), covered), strict=False) if parts else None


def _earned(standing: Account, books: Books) -> dict[LineKey, tuple[Fraction, Fraction]]:
    """What each line was charged, and what a cancellation gave back of that."""
    charged = defaultdict(Fraction, {key: Fraction(premium) for key, premium in books.opening})
    for each in standing.adjustments:
        for posting in each.entry.postings if each.entry else ():
            charged[posting.line] += sum(portion.exact for portion in posting.portions)
    left = standing.refund.share.days_left if standing.refund else 0
    back = {key: unearned(line, left).exact for key, line in books.lines.items()}
    return {key: (amount, back.get(key, Fraction(0))) for key, amount in charged.items()}


def _is_of(key: LineKey, name: str) -> bool:
    return key[0] == EXTRAS and key[1].startswith(name)


def _to_minimum(
    standing: Account, earned: dict[LineKey, tuple[Fraction, Fraction]], change: int
) -> int:
    """How far the audit moves the balance to the policy's minimum premium."""
    least = policy_minimum(standing.in_force.policy)
    if least is None or not standing.in_force.complete:
        return 0
    share = standing.refund and standing.refund.share
    covered = 1 - Fraction(share.days_left, share.term_days) if share else 1
    balance, own = Fraction(0), Fraction(change)
    for key, (charged, back) in earned.items():
        if _is_of(key, f"{MINIMUM_PREMIUM} {POLICY}"):
            balance += charged - back
        elif not _is_of(key, VEHICLE_CHARGE):
            own += charged - back
    return half_up(max(whole_dollars(least.value) * covered - own, Fraction(0)) - balance)


def settlement_of(standing: Account, books: Books, found: Audit) -> Settlement:
    periods = [(each, _audited_lines(each, found), days) for each, days in _periods(standing)]
    weighted = (
        _weighted(coverage, [(lines.get(coverage), days) for _, lines, days in periods])
        for coverage in IN_THE_ADVANCE
    )
    lines, refund = tuple(filter(None, weighted)), standing.refund
    if refund and refund.cancellation.expired_premium is not None:
        lines = tuple(refused(line, _AT_THE_EXPIRED_RATE) for line in lines)
    earned = _earned(standing, books)
    advance = [pair for key, pair in earned.items() if _is_of(key, ADVANCE_PREMIUM)]
    charged, back = (sum((pair[at] for pair in advance), Fraction(0)) for at in (0, 1))
    replaced = half_up(charged) - (ceil(back) if refund and refund.is_rounded_up else half_up(back))
    entry = Settlement(audit_inputs(found), lines, replaced)
    if entry.is_referred:
        return entry
    quote = standing.inception.quote
    assert quote.effective
    term_days = share_left(quote, quote.effective).days_left
    entry = replace(entry, to_shares=change_in_shares(periods, term_days))
    return replace(entry, to_minimum=_to_minimum(standing, earned, entry.amount))
