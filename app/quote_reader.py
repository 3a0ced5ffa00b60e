"""Reads a quote file, or says in one message where it is unusable and why."""

import json
from collections.abc import Callable, Mapping
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import Any

from app import values
from app.errors import FileError
from app.files import MEGABYTE, read_text
from app.values import BadValueError, folded, shown
from engine.class_catalog import class_catalog
from engine.coverage import DEDUCTIBLE_BASES, OTHER_THAN_COLLISION_FORMS, Coverage
from engine.library import Library, shipped_library
from engine.quote import Coverages, Extra, Judgment, Quote, Vehicle

FORMAT = 1
MOST_BYTES = 64 * MEGABYTE

Reader = Callable[[object], Any]


class _PlacedError(Exception):
    """Gathers its place, innermost first, on the way out."""

    def __init__(self, cause: str, *places: str) -> None:
        self.cause, self.places = cause, list(places)


class _Fields(dict[str, object]):
    """A JSON object, with its keys in one spelling."""

    repeated: str | None = None

    @classmethod
    def of(cls, pairs: list[tuple[str, object]]) -> "_Fields":
        fields = cls()
        for key, value in pairs:
            name = key if key.isidentifier() and key.islower() else folded(key)
            if name in fields:
                fields.repeated = key
            fields[name] = value
        return fields


def _at(place: str, read: Reader, value: object) -> Any:  # noqa: ANN401
    try:
        return read(value)
    except BadValueError as error:
        raise _PlacedError(str(error), place) from error
    except _PlacedError as error:
        error.places.append(place)
        raise


def _object(value: object) -> _Fields:
    if not isinstance(value, _Fields):
        raise _PlacedError(f"must be a set of fields in braces, not {shown(value)}")
    if value.repeated:
        raise _PlacedError(f"gives {shown(value.repeated)} twice")
    return value


def _read_fields(value: object, readers: Mapping[str, Reader]) -> dict[str, Any]:
    """The fields that are not null."""
    fields = _object(value)
    for name in fields:
        if name not in readers:
            from difflib import get_close_matches

            near = get_close_matches(name[:100], readers, n=1)
            hint = f'; did you mean "{near[0]}"?' if near else ""
            raise _PlacedError(f"has an unknown key, {shown(name)}{hint}")
    return {name: _at(name, readers[name], raw) for name, raw in fields.items() if raw is not None}


def _list_of(name: str, read: Callable[[object, int], object], value: object) -> tuple[Any, ...]:
    if not isinstance(value, list):
        raise _PlacedError(f"must be a list, not {shown(value)}", name)
    if len(value) > values.MOST_VEHICLES:
        raise _PlacedError(f"must have at most {values.MOST_VEHICLES:,} entries", name)
    entries = []
    for index, entry in enumerate(value):
        try:
            entries.append(read(entry, index))
        except _PlacedError as error:
            unit = entry.get("id") if isinstance(entry, dict) else None
            error.places.append(f"{name}[{index}]" + (f" (id {shown(unit)})" if unit else ""))
            raise
    return tuple(entries)


_COVERAGE_FIELDS: dict[str, Reader] = {
    "liability_limit": values.whole_dollars,
    "liability_deductible": values.whole_dollars,
    "liability_deductible_basis": values.one_of(DEDUCTIBLE_BASES),
    "medical_payments": values.whole_dollars,
    "uninsured_motorists": values.uninsured_limit,
    "collision_deductible": values.whole_dollars,
    "other_than_collision": values.one_of(OTHER_THAN_COLLISION_FORMS),
    "other_than_collision_deductible": values.whole_dollars,
    "full_glass": values.flag,
    "theft_only_deductible": values.flag,
}
_JUDGMENT_FIELDS: dict[str, Reader] = {
    "loss_cost": values.entered_amount,
    "premium": values.entered_amount,
    "reason": values.optional_text,
}


def _coverages(value: object) -> Coverages:
    return Coverages(**_read_fields(value, _COVERAGE_FIELDS))


def _overrides(value: object) -> tuple[tuple[str, object], ...]:
    """Here a null is an override too: it takes the coverage off the vehicle."""
    coverages = _coverages(value)
    return tuple(
        (key, getattr(coverages, key)) for key in _COVERAGE_FIELDS if key in _object(value)
    )


