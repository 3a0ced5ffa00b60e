"""Rates one large quote, or many small ones, for their premiums alone."""

from collections.abc import Sequence
from datetime import date
from itertools import accumulate

from engine.book.pool import Pool
from engine.book.result import COLUMN_OF, BookResult, Dollars, subtotal_of
from engine.lines.result import Subtotal
from engine.manuals.library import Library, shipped_library
from engine.manuals.manual import Manual
from engine.plans.policy import Policy
from engine.premiums.rating import policy_and_count, rate_extras
from engine.progress import Progress, stretch, unwatched
from engine.quotes.coverage import Coverage
from engine.quotes.quote import Quote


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
    pools: dict[Manual, list[int]] = {}
    for at, (policy, _) in enumerate(counted):
        pools.setdefault(policy.manual, []).append(at)
    results: dict[int, BookResult] = {}
    for members in pools.values():
        span = (done * 100 // len(quotes) for done in (len(results), len(results) + len(members)))
        schedules = [quotes[at].vehicles for at in members]
        pool = Pool(schedules, [counted[at][0] for at in members])
        codes, premiums = pool.rate(stretch(progress, *span))
        for at, end in zip(members, accumulate(map(len, schedules)), strict=True):
            own = slice(end - len(quotes[at].vehicles), end)
            results[at] = _result(quotes[at], *counted[at], codes[own], premiums[own])
    return [results[at] for at in range(len(quotes))]


def _result(
    quote: Quote, policy: Policy, self_propelled: int, codes: list[str | None], premiums: Dollars
) -> BookResult:
    subtotal = subtotal_of(premiums)
    reads_lines = quote.extras and policy.company_coverages
    by_coverage = {c: subtotal_of(premiums[:, COLUMN_OF[c]]) for c in Coverage if reads_lines}
    extras = rate_extras(quote, policy, self_propelled, subtotal, by_coverage)
    subtotal += Subtotal.of([found.line.premium for found in extras])
    return BookResult(quote, policy, codes, premiums, extras, subtotal)
