"""The fields of a quote, their values and changes to them, in an underwriter's words."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal

from app.words import wording
from app.words.merit_names import merit_change_name
from engine.lines.choices import choices
from engine.lines.notices import named_few, plural
from engine.manuals.manual import Manual
from engine.quotes.audit_terms import AUDIT, MADE_FOR
from engine.quotes.coverage import (
    AUDIT_BASES,
    DEDUCTIBLE_BASES,
    OTHER_THAN_COLLISION_FORMS,
    Coverage,
)
from engine.quotes.facts import FACT, FactValue, fact_title, spelled_fact
from engine.quotes.merit_changes import is_merit
from engine.quotes.quote import (
    AddVehicles,
    Change,
    DropExtra,
    Judgment,
    PutExtra,
    Quote,
    RemoveVehicles,
    spelled_limit,
)
from engine.quotes.scenario import AS_POLICY, COVERAGE_KEYS, JUDGMENT
from engine.quotes.states import STATE, split_field

_NAMES = {
    "lcm": "Multiplier",
    "id": "Unit number",
    "vin": "VIN",
    "gvw": "Weight",
    "effective": "Effective date",
    "class_code": "Class",
    "estimated_from": "Cost new estimated from",
    "factors": "Company factors",
    "garaging_zip": "Garaging ZIP",
    "theft_only_deductible": "Theft-only deductible",
    "workers_comp": "Workers' comp",
    "audit.written": "Written on receipts or miles",
    "audit.basis": "Rated on",
    "audit.premium_year_before": "Specified car premium 12 months before",
    "audit.premium_quarter_before": "Specified car premium 3 months before",
    "audit.past": "Past receipts or miles",
    "audit.past_rented": "Past rentals to carriers",
    "audit.estimated": "Estimated receipts or miles",
    "audit.estimated_rented": "Estimated rentals to carriers",
    MADE_FOR: "Advance premium entered for",
}
_WORDS = {
    "audit.basis": AUDIT_BASES,
    "liability_deductible_basis": DEDUCTIBLE_BASES,
    "other_than_collision": OTHER_THAN_COLLISION_FORMS,
}
_NOT_DOLLARS = ("model_year", "fleet_size", "gvw", "seats", "lcm", "school_term_days")


def field_name(field: str) -> str:
    if field.startswith(AUDIT) and field not in _NAMES:
        return field_name(field.removeprefix(AUDIT))
    if field.startswith(STATE):
        manual_id, name = split_field(field)
        return f"{field_name(name)} ({manual_id})"
    if field.startswith(FACT):
        return fact_title(field.removeprefix(FACT))
    if field.startswith(JUDGMENT):
        return f"{Coverage(field.removeprefix(JUDGMENT)).label} by judgment"
    return _NAMES.get(field, field.replace("_", " ").capitalize())


def value_name(field: str, value: object) -> str:
    if field.startswith(STATE):
        return value_name(split_field(field)[1], value)
    if field == MADE_FOR and isinstance(value, tuple):
        return ", ".join(f"{name} {said}" for name, said in value) or "These terms"
    if field.startswith(AUDIT) and "premium" not in field and type(value) in (int, Decimal):
        return f"{value:,}"
    if field == "manual" and value is None:
        return "As the policy"
    if value is None:
        return "Not covered" if field in COVERAGE_KEYS else "None"
    if field.startswith(FACT) and isinstance(value, FactValue):
        return spelled_fact(value)
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, (int, Decimal)) and field not in _NOT_DOLLARS:
        is_none = not value and field in ("liability_deductible", "other_than_collision_deductible")
        return "None" if is_none else wording.dollars(value)
    if isinstance(value, tuple):
        return ", ".join(f"{factor.name} {factor.value:f}" for factor in value) or "None"
    if isinstance(value, date):
        return wording.us_date(value)
    if isinstance(value, Judgment):
        kind = "loss cost" if value.premium is None else "premium"
        return f"{wording.dollars(value.premium or value.loss_cost or 0)} {kind}"
    if field in COVERAGE_KEYS and value == AS_POLICY:
        return "As the policy"
    if field == "uninsured_motorists":
        return f"${spelled_limit(str(value))}"
    return _WORDS.get(field, {}).get(str(value), str(value))


def settings_name(settings: Mapping[str, object]) -> str:
    return "; ".join(
        merit_change_name(f, value) if is_merit(f) else f"{field_name(f)}: {value_name(f, value)}"
        for f, value in settings.items()
    )


def _units(ids: Sequence[str]) -> str:
    return f"{plural('unit', len(ids))} {named_few(ids)}"


def _lower(name: str) -> str:
    return name[:1].lower() + name[1:]


def change_name(change: Change, base: Quote) -> str:
    if isinstance(change, AddVehicles):
        return f"Add {_units([vehicle.id for vehicle in change.vehicles])}"
    if isinstance(change, PutExtra):
        is_new = all(extra.id != change.extra.id for extra in base.extras)
        return f"{'Add' if is_new else 'Change'} {_lower(wording.extra_name(change.extra))}"
    if isinstance(change, DropExtra):
        names = [_lower(wording.extra_name(x)) for x in base.extras if x.id == change.id]
        return f"Drop {names[0] if names else 'a coverage that is no longer on the quote'}"
    keys = set(change.vehicles)
    ids = [vehicle.id for vehicle in base.vehicles if vehicle.key in keys]
    units = _units(ids) if ids else "a vehicle that is no longer on the quote"
    if isinstance(change, RemoveVehicles):
        return f"Drop {units}"
    setting = settings_name({change.field: change.value})
    return f"{setting}, on {units}" if keys else setting


def coverage_choices(manual: Manual) -> dict[str, Sequence[object]]:
    offered = choices(manual)
    return {
        "liability_limit": [None, *offered.liability_limits],
        "liability_deductible": offered.liability_deductibles,
        "liability_deductible_basis": list(DEDUCTIBLE_BASES),
        "medical_payments": [None, *offered.medical_payments],
        "uninsured_motorists": [None, *offered.uninsured_motorists],
        "collision_deductible": [None, *offered.collision_deductibles],
        "other_than_collision": [None, *OTHER_THAN_COLLISION_FORMS],
        "other_than_collision_deductible": offered.other_than_collision_deductibles,
        "full_glass": (True, False),
        "theft_only_deductible": (True, False),
    }
