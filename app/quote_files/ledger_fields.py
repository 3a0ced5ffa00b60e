"""Writes a bound policy's ledger into its quote file, and reads it back."""

import re
from fractions import Fraction
from typing import Any

import msgspec
from msgspec import Struct

from app.quote_files.json_fields import PlacedError
from app.quote_files.kept_lines import DamagedRecordError, LineWriter, read_extras, read_lines
from engine.quotes.coverage import Coverage
from engine.working.expression import Figure, Gap
from engine.working.fingerprint import fingerprint
from engine.working.ledger import (
    AsQuoted,
    Entry,
    KeptRating,
    KeptVehicle,
    Ledger,
    Posting,
    Return,
    Settlement,
)
from engine.working.line import Line

_DAMAGED = (
    "is damaged, or was edited outside FleetRate. Restore the file from a copy; or delete "
    '"ledger" from it, and the policy is priced afresh'
)


class _Rating(Struct, frozen=True):
    """A vehicle is its origin, the places of its lines and its class code: "0|0 1 2|01183"."""

    fleet_size: int
    self_propelled: int
    vehicles: list[str]
    extras: list[dict[str, Any]]


class _Entry(Struct, frozen=True, omit_defaults=True):
    inputs: str
    amount: int
    postings: tuple[Posting, ...]
    rating: _Rating
    past_cancellation: int = 0
    state_rates: str = ""


class _Settlement(Struct, frozen=True):
    inputs: str
    lines: list[int]
    replaced: int
    to_minimum: int
    to_shares: int = 0


class _Ledger(Struct, frozen=True, omit_defaults=True):
    about: AsQuoted
    inputs: str
    total: int
    entries: list[_Entry]
    cancellation: Return | None
    keys: tuple[str, ...]
    inception: _Rating
    figures: list[Figure]
    gaps: list[Gap]
    lines: list[str]
    audit: _Settlement | None = None


def ledger_fields(ledger: Ledger) -> dict[str, object]:
    writer = LineWriter()

    def rating(kept: KeptRating) -> _Rating:
        vehicles = [
            f"{v.origin}|{' '.join(str(writer.place(x)) for x in v.lines)}|{v.class_code or ''}"
            for v in kept.vehicles
        ]
        extras = writer.extras(kept.extras)
        return _Rating(kept.fleet_size, kept.self_propelled, vehicles, extras)

    inception = rating(ledger.inception)
    entries = [
        _Entry(e.inputs, e.amount, e.postings, rating(e.rating), e.past_cancellation, e.state_rates)
        for e in ledger.entries
    ]
    settled = None
    if audit := ledger.audit:
        places = list(map(writer.place, audit.lines))
        settled = _Settlement(
            audit.inputs, places, audit.replaced, audit.to_minimum, audit.to_shares
        )
    stored = _Ledger(
        *(ledger.about, ledger.inputs, ledger.total, entries, ledger.cancellation),
        *(ledger.keys, inception, list(writer.figures), list(writer.gaps), list(writer.lines)),
        settled,
    )
    fields: dict[str, object] = msgspec.to_builtins(stored, enc_hook=str)
    return fields | {"checksum": fingerprint(fields)}


def read_ledger(value: object) -> Ledger:
    try:
        fields = msgspec.convert(value, dict[str, object])
        if fields.pop("checksum") != fingerprint(fields):
            raise DamagedRecordError
        return _ledger(msgspec.convert(fields, _Ledger, dec_hook=_fraction))
    except (msgspec.ValidationError, ValueError, LookupError, ArithmeticError, TypeError) as error:
        raise PlacedError(_DAMAGED) from error


def _fraction(kind: type, spelled: object) -> Fraction:
    if not re.fullmatch(r"-?\d{1,200}(/\d{1,200})?", str(spelled)):
        raise DamagedRecordError
    return Fraction(str(spelled))


def _ledger(stored: _Ledger) -> Ledger:
    lines = read_lines(stored.lines, stored.figures, stored.gaps)
    entries = tuple(
        Entry(
            e.inputs,
            e.amount,
            e.postings,
            _rating(e.rating, lines),
            e.past_cancellation,
            e.state_rates,
        )
        for e in stored.entries
    )
    inception, settled = _rating(stored.inception, lines), None
    if audit := stored.audit:
        own = tuple(lines[at] for at in audit.lines)
        settled = Settlement(audit.inputs, own, audit.replaced, audit.to_minimum, audit.to_shares)
    return Ledger(
        stored.about,
        stored.inputs,
        stored.total,
        stored.keys,
        inception,
        entries,
        stored.cancellation,
        settled,
    )


def _rating(stored: _Rating, lines: list[Line]) -> KeptRating:
    vehicles = []
    for text in stored.vehicles:
        origin, places, code = text.split("|", 2)
        own = tuple(lines[int(place)] for place in places.split())
        if not all(Coverage(line.coverage) for line in own):
            raise DamagedRecordError
        vehicles.append(KeptVehicle(int(origin), code or None, own))
    extras = read_extras(stored.extras, lines)
    return KeptRating(stored.fleet_size, stored.self_propelled, tuple(vehicles), extras)
