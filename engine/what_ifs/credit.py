"""The least schedule credit that brings a quote within a price."""

from bisect import bisect_left
from decimal import Decimal
from functools import cache

from msgspec import Struct
from msgspec.structs import replace

from engine.lines.result import QuoteResult
from engine.merits.schedule import allowances, schedule_factor, total_percent
from engine.premiums.rating import rate_quote
from engine.progress import Progress, unwatched
from engine.quotes.merits import SIDES
from engine.working.modifications import Modification

_STEP = Decimal("0.1")  # percent


class Credit(Struct, frozen=True):
    """`percent` is the sum of the items, on each side that has no more credit than that already.

    Where it does not meet the price, it is the most that the plan allows.
    """

    percent: Decimal
    total: int
    is_met: bool
    most: Decimal


def credit_to_meet(base: QuoteResult, price: int, progress: Progress = unwatched) -> Credit | None:
    """None where the company has no schedule plan, the items are referred, or it is met already."""
    policy, quote = base.policy, base.quote
    *categories, cap = allowances(policy.manual) or (None,)
    if cap is None or base.total <= price or any(x.gaps for x in policy.modifications.schedule):
        return None
    most = min(cap.credit, sum((each.credit for each in categories if each), Decimal(0)))
    now = {side: total_percent(quote.schedule, side) for side in SIDES}
    start = int(max(now.values()) / _STEP)
    percents = [step * _STEP for step in range(start, -int(most / _STEP) - 1, -1)]
    percents = [*(each for each in percents if each > -most), -most]
    latest = base

    @cache
    def total(percent: Decimal) -> int:
        nonlocal latest
        factors = (Modification(s, schedule_factor(s, min(percent, now[s]))) for s in SIDES)
        trial = replace(policy.modifications, schedule=tuple(factors))
        latest = rate_quote(
            replace(quote, written_modifications=trial),
            strict=policy.strict,
            library=policy.library,
            previous=latest,
            progress=progress,
        )
        return latest.total

    at = bisect_left(percents, True, key=lambda percent: total(percent) <= price)
    found = percents[min(at, len(percents) - 1)]
    return Credit(found, total(found), at < len(percents), most)
