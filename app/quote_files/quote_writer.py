"""Writes a quote file that reads back as the same quote."""

from collections.abc import Mapping
from datetime import date
from itertools import compress
from operator import ne
from pathlib import Path

import msgspec
from msgspec import Struct
from msgspec.structs import astuple, replace

from app.quote_files.account_fields import account_fields
from app.quote_files.merit_fields import written_merit
from app.quote_files.quote_format import format_of
from app.quote_files.quote_reader import MOST_BYTES, parse_quote
from app.system.errors import FileError
from app.system.files import MEGABYTE, write_atomically
from engine.quotes.audit_terms import MADE_FOR
from engine.quotes.merit_changes import EXPERIENCE, SCHEDULE, is_merit
from engine.quotes.quote import (
    AddVehicles,
    Audit,
    Cancellation,
    Change,
    Coverages,
    DropExtra,
    Extra,
    Judgment,
    PutExtra,
    Quote,
    RemoveVehicles,
    StateTerms,
    Vehicle,
)

_ENCODER = msgspec.json.Encoder(decimal_format="number")


def _given(value: Struct, defaults: Struct) -> dict[str, object]:
    """The fields that differ from their defaults."""
    given = astuple(value)
    fields = zip(value.__struct_fields__, given, strict=True)
    return dict(compress(fields, map(ne, given, astuple(defaults))))


def _judgment(entry: Judgment) -> dict[str, object]:
    kind = "loss_cost" if entry.premium is None else "premium"
    terms = {"made_for": dict(entry.made_for)} if entry.made_for else {}
    return {kind: getattr(entry, kind), "reason": entry.reason, **terms}


def vehicle_fields(vehicle: Vehicle) -> dict[str, object]:
    fields = _given(vehicle, Vehicle(vehicle.id))
    if fields.pop("overrides", None):
        fields["coverages"] = dict(vehicle.overrides)
    if fields.pop("judgments", None):
        fields["judgment"] = {entry.coverage.value: _judgment(entry) for entry in vehicle.judgments}
    if vehicle.facts:
        fields["facts"] = dict(vehicle.facts)
    if vehicle.sent:
        fields["sent"] = dict(vehicle.sent)
    return {"id": vehicle.id, **fields}


def _extra(extra: Extra) -> dict[str, object]:
    fields = {"id": extra.id, "coverage": extra.coverage, **extra.fields}
    if extra.manual:
        fields["manual"] = extra.manual
    if "made_for" in extra.judgment:
        fields["judgment"] = {**extra.judgment, "made_for": dict(extra.judgment["made_for"])}
    return fields


def _state(terms: StateTerms) -> dict[str, object]:
    lcm = None if terms.lcm is None else format(terms.lcm, "f")
    fields = {"territory": terms.territory, "lcm": lcm, "coverages": dict(terms.overrides)}
    return {name: value for name, value in fields.items() if value}


def _change(change: Change) -> dict[str, object]:
    if isinstance(change, PutExtra):
        return {"put_extra": _extra(change.extra)}
    if isinstance(change, DropExtra):
        return {"drop_extra": change.id}
    if isinstance(change, AddVehicles):
        return {"add": [vehicle_fields(vehicle) for vehicle in change.vehicles]}
    if isinstance(change, RemoveVehicles):
        return {"remove": change.vehicles}
    if change.field == MADE_FOR and isinstance(change.value, tuple):
        return {"field": change.field, "value": dict(change.value) or None}
    if is_merit(change.field):
        return {"field": change.field, "value": written_merit(change.field, change.value)}
    value = _judgment(change.value) if isinstance(change.value, Judgment) else change.value
    return {"field": change.field, "value": value} | (
        {"vehicles": change.vehicles} if change.vehicles else {}
    )


def quote_fields(quote: Quote) -> dict[str, object]:
    number = format_of(quote)
    fields: dict[str, object] = {"format": number, "insured": quote.insured, "manual": quote.manual}
    fields |= _given(replace(quote, ledger=None, expiring=None, written_fleet_size=None), Quote())
    fields.pop("written_modifications", None)
    fields |= {n: written_merit(n, fields[n]) for n in (EXPERIENCE, SCHEDULE) if n in fields}
    if quote.lcm is not None:
        fields["lcm"] = format(quote.lcm, "f")
    if "account" in fields:
        fields["account"] = account_fields(quote.account)
    fields["coverages"] = _given(quote.coverages, Coverages())
    fields["vehicles"] = [vehicle_fields(vehicle) for vehicle in quote.vehicles]
    if quote.facts:
        fields["facts"] = dict(quote.facts)
    if quote.states:
        fields["states"] = {terms.manual: _state(terms) for terms in quote.states}
    if quote.extras:
        fields["extras"] = [_extra(extra) for extra in quote.extras]
    if quote.scenarios:
        fields["scenarios"] = [
            {"name": scenario.name, "changes": [_change(change) for change in scenario.changes]}
            for scenario in quote.scenarios
        ]
    if quote.mid_term_changes:
        fields["mid_term_changes"] = [
            {"on": each.on, "changes": [_change(change) for change in each.changes]}
            | ({"recount": True} if each.recount and number > 1 else {})
            for each in quote.mid_term_changes
        ]
    if quote.cancellation:
        fields["cancellation"] = _given(quote.cancellation, Cancellation(date.min))
    if quote.audit:
        audit = {
            "basis": quote.audit.basis,
            **_given(replace(quote.audit, was_eligible=False), Audit()),
        }
        fields["audit"] = audit | (
            {"made_for": dict(quote.audit.made_for)} if quote.audit.made_for else {}
        )
    if quote.ledger:
        from app.quote_files.ledger_fields import ledger_fields

        fields["ledger"] = ledger_fields(quote.ledger)
    if kept := quote.expiring:
        fields["expiring"] = {"reviewed": kept.reviewed, "policy": quote_fields(kept.policy)}
    return fields


def quote_bytes(quote: Quote, beside: Mapping[str, object] | None = None) -> bytes:
    """`beside` is what the file keeps after the quote."""
    fields = {**quote_fields(quote), **(beside or {})}
    return msgspec.json.format(_ENCODER.encode(fields), indent=2) + b"\n"


def bytes_within_limit(path: Path, quote: Quote, beside: Mapping[str, object] | None) -> bytes:
    data = quote_bytes(quote, beside)
    if len(data) > MOST_BYTES:
        raise FileError(path, f"would be over the {MOST_BYTES // MEGABYTE} MB that can be opened")
    return data


def openable_bytes(path: Path, quote: Quote, beside: Mapping[str, object] | None = None) -> bytes:
    """Read back, so that none of the reader's limits is missed. An error names `path`."""
    data = bytes_within_limit(path, quote, beside)
    try:
        parse_quote(_ENCODER.encode(quote_fields(quote)).decode(), path)
    except FileError as error:
        reason = f"{error.place}: {error.cause}" if error.place else error.cause
        raise FileError(path, f"is not saved, as it would not open again ({reason})") from error
    return data


def write_quote(path: Path, quote: Quote, beside: Mapping[str, object] | None = None) -> None:
    write_atomically(path, openable_bytes(path, quote, beside))
