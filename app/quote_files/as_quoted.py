"""The premiums that a saved quote keeps, with every figure behind them."""

import json
from datetime import date
from decimal import Decimal

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from app.quote_files.kept_lines import DamagedRecordError as DamagedRecordError
from app.quote_files.kept_lines import LineWriter, read_extras, read_lines
from app.quote_files.kept_lines import T as T
from app.quote_files.quote_writer import quote_fields
from app.words import wording
from engine.lines.notices import notices, required_forms
from engine.lines.result import AsQuoted, QuoteResult
from engine.premiums.kept import extra_results, kept_extras, stepped_fields, vehicle_result
from engine.premiums.rating import quote_result
from engine.quotes.account_details import AccountDetails
from engine.quotes.audit_terms import rated_audit
from engine.quotes.coverage import Coverage
from engine.quotes.quote import Quote
from engine.set_up.rates_id import rates_id
from engine.working.expression import Figure, Gap
from engine.working.ledger import KeptVehicle


class _Record(Struct, frozen=True):
    """A vehicle is the places of its lines and its class code: "0 1 2|01183"."""

    about: AsQuoted
    inputs: str
    total: int
    fleet_size: int
    self_propelled: int
    figures: list[Figure]
    gaps: list[Gap]
    lines: list[str]
    vehicles: list[str]
    extras: list[dict[str, object]]


def rated_part(quote: Quote) -> Quote:
    """The quote without what leaves its premiums alone."""
    vehicles = tuple(
        replace(each, key="", loss_payee=None) if each.key or each.loss_payee else each
        for each in quote.vehicles
    )
    bare = replace(quote, insured="", scenarios=(), vehicles=vehicles, account=AccountDetails())
    return replace(
        bare,
        mid_term_changes=(),
        cancellation=None,
        audit=rated_audit(quote),
        ledger=None,
        expiring=None,
    )


def _fingerprint(quote: Quote) -> str:
    """The same for a quote and for that quote read back, which may respell its amounts."""
    import hashlib

    def plain(amount: Decimal) -> int | str:
        return int(amount) if amount == int(amount) else f"{amount:f}".rstrip("0")

    written = quote_fields(rated_part(quote)) | {"format": 1}  # the same under any number
    fields = msgspec.to_builtins(written, builtin_types=[Decimal])
    return hashlib.sha256(json.dumps(fields, default=plain, sort_keys=True).encode()).hexdigest()


def about(result: QuoteResult, saved: date) -> AsQuoted:
    if result.as_quoted:
        return result.as_quoted
    said = (tuple(notices(result)), tuple(required_forms(result)))
    rates = rates_id(result.policy.library, result.quote)
    kept = AsQuoted(saved, result.basis, wording.rates_of(result), *said, rates)
    factors = result.policy.modifications
    return replace(kept, stepped_by=stepped_fields(result), modifications=factors)


def differs(first: QuoteResult, second: QuoteResult) -> bool:
    old, new = ([(x.coverage, x.status, x.premium) for x in r.lines] for r in (first, second))
    return old != new


def record_of(result: QuoteResult, today: date) -> object:
    writer = LineWriter()
    place = writer.place
    vehicles = [
        f"{' '.join(str(place(line)) for line in found.lines)}|{found.class_code or ''}"
        for found in result.vehicles
    ]
    extras = writer.extras(kept_extras(result.extras))
    record = _Record(
        about(result, today),
        _fingerprint(result.quote),
        result.total,
        result.policy.fleet_size,
        result.self_propelled,
        list(writer.figures),
        list(writer.gaps),
        list(writer.lines),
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


def _result(record: _Record, now: QuoteResult) -> QuoteResult:
    quote, lines = now.quote, read_lines(record.lines, record.figures, record.gaps)
    vehicles = []
    for vehicle, text in zip(quote.vehicles, record.vehicles, strict=True):
        places, _, code = text.partition("|")
        own = tuple(lines[int(place)] for place in places.split())
        if not all(Coverage(line.coverage) for line in own):
            raise DamagedRecordError
        vehicles.append(vehicle_result(vehicle, KeptVehicle(0, code or None, own), now.policy))
    extras = extra_results(read_extras(record.extras, lines), quote.extras)
    policy = replace(now.policy, fleet_size=record.fleet_size, strict=False)
    policy = replace(policy, modifications=record.about.modifications)
    result = quote_result(quote, policy, record.self_propelled, vehicles, extras)
    return replace(result, as_quoted=record.about)
