"""Reads the scenarios of a quote file."""

from collections.abc import Callable, Collection
from functools import partial

from msgspec.structs import replace

from app.quote_files.json_fields import (
    PlacedError,
    Reader,
    as_it_is,
    at,
    json_object,
    list_of,
    read_fields,
)
from app.quote_files.merit_fields import read_merit_change
from app.quote_files.quote_fields import (
    AUDIT_FIELDS,
    COVERAGE_FIELDS,
    STATE_READERS,
    VEHICLE_FIELDS,
    judgment_fields,
    manual_among,
    policy_fields,
    read_extra,
    read_vehicle,
)
from app.words import values
from app.words.fact_values import fact_value, named_fact
from engine.manuals.library import Library
from engine.quotes.audit_terms import AUDIT, AUDIT_SETTINGS
from engine.quotes.coverage import Coverage
from engine.quotes.facts import FACT
from engine.quotes.merit_changes import is_merit
from engine.quotes.quote import (
    AddVehicles,
    Change,
    DropExtra,
    Judgment,
    PutExtra,
    Quote,
    RemoveVehicles,
    Scenario,
    SetField,
    Vehicle,
)
from engine.quotes.scenario import AS_POLICY, JUDGMENT, quote_value, vehicle_value
from engine.quotes.states import STATE, STATE_FIELDS, split_field, state_field


def field_among(names: Collection[str], library: Library | None = None) -> Callable[[object], str]:
    """Reads one of `names`, or a field of the facts or, given a library, a state or the audit."""
    read = values.one_of([name for name in names if name != "facts"])

    def field(value: object) -> str:
        text = values.text(value).strip()
        if library and text.lower().startswith(STATE):
            manual_id, name = split_field(STATE + text[len(STATE) :])
            return state_field(manual_among(library)(manual_id), values.one_of(STATE_FIELDS)(name))
        if library and text.lower().startswith(AUDIT):
            return values.one_of(AUDIT_SETTINGS)(text)
        is_fact = text.lower().startswith(FACT)
        return FACT + named_fact(text[len(FACT) :]) if is_fact else read(value)

    return field


def quote_setting(library: Library, field: str, value: object) -> object:
    """The value of a field of the quote or its coverages. Null means what absence does."""
    if field.startswith(STATE):
        return _own_setting(library, split_field(field)[1], value)
    if value is None:
        return quote_value(Quote(), field)
    if field.startswith(FACT):
        return at(field, fact_value, value)
    if field.startswith(AUDIT):
        return at(field, AUDIT_FIELDS[field.removeprefix(AUDIT)], value)
    return at(field, (policy_fields(library) | COVERAGE_FIELDS)[field], value)


def _judgment(coverage: Coverage, value: object) -> Judgment:
    return Judgment(coverage, **judgment_fields(value))


_VEHICLE_SETTINGS: dict[str, Reader] = {
    **{
        name: read
        for name, read in VEHICLE_FIELDS.items()
        if name not in ("key", "coverages", "judgment")
    },
    **COVERAGE_FIELDS,
    **{JUDGMENT + coverage: partial(_judgment, coverage) for coverage in Coverage},
}


def _own_setting(library: Library, field: str, value: object) -> object:
    """Of a vehicle or a state."""
    if field in COVERAGE_FIELDS and value in (None, AS_POLICY):
        return value or quote_value(Quote(), field)
    if value is None:
        return None if field in STATE_READERS else vehicle_value(Vehicle(""), field)
    if field in (*STATE_READERS, "manual"):
        return at(field, policy_fields(library)[field], value)
    return at(field, fact_value if field.startswith(FACT) else _VEHICLE_SETTINGS[field], value)


def _key(value: object, index: int) -> str:
    key: str = at("key", values.text, value)
    if not key:
        raise PlacedError("must not be empty")
    return key


def read_change(library: Library, value: object, index: int, keeps_keys: bool = False) -> Change:
    given, manual = json_object(value), manual_among(library)
    if given.get("put_extra") is not None:
        return PutExtra(
            read_fields(given, {"put_extra": partial(read_extra, index=0, manual=manual)})[
                "put_extra"
            ]
        )
    if given.get("drop_extra") is not None:
        return DropExtra(read_fields(given, {"drop_extra": values.text})["drop_extra"])
    for name in ("add", "remove"):
        if name in given:
            entries = read_fields(given, {name: as_it_is}).get(name)
            if name == "add":
                # Made the quote, a scenario must not bring in a key that is already there.
                added = list_of(name, partial(read_vehicle, manual=manual), entries)
                return AddVehicles(tuple(v if keeps_keys else replace(v, key="") for v in added))
            return RemoveVehicles(list_of(name, _key, entries))
    if isinstance(field := given.get("field"), str) and is_merit(field):
        return read_merit_change(given)
    keys = list_of("vehicles", _key, given.get("vehicles", []))
    names = _VEHICLE_SETTINGS if keys else policy_fields(library) | COVERAGE_FIELDS
    field = field_among(names, None if keys else library)
    fields = read_fields(given, {"field": field, "value": as_it_is, "vehicles": as_it_is})
    if "field" not in fields:
        raise PlacedError("needs a field, or vehicles to add or remove")
    read = _own_setting if keys else quote_setting
    return SetField(fields["field"], read(library, fields["field"], fields.get("value")), keys)


def read_scenario(library: Library, value: object, index: int) -> Scenario:
    fields = read_fields(value, {"name": values.text, "changes": as_it_is})
    changes = list_of("changes", partial(read_change, library), fields.get("changes", []))
    return Scenario(fields.get("name", f"Scenario {index + 1}"), changes)
