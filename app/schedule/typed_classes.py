"""The class that a typed name or VIN suggests. It is always marked as a guess."""

from collections.abc import Mapping
from functools import lru_cache

from msgspec.structs import replace

from app.schedule import kinds
from app.schedule.cells import Span
from app.schedule.classify import Facts, Verdict, classify
from app.schedule.evidence import Said
from app.schedule.reading import Answers
from app.schedule.sent import CLASS, FACETS, with_sent
from app.schedule.vins import Decoded, decode_vin
from app.schedule.weighing import Finding, weigh
from engine.classes.class_catalog import ClassCatalog
from engine.classes.class_picker import class_picker
from engine.plans.vehicle_class import TRUCKS, VehicleClass, VehicleType
from engine.quotes.marks import as_entered
from engine.quotes.quote import Guess, Vehicle

_SIZED = "Its type and size come from its name or VIN."


def guessed(vehicle: Vehicle, field: str, why: str) -> Vehicle:
    vehicle = as_entered(vehicle, (field,))
    return replace(vehicle, guesses=(*vehicle.guesses, Guess(field, why)))


def is_blank(vehicle: Vehicle) -> bool:
    """A vehicle that has just been added has only the class of the one before it."""
    told = (vehicle.description, vehicle.vin, vehicle.cost_new, vehicle.stated_amount, vehicle.gvw)
    return not any(told)


def has_open_class(vehicle: Vehicle) -> bool:
    is_guessed = any(guess.field == CLASS for guess in vehicle.guesses)
    return not vehicle.class_code or is_blank(vehicle) or is_guessed


def with_facets(catalog: ClassCatalog, own: VehicleClass, told: Mapping[str, str]) -> VehicleClass:
    """With the use, radius and industry code that are told, as far as its type has them."""
    picker = class_picker(catalog)
    for facet in FACETS:
        choice = told.get(facet, "")
        choice = catalog.industries.get(choice, "") if facet == "industry" else choice
        if choice in picker.choices(facet, own):
            own = picker.changed(own, facet, choice)
    return own


def finding_of(catalog: ClassCatalog, vehicle: Vehicle) -> Finding:
    """What its name, VIN, weight and seats, and any body that was sent, say that it is."""
    decoded = decode_vin(vehicle.vin, vehicle.model_year) if vehicle.vin else Decoded()
    said = Said(
        body=dict(vehicle.sent).get("body", ""),
        make=vehicle.make or "",
        model=vehicle.model or "",
        vin=decoded.meaning,
        is_named_by_vin=bool(decoded.model) and decoded.model == vehicle.model,
        seats=vehicle.seats,
        weight=Span(vehicle.gvw, vehicle.gvw) if vehicle.gvw else None,
    )
    return _weighed(catalog, said)


def verdict_on(catalog: ClassCatalog, vehicle: Vehicle, answers: Answers) -> Verdict:
    """Its class by what it holds and what was sent. `answers` are for the rest."""
    use, radius, industry = map(dict(vehicle.sent).get, FACETS)
    facts = Facts(finding_of(catalog, vehicle).body, use, radius, industry)
    return classify(catalog, facts, answers)


@lru_cache(maxsize=4096)
def _weighed(catalog: ClassCatalog, said: Said) -> Finding:
    bands = (each.weight for each in catalog.primaries if not each.is_trailer)
    return weigh(said, sorted({int(band.high) for band in bands if band and band.high}))


def classed(catalog: ClassCatalog, vehicle: Vehicle, is_open: bool, above: str | None) -> Vehicle:
    """A settled class stays, and is only doubted. `above` lends its use, radius and industry."""
    current, finding = catalog.find(vehicle.class_code), finding_of(catalog, vehicle)
    found, sent = (
        _suggested(catalog, finding.body, current, catalog.find(above)),
        dict(vehicle.sent),
    )
    if found == current:
        # The weight may be that of the vehicle that the row was before.
        why = finding.doubt or finding.conflict.removeprefix("No class: by").strip()
        why = f"By {why}" if finding.conflict else why
        return with_sent(guessed(vehicle, CLASS, why), sent) if why and current else vehicle
    if not is_open:
        why = f"By its name or VIN it may belong among {found.name.lower()}." if found else ""
        return guessed(vehicle, CLASS, why) if why else vehicle
    if found is None:
        return with_sent(replace(as_entered(vehicle, (CLASS,)), class_code=None), sent)
    found, picker = with_facets(catalog, found, sent), class_picker(catalog)
    unsent = [f for f in ("use", "radius") if f not in sent and picker.choices(f, found)[1:]]
    is_firm = "body" in sent and vehicle.gvw and not finding.is_weak
    said = ["" if is_firm else _SIZED, finding.doubt, *(f"Its {f} is assumed." for f in unsent)]
    vehicle = replace(vehicle, class_code=found.own_code)
    return with_sent(guessed(vehicle, CLASS, " ".join(filter(None, said)) or _SIZED), sent)


@lru_cache(maxsize=4096)
def _suggested(
    catalog: ClassCatalog,
    body: kinds.Body,
    current: VehicleClass | None,
    above: VehicleClass | None,
) -> VehicleClass | None:
    is_public = current and current.type is VehicleType.PUBLIC  # by its work, which no name tells
    is_car = current and current.base_class != TRUCKS and body.kind == kinds.CAR
    if not (body.kind and catalog.primaries) or is_public or is_car:
        return current
    picker = class_picker(catalog)
    plainest = picker.nearest({})
    like = next((each for each in (current, above) if each and each.base_class == TRUCKS), plainest)
    use = like.use if like.use in picker.choices("use", plainest) else "Commercial"
    facts = Facts(body, None if body.kind == kinds.CAR else use, like.radius, like.secondary)
    usual, *either = (
        catalog.find(classify(catalog, facts, Answers(borderline=side)).code)
        for side in (None, "lighter", "heavier")
    )
    return current if current and current in either else usual
