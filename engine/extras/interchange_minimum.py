"""Trailer interchange's one minimum premium, for all of its lines together."""

from collections.abc import Sequence
from decimal import Decimal

from msgspec.structs import replace

from engine.extras.exposure import Exposure, MissingError
from engine.extras.interchange import INTERCHANGE, year_of_one_trailer
from engine.lines.pricing import company_terms, entered_loss_cost, modifications, priced
from engine.lines.result import ExtraResult
from engine.plans.policy import Policy
from engine.quotes.quote import Extra
from engine.working.expression import (
    Expression,
    Figure,
    Origin,
    at_least,
    divided,
    given,
    leaves,
    minus,
    plus,
    product,
)

_WAITING = "The minimum premium is not applied while another trailer interchange line is referred."
_NOT_ON_HAND = "The minimum premium leaves this line out, as the manual has no loss cost for it."


def with_one_minimum(rated: Sequence[ExtraResult], policy: Policy) -> list[ExtraResult]:
    """Any shortfall goes on the first line, passing over those whose premium is entered."""
    lines = list(rated)
    ours = {at: x for at, x in enumerate(lines) if x.extra.kind == INTERCHANGE.coverage}
    worked = [
        at
        for at, found in ours.items()
        if found.line.premium is not None and "premium" not in found.extra.judgment
    ]
    if not worked:
        return lines
    if any(found.line.premium is None for found in ours.values()):
        lines[worked[0]] = replace(lines[worked[0]], note=_WAITING)
        return lines
    by_peril: dict[object, Expression] = {}
    for at, found in ours.items():
        x = _exposure(found.extra, policy)
        if least := _own_minimum(x):
            highest = by_peril.setdefault(x.value("peril"), least)
            by_peril[x.value("peril")] = max(highest, least, key=lambda each: each.value or 0)
        elif at in worked:
            lines[at] = replace(found, note=_NOT_ON_HAND)
    if by_peril:
        others = [found for at, found in ours.items() if at != worked[0]]
        lines[worked[0]] = _made_up(lines[worked[0]], others, plus(*by_peril.values()), policy)
    return lines


def _exposure(extra: Extra, policy: Policy) -> Exposure:
    return Exposure(policy.of(extra.manual), INTERCHANGE.inputs, INTERCHANGE.read(extra)[0])


def _own_minimum(x: Exposure) -> Expression | None:
    try:
        least = year_of_one_trailer(x)
    except MissingError:
        return None
    return None if least.value is None else least


def _before_the_multiplier(extra: Extra, policy: Policy) -> Expression:
    x, entry = _exposure(extra, policy), extra.judgment
    if entry:
        cost = entered_loss_cost(Decimal(entry["loss_cost"]), entry["reason"])
        return product(*INTERCHANGE.formula(x, cost))
    return product(*INTERCHANGE.formula(x, INTERCHANGE.cost(x)))


def _made_up(
    first: ExtraResult, others: list[ExtraResult], least: Expression, policy: Policy
) -> ExtraResult:
    state = policy.of(first.extra.manual)
    like = INTERCHANGE.multiplier_of(INTERCHANGE.read(first.extra)[0])
    terms = modifications(state, first.extra.kind, like=like) + company_terms(state, like)
    entered = [x.line.premium or 0 for x in others if "premium" in x.extra.judgment]
    if worked := [x.extra for x in others if "premium" not in x.extra.judgment]:
        least = minus(least, _as_one_step([_before_the_multiplier(x, policy) for x in worked]))
    if entered:
        premiums = given("Premiums entered on the other lines", sum(entered))
        is_scaled = terms and product(*terms).value
        least = minus(least, divided(premiums, product(*terms)) if is_scaled else premiums)
    own = at_least(_before_the_multiplier(first.extra, policy), least)
    is_judgment = bool(first.extra.judgment)
    line = priced(first.extra.kind, product(own, *terms), policy.strict, is_judgment)
    return replace(first, line=line)


def _as_one_step(lines: list[Expression]) -> Figure:
    """Each has its own working, so this one need not repeat them."""
    whole = plus(*lines)
    figures = (leaf for leaf in leaves(whole) if isinstance(leaf, Figure) and leaf.indicative)
    notes = tuple(dict.fromkeys(note for figure in figures for note in figure.notes))
    name, origin = "The other trailer interchange lines", Origin.STAND_IN if notes else Origin.QUOTE
    return Figure(name, whole.value or Decimal(0), origin, None, notes, whole.indicative)
