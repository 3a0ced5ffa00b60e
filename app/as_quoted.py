"""The premiums that a saved quote keeps, with every figure behind them."""

import json
from datetime import date
from decimal import Decimal
from typing import TypeVar

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from app import wording
from app.quote_writer import quote_fields
from engine.class_catalog import class_catalog
from engine.coverage import Coverage
from engine.expression import (
    Expression,
    Figure,
    Gap,
    Operation,
    Operator,
    Origin,
    combine,
    whole_dollars,
)
from engine.notices import notices, required_forms
from engine.quote import Extra, Quote
from engine.rating import quote_result
from engine.result import AsQuoted, ExtraResult, Line, QuoteResult, Status, Subtotal, VehicleResult

T = TypeVar("T")
_OPERATORS = {
    "*": Operator.PRODUCT,
    "+": Operator.SUM,
    "-": Operator.DIFFERENCE,
    "/": Operator.QUOTIENT,
    "^": Operator.GREATER,
}
_SIGNS = {operator: sign for sign, operator in _OPERATORS.items()}
_MOST_STEPS = 200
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


class _Record(Struct, frozen=True):
    """A line is its status, its formula in postfix and its coverage: "rated 0 1 *2|liability".

    A number in it is a place in `figures`, "?" leads a place in `gaps`, and a sign leads its count
    of terms. A vehicle is the places of its lines and its class code: "0 1 2|01183".
    """

    about: AsQuoted
    inputs: str
    total: int
    fleet_size: int
    self_propelled: int
    figures: list[Figure]
    gaps: list[Gap]
    lines: list[str]
    vehicles: list[str]
    extras: list[_Extra]


def rated_part(quote: Quote) -> Quote:
    """The quote without what leaves its premiums alone."""
    vehicles = tuple(replace(each, key="") if each.key else each for each in quote.vehicles)
    bare = replace(quote, insured="", scenarios=(), vehicles=vehicles)
    return replace(bare, mid_term_changes=(), cancellation=None, audit=None, ledger=None)


def _fingerprint(quote: Quote) -> str:
    """The same for a quote and for that quote read back, which may respell its amounts."""
    import hashlib

    def plain(amount: Decimal) -> int | str:
        return int(amount) if amount == int(amount) else f"{amount:f}".rstrip("0")

    written = quote_fields(rated_part(quote)) | {"format": 1}  # the same under any number
    fields = msgspec.to_builtins(written, builtin_types=[Decimal])
    return hashlib.sha256(json.dumps(fields, default=plain, sort_keys=True).encode()).hexdigest()


def about(result: QuoteResult, saved: date) -> AsQuoted:
    said = (tuple(notices(result)), tuple(required_forms(result)))
    return result.as_quoted or AsQuoted(saved, result.basis, wording.rates_of(result), *said)


def differs(first: QuoteResult, second: QuoteResult) -> bool:
    old, new = ([(x.coverage, x.status, x.premium) for x in r.lines] for r in (first, second))
    return old != new


def _place(places: dict[T, int], item: T) -> int:
    return places.setdefault(item, len(places))


def record_of(result: QuoteResult, today: date) -> object:
    figures: dict[Figure, int] = {}
    gaps: dict[Gap, int] = {}
    lines: dict[str, int] = {}

    def postfix(term: Expression) -> str:
        if isinstance(term, Operation):
            return f"{' '.join(map(postfix, term.terms))} {_SIGNS[term.operator]}{len(term.terms)}"
        return str(_place(figures, term)) if isinstance(term, Figure) else f"?{_place(gaps, term)}"

    def place(line: Line) -> int:
        return _place(lines, f"{line.status} {postfix(line.expression)}|{line.coverage}")

    vehicles = [
        f"{' '.join(str(place(line)) for line in found.lines)}|{found.class_code or ''}"
        for found in result.vehicles
    ]
    extras = [
        _Extra(x.extra.id, x.extra.coverage, x.name, x.terms, x.note, x.is_charge, place(x.line))
        for x in result.extras
    ]
    record = _Record(
        about(result, today),
        _fingerprint(result.quote),
        result.total,
        result.policy.fleet_size,
        result.self_propelled,
        list(figures),
        list(gaps),
        list(lines),
        vehicles,
        extras,
    )
    return msgspec.to_builtins(record)


def restored(stored: object, now: QuoteResult) -> QuoteResult | None:
    """None if the quote was edited outside FleetRate, so that the record is of another quote."""
    try:
        record = msgspec.convert(stored, _Record)
        if record.inputs != _fingerprint(now.quote):
            return None
        result = _result(record, now)
    except (msgspec.ValidationError, ValueError, LookupError, ArithmeticError) as error:
        raise DamagedRecordError from error
    if result.total != record.total:
        raise DamagedRecordError
    return result


def _line(text: str, record: _Record) -> Line:
    steps, _, coverage = text.partition("|")
    word, *tokens = steps.split()
    stack: list[Expression] = []
    for token in tokens[:_MOST_STEPS]:
        if token[0] in _OPERATORS:
            terms = tuple(reversed([stack.pop() for _ in range(int(token[1:]))]))
            stack.append(combine(_OPERATORS[token[0]], terms))
        else:
            stack.append(
                record.gaps[int(token[1:])] if token[0] == "?" else record.figures[int(token)]
            )
    (expression,), status = stack, Status(word)
    premium = None if expression.value is None else whole_dollars(expression.value)
    line = Line(coverage, status, premium, expression)
    if (status is Status.REFERRED) != (premium is None):
        raise DamagedRecordError
    if status is Status.JUDGMENT and not any(f.origin is Origin.JUDGMENT for f in line.figures):
        raise DamagedRecordError
    return line


def _result(record: _Record, now: QuoteResult) -> QuoteResult:
    if not all(
        f.value.is_finite() and abs(f.value.adjusted()) < _MOST_DIGITS for f in record.figures
    ):
        raise DamagedRecordError
    quote, lines = now.quote, [_line(text, record) for text in record.lines]
    catalog, vehicles = class_catalog(now.policy.manual), []
    for vehicle, text in zip(quote.vehicles, record.vehicles, strict=True):
        places, _, code = text.partition("|")
        own = tuple(lines[int(place)] for place in places.split())
        if not all(Coverage(line.coverage) for line in own):
            raise DamagedRecordError
        subtotal = Subtotal.of([line.premium for line in own])
        sums = (subtotal.premium, subtotal.referred)
        vehicles.append(VehicleResult(vehicle, catalog.find(code), code or None, own, *sums))
    bought = iter(quote.extras)
    extras = []
    for x in record.extras:
        extra = None if x.is_charge else next(bought, None)
        words = (x.name, x.terms, x.note, x.is_charge)
        extras.append(ExtraResult(extra or Extra(x.id, x.coverage), lines[x.line], *words))
    if sum(not x.is_charge for x in extras) != len(quote.extras):
        raise DamagedRecordError
    policy = replace(now.policy, fleet_size=record.fleet_size, strict=False)
    result = quote_result(quote, policy, record.self_propelled, vehicles, tuple(extras))
    return replace(result, as_quoted=record.about)
