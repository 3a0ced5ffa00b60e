"""Lines as a quote file keeps them: each figure once, and each formula in postfix.

A line is its status, its formula and its coverage: "rated 0 1 *2|liability". A number in it is a
place in `figures`, "?" leads a place in `gaps`, and a sign leads its count of terms.
"""

from collections.abc import Sequence
from typing import TypeVar

from msgspec import Struct, convert
from msgspec.structs import asdict

from engine.working.expression import (
    Expression,
    Figure,
    Gap,
    Operation,
    Operator,
    Origin,
    combine,
    whole_dollars,
)
from engine.working.ledger import KeptExtra
from engine.working.line import Line, Status

T = TypeVar("T")
_OPERATORS = {
    "*": Operator.PRODUCT,
    "+": Operator.SUM,
    "-": Operator.DIFFERENCE,
    "/": Operator.QUOTIENT,
    "^": Operator.GREATER,
}
_SIGNS = {operator: sign for sign, operator in _OPERATORS.items()}
_MOST_STEPS = 2_000
_MOST_DIGITS = 60


class DamagedRecordError(ValueError):
    pass


class _Extra(Struct, frozen=True):
    id: str
    coverage: str
    name: str
    terms: str
    note: str
    is_charge: bool
    line: int
    manual: str | None = None


def _place(places: dict[T, int], item: T) -> int:
    return places.setdefault(item, len(places))


class LineWriter:
    def __init__(self) -> None:
        self.figures: dict[Figure, int] = {}
        self.gaps: dict[Gap, int] = {}
        self.lines: dict[str, int] = {}

    def place(self, line: Line) -> int:
        return _place(self.lines, f"{line.status} {self._postfix(line.expression)}|{line.coverage}")

    def extras(self, extras: Sequence[KeptExtra]) -> list[dict[str, object]]:
        fields = (asdict(each) | {"line": self.place(each.line)} for each in extras)
        return [{name: own for name, own in x.items() if own is not None} for x in fields]

    def _postfix(self, term: Expression) -> str:
        if isinstance(term, Operation):
            terms = " ".join(map(self._postfix, term.terms))
            return f"{terms} {_SIGNS[term.operator]}{len(term.terms)}"
        if isinstance(term, Figure):
            return str(_place(self.figures, term))
        return f"?{_place(self.gaps, term)}"


def read_lines(lines: Sequence[str], figures: Sequence[Figure], gaps: Sequence[Gap]) -> list[Line]:
    """Damage raises a ValueError, a LookupError or an ArithmeticError."""
    if not all(f.value.is_finite() and abs(f.value.adjusted()) < _MOST_DIGITS for f in figures):
        raise DamagedRecordError
    return [_line(text, figures, gaps) for text in lines]


def read_extras(
    stored: Sequence[dict[str, object]], lines: Sequence[Line]
) -> tuple[KeptExtra, ...]:
    checked = convert(stored, list[_Extra])
    return tuple(
        KeptExtra(x.id, x.coverage, x.name, x.terms, x.note, x.is_charge, lines[x.line], x.manual)
        for x in checked
    )


def _line(text: str, figures: Sequence[Figure], gaps: Sequence[Gap]) -> Line:
    steps, _, coverage = text.partition("|")
    word, *tokens = steps.split()
    stack: list[Expression] = []
    for token in tokens[:_MOST_STEPS]:
        if token[0] in _OPERATORS:
            terms = tuple(reversed([stack.pop() for _ in range(int(token[1:]))]))
            stack.append(combine(_OPERATORS[token[0]], terms))
        else:
            stack.append(gaps[int(token[1:])] if token[0] == "?" else figures[int(token)])
    (expression,), status = stack, Status(word)
    premium = None if expression.value is None else whole_dollars(expression.value)
    line = Line(coverage, status, premium, expression)
    if (status is Status.REFERRED) != (premium is None):
        raise DamagedRecordError
    if status is Status.JUDGMENT and not any(f.origin is Origin.JUDGMENT for f in line.figures):
        raise DamagedRecordError
    return line
