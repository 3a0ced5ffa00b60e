"""Brings the class of a vehicle that a quote has up to what a later row states of it."""

from collections.abc import Mapping

from msgspec.structs import replace

from app.schedule.classify import Facts, classify
from app.schedule.matching import have_other_models
from app.schedule.reading import Answers
from app.schedule.sent import CLASS, FACETS, assumed, settled, with_sent
from app.schedule.typed_classes import finding_of, verdict_on, with_facets
from engine.classes.class_catalog import ClassCatalog
from engine.classes.class_picker import class_picker
from engine.plans.vehicle_class import TRUCKS, VehicleClass, VehicleType
from engine.quotes.marks import confirmed
from engine.quotes.quote import Guess, Vehicle

_SIZING = ("body", "gvw", "seats")
DISAGREEMENTS = ("By the schedule ", "The schedule's model ")  # how those guesses begin


def restated(
    catalog: ClassCatalog, old: Vehicle, merged: Vehicle, row: Vehicle, said: Mapping[str, str]
) -> Vehicle:
    """`merged` is `old` with the row's other values. What the row has `said` is applied.

    Where it gives a settled class another type or size, the class stays, and names both sides.
    """
    sent, current = dict(old.sent) | dict(said), catalog.find(old.class_code)
    vehicle = replace(merged, sent=tuple(sorted(sent.items())))
    if current is None:
        return with_sent(_first_classed(catalog, vehicle, sent, bool(said)), sent)
    stated = {facet: said[facet] for facet in FACETS if facet in said}
    worked = catalog.find(row.class_code) if row.class_reason else None
    if worked and worked.base_class == TRUCKS:  # a ditto or a merged cell states it too
        own = {"use": worked.use, "radius": worked.radius, "industry": worked.secondary or ""}
        stated |= {facet: own[facet] for facet in own.keys() - assumed(row)}
    found, parts = _resized(catalog, current, old, vehicle, said)
    found = with_facets(catalog, found, stated)
    vehicle = settled(vehicle, [*stated, *parts])
    if found != current:
        vehicle = replace(vehicle, class_code=found.own_code, class_reason=None)
    other, is_sized = _told_class(catalog, replace(row, sent=tuple(said.items())), found)
    # A taxi or a bus is classed by its work, which a body or a name need not tell.
    is_compared = found.type is not VehicleType.PUBLIC and (row.class_reason or "body" in said)
    if other and is_compared and _kind(other, is_sized) != _kind(found, is_sized):
        why = f"By the schedule it belongs among {other.name.lower()}, not {found.name.lower()}."
        vehicle = _doubted(vehicle, Guess(CLASS, why))
    if have_other_models(old, row):
        vehicle = _doubted(vehicle, Guess("model", f"The schedule's model is {row.model}."))
    return with_sent(vehicle, sent)


def _doubted(vehicle: Vehicle, guess: Guess) -> Vehicle:
    return replace(vehicle, guesses=tuple(dict.fromkeys((*vehicle.guesses, guess))))


def _first_classed(
    catalog: ClassCatalog, vehicle: Vehicle, sent: Mapping[str, str], has_news: bool
) -> Vehicle:
    """What was sent before and what is sent now may together make a class."""
    if found := catalog.find(vehicle.class_code):
        late = {
            facet: sent[facet] for facet in assumed(vehicle) if facet in FACETS and facet in sent
        }
        code = with_facets(catalog, found, late).own_code
        return settled(replace(vehicle, class_code=code), late) if late else vehicle
    finding = finding_of(catalog, vehicle)
    verdict = verdict_on(catalog, vehicle, Answers())
    if not (has_news and verdict.code) or finding.conflict:
        return vehicle
    why = " ".join(filter(None, (verdict.guess, finding.doubt)))
    vehicle = replace(confirmed(vehicle, (CLASS,)), class_code=verdict.code)
    vehicle = replace(vehicle, class_reason=finding.why or None)
    return _doubted(vehicle, Guess(CLASS, why)) if why else vehicle


def _kind(found: VehicleClass, with_size: bool) -> tuple[VehicleType, str]:
    return found.type, found.name if with_size and found.base_class == TRUCKS else ""


def _told_class(
    catalog: ClassCatalog, vehicle: Vehicle, like: VehicleClass
) -> tuple[VehicleClass | None, bool]:
    """A class of the type that it firmly is, and whether the size is as firm."""
    finding = finding_of(catalog, vehicle)
    if finding.is_weak or finding.doubt or not finding.body.kind:
        return None, False
    facts = Facts(finding.body, None, like.radius or "Local")
    verdict = classify(catalog, facts, Answers("Service", borderline="heavier"))
    return catalog.find(verdict.code), not verdict.guesses_size


def _resized(
    catalog: ClassCatalog,
    current: VehicleClass,
    old: Vehicle,
    new: Vehicle,
    said: Mapping[str, str],
) -> tuple[VehicleClass, list[str]]:
    """And the parts that this settles. A figure that the quote already had moves nothing."""
    picker, found, parts = class_picker(catalog), current, []
    firm, is_sized = _told_class(catalog, new, current)
    if firm and is_sized and "body" in said and assumed(old).intersection(_SIZING):
        own = {"use": current.use, "industry": current.secondary or ""}
        return with_facets(catalog, firm, own), list(_SIZING)
    if new.gvw and new.gvw != old.gvw and current.base_class == TRUCKS:
        found, parts = picker.for_weight(found, new.gvw), ["gvw"]
    if new.seats and new.seats != old.seats and current.seats:
        found, parts = picker.for_seats(found, new.seats), ["seats"]
    return found, parts
