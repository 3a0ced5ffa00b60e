"""The `experience` and the `schedule` of a quote file, read and written."""

from decimal import Decimal
from typing import Any

from msgspec.structs import asdict

from app.quote_files.json_fields import (
    PlacedError,
    Reader,
    as_it_is,
    at,
    json_object,
    list_of,
    read_fields,
)
from app.words import merit_values, values
from engine.quotes.merit_changes import EXPERIENCE, ITEM, LOSS, SCHEDULE, SETTING, item_field
from engine.quotes.merits import LOSS_COVERAGES, SIDES, Claimant, Experience, Loss, ScheduleItem
from engine.quotes.quote import Quote, SetField
from engine.quotes.scenario import quote_value
from engine.working.fingerprint import fingerprint


def _signed_dollars(value: object) -> int | Decimal:
    if isinstance(value, int | Decimal) and Decimal(value).is_signed():
        return -merit_values.dollars(abs(value))
    return merit_values.dollars(value)


def _claimant(value: object, index: int = 0) -> Claimant:
    amounts = dict.fromkeys(("indemnity", "expense"), _signed_dollars)
    named = {name: LOSS_FIELDS[name] for name in ("claim", "valued_on")}
    return Claimant(**read_fields(value, {**named, **amounts}))


LOSS_FIELDS: dict[str, Reader] = {
    "date": values.calendar_date,
    "coverage": merit_values.loss_coverage,
    "indemnity": merit_values.dollars,
    "expense": merit_values.dollars,
    "claim": values.optional_text,
    "valued_on": values.calendar_date,
    "occurrence": values.optional_text,
    "claimants": lambda value: list_of("entry", _claimant, value),
}
_ITEM_FIELDS: dict[str, Reader] = {
    "category": values.optional_text,
    "applies_to": values.one_of(SIDES),
    "percent": merit_values.percent,
    "reason": values.optional_text,
}


def _needed(fields: dict[str, object], *names: str) -> None:
    for name in names:
        if fields.get(name) is None:
            raise PlacedError(f'needs "{name}"')


def read_loss(value: object, index: int = 0) -> Loss:
    """`row` is what `fleetrate losses --json` adds, so that its list can be pasted in."""
    fields = read_fields(value, {**LOSS_FIELDS, "row": values.fleet_size})
    fields.pop("row", None)
    _needed(fields, "date", "coverage", "indemnity")
    return Loss(**fields)


def _losses(value: object) -> tuple[Loss, ...]:
    if isinstance(value, list) and len(value) > merit_values.MOST_LOSSES:
        raise PlacedError(f"must have at most {merit_values.MOST_LOSSES:,} entries")
    return list_of("entry", read_loss, value)


def read_expiring_factors(value: object) -> tuple[tuple[str, Decimal | None], ...]:
    """Here a null says that the side took no factor."""
    found = read_fields(value, dict.fromkeys(SIDES, merit_values.factor))
    return tuple((side, found.get(side)) for side in SIDES if side in json_object(value))


EXPERIENCE_FIELDS: dict[str, Reader] = {
    "years": merit_values.years,
    "losses": _losses,
    "liability_base": merit_values.dollars,
    "physical_damage_base": merit_values.dollars,
    "expiring_factors": read_expiring_factors,
    "valued_on": values.calendar_date,
}


def read_experience(value: object) -> Experience:
    fields = read_fields(value, {**EXPERIENCE_FIELDS, "expiring_losses": values.text})
    kept_for = fields.pop("expiring_losses", None)
    if kept_for and kept_for != fingerprint(fields.get("losses")):  # updated in the file itself
        fields.pop("expiring_factors", None)
    return Experience(**fields)


def read_item(value: object, index: int = 0) -> ScheduleItem:
    fields = read_fields(value, _ITEM_FIELDS)
    _needed(fields, "category", "applies_to", "percent")
    return ScheduleItem(**{**fields, "reason": fields.get("reason") or ""})


def read_schedule_items(value: object) -> tuple[ScheduleItem, ...]:
    items: tuple[ScheduleItem, ...] = list_of("entry", read_item, value)
    if len(items) > merit_values.MOST_ITEMS:
        raise PlacedError(f"must have at most {merit_values.MOST_ITEMS} entries")
    return items


def loss_fields(loss: Loss | Claimant) -> dict[str, object]:
    fields = {name: value for name, value in asdict(loss).items() if value not in (None, ())}
    if "claimants" in fields:
        fields["claimants"] = list(map(loss_fields, fields["claimants"]))
    return fields


def experience_fields(experience: Experience) -> dict[str, object]:
    fields = {name: value for name, value in asdict(experience).items() if value is not None}
    if experience.losses is not None:
        fields["losses"] = [loss_fields(loss) for loss in experience.losses]
    if experience.expiring_factors is not None:
        fields["expiring_factors"] = dict(experience.expiring_factors)
        fields["expiring_losses"] = fingerprint(experience.losses)
    return fields


MERIT_FIELDS: dict[str, Reader] = {EXPERIENCE: read_experience, SCHEDULE: read_schedule_items}


def written_merit(field: str, value: Any) -> object:  # noqa: ANN401
    """The value of one of the two fields, or of a part that a scenario sets."""
    if value is None:
        return None
    if field == EXPERIENCE:
        return experience_fields(value)
    if field.startswith(SETTING):
        return dict(value) if isinstance(value, tuple) else value
    return [loss_fields(each) if isinstance(each, Loss) else asdict(each) for each in value]


def _reader_of(field: str) -> Reader:
    setting, parts = field.removeprefix(SETTING), field.split(".", 3)
    if field in MERIT_FIELDS:
        return MERIT_FIELDS[field]
    if setting in EXPERIENCE_FIELDS and setting not in ("losses", "valued_on"):
        return EXPERIENCE_FIELDS[setting]
    if field.startswith(ITEM) and len(parts) > 2 and parts[1] in SIDES:
        return read_schedule_items
    is_loss = field.startswith(LOSS) and len(parts) > 3 and parts[2] in LOSS_COVERAGES
    if is_loss and str(at("field", values.calendar_date, parts[1])) == parts[1]:
        return _losses
    cause = f"names no loss, category or setting of the experience: {values.shown(field)}"
    raise PlacedError(cause, "field")


def read_merit_change(value: object) -> SetField:
    """Null means what absence does."""
    given = read_fields(value, {"field": values.text, "value": as_it_is})
    field, read = given["field"], _reader_of(given["field"])
    if field.startswith(ITEM):
        _, side, category = field.split(".", 2)
        field = item_field(ScheduleItem(category, side, 0))
    if "value" not in given:
        return SetField(field, quote_value(Quote(experience=_absent(field)), field))
    found = at("value", read, given["value"])
    if field.startswith(ITEM) and any(item_field(item) != field for item in found):
        raise PlacedError("has an item of another category or coverage than its field", "value")
    return SetField(field, found)


def _absent(field: str) -> Experience | None:
    return None if field == EXPERIENCE else Experience()
