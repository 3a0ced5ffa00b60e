"""What the text of one cell, typed or pasted, does to a vehicle."""

import re
from collections.abc import Callable
from functools import lru_cache, partial

from msgspec.structs import replace

from app.schedule import bodies, cells, class_cells
from app.schedule.clues import maker_of
from app.schedule.coverage_cells import COVERAGE_COLUMNS, merged
from app.schedule.edits import class_of_body, with_vin
from app.schedule.names import split_name
from app.schedule.vins import decode_vin
from app.words import typed
from app.words.field_names import coverage_choices, value_name
from app.words.values import BadValueError
from engine.classes.class_catalog import ClassCatalog, class_catalog, whole_catalog
from engine.classes.class_picker import class_picker
from engine.classes.class_search import search_classes
from engine.lines.choices import choices, territory_of_zip
from engine.plans.policy import Policy
from engine.plans.vehicle_class import VehicleClass
from engine.quotes.quote import Guess, Vehicle
from engine.quotes.scenario import AS_POLICY, with_vehicle_value

# Empty text clears the cell. Text that cannot be read raises `BadValueError`.
Entry = Callable[[Vehicle, str, Policy], Vehicle]

_VIN = re.compile(r"[A-HJ-NPR-Z0-9]{13}\d{4}", re.I)
_STATED = re.compile(r"sa\b *(.+)", re.I)
_FORM = "other_than_collision"


def guessed(vehicle: Vehicle, field: str, why: str) -> Vehicle:
    return replace(vehicle, guesses=(*sure_of(vehicle, field).guesses, Guess(field, why)))


def sure_of(vehicle: Vehicle, *fields: str) -> Vehicle:
    kept = tuple(guess for guess in vehicle.guesses if guess.field not in fields)
    return vehicle if kept == vehicle.guesses else replace(vehicle, guesses=kept)


def _plain(field: str, read: Callable[[str], object]) -> Entry:
    def enter(vehicle: Vehicle, text: str, policy: Policy) -> Vehicle:
        return replace(sure_of(vehicle, field), **{field: read(text) if text else None})

    return enter


def _unit(vehicle: Vehicle, text: str, policy: Policy) -> Vehicle:
    return replace(vehicle, id=cells.words(text)) if text else vehicle


def _cost(vehicle: Vehicle, text: str, policy: Policy) -> Vehicle:
    """The cell shows a stated amount, as "SA $30,000", where there is one."""
    stated = _STATED.fullmatch(text)
    if stated or (not text and vehicle.stated_amount is not None):
        return ENTRIES["stated_amount"](vehicle, stated[1] if stated else "", policy)
    return replace(sure_of(vehicle, "cost_new"), cost_new=cells.money(text) if text else None)


def _sized(vehicle: Vehicle, body: bodies.Body, source: str, policy: Policy) -> Vehicle:
    """A class that the user chose stays. Only a missing or a guessed one follows the body."""
    is_open = not vehicle.class_code or any(g.field == "class_code" for g in vehicle.guesses)
    if not (is_open and body.kind):
        return vehicle
    code = class_of_body(whole_catalog(policy.manual), vehicle.class_code, body)
    if code == vehicle.class_code:
        return vehicle
    if code is None:
        return replace(sure_of(vehicle, "class_code"), class_code=None)
    why = f"Its type and size come from its {source}. Check its use, radius and industry."
    return guessed(replace(vehicle, class_code=code), "class_code", why)


def _vin(vehicle: Vehicle, text: str, policy: Policy) -> Vehicle:
    vin = cells.vin(text) if text else None
    named = with_vin(whole_catalog(policy.manual), sure_of(vehicle, "vin"), vin)
    named = replace(named, class_code=vehicle.class_code)
    return _sized(named, decode_vin(vin or "", named.model_year).body, "VIN", policy)


def _name(vehicle: Vehicle, text: str, policy: Policy) -> Vehicle:
    """A year alone changes the year, and a name without one keeps it."""
    if _VIN.fullmatch(text):
        return _vin(vehicle, text, policy)
    if not text:
        bare = sure_of(vehicle, "model_year", "make", "model")
        return replace(bare, model_year=None, make=None, model=None)
    if not re.search(r"[^\W\d_]", text):
        return ENTRIES["model_year"](vehicle, text, policy)
    name = split_name(cells.words(text))
    make, model = name.make, name.model
    whole = " ".join(filter(None, (make, model)))
    if maker := maker_of(whole):
        make, model = maker, whole
    if name.model_year:
        vehicle = replace(sure_of(vehicle, "model_year"), model_year=name.model_year)
    vehicle = replace(sure_of(vehicle, "make", "model"), make=make, model=model)
    return _sized(vehicle, bodies.named(make or "", model or ""), "model", policy)


def _model(vehicle: Vehicle, text: str, policy: Policy) -> Vehicle:
    model = cells.words(text) or None
    vehicle = replace(sure_of(vehicle, "model"), model=model, make=vehicle.make or maker_of(text))
    return _sized(vehicle, bodies.named(vehicle.make or "", text), "model", policy)


@lru_cache(maxsize=1024)
def _found(catalog: ClassCatalog, words: str, near: VehicleClass | None) -> VehicleClass | None:
    return next(iter(search_classes(catalog, words, near)), None)