def _judgment_fields(value: object) -> dict[str, Any]:
    fields = _read_fields(value, _JUDGMENT_FIELDS)
    if ("loss_cost" in fields) == ("premium" in fields):
        raise _PlacedError("needs a loss_cost or a premium, and not both")
    if not fields.get("reason"):
        raise _PlacedError("needs a reason")
    return fields


def _judgments(value: object) -> tuple[Judgment, ...]:
    entries = _read_fields(value, {coverage.value: _judgment_fields for coverage in Coverage})
    return tuple(Judgment(found, **entries[found]) for found in Coverage if found in entries)


_VEHICLE_FIELDS: dict[str, Reader] = {
    "id": values.text,
    **dict.fromkeys(("class_code", "territory", "vin", "make", "model"), values.optional_text),
    "model_year": values.model_year,
    "cost_new": values.price,
    "stated_amount": values.price,
    "mechanical_lift": values.flag,
    "with_light_truck": values.flag,
    "interstate": values.flag,
    "workers_comp": values.flag,
    "employee_operated": values.flag,
    "gvw": values.pounds,
    "seats": values.seats,
    "coverages": _overrides,
    "judgment": _judgments,
}


def _vehicle(value: object, index: int) -> Vehicle:
    fields = _read_fields(value, _VEHICLE_FIELDS)
    fields.setdefault("id", str(index + 1))
    overrides, judgments = fields.pop("coverages", ()), fields.pop("judgment", ())
    return Vehicle(**fields, overrides=overrides, judgments=judgments)


def _plain_value(value: object) -> object:
    if isinstance(value, bool):
        return value
    return values.text(value) if isinstance(value, str) else values.price(value)


def _extra(value: object, index: int) -> Extra:
    readers: dict[str, Reader] = dict.fromkeys(_object(value), _plain_value)
    readers |= {
        "id": values.text,
        "coverage": values.text,
        "judgment": _judgment_fields,
    }
    fields = _read_fields(value, readers)
    for name in fields:
        _at("a key", values.text, name)
    if "coverage" not in fields:
        raise _PlacedError("needs a coverage")
    return Extra(fields.pop("id", f"x{index + 1}"), fields.pop("coverage"), fields)


def _check_format(fields: _Fields) -> None:
    version = fields.get("format")
    if version is None:
        raise _PlacedError(f'is not a FleetRate quote: it lacks "format": {FORMAT}')
    if _at("format", values.whole_number(1, 1_000_000), version) > FORMAT:
        cause = (
            f"is {version}, from a newer FleetRate; this one reads format {FORMAT}. Please update"
        )
        raise _PlacedError(cause, "format")


def _quote(value: object, library: Library) -> Quote:
    document = _object(value)
    _check_format(document)
    fields = _read_fields(
        document,
        {
            "format": _as_it_is,
            "insured": values.text,
            "manual": values.one_of(library.manuals),
            "territory": values.optional_text,
            "effective": values.calendar_date,
            "expiration": values.calendar_date,
            "lcm": values.multiplier,
            "fleet_size": values.fleet_size,
            "individual_named_insured": values.flag,
            "coverages": _coverages,
            "vehicles": _as_it_is,
            "extras": _as_it_is,
        },
    )
    del fields["format"]
    fields["vehicles"] = _list_of("vehicles", _vehicle, fields.get("vehicles", []))
    fields["extras"] = _list_of("extras", _extra, fields.get("extras", []))
    quote = Quote(**fields)

    listed = class_catalog(library.manual(quote.manual)).self_propelled(quote.vehicles)
    if quote.fleet_size is not None and quote.fleet_size < listed:
        cause = f"is {quote.fleet_size:,}, below the {listed:,} self-propelled vehicles listed"
        raise _PlacedError(cause, "fleet_size")
    if quote.effective and quote.expiration and quote.expiration <= quote.effective:
        raise _PlacedError(f"must be after the effective date, {quote.effective}", "expiration")
    return quote


def _as_it_is(value: object) -> object:
    return value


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
            object_pairs_hook=_Fields.of,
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
    except _PlacedError as error:
        raise FileError(source, error.cause, ", ".join(reversed(error.places))) from error


def read_quote(path: Path, library: Library | None = None) -> Quote:
    return parse_quote(read_text(path, MOST_BYTES), path, library)
