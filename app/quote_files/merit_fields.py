"""The `experience` and the `schedule` of a quote file, read and written."""

from collections.abc import Sequence
from decimal import Decimal

from msgspec.structs import asdict

from app.quote_files.json_fields import PlacedError, Reader, json_object, list_of, read_fields
from app.words import merit_values, values
from engine.quotes.merits import SIDES, Experience, Loss, ScheduleItem
from engine.working.fingerprint import fingerprint

LOSS_FIELDS: dict[str, Reader] = {
    "date": values.calendar_date,
    "coverage": merit_values.loss_coverage,
    "indemnity": merit_values.dollars,
    "expense": merit_values.dollars,
    "claim": values.optional_text,
    "valued_on": values.calendar_date,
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


def loss_fields(loss: Loss) -> dict[str, object]:
    return {name: value for name, value in asdict(loss).items() if value is not None}


def experience_fields(experience: Experience) -> dict[str, object]:
    fields = {name: value for name, value in asdict(experience).items() if value is not None}
    if experience.losses is not None:
        fields["losses"] = [loss_fields(loss) for loss in experience.losses]
    if experience.expiring_factors is not None:
        fields["expiring_factors"] = dict(experience.expiring_factors)
        fields["expiring_losses"] = fingerprint(experience.losses)
    return fields


def schedule_fields(items: Sequence[ScheduleItem]) -> list[dict[str, object]]:
    return [asdict(item) for item in items]