def _class(vehicle: Vehicle, text: str, policy: Policy) -> Vehicle:
    catalog, sure = class_catalog(policy.manual), sure_of(vehicle, "class_code")
    if not text:
        return replace(sure, class_code=None)
    current = catalog.find(vehicle.class_code)
    code = class_cells.class_code(catalog, text)
    if coded := catalog.find(code):
        # In a fleet the cell shows the fleet's code, which must not replace the class behind it.
        is_same = current and code in (current.own_code, current.code(policy.is_fleet))
        return sure if is_same else replace(sure, class_code=coded.own_code)
    found = _found(catalog, text[:100], current) if re.search(r"[^\W\d_]", text) else None
    if found is None:
        raise cells.wrong("a class of this manual, by its code or in words", text)
    why = f"It is the likeliest class for “{text[:100]}”."
    return guessed(replace(vehicle, class_code=found.own_code), "class_code", why)


def _facet(
    facet: str, read: Callable[[str], str | None], vehicle: Vehicle, text: str, policy: Policy
) -> Vehicle:
    catalog = class_catalog(policy.manual)
    current, picker = catalog.find(vehicle.class_code), class_picker(catalog)
    if not text or (current and cells.plain(text) == getattr(current, facet).lower()):
        return sure_of(vehicle, facet) if text else vehicle  # it is part of the class
    offered = picker.choices(facet, current)
    if not offered:
        raise BadValueError("does not apply to its class" if current else "needs a class first")
    if (choice := read(text)) not in offered:
        raise cells.wrong(" or ".join(offered).lower(), text)
    code = picker.changed(current, facet, str(choice)).own_code
    return replace(sure_of(vehicle, facet), class_code=code)


def _fitting(field: str, vehicle: Vehicle, text: str, policy: Policy) -> Vehicle:
    """Weight sets a truck's size class, and seats a bus's band."""
    catalog = class_catalog(policy.manual)
    current, picker = catalog.find(vehicle.class_code), class_picker(catalog)
    is_weight = field == "gvw"
    figure = (typed.pounds if is_weight else typed.seats)(text)
    vehicle = replace(sure_of(vehicle, field), **{field: figure})
    if not (current and figure):
        return vehicle
    fitted = (picker.for_weight if is_weight else picker.for_seats)(current, figure)
    return vehicle if fitted == current else replace(vehicle, class_code=fitted.own_code)


def _territory(vehicle: Vehicle, text: str, policy: Policy) -> Vehicle:
    wanted, known = cells.territory(text) if text else None, choices(policy.manual).territories
    same = [each for each in known if wanted and each.lstrip("0") == wanted.lstrip("0")]
    if wanted and known and not same:
        raise cells.wrong(f"one of this manual's, such as {known[0]}", text)
    return replace(sure_of(vehicle, "territory"), territory=same[0] if same else wanted)


def _zip(vehicle: Vehicle, text: str, policy: Policy) -> Vehicle:
    zip_code = cells.zip_code(text) if text else None
    vehicle = replace(sure_of(vehicle, "garaging_zip"), garaging_zip=zip_code)
    territory = territory_of_zip(policy.manual, zip_code)
    return replace(sure_of(vehicle, "territory"), territory=territory) if territory else vehicle


def _own_term(key: str, vehicle: Vehicle, text: str, policy: Policy) -> Vehicle:
    """An empty cell follows the policy, and so does the policy's own figure."""
    is_otc = key == f"{_FORM}_deductible"
    if is_otc and dict(vehicle.overrides).get(_FORM, AS_POLICY) is None:
        vehicle = with_vehicle_value(vehicle, _FORM, AS_POLICY)
    vehicle = with_vehicle_value(sure_of(vehicle, key), key, AS_POLICY)
    if cells.plain(text) in ("", "as the policy"):
        return vehicle
    own, is_open = merged([COVERAGE_COLUMNS[key][0](text)], vehicle.coverages(policy.coverages))
    offered = coverage_choices(policy.manual)
    for field, value in own:
        if is_open or (any(offered[field]) and value not in offered[field]):
            some = ", ".join(value_name(key, each) for each in filter(None, offered[key]))
            raise cells.wrong(f"one that the manual has ({some})", text)
        is_policys = value == getattr(policy.coverages, field)
        vehicle = with_vehicle_value(vehicle, field, AS_POLICY if is_policys else value)
    return vehicle


ENTRIES: dict[str, Entry] = {
    "id": _unit,
    "make_model": _name,
    "model_year": _plain("model_year", cells.model_year),
    "make": _plain("make", cells.words),
    "model": _model,
    "vin": _vin,
    "class_code": _class,
    "gvw": partial(_fitting, "gvw"),
    "seats": partial(_fitting, "seats"),
    "use": partial(_facet, "use", class_cells.use),
    "radius": partial(_facet, "radius", class_cells.radius),
    "garaging_zip": _zip,
    "territory": _territory,
    "cost_new": _cost,
    "stated_amount": _plain("stated_amount", cells.stated_amount),
    **{
        key: partial(_own_term, key)
        for key in ("liability_deductible", "collision_deductible", f"{_FORM}_deductible")
    },
}
