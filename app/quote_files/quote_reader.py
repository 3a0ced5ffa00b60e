"""Reads a quote file, or says in one message where it is unusable and why."""

import json
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from decimal import Decimal, InvalidOperation
from functools import partial
from pathlib import Path

from app.company.current import current_library
from app.quote_files.account_fields import read_account
from app.quote_files.json_fields import (
    Fields,
    PlacedError,
    Reader,
    as_it_is,
    at,
    json_object,
    list_of,
    read_fields,
)
from app.quote_files.merit_fields import MERIT_FIELDS
from app.quote_files.quote_fields import (
    manual_among,
    policy_fields,
    read_coverages,
    read_extra,
    read_states,
    read_vehicle,
)
from app.quote_files.quote_format import NEWEST_FORMAT
from app.quote_files.scenario_fields import read_scenario
from app.quote_files.term_fields import read_audit, read_cancellation, read_mid_term_change
from app.system.errors import FileError
from app.system.files import MEGABYTE, read_text
from app.words import values
from app.words.values import shown
from engine.classes.class_catalog import self_propelled_on
from engine.manuals.library import Library
from engine.quotes.quote import Expiring, Quote
from engine.working.ledger import Ledger

FORMAT = 1  # the oldest, which is still written wherever it holds the whole quote
MOST_BYTES = 64 * MEGABYTE
KEPT_BESIDE = ("company_manuals", "as_quoted")  # in the file, but no part of the quote
_MOST_ENTRIES = {
    "scenarios": values.MOST_SCENARIOS,
    "mid_term_changes": values.MOST_MID_TERM_CHANGES,
}


def _check_format(fields: Fields) -> None:
    version = fields.get("format")
    if version is None:
        raise PlacedError(f'is not a FleetRate quote: it lacks "format": {FORMAT}')
    if at("format", values.whole_number(1, 1_000_000), version) > NEWEST_FORMAT:
        reads = f"this one reads up to format {NEWEST_FORMAT}"
        raise PlacedError(f"is {version}, from a newer FleetRate; {reads}. Please update", "format")


def _ledger(value: object) -> Ledger:
    from app.quote_files.ledger_fields import read_ledger

    return read_ledger(value)


def _expiring(library: Library, value: object) -> Expiring:
    def policy(given: object) -> Quote:
        _check_format(fields := json_object(given))
        if fields.get("ledger") is None or "expiring" in fields:
            raise PlacedError("is not as FleetRate kept it. Renew the expiring policy again")
        return _quote(fields, library)

    fields = read_fields(value, {"policy": policy, "reviewed": values.flag})
    if "policy" not in fields:
        raise PlacedError('lacks "policy"')
    return Expiring(**fields)


def _quote(document: Fields, library: Library) -> Quote:
    lists: dict[str, Callable[[object, int], object]] = {
        "vehicles": partial(read_vehicle, manual=manual_among(library)),
        "extras": partial(read_extra, manual=manual_among(library)),
        "scenarios": partial(read_scenario, library),
        "mid_term_changes": partial(
            read_mid_term_change, library, recounts=document["format"] == 1
        ),
    }
    others: dict[str, Reader] = dict.fromkeys(("format", *KEPT_BESIDE, *lists), as_it_is)
    others |= {"cancellation": read_cancellation, "audit": read_audit, "ledger": _ledger}
    others |= {"account": read_account, "expiring": partial(_expiring, library)}
    others |= MERIT_FIELDS
    others["states"] = partial(read_states, library)
    fields = read_fields(
        document, {**policy_fields(library), "coverages": read_coverages, **others}
    )
    for name in ("format", *KEPT_BESIDE):
        fields.pop(name, None)
    for name, read in lists.items():
        fields[name] = list_of(name, read, fields.get(name, []))
    quote = Quote(**fields)

    check_consistent(quote, library)
    for name, most in _MOST_ENTRIES.items():
        if len(getattr(quote, name)) > most:
            raise PlacedError(f"must have at most {most:,} entries", name)
    keys = Counter(vehicle.key for vehicle in quote.vehicles if vehicle.key)
    if repeated := [key for key, count in keys.items() if count > 1]:
        raise PlacedError(f"more than one has the key {shown(repeated[0])}", "vehicles")
    return quote


def check_consistent(quote: Quote, library: Library) -> None:
    if quote.fleet_size is not None:
        listed = self_propelled_on(quote, library)
        if quote.fleet_size < listed:
            cause = f"is {quote.fleet_size:,}, below the {listed:,} self-propelled vehicles listed"
            raise PlacedError(cause, "fleet_size")
    if quote.effective and quote.expiration and quote.expiration <= quote.effective:
        raise PlacedError(f"must be after the effective date, {quote.effective}", "expiration")


def _exact_number(spelled: str) -> Decimal:
    try:
        return Decimal(spelled)
    except InvalidOperation:  # an exponent too long for Decimal: let its field refuse it
        return Decimal("Infinity")


def _whole_number(spelled: str) -> int | Decimal:
    return int(spelled) if len(spelled) < 30 else Decimal(spelled)


def parse_quote(text: str, source: Path | str, library: Library | None = None) -> Quote:
    """`source` is the file that an error names."""
    return quote_of(parse_document(text, source), source, library or current_library())


def quote_of(document: Fields, source: Path | str, library: Library) -> Quote:
    with placed_in(source):
        return _quote(document, library)


@contextmanager
def placed_in(source: Path | str) -> Iterator[None]:
    try:
        yield
    except RecursionError as error:
        raise FileError(source, "is nested far too deeply to be a quote") from error
    except PlacedError as error:
        raise FileError(source, error.cause, ", ".join(reversed(error.places))) from error


def parse_document(text: str, source: Path | str) -> Fields:
    if not text.strip():
        raise FileError(source, "is empty")
    with placed_in(source):
        try:
            value = json.loads(
                text,
                object_pairs_hook=Fields.of,
                parse_float=_exact_number,
                parse_int=_whole_number,
                parse_constant=Decimal,
            )
        except json.JSONDecodeError as error:
            place = f"line {error.lineno}, column {error.colno}"
            is_cut = error.msg.startswith("Unterminated") or not error.doc[error.pos :].strip()
            fault = "it ends too soon" if is_cut else "a mark or a value is missing or out of place"
            raise FileError(source, f"is damaged or not a quote file ({fault})", place) from error
        document = json_object(value)
        _check_format(document)
        return document


def read_quote(path: Path, library: Library | None = None) -> Quote:
    return parse_quote(read_text(path, MOST_BYTES), path, library)
