"""Reads a quote file, or says in one message where it is unusable and why."""

import json
from collections import Counter
from collections.abc import Callable
from decimal import Decimal, InvalidOperation
from functools import partial
from pathlib import Path

from app import values
from app.errors import FileError
from app.files import MEGABYTE, read_text
from app.json_fields import Fields, PlacedError, as_it_is, at, json_object, list_of, read_fields
from app.quote_fields import policy_fields, read_coverages, read_extra, read_vehicle
from app.scenario_fields import read_scenario
from app.values import shown
from engine.class_catalog import class_catalog
from engine.library import Library, shipped_library
from engine.quote import Quote

FORMAT = 1
MOST_BYTES = 64 * MEGABYTE


def _check_format(fields: Fields) -> None:
    version = fields.get("format")
    if version is None:
        raise PlacedError(f'is not a FleetRate quote: it lacks "format": {FORMAT}')
    if at("format", values.whole_number(1, 1_000_000), version) > FORMAT:
        cause = (
            f"is {version}, from a newer FleetRate; this one reads format {FORMAT}. Please update"
        )
        raise PlacedError(cause, "format")


def _quote(value: object, library: Library) -> Quote:
    document = json_object(value)
    _check_format(document)
    lists: dict[str, Callable[[object, int], object]] = {
        "vehicles": read_vehicle,
        "extras": read_extra,
        "scenarios": partial(read_scenario, library),
    }
    others = dict.fromkeys(("format", *lists), as_it_is)
    fields = read_fields(
        document, {**policy_fields(library), "coverages": read_coverages, **others}
    )
    del fields["format"]
    for name, read in lists.items():
        fields[name] = list_of(name, read, fields.get(name, []))
    quote = Quote(**fields)

    check_consistent(quote, library)
    if len(quote.scenarios) > values.MOST_SCENARIOS:
        raise PlacedError(f"must have at most {values.MOST_SCENARIOS} entries", "scenarios")
    keys = Counter(vehicle.key for vehicle in quote.vehicles if vehicle.key)
    if repeated := [key for key, count in keys.items() if count > 1]:
        raise PlacedError(f"more than one has the key {shown(repeated[0])}", "vehicles")
    return quote


def check_consistent(quote: Quote, library: Library) -> None:
    if quote.fleet_size is not None:
        listed = class_catalog(library.manual(quote.manual)).self_propelled(quote.vehicles)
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
    if not text.strip():
        raise FileError(source, "is empty")
    try:
        document = json.loads(
            text,
            object_pairs_hook=Fields.of,
            parse_float=_exact_number,
            parse_int=_whole_number,
            parse_constant=Decimal,
        )
        return _quote(document, library or shipped_library())
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        cause = f"is damaged or not a quote file (JSON: {error.msg.lower().removesuffix(' at')})"
        raise FileError(source, cause, place) from error
    except RecursionError as error:
        raise FileError(source, "is nested far too deeply to be a quote") from error
    except PlacedError as error:
        raise FileError(source, error.cause, ", ".join(reversed(error.places))) from error


def read_quote(path: Path, library: Library | None = None) -> Quote:
    return parse_quote(read_text(path, MOST_BYTES), path, library)
