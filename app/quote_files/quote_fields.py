"""The fields of a quote file, each with what reads it."""

from functools import partial
from typing import Any

from app.quote_files.json_fields import PlacedError, Reader, at, json_object, list_of, read_fields
from app.words import values
from app.words.fact_values import MOST_FACTS, fact_value, named_fact
from engine.lines.garaging import state_code
from engine.manuals.library import Library
from engine.manuals.own_plan import OWN
from engine.quotes.coverage import (
    AUDIT_BASES,
    DEDUCTIBLE_BASES,
    OTHER_THAN_COLLISION_FORMS,
    Coverage,
)
from engine.quotes.facts import Facts
from engine.quotes.quote import (
    AppliedFactor,
    Audit,
    Coverages,
    Extra,
    Guess,
    Judgment,
    StateTerms,
    Terms,
    Vehicle,
)
from engine.quotes.states import in_order

COVERAGE_FIELDS: dict[str, Reader] = {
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
STATE_READERS: dict[str, Reader] = {"territory": values.optional_text, "lcm": values.multiplier}


def read_terms(value: object) -> Terms:
    given = json_object(value)
    for name in given:
        at("a key", values.text, name)
    return tuple(read_fields(given, dict.fromkeys(given, values.text)).items())


_MOST_EXPOSURE = 100 * values.MOST_DOLLARS
AUDIT_FIELDS: dict[str, Reader] = {
    **{
        name: partial(values.price, most=_MOST_EXPOSURE)
        for name in Audit.__struct_fields__
        if name != "was_eligible"
    },
    "basis": values.one_of(AUDIT_BASES),
    "months_in_business": values.whole_number(0, 6_000),
    "mainly_trip_leased": values.flag,
    "approval_reason": values.optional_text,
    "written": values.flag,
    "made_for": read_terms,
}
_JUDGMENT_FIELDS: dict[str, Reader] = {
    "made_for": read_terms,
    "loss_cost": values.entered_amount,
    "premium": values.entered_amount,
    "reason": values.optional_text,
}


def read_coverages(value: object) -> Coverages:
    return Coverages(**read_fields(value, COVERAGE_FIELDS))


def _overrides(value: object) -> tuple[tuple[str, object], ...]:
    """Here a null is an override too: it takes the coverage off the vehicle."""
    coverages = read_coverages(value)
    return tuple(
        (key, getattr(coverages, key)) for key in COVERAGE_FIELDS if key in json_object(value)
    )


def judgment_fields(value: object) -> dict[str, Any]:
    fields = read_fields(value, _JUDGMENT_FIELDS)
    if ("loss_cost" in fields) == ("premium" in fields):
        raise PlacedError("needs a loss_cost or a premium, and not both")
    if not fields.get("reason"):
        raise PlacedError("needs a reason")
    return fields


def _judgments(value: object) -> tuple[Judgment, ...]:
    entries = read_fields(value, {coverage.value: judgment_fields for coverage in Coverage})
    return tuple(Judgment(found, **entries[found]) for found in Coverage if found in entries)


def _factor(value: object, index: int) -> AppliedFactor:
    readers: dict[str, Reader] = dict.fromkeys(("name", "reason"), values.optional_text)
    fields = read_fields(value, {**readers, "value": values.multiplier})
    for name in ("name", "value", "reason"):
        if not fields.get(name):
            raise PlacedError(f"needs a {name}")
    return AppliedFactor(**fields)


def _factors(value: object) -> tuple[AppliedFactor, ...]:
    factors: tuple[AppliedFactor, ...] = list_of("entry", _factor, value)
    if len(factors) > values.MOST_FACTORS:
        raise PlacedError(f"must have at most {values.MOST_FACTORS} entries")
    if len({factor.name for factor in factors}) < len(factors):
        raise PlacedError("names a factor twice")
    return factors


def _facts(value: object) -> Facts:
    given = json_object(value)
    if len(given) > MOST_FACTS:
        raise PlacedError(f"must have at most {MOST_FACTS} entries")
    names = {key: at("a key", named_fact, key) for key in given}
    if len(set(names.values())) < len(names):
        raise PlacedError("names a fact twice")
    read = read_fields(given, dict.fromkeys(given, fact_value))
    return tuple(sorted((names[key], each) for key, each in read.items() if each is not None))


def _state(value: object) -> str | None:
    text = values.optional_text(value)
    if text and not state_code(text):
        raise PlacedError(f"must be a state's two letters, not {values.shown(text)}")
    return state_code(text) if text else None


def _guess(value: object, index: int) -> Guess:
    fields = read_fields(value, {"field": values.text, "why": values.text})
    if len(fields) < 2:
        raise PlacedError("needs a field and a why")
    return Guess(**fields)


def _sent(value: object) -> tuple[tuple[str, str], ...]:
    readers = dict.fromkeys(("body", "use", "radius", "industry"), values.text)
    return tuple(sorted(read_fields(value, readers).items()))


VEHICLE_FIELDS: dict[str, Reader] = {
    "id": values.text,
    "key": values.text,
    **dict.fromkeys(("class_code", "territory", "vin", "make", "model"), values.optional_text),
    **dict.fromkeys(("garaging_zip", "garaging_zone", "terminal_zone"), values.optional_text),
    "school_term_days": values.school_days,
    "factors": _factors,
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
    "garaging_state": _state,
    "facts": _facts,
    "guesses": partial(list_of, "entry", _guess),
    **dict.fromkeys(("estimated_from", "class_reason"), values.optional_text),
    "numbered": values.flag,
    "sent": _sent,
    "loss_payee": values.optional_text,
    "manual": values.text,
}


def manual_among(library: Library) -> Reader:
    return values.one_of(library.by_id)


def read_vehicle(value: object, index: int, manual: Reader = values.text) -> Vehicle:
    has_own = "manual" in json_object(value)
    fields = read_fields(value, VEHICLE_FIELDS | {"manual": manual} if has_own else VEHICLE_FIELDS)
    fields.setdefault("id", str(index + 1))
    if fields.get("estimated_from") and fields.get("cost_new") is None:
        raise PlacedError("needs a cost_new", "estimated_from")
    overrides, judgments = fields.pop("coverages", ()), fields.pop("judgment", ())
    return Vehicle(**fields, overrides=overrides, judgments=judgments)


def _plain_value(value: object) -> object:
    if isinstance(value, bool):
        return value
    return values.text(value) if isinstance(value, str) else values.price(value)


def _extras_judgment(coverage: object, value: object) -> dict[str, Any]:
    """The entry itself or, as on a vehicle, the entry under the coverage's name."""
    name = values.folded(str(coverage))
    if json_object(value).keys() == {name}:
        entry: dict[str, Any] = at(name, judgment_fields, json_object(value)[name])
        return entry
    return judgment_fields(value)


def read_extra(value: object, index: int, manual: Reader = values.text) -> Extra:
    readers: dict[str, Reader] = dict.fromkeys(json_object(value), _plain_value)
    readers |= {
        "id": values.text,
        "coverage": values.text,
        "manual": manual,
        "judgment": partial(_extras_judgment, json_object(value).get("coverage")),
    }
    fields = read_fields(value, readers)
    for name in fields:
        at("a key", values.text, name)
    if "coverage" not in fields:
        raise PlacedError("needs a coverage")
    own = fields.pop("manual", None)
    return Extra(fields.pop("id", f"x{index + 1}"), fields.pop("coverage"), fields, own)


def read_states(library: Library, value: object) -> tuple[StateTerms, ...]:
    def terms(manual_id: str, given: object) -> StateTerms:
        fields = read_fields(given, STATE_READERS | {"coverages": _overrides})
        return StateTerms(manual_id, overrides=fields.pop("coverages", ()), **fields)

    given = json_object(value)
    names = {key: at("a key", manual_among(library), key) for key in given}
    listed = ((names[key], each) for key, each in given.items() if each is not None)
    return in_order(at(name, partial(terms, name), each) for name, each in listed)


def check_extra(extra: Extra, index: int) -> None:
    """The reader lets these faults pass, so that the window can open the quote and mend them."""
    from engine.extras.catalog import EXTRAS

    place = f"extras[{index}] (id {values.shown(extra.id)})"
    if extra.kind.startswith(OWN):  # where this computer lacks it, its line is referred
        for name in extra.fields.keys() - {"judgment"}:
            if name != "count":
                raise PlacedError("is not a field of a company's coverage", name, place)
            at(f"{place}, count", values.whole_dollars, extra.fields[name])
        return
    if extra.kind not in EXTRAS:
        raise PlacedError(f"must be one of {', '.join(EXTRAS)}, or {OWN}NAME", "coverage", place)
    for name, fault in EXTRAS[extra.kind].read(extra)[1].items():
        given = f", not {values.shown(extra.fields[name])}" if fault.startswith("must") else ""
        raise PlacedError(fault + given, name, place)


def policy_fields(library: Library) -> dict[str, Reader]:
    return {
        "insured": values.text,
        "manual": manual_among(library),
        "territory": values.optional_text,
        "effective": values.calendar_date,
        "expiration": values.calendar_date,
        "lcm": values.multiplier,
        "fleet_size": values.fleet_size,
        "individual_named_insured": values.flag,
        "factors": _factors,
        "facts": _facts,
    }
