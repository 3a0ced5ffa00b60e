"""A premium is its worksheet: an expression of cited figures, with gaps where one is missing."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import ROUND_HALF_UP, Context, Decimal, localcontext
from enum import StrEnum
from typing import ClassVar

from msgspec import Struct

# Wide enough that no product of figures and permitted inputs is ever rounded.
_EXACT = Context(prec=200, rounding=ROUND_HALF_UP)
_ONE = Decimal(1)


class Origin(StrEnum):
    MANUAL = "manual"
    STAND_IN = "stand-in"
    INFERRED = "inferred"
    QUOTE = "quote"
    JUDGMENT = "judgment"
    COMPANY = "company"


class Operator(StrEnum):
    PRODUCT = "×"
    SUM = "+"
    DIFFERENCE = "−"
    QUOTIENT = "÷"
    GREATER = "max"


class Citation(Struct, frozen=True, gc=False):
    filing: str
    table: str
    row: str
    column: str


class Figure(Struct, frozen=True, gc=False):
    name: str
    value: Decimal
    origin: Origin
    citation: Citation | None = None
    notes: tuple[str, ...] = ()
    indicative: bool = False


class Place(Struct, frozen=True, gc=False):
    """Where a table has a figure, or would have it: by the name or amount that is looked up."""

    table: str
    row: str | tuple[str, ...] | int | None = None
    column: str | tuple[str, ...] | int | None = None

    @property
    def row_name(self) -> str:
        return spelled_key(self.row or "")


def spelled_key(key: str | tuple[str, ...] | int | Decimal) -> str:
    if isinstance(key, tuple):
        return ", ".join(key)
    return key if isinstance(key, str) else f"{key:,}"


class Gap(Struct, frozen=True, gc=False):
    """A figure that cannot be had. `field` is the input whose change could close the gap."""

    name: str
    reason: str
    remedy: str
    field: str | None = None
    is_loss_cost: bool = False
    citation: Citation | None = None
    place: Place | None = None  # where the company could supply it

    value: ClassVar[None] = None
    indicative: ClassVar[bool] = False


class Operation(Struct, frozen=True, gc=False):
    """Its value is None when a gap lies anywhere beneath it."""

    operator: Operator
    terms: tuple["Expression", ...]
    value: Decimal | None
    indicative: bool


Expression = Figure | Gap | Operation

_ARITHMETIC = {
    Operator.PRODUCT: _EXACT.multiply,
    Operator.SUM: _EXACT.add,
    Operator.DIFFERENCE: _EXACT.subtract,
    Operator.QUOTIENT: _EXACT.divide,
    Operator.GREATER: _EXACT.max,
}
# Reaching a member through its enum takes as long as a multiplication.
_PRODUCT, _SUM, _DIFFERENCE = Operator.PRODUCT, Operator.SUM, Operator.DIFFERENCE
_QUOTIENT, _GREATER = Operator.QUOTIENT, Operator.GREATER


def combine(operator: Operator, terms: tuple[Expression, ...]) -> Expression:
    if len(terms) == 1:
        return terms[0]
    apply = _ARITHMETIC[operator]
    value, indicative = terms[0].value, terms[0].indicative
    for term in terms[1:]:
        other = term.value
        value = None if value is None or other is None else apply(value, other)
        indicative = indicative or term.indicative
    return Operation(operator, terms, value, indicative)


def product(*terms: Expression) -> Expression:
    return combine(_PRODUCT, terms)


def plus(*terms: Expression) -> Expression:
    return combine(_SUM, terms)


def minus(term: Expression, less: Expression) -> Expression:
    return combine(_DIFFERENCE, (term, less))


def divided(term: Expression, by: Expression) -> Expression:
    """Divide last: only then does an exact half dollar stay exact."""
    return combine(Operator.QUOTIENT, (term, by))


def greater(term: Expression, other: Expression) -> Expression:
    return combine(Operator.GREATER, (term, other))


def with_factor(whole: Operation, at: int, new: Figure) -> Expression:
    """With another figure for one of its terms. A product is scaled, not multiplied out again."""
    terms, value = list(whole.terms), whole.value
    old, terms[at] = terms[at], new
    if whole.operator is _PRODUCT and value and old.value and old.indicative == new.indicative:
        scaled = _EXACT.divide(_EXACT.multiply(value, new.value), old.value)
        return Operation(_PRODUCT, tuple(terms), scaled, whole.indicative)
    return combine(whole.operator, tuple(terms))


def at_least(term: Expression, floor: Expression) -> Expression:
    """The floor is written into the worksheet only where it bites."""
    if term.value is None or (floor.value is not None and term.value >= floor.value):
        return term
    return greater(term, floor)


def given(name: str, value: int | Decimal) -> Figure:
    """A figure that the quote states."""
    return Figure(name, Decimal(value), Origin.QUOTE)


def ratio(amount: int | Decimal, unit: int | Decimal) -> Decimal:
    return _EXACT.divide(Decimal(amount), Decimal(unit))


def exact_sum(amounts: Iterable[Decimal]) -> Decimal:
    with localcontext(_EXACT):
        return sum(amounts, Decimal(0))


def company_rates(loss_costs: Sequence[Decimal], multiplier: Decimal) -> list[Decimal]:
    """A table's loss costs × the multiplier, for show, all to the same decimal places.

    They gain two places at most. A premium is always worked from the unrounded figures.
    """

    def places(value: Decimal) -> int:
        return max(-int(value.as_tuple().exponent), 0)

    rates = [_EXACT.multiply(cost, multiplier) for cost in loss_costs]
    printed = max(map(places, loss_costs), default=0)
    is_exact = all(places(_EXACT.normalize(rate)) <= printed for rate in rates)
    unit = _ONE.scaleb(-printed if is_exact else -printed - 2)
    return [_EXACT.quantize(rate, unit) for rate in rates]


def whole_dollars(value: Decimal) -> int:
    return int(_EXACT.to_integral_value(value))


def leaves(expression: Expression) -> Iterator[Figure | Gap]:
    """Every figure and gap, in the order of the formula."""
    if isinstance(expression, Operation):
        for term in expression.terms:
            yield from leaves(term)
    else:
        yield expression


def _as_number(leaf: Figure | Gap) -> str:
    return "?" if isinstance(leaf, Gap) else format(leaf.value, "f")


def formula(expression: Expression, spell: Callable[[Figure | Gap], str] = _as_number) -> str:
    """The working as one line, such as "191 × 1.08 × (1.06 − 0.10)". A gap is a "?"."""
    if not isinstance(expression, Operation):
        return spell(expression)
    operator, parts = expression.operator, list[str]()
    if operator is _GREATER:
        return f"max({', '.join(formula(term, spell) for term in expression.terms)})"
    for term in expression.terms:
        if isinstance(term, Operation):
            text = formula(term, spell)
            is_bracketed = term.operator in (_SUM, _DIFFERENCE) or (operator is _QUOTIENT and parts)
        else:
            text, is_bracketed = spell(term), term.value is not None and term.value.is_signed()
        parts.append(f"({text})" if is_bracketed else text)
    return (" " + operator + " ").join(parts)
