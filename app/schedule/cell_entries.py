"""What the text of one cell, typed or pasted, does to a vehicle."""

import re
from collections.abc import Callable
from datetime import date
from functools import lru_cache, partial
from typing import Any

from msgspec.structs import replace

from app.editing.placing import Placer
from app.schedule import cells, class_cells
from app.schedule.cells import GuessError
from app.schedule.coverage_cells import COVERAGE_COLUMNS, merged
from app.schedule.edits import named_by_vin
from app.schedule.names import is_make, split_name
from app.schedule.places import read_state
from app.schedule.sent import settled
from app.schedule.terms import loss_payee
from app.schedule.typed_classes import guessed, is_blank
from app.schedule.vins import vin_doubt
from app.schedule.worded_classes import in_words
from app.words import typed
from app.words.field_names import coverage_choices, value_name
from app.words.values import BadValueError
from engine.classes.class_catalog import ClassCatalog, class_catalog
from engine.classes.class_picker import class_picker
from engine.classes.class_search import search_classes
from engine.lines.choices import choices, territory_of_zip
from engine.plans.policy import Policy
from engine.plans.vehicle_class import VehicleClass
from engine.quotes.marks import as_entered
from engine.quotes.quote import Guess, Vehicle
from engine.quotes.scenario import AS_POLICY, with_vehicle_value
from engine.vocabulary import data_file, listed, tokens, vocabulary

# Empty text clears the cell. Text that cannot be read raises `BadValueError`.
Entry = Callable[[Vehicle, str, Policy], Vehicle]

VIN = re.compile(r"[A-Z0-9]{13}\d{4}", re.I)
_LETTER = re.compile(r"[^\W\d_]")
_STATED = re.compile(r"sa\b *(.+)", re.I)
_ESTIMATE = re.compile(r"(.+?) *est\.?", re.I)
_FORM = "other_than_collision"
_NAME = ("model_year", "make", "model")


def _with(vehicle: Vehicle, **fields: object) -> Vehicle:
    return replace(as_entered(vehicle, fields), **fields)


def _read(read: Callable[[str], Any], text: str) -> tuple[Any, str]:
    """The value, and why it is only a guess."""
    try:
        return read(text) if text else None, ""
    except GuessError as guess:
        return guess.value, guess.message


def _plain(
    field: str, read: Callable[[str], object], vehicle: Vehicle, text: str, policy: Policy
) -> Vehicle:
    value, why = _read(read, text)
    vehicle = _with(vehicle, **{field: value})
    return guessed(vehicle, field, why) if why else vehicle


def _unit(vehicle: Vehicle, text: str, policy: Policy) -> Vehicle:
    return _with(vehicle, id=cells.words(text)) if text else vehicle


def _cost(vehicle: Vehicle, text: str, policy: Policy) -> Vehicle:
    """The cell shows "SA $30,000" for a stated amount, and "$48,000 est." for an estimate."""
    stated, estimate = _STATED.fullmatch(text), _ESTIMATE.fullmatch(text)
    if stated or (not text and vehicle.stated_amount is not None):
        return ENTRIES["stated_amount"](vehicle, stated[1] if stated else "", policy)
    vehicle = _plain("cost_new", cells.money, vehicle, estimate[1] if estimate else text, policy)
    is_estimate = estimate and vehicle.cost_new
    return replace(vehicle, estimated_from="the underwriter's entry") if is_estimate else vehicle


def _vin(vehicle: Vehicle, text: str, policy: Policy) -> Vehicle:
    vin = cells.vin(text) if text else None
    vehicle = _with(vehicle, vin=vin, **named_by_vin(vehicle, vin)[1])
    doubt = vin_doubt(vin, vehicle.model_year) if vin else ""
    return guessed(vehicle, "vin", doubt) if doubt else vehicle


@lru_cache(maxsize=4096)
def _make_and_model(make: str | None, model: str | None) -> tuple[str | None, str | None]:
    """An F-250 is a model, though it stands where a make would."""
    whole = " ".join(filter(None, (make, model)))
    if is_make(make or ""):
        return make, model
    words = tokens(whole)
    for maker, models in data_file("marques").items():
        if any(words[: len(each)] == each for each in map(tokens, listed(models))):
            return maker, whole
    first = next(vocabulary("models").matches(words), None)
    return (None, whole) if first and first.start == 0 else (make, model)


