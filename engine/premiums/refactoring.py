"""Puts a new experience or schedule factor into rated lines, which is far less than rating them."""

from decimal import Decimal

from msgspec.structs import replace

from engine.lines.pricing import SIDE_OF
from engine.lines.result import Line, QuoteResult, VehicleResult
from engine.quotes.coverage import Coverage
from engine.working.expression import (
    Expression,
    Figure,
    Operation,
    combine,
    whole_dollars,
    with_factor,
)
from engine.working.modifications import Modifications


def _with_figure(expression: Expression, old: Figure, new: Figure) -> Expression:
    if not isinstance(expression, Operation):
        return expression
    terms = expression.terms
    for at in range(len(terms) - 1, -1, -1):  # it is among the last
        if terms[at] == old:
            return with_factor(expression, at, new)
    return combine(expression.operator, tuple([_with_figure(term, old, new) for term in terms]))


class Refactoring:
    """From one policy's factors to another's. `stale` are the coverages to rate again."""

    def __init__(self, old: Modifications, new: Modifications) -> None:
        self.stale: set[Coverage] = set()
        self._moves: dict[str, list[tuple[Figure, Figure]]] = {}
        for coverage, side in SIDE_OF.items() if old != new else ():
            before, after = old.terms(side), new.terms(side)
            moved = [pair for pair in zip(before, after, strict=False) if pair[0] != pair[1]]
            alike = [
                (first, second)
                for first, second in moved
                if isinstance(first, Figure) and replace(first, value=second.value) == second
                if isinstance(second, Figure) and first.value and second.value
            ]
            if len(before) != len(after) or len(alike) < len(moved):
                self.stale.add(coverage)
            elif alike:
                self._moves[coverage] = alike

    @property
    def moves_lines(self) -> bool:
        return bool(self._moves)

    def vehicle(self, known: VehicleResult) -> VehicleResult:
        lines, total = [], 0
        for line in known.lines:
            if moves := self._moves.get(line.coverage):
                expression, premium = line.expression, line.premium
                for old, new in moves:
                    expression = _with_figure(expression, old, new)
                if premium is not None and expression.value is not None:
                    premium = whole_dollars(expression.value)
                line = Line(line.coverage, line.status, premium, expression)
            lines.append(line)
            total += line.premium or 0
        described = (known.vehicle, known.vehicle_class, known.class_code)
        return VehicleResult(*described, tuple(lines), total, known.referred)


def effect_of(result: QuoteResult, factor: Figure) -> int:
    """What the factor adds to the lines that take it. A minimum premium may take some back."""
    one, effect = replace(factor, value=Decimal(1)), 0
    for line in result.lines:
        if line.premium is not None:
            without = _with_figure(line.expression, factor, one).value
            effect += line.premium - whole_dollars(without or Decimal(0))
    return effect
