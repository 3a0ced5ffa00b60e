"""A scenario is stored as its changes, so it follows later edits to the quote."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from msgspec import Struct
from msgspec.structs import replace

from engine.quotes.audit_terms import AUDIT, audit_changes, audit_value, with_audit_value
from engine.quotes.coverage import Coverage
from engine.quotes.facts import FACT, Facts, fact_of, with_fact
from engine.quotes.marks import as_entered
from engine.quotes.merit_changes import MERIT_PARTS, merit_changes, merit_value, with_merit_value
from engine.quotes.quote import (
    AddVehicles,
    Change,
    DropExtra,
    Judgment,
    PutExtra,
    Quote,
    RemoveVehicles,
    SetField,
    Vehicle,
)
from engine.quotes.states import AS_POLICY as AS_POLICY
from engine.quotes.states import COVERAGE_KEYS as COVERAGE_KEYS
from engine.quotes.states import STATE, STATE_FIELDS, state_field, state_value, with_state_value

JUDGMENT = "judgment."  # leads the field of a judgment entry, before its coverage
# In the order that reads best in a waterfall.
QUOTE_FIELDS = (
    *("manual", "territory", "effective", "expiration", "fleet_size"),
    *("individual_named_insured", "lcm", "insured"),
)
_NOT_SET_BY_NAME = (
    *("key", "facts", "overrides", "judgments"),
    *("guesses", "class_reason", "numbered", "sent"),
)
_VEHICLE_FIELDS = (
    *(name for name in Vehicle.__struct_fields__ if name not in _NOT_SET_BY_NAME),
    *COVERAGE_KEYS,
    *(JUDGMENT + coverage for coverage in Coverage),
)


class Variant(Struct, frozen=True):
    """A changed quote. `origins` has each vehicle's row in the base, or a new one past its end."""

    quote: Quote
    origins: tuple[int, ...]
    next_origin: int


def quote_value(quote: Quote, field: str) -> object:
    if field.startswith(FACT):
        return fact_of(quote.facts, field.removeprefix(FACT))
    if field.startswith(STATE):
        return state_value(quote, field)
    if field.startswith(MERIT_PARTS):
        return merit_value(quote, field)
    if field.startswith(AUDIT):
        return audit_value(quote, field)
    return getattr(quote.coverages if field in COVERAGE_KEYS else quote, field)


def with_quote_value(quote: Quote, field: str, value: object) -> Quote:
    if field in COVERAGE_KEYS:
        return replace(quote, coverages=replace(quote.coverages, **{field: value}))
    if field.startswith(FACT):
        return replace(quote, facts=with_fact(quote.facts, field.removeprefix(FACT), value))
    if field.startswith(MERIT_PARTS):
        return with_merit_value(quote, field, value)
    if field.startswith(STATE):
        return with_state_value(quote, field, value)
    if field.startswith(AUDIT):
        return with_audit_value(quote, field, value)
    return replace(quote, **{field: value})


def vehicle_value(vehicle: Vehicle, field: str) -> object:
    if field in COVERAGE_KEYS:
        return dict(vehicle.overrides).get(field, AS_POLICY)
    if field.startswith(JUDGMENT):
        return vehicle.judgment(Coverage(field.removeprefix(JUDGMENT)))
    if field.startswith(FACT):
        return fact_of(vehicle.facts, field.removeprefix(FACT))
    return getattr(vehicle, field)


def with_vehicle_value(vehicle: Vehicle, field: str, value: object) -> Vehicle:
    def values(fields: Sequence[str]) -> list[tuple[str, object]]:
        return [(name, value if name == field else vehicle_value(vehicle, name)) for name in fields]

    vehicle = as_entered(vehicle, (field,))
    if field in COVERAGE_KEYS:
        return replace(
            vehicle, overrides=tuple(p for p in values(COVERAGE_KEYS) if p[1] != AS_POLICY)
        )
    if field.startswith(JUDGMENT):
        entries = (entry for _, entry in values([JUDGMENT + coverage for coverage in Coverage]))
        return replace(vehicle, judgments=tuple(e for e in entries if isinstance(e, Judgment)))
    if field.startswith(FACT):
        return replace(vehicle, facts=with_fact(vehicle.facts, field.removeprefix(FACT), value))
    return replace(vehicle, **{field: value})