def _name(vehicle: Vehicle, text: str, policy: Policy) -> Vehicle:
    """A year alone changes the year, and a name without one keeps it."""
    if VIN.fullmatch(text):
        return _vin(vehicle, text, policy)
    if not text:
        return _with(vehicle, **dict.fromkeys(_NAME))
    if not _LETTER.search(text):
        return ENTRIES["model_year"](vehicle, text, policy)
    name = split_name(cells.words(text))
    make, model = _make_and_model(name.make, name.model)
    vehicle = _with(vehicle, make=make, model=model)
    if name.model_year:
        vehicle = _with(vehicle, model_year=name.model_year)
    why = "The number after its name was taken for its year."
    return guessed(vehicle, "model_year", why) if name.year_is_last else vehicle


@lru_cache(maxsize=1024)
def _found(catalog: ClassCatalog, words: str, near: VehicleClass | None) -> VehicleClass | None:
    return next(iter(search_classes(catalog, words, near)), None)


def class_entry(vehicle: Vehicle, text: str, policy: Policy, is_chosen: bool = False) -> Vehicle:
    """Words make a guess, unless they leave its type alone and that `is_chosen` in a list."""
    catalog = class_catalog(policy.manual)
    if not text:
        return _with(vehicle, class_code=None)
    current = catalog.find(vehicle.class_code)
    code = class_cells.class_code(catalog, text)
    if coded := catalog.find(code):
        # In a fleet the cell shows the fleet's code, which must not replace the class behind it.
        is_same = current and code in (current.own_code, current.code(policy.is_fleet))
        return _with(vehicle, class_code=vehicle.class_code if is_same else coded.own_code)
    words = text[:100]
    why = f"It is the likeliest class for “{words}”."
    if kept := in_words(catalog, vehicle, words):
        guesses = dict.fromkeys((*kept.guesses, Guess("class_code", why)))
        return kept if is_chosen else replace(kept, guesses=tuple(guesses))
    found = _found(catalog, words, current) if _LETTER.search(text) else None
    if found is None:
        raise cells.wrong("a class of this manual, by its code or in words", text)
    if is_chosen and is_blank(vehicle):
        return _with(vehicle, class_code=found.own_code)
    return guessed(replace(vehicle, class_code=found.own_code), "class_code", why)


def _reclassed(vehicle: Vehicle, found: VehicleClass) -> Vehicle:
    """One part of a guessed class does not settle the others, so the guess stays."""
    return replace(vehicle, class_code=found.own_code, class_reason=None)


def _facet(
    facet: str, read: Callable[[str], str | None], vehicle: Vehicle, text: str, policy: Policy
) -> Vehicle:
    catalog = class_catalog(policy.manual)
    current, picker = catalog.find(vehicle.class_code), class_picker(catalog)
    if not text:
        return vehicle  # it is part of the class, and cannot be cleared
    vehicle = settled(vehicle, [facet])
    if current and cells.plain(text) == getattr(current, facet).lower():
        return vehicle
    offered = picker.choices(facet, current)
    if len(offered) < 2:
        raise BadValueError("does not apply to its class" if current else "needs a class first")
    if (choice := read(text)) not in offered:
        raise cells.wrong(" or ".join(offered).lower(), text)
    found = picker.changed(current, facet, str(choice))
    return vehicle if found == current else _reclassed(vehicle, found)


def _fitting(field: str, vehicle: Vehicle, text: str, policy: Policy) -> Vehicle:
    """Weight sets a truck's size class, and seats a bus's band."""
    catalog = class_catalog(policy.manual)
    current, picker = catalog.find(vehicle.class_code), class_picker(catalog)
    is_weight = field == "gvw"
    figure = (typed.pounds if is_weight else typed.seats)(text)
    vehicle = _with(vehicle, **{field: figure})
    if not (current and figure):
        return vehicle
    fitted = (picker.for_weight if is_weight else picker.for_seats)(current, figure)
    return vehicle if fitted == current else _reclassed(vehicle, fitted)


