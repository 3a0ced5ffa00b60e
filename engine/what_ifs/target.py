"""A few ways to bring a quote within a budget, the nearest to the quote first."""

from collections.abc import Callable, Mapping, Sequence
from itertools import product
from math import prod
from operator import le

from msgspec import Struct
from msgspec.structs import replace

from engine.checks import limits
from engine.checks.check import Subject
from engine.lines.result import QuoteResult
from engine.progress import Progress, unwatched
from engine.quotes.own_coverages import following_policy
from engine.quotes.quote import Quote
from engine.quotes.scenario import quote_value, with_quote_value
from engine.what_ifs.credit import Credit, credit_to_meet
from engine.what_ifs.what_if import Cause, Outcome, WhatIf, budget_inputs, chief_cause

LIMIT = "liability_limit"
_COLLISION, _OTHER = "collision_deductible", "other_than_collision_deductible"
_MOST_WAYS = 4
_LIMIT_RULES = (limits.below_minimum, limits.below_federal_minimum, limits.uninsured_over_liability)


class Way(Struct, frozen=True):
    """The outcome's settings are only those `terms` that differ from the quote's."""

    terms: Mapping[str, int]
    steps: tuple[int, ...]  # for each term, how far it has moved along the manual's list
    outcome: Outcome
    cautions: tuple[str, ...]  # what the checks say of its limit, and do not of the quote's

    @property
    def total(self) -> int:
        return self.outcome.total.premium


class Answer(Struct, frozen=True):
    """With no `ways`, `cheapest` has the cheapest, and then the cheapest that has no caution."""

    budget: int
    ways: Sequence[Way]
    cheapest: Sequence[Way]
    passed_over: int  # the combinations that would refer a line
    credit: Credit | None = None  # that would meet it on the quote's own terms
    cause: Cause | None = None  # of those passed over


def ways_to_meet(
    base: QuoteResult,
    budget: int,
    held: Mapping[str, int] | None = None,
    progress: Progress = unwatched,
    all_vehicles: bool = False,
) -> Answer:
    """A limit only falls and a deductible only rises, unless it is `held` at an amount."""
    rated = _every_way(base, held or {}, progress, all_vehicles)
    whole = [way for way in rated if not way.outcome.difference.now_referred]
    priced = [way for way in whole if way.outcome.total.priced]
    within = [way for way in priced if way.total <= budget]
    within = [way for way in within if not way.cautions] or within
    within = [way for way in within if _is_usual(way)] or within
    cheapest = [] if within else _cheapest(priced)
    credit = credit_to_meet(base, budget, lambda *_: progress(len(rated), len(rated)))
    cause = chief_cause(way.outcome for way in rated)
    return Answer(budget, _distinct(within), cheapest, len(rated) - len(whole), credit, cause)


def _amounts(quote: Quote, field: str, offered: Sequence[object]) -> list[int]:
    """The quote's own, and then each that buys less."""
    now = quote_value(quote, field)
    assert isinstance(now, int)
    amounts = sorted(each for each in offered if isinstance(each, int))
    if field == LIMIT:
        return [now, *(each for each in reversed(amounts) if each < now)]
    return [now, *(each for each in amounts if each > now)]


def _every_way(
    base: QuoteResult, held: Mapping[str, int], progress: Progress, all_vehicles: bool
) -> list[Way]:
    quote, ways = base.quote, list[Way]()
    lists = {
        field: [held[field]] if field in held else _amounts(quote, field, offered)
        for field, offered in budget_inputs(base).items()
    }
    count = prod(map(len, lists.values()))
    what_if = WhatIf(base, lambda *_: progress(len(ways), count), all_vehicles)
    said, start = _said_of_limits(base, quote), following_policy(quote, [LIMIT] * all_vehicles)
    cautions: dict[object, tuple[str, ...]] = {}
    for limit in lists.get(LIMIT, ()):
        found = _said_of_limits(base, with_quote_value(start, LIMIT, limit))
        cautions[limit] = tuple(message for message in found if message not in said)
    for steps in product(*(range(len(amounts)) for amounts in lists.values())):
        terms = {field: lists[field][step] for field, step in zip(lists, steps, strict=True)}
        moved = {f: amount for f, amount in terms.items() if amount != quote_value(quote, f)}
        ways.append(Way(terms, steps, what_if.outcome(moved), cautions.get(moved.get(LIMIT), ())))
    return ways


def _said_of_limits(base: QuoteResult, quote: Quote) -> list[str]:
    subject = Subject(replace(base, quote=quote))
    return list(dict.fromkeys(found.message for rule in _LIMIT_RULES for found in rule(subject)))


def _is_usual(way: Way) -> bool:
    """A policy seldom has more deductible on other than collision than on collision."""
    other = way.terms.get(_OTHER, 0)
    return _OTHER not in way.outcome.settings or other <= way.terms.get(_COLLISION, other)


def _limit_steps(way: Way) -> int:
    return way.steps[0] if LIMIT in way.terms else 0


def _distance(way: Way) -> tuple[int, int, int]:
    """A step of the limit counts twice, as it puts far more at stake than one of a deductible."""
    return sum(way.steps) + _limit_steps(way), len(way.outcome.settings), -way.total


def _cheapest(ways: Sequence[Way]) -> list[Way]:
    ranked = sorted(ways, key=lambda way: (way.total, _distance(way)))
    sound = [way for way in ranked if not way.cautions]
    return ranked[:1] + (sound[:1] if ranked and ranked[0].cautions else [])


def _distinct(within: Sequence[Way]) -> list[Way]:
    """The nearest, the kindest to the limit and to the deductibles, and those on other terms."""
    lean: list[Way] = []  # none gives up all that another does, and more
    for way in sorted(within, key=_distance):
        if not any(all(map(le, other.steps, way.steps)) for other in lean):
            lean.append(way)

    def best(measure: Callable[[Way], int]) -> list[Way]:
        return sorted(lean, key=measure)[:1]

    chosen: list[Way] = []
    for way in (*lean[:1], *best(_limit_steps), *best(lambda w: sum(w.steps) - _limit_steps(w))):
        chosen += [] if way in chosen else [way]
    for way in lean:
        if all(way.outcome.settings.keys() != each.outcome.settings.keys() for each in chosen):
            chosen.append(way)
    return sorted(chosen[:_MOST_WAYS], key=_distance)