def unchanged(base: Quote) -> Variant:
    count = len(base.vehicles)
    return Variant(replace(base, scenarios=(), ledger=None), tuple(range(count)), count)


def after(variant: Variant, change: Change) -> Variant:
    """A change to a vehicle that has since left the quote does nothing."""
    quote, origins, next_origin = variant.quote, variant.origins, variant.next_origin
    vehicles = quote.vehicles
    if isinstance(change, PutExtra):
        put = change.extra
        extras = [put if extra.id == put.id else extra for extra in quote.extras]
        quote = replace(quote, extras=tuple(extras if put in extras else [*extras, put]))
    elif isinstance(change, DropExtra):
        quote = replace(quote, extras=tuple(x for x in quote.extras if x.id != change.id))
    elif isinstance(change, AddVehicles):
        vehicles += change.vehicles
        origins += tuple(range(next_origin, next_origin := next_origin + len(change.vehicles)))
    elif isinstance(change, RemoveVehicles):
        gone = set(change.vehicles)
        kept = [row for row, vehicle in enumerate(vehicles) if vehicle.key not in gone]
        vehicles, origins = tuple(vehicles[r] for r in kept), tuple(origins[r] for r in kept)
    elif change.vehicles:
        chosen, field, value = set(change.vehicles), change.field, change.value
        vehicles = tuple(
            with_vehicle_value(v, field, value) if v.key in chosen else v for v in vehicles
        )
    else:
        quote = with_quote_value(quote, change.field, change.value)
    return Variant(replace(quote, vehicles=vehicles), origins, next_origin)


def applied(base: Quote, changes: Sequence[Change]) -> Variant:
    variant = unchanged(base)
    for change in changes:
        variant = after(variant, change)
    return variant


def changes_between(base: Quote, edited: Quote) -> tuple[Change, ...]:
    """Every vehicle of `base` must have a key. One edit to several vehicles is one change."""
    return tuple(_changes(base, edited))


def _fact_fields(old: Facts, new: Facts) -> list[str]:
    return [FACT + name for name in dict(old + new)]


def _state_fields(base: Quote, edited: Quote) -> list[str]:
    named = sorted({terms.manual for terms in base.states + edited.states})
    return [state_field(manual_id, field) for manual_id in named for field in STATE_FIELDS]


def _changes(base: Quote, edited: Quote) -> Iterator[Change]:
    for field in (
        *QUOTE_FIELDS,
        "factors",
        *_fact_fields(base.facts, edited.facts),
        *COVERAGE_KEYS,
        *_state_fields(base, edited),
    ):
        if quote_value(edited, field) != quote_value(base, field):
            yield SetField(field, quote_value(edited, field))
    yield from merit_changes(base, edited)
    yield from audit_changes(base, edited)
    before = {vehicle.key: vehicle for vehicle in base.vehicles}
    keys_by_edit = defaultdict(list)
    for vehicle in edited.vehicles:
        old = before.get(vehicle.key, vehicle)
        for field in (
            (*_VEHICLE_FIELDS, *_fact_fields(old.facts, vehicle.facts)) if old != vehicle else ()
        ):
            # A move states its territory, so that one which the base gains later stays behind.
            is_moved = field == "territory" and vehicle.manual != old.manual
            if is_moved or vehicle_value(vehicle, field) != vehicle_value(old, field):
                keys_by_edit[field, vehicle_value(vehicle, field)].append(vehicle.key)
                old = as_entered(old, (field,))
    # Setting a cost new takes off its estimate's source, so that comes last.
    edits = sorted(keys_by_edit.items(), key=lambda edit: edit[0][0] == "estimated_from")
    for (field, value), keys in edits:
        yield SetField(field, value, tuple(keys))
    kept = {vehicle.key for vehicle in edited.vehicles}
    if gone := tuple(key for key in before if key not in kept):
        yield RemoveVehicles(gone)
    if added := tuple(vehicle for vehicle in edited.vehicles if vehicle.key not in before):
        yield AddVehicles(added)
    ids = {extra.id for extra in edited.extras}
    yield from (DropExtra(extra.id) for extra in base.extras if extra.id not in ids)
    yield from (PutExtra(extra) for extra in edited.extras if extra not in base.extras)
