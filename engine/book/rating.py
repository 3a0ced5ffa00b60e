"""Rates one large quote, or many small ones, for their premiums alone."""

from collections.abc import Sequence
from datetime import date
from itertools import accumulate, chain

import numpy as np
from msgspec.structs import replace

from engine.book.modifying import modified_policies
from engine.book.pool import Pool
from engine.book.result import COLUMN_OF, REFERRED, BookResult, Dollars, subtotal_of
from engine.book.schedules import Schedule, by_manual, by_state
from engine.lines.included import IN_THE_ADVANCE, stands_for_the_advance
from engine.lines.result import Line, Subtotal
from engine.manuals.library import Library, shipped_library
from engine.plans.policy import Policy
from engine.premiums.bases import reads_other_lines
from engine.premiums.rating import policy_and_count, rate_extras
from engine.premiums.vehicle_rating import rate_vehicle
from engine.progress import Progress, stretch, unwatched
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
    if any(quote.experience or quote.schedule for quote in quotes):
        policies = modified_policies(
            quotes, [each[0] for each in counted], stretch(progress, 0, 40)
        )
        counted = [(policy, each[1]) for policy, each in zip(policies, counted, strict=True)]
        progress = stretch(progress, 40, 100)
    schedules = [
        list(by_state(quote, replace(policy, has_advance=False)))
        for quote, (policy, _) in zip(quotes, counted, strict=True)
    ]
    done, count = 0, sum(map(len, schedules))
    for members in by_manual(chain.from_iterable(schedules)):
        span = (done * 100 // count, (done := done + len(members)) * 100 // count)
        pool = Pool([each.vehicles for each in members], [each.policy for each in members])
        codes, premiums = pool.rate(stretch(progress, *span))
        for each, end in zip(members, accumulate(len(m.vehicles) for m in members), strict=True):
            own = slice(end - len(each.vehicles), end)
            each.codes, each.premiums = codes[own], premiums[own]
    return [_result(quote, *counted[at], schedules[at]) for at, quote in enumerate(quotes)]


def _together(schedules: Sequence[Schedule]) -> tuple[list[str | None], Dollars]:
    """In the order of the quote's vehicles."""
    if len(schedules) == 1:
        return schedules[0].codes, schedules[0].premiums
    order = np.argsort([row for each in schedules for row in each.rows])
    codes = np.array([code for each in schedules for code in each.codes], dtype=object)
    return codes[order].tolist(), np.concatenate([each.premiums for each in schedules])[order]


def _include_trucks(schedule: Schedule, policy: Policy) -> None:
    """Puts in the lines that an advance premium takes the place of."""
    known: dict[object, list[Line]] = {}
    for row, vehicle in enumerate(schedule.vehicles):
        key = (vehicle.class_code, vehicle.overrides, vehicle.garaging_state)
        if key not in known:
            lines = rate_vehicle(vehicle, policy, IN_THE_ADVANCE).lines
            known[key] = [line for line in lines if stands_for_the_advance(line)]
        for line in known[key]:
            schedule.premiums[row, COLUMN_OF[line.coverage]] = 0 if line.is_included else REFERRED


def _result(
    quote: Quote, policy: Policy, self_propelled: int, schedules: Sequence[Schedule]
) -> BookResult:
    for each in schedules if policy.has_advance else ():
        _include_trucks(each, policy)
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