def _territory(vehicle: Vehicle, text: str, policy: Policy) -> Vehicle:
    wanted, known = cells.territory(text) if text else None, choices(policy.manual).territories
    same = [each for each in known if wanted and each.lstrip("0") == wanted.lstrip("0")]
    if wanted and known and not same:
        raise cells.wrong(f"one of this manual's, such as {known[0]}", text)
    return _with(vehicle, territory=same[0] if same else wanted)


def _placer(policy: Policy) -> Placer:
    return Placer(policy.library, [manual.id for manual in policy.manuals])


def _state(vehicle: Vehicle, text: str, policy: Policy) -> Vehicle:
    state, placer = read_state(text) if text else None, _placer(policy)
    if state and state == placer.where(vehicle) == placer.state_of(vehicle.manual):
        return vehicle  # the cell shows its manual's state, though it has none of its own
    return placer.garaged_in(as_entered(vehicle, ("garaging_state",)), state)


def _zip(vehicle: Vehicle, text: str, policy: Policy) -> Vehicle:
    vehicle = _plain("garaging_zip", cells.zip_code, vehicle, text, policy)
    vehicle = _placer(policy).in_state_of_zip(vehicle)
    manuals = {manual.id: manual for manual in policy.manuals}
    name = vehicle.manual or policy.manual.id
    manual = manuals.get(name) or policy.library.manual_or_absent(name, date.today())
    territory = territory_of_zip(manual, vehicle.garaging_zip)
    return _with(vehicle, territory=territory) if territory else vehicle


def _own_term(key: str, vehicle: Vehicle, text: str, policy: Policy) -> Vehicle:
    """An empty cell follows the policy, and so does the policy's own figure."""
    if key == f"{_FORM}_deductible" and dict(vehicle.overrides).get(_FORM, AS_POLICY) is None:
        vehicle = with_vehicle_value(vehicle, _FORM, AS_POLICY)
    vehicle = with_vehicle_value(vehicle, key, AS_POLICY)
    if cells.plain(text) in ("", "as the policy"):
        return vehicle
    told, why = _read(COVERAGE_COLUMNS[key][0], text)
    own, is_open = merged([told], vehicle.coverages(policy.coverages))
    offered = coverage_choices(policy.manual)
    for field, value in own:
        if is_open or (any(offered[field]) and value not in offered[field]):
            some = ", ".join(value_name(key, each) for each in filter(None, offered[key]))
            raise cells.wrong(f"one that the manual has ({some})", text)
        is_policys = value == getattr(policy.coverages, field)
        vehicle = with_vehicle_value(vehicle, field, AS_POLICY if is_policys else value)
    return guessed(vehicle, key, why) if why else vehicle


# A row's cells are entered in this order: first those that name it, which may suggest a class.
NAMING: dict[str, Entry] = {
    "id": _unit,
    "make_model": _name,
    "model_year": partial(_plain, "model_year", cells.model_year),
    "make": partial(_plain, "make", cells.words),
    "model": partial(_plain, "model", cells.words),
    "vin": _vin,
}
# These take the whole policy, as they may move the vehicle. The others take its state's.
PLACING: dict[str, Entry] = {"garaging_zip": _zip, "garaging_state": _state}
ENTRIES: dict[str, Entry] = {
    **NAMING,
    **PLACING,
    "class_code": class_entry,
    "gvw": partial(_fitting, "gvw"),
    "seats": partial(_fitting, "seats"),
    "use": partial(_facet, "use", class_cells.use),
    "radius": partial(_facet, "radius", class_cells.radius),
    "territory": _territory,
    "cost_new": _cost,
    "loss_payee": partial(_plain, "loss_payee", loss_payee),
    "stated_amount": partial(_plain, "stated_amount", cells.stated_amount),
    **{
        key: partial(_own_term, key)
        for key in ("liability_deductible", "collision_deductible", f"{_FORM}_deductible")
    },
}
