"""What an audit does to a company's coverage that is a percentage of the advance premium."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction

from msgspec.structs import replace

from engine.extras.catalog import described_in
from engine.extras.company_coverages import floor_of, premium_name
from engine.lines.included import ADVANCE_PREMIUM
from engine.lines.result import ExtraResult, Line, QuoteResult, Status
from engine.manuals.own_plan import OWN
from engine.terms.books import half_up
from engine.working.expression import Expression, Figure, Operation, combine, ratio, whole_dollars

# The policy as it stood, its audited lines by coverage, and the days that it stood so.
Period = tuple[QuoteResult, Mapping[str, Line], int]


def _raised(expression: Expression, rises: Mapping[str, Decimal]) -> Expression:
    if isinstance(expression, Operation):
        return combine(expression.operator, tuple(_raised(x, rises) for x in expression.terms))
    if isinstance(expression, Figure) and expression.name in rises:
        return replace(expression, value=expression.value + rises[expression.name])
    return expression


def _rise(found: ExtraResult, result: QuoteResult, rises: Mapping[str, Decimal]) -> int | None:
    """For a whole term. None where the line is referred."""
    line = found.line
    if line.premium is None:
        return None
    if line.status is Status.JUDGMENT or not any(each.name in rises for each in line.figures):
        return 0
    described = described_in(result.policy.of(None), found.extra.kind)
    floor = floor_of(described.own) if described and described.own else None
    value = _raised(line.expression, rises).value or Decimal(0)
    return whole_dollars(max(value, floor.value) if floor else value) - line.premium


def change_in_shares(periods: Sequence[Period], term_days: int) -> int:
    """Each counts for its days, as if the audited premium had been the advance all along.

    A line that was referred counts as it was next priced.
    """
    covered, change = sum(days for *_, days in periods), Fraction(0)
    later: dict[str, int] = {}
    for result, audited, days in reversed(periods) if covered else ():
        advance = {x.extra.id: x.line for x in result.extras if x.extra.kind == ADVANCE_PREMIUM}
        rises = {
            premium_name(name): ratio(line.premium * term_days, covered) - premium
            for name, line in audited.items()
            if line.premium is not None and (premium := advance[name].premium) is not None
        }
        for found in result.extras:
            extra = found.extra
            if extra.kind.startswith(OWN) and extra.manual in (None, result.quote.manual):
                rise = _rise(found, result, rises)
                later[extra.id] = later.get(extra.id, 0) if rise is None else rise
                change += Fraction(later[extra.id] * days, term_days)
    return half_up(change)
