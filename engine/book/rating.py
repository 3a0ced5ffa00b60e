"""Rates one large quote, or many small ones, for their premiums alone."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import accumulate, chain

import numpy as np

from engine.book.pool import Pool
from engine.book.result import COLUMN_OF, BookResult, Dollars, subtotal_of
from engine.lines.result import Subtotal
from engine.manuals.library import Library, shipped_library
from engine.manuals.manual import Manual
from engine.plans.policy import Policy
from engine.premiums.rating import policy_and_count, rate_extras, reads_other_lines
from engine.progress import Progress, stretch, unwatched
from engine.quotes.quote import Quote, Vehicle


def rate_book(
    quote: Quote,
    *,
    strict: bool = False,
    library: Library | None = None,
    progress: Progress = unwatched,
) -> BookResult:
    """The premiums and the total of `rate_quote`."""
    return rate_books([quote], strict=strict, library=library, progress=progress)[0]


def rate_books(
    quotes: Sequence[Quote],
    *,
    strict: bool = False,
    library: Library | None = None,
    rates_on: date | None = None,
    progress: Progress = unwatched,
) -> list[BookResult]:
    """Quotes on one manual share their parts. `rates_on` is as in `policy_and_count`."""
    library = library or shipped_library()
    counted = [policy_and_count(quote, strict, library, rates_on) for quote in quotes]
    schedules = [list(_by_state(q, policy)) for q, (policy, _) in zip(quotes, counted, strict=True)]
    pools: dict[Manual, list[_Schedule]] = {}
    for schedule in chain.from_iterable(schedules):
        pools.setdefault(schedule.policy.manual, []).append(schedule)
    done, count = 0, sum(map(len, schedules))
    for members in pools.values():
        span = (done * 100 // count, (done := done + len(members)) * 100 // count)
        pool = Pool([each.vehicles for each in members], [each.policy for each in members])
        codes, premiums = pool.rate(stretch(progress, *span))
        for each, end in zip(members, accumulate(len(m.vehicles) for m in members), strict=True):
            own = slice(end - len(each.vehicles), end)
            each.codes, each.premiums = codes[own], premiums[own]
    return [_result(quote, *counted[at], schedules[at]) for at, quote in enumerate(quotes)]


class _Schedule:
    """A quote's vehicles on one manual, which are at `rows` of the whole."""

    codes: list[str | None]
    premiums: Dollars

    def __init__(self, policy: Policy, vehicles: Sequence[Vehicle], rows: Sequence[int]) -> None:
        self.policy, self.vehicles, self.rows = policy, vehicles, rows


def _by_state(quote: Quote, policy: Policy) -> Iterator[_Schedule]:
    if not policy.states:
        yield _Schedule(policy, quote.vehicles, range(len(quote.vehicles)))
        return
    rows: dict[str, list[int]] = {manual.id: [] for manual in policy.manuals}
    for row, vehicle in enumerate(quote.vehicles):
        rows[vehicle.manual or quote.manual].append(row)
    for name, own in rows.items():
        yield _Schedule(policy.of(name), [quote.vehicles[row] for row in own], own)


def _together(schedules: Sequence[_Schedule]) -> tuple[list[str | None], Dollars]:
    """In the order of the quote's vehicles."""
    if len(schedules) == 1:
        return schedules[0].codes, schedules[0].premiums
    order = np.argsort([row for each in schedules for row in each.rows])
    codes = np.array([code for each in schedules for code in each.codes], dtype=object)
    return codes[order].tolist(), np.concatenate([each.premiums for each in schedules])[order]


def _result(
    quote: Quote, policy: Policy, self_propelled: int, schedules: Sequence[_Schedule]
) -> BookResult:
    codes, premiums = _together(schedules)
    subtotal = subtotal_of(premiums)
    bases = {
        (each.policy.manual.id, coverage): subtotal_of(each.premiums[:, column])
        for each in (schedules if reads_other_lines(quote) else ())
        for coverage, column in COLUMN_OF.items()
    }
    extras = rate_extras(quote, policy, self_propelled, subtotal, bases)
    subtotal += Subtotal.of([found.line.premium for found in extras])
    return BookResult(quote, policy, codes, premiums, extras, subtotal)
