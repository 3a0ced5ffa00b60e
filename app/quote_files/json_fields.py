"""Walks a user's JSON, and keeps track of the place for an error to name."""

from collections.abc import Callable, Mapping
from typing import Any

from app.words import values
from app.words.values import BadValueError, folded, shown

Reader = Callable[[object], Any]


class PlacedError(Exception):
    """Gathers its place, innermost first, on the way out."""

    def __init__(self, cause: str, *places: str) -> None:
        self.cause, self.places = cause, list(places)


class Fields(dict[str, object]):
    """A JSON object, with its keys in one spelling."""

    repeated: str | None = None

    @classmethod
    def of(cls, pairs: list[tuple[str, object]]) -> "Fields":
        fields = cls()
        for key, value in pairs:
            name = key if key.isidentifier() and key.islower() else folded(key)
            if name in fields:
                fields.repeated = key
            fields[name] = value
        return fields


def at(place: str, read: Reader, value: object) -> Any:  # noqa: ANN401
    try:
        return read(value)
    except BadValueError as error:
        raise PlacedError(str(error), place) from error
    except PlacedError as error:
        error.places.append(place)
        raise


def json_object(value: object) -> Fields:
    if not isinstance(value, Fields):
        raise PlacedError(f"must be a set of fields in braces, not {shown(value)}")
    if value.repeated:
        raise PlacedError(f"gives {shown(value.repeated)} twice")
    return value


def read_fields(value: object, readers: Mapping[str, Reader]) -> dict[str, Any]:
    """The fields that are not null."""
    fields = json_object(value)
    for name in fields:
        if name not in readers:
            from difflib import get_close_matches

            near = get_close_matches(name[:100], readers, n=1)
            hint = f'; did you mean "{near[0]}"?' if near else ""
            raise PlacedError(f"has an unknown key, {shown(name)}{hint}")
    return {name: at(name, readers[name], raw) for name, raw in fields.items() if raw is not None}


def list_of(name: str, read: Callable[[object, int], object], value: object) -> tuple[Any, ...]:
    if not isinstance(value, list):
        raise PlacedError(f"must be a list, not {shown(value)}", name)
    if len(value) > values.MOST_VEHICLES:
        raise PlacedError(f"must have at most {values.MOST_VEHICLES:,} entries", name)
    entries = []
    for index, entry in enumerate(value):
        try:
            entries.append(read(entry, index))
        except PlacedError as error:
            unit = entry.get("id") if isinstance(entry, dict) else None
            error.places.append(f"{name}[{index}]" + (f" (id {shown(unit)})" if unit else ""))
            raise
    return tuple(entries)


def as_it_is(value: object) -> object:
    return value
