"""The experience and schedule factors of a book's quotes, on bases that are summed in arrays.

A float sum settles a factor where the same one follows from a little under it and a little over.
Otherwise the base is summed in exact decimals.
"""

from collections.abc import Sequence
from decimal import Decimal
from itertools import accumulate
from math import isfinite

import numpy as np
from msgspec.structs import replace

from engine.book.pool import Pool
from engine.book.result import COLUMN_OF
from engine.book.schedules import Schedule, by_manual, by_state
from engine.lines.result import BasePart
from engine.plans.policy import Policy
from engine.premiums.experience_base import GROUPS, base_policy, base_vehicle
from engine.premiums.modifying import based_sides, modifications_of, modified
from engine.progress import Progress, stretch
from engine.quotes.merits import SIDES
from engine.quotes.quote import Quote
from engine.working.modifications import Modifications

_DOUBT = 1e-11
_COLUMNS = [[COLUMN_OF[each] for group in GROUPS[side] for each in group] for side in SIDES]
_LACKING = "a line that is referred, or has an entered premium"


def modified_policies(
    quotes: Sequence[Quote], policies: Sequence[Policy], progress: Progress
) -> list[Policy]:
    sums = _sums(quotes, policies, progress)
    return [
        _settled(quote, policies[at], dict(zip(SIDES, sums[at], strict=True)))
        for at, quote in enumerate(quotes)
    ]


def _sums(
    quotes: Sequence[Quote], policies: Sequence[Policy], progress: Progress
) -> list[list[float]]:
    """By quote and by side. NaN is a base that lacks a line."""
    sums, owners = np.zeros((len(quotes), len(SIDES))), dict[Schedule, int]()
    for at, quote in enumerate(quotes):
        if based_sides(quote):
            bare = replace(quote, vehicles=tuple(map(base_vehicle, quote.vehicles)))
            owners |= dict.fromkeys(by_state(bare, base_policy(policies[at])), at)
    pools = by_manual(owners)
    for done, members in enumerate(pools):
        pool = Pool([each.vehicles for each in members], [each.policy for each in members])
        span = (done * 100 // len(pools), (done + 1) * 100 // len(pools))
        costs = pool.loss_costs(stretch(progress, *span))
        by_side = np.stack([costs[:, columns].sum(axis=1) for columns in _COLUMNS])
        for each, end in zip(members, accumulate(len(m.vehicles) for m in members), strict=True):
            sums[owners[each]] += by_side[:, end - len(each.vehicles) : end].sum(axis=1)
    listed: list[list[float]] = sums.tolist()
    return listed


def _settled(quote: Quote, policy: Policy, sums: dict[str, float]) -> Policy:
    def at(share: float) -> Modifications:
        bases = {
            side: BasePart(Decimal(sums[side] * share))
            if isfinite(sums[side])
            else BasePart(lacking=_LACKING)
            for side in based_sides(quote)
        }
        return modifications_of(quote, policy, bases)

    if not (quote.experience or quote.schedule):
        return policy
    under, over = at(1 - _DOUBT), at(1 + _DOUBT)
    if all(under.terms(side) == over.terms(side) for side in SIDES):
        return replace(policy, modifications=under)
    return modified(quote, policy)[0]
