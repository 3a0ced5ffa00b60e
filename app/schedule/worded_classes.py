"""The class that words such as "plumber" give a vehicle, where they do not say what it is."""

from functools import lru_cache

from msgspec.structs import replace

from app.schedule.sent import CLASS, assumed, settled, with_sent
from app.schedule.typed_classes import classed, guessed, is_blank, with_facets
from engine.classes.class_catalog import ClassCatalog
from engine.classes.class_search import search_classes
from engine.classes.phrase import read_phrase
from engine.plans.vehicle_class import TRUCKS, VehicleClass, VehicleType
from engine.quotes.quote import Guess, Vehicle
from engine.vocabulary.senses import Role, class_names

_MOST_LOOKED_AT = 400
_USE_OF_THE_TRADE = "Its use is the usual one in its trade."


@lru_cache(maxsize=256)
def leaves_type_open(words: str) -> bool:
    """A trade, a use or a radius does. A body, a model, a weight or a code does not."""
    phrase = read_phrase(words)
    naming = (s.classes and s.role not in (Role.TRADE, Role.HINT) for s in phrase.senses)
    is_telling = any(s.role is Role.TRADE or s.uses or s.radii for s in phrase.senses)
    return is_telling and not (any(naming) or phrase.seats)


def in_words(catalog: ClassCatalog, vehicle: Vehicle, words: str) -> Vehicle | None:
    """It keeps its type and size, and their guesses. None where the words alone must class it."""
    if not leaves_type_open(words) or is_blank(vehicle):
        return None
    if not catalog.find(vehicle.class_code):
        vehicle = classed(catalog, vehicle, is_open=True, above=None)
    own = catalog.find(vehicle.class_code)
    found = own and _worded(catalog, own, words, "use" in assumed(vehicle))
    if not (own and found):
        return None
    if found.name != own.name:
        why = f"It is the likeliest class for “{words}”."
        return guessed(replace(vehicle, class_code=found.own_code), CLASS, why)
    parts = [part for part in _parts_told(words) if part != "use" or _states_use(words)]
    vehicle = settled(vehicle, parts)
    if found.use != own.use and "use" not in parts:
        vehicle = settled(vehicle, ["use"])
        vehicle = replace(vehicle, guesses=(*vehicle.guesses, Guess(CLASS, _USE_OF_THE_TRADE)))
    if found != own:
        vehicle = replace(vehicle, class_code=found.own_code, class_reason=None)
    return with_sent(vehicle, dict(vehicle.sent))


def _parts_told(words: str) -> list[str]:
    senses = read_phrase(words).senses
    lists = {"use": "uses", "radius": "radii", "industry": "industries"}
    return [part for part, name in lists.items() if any(getattr(s, name) for s in senses)]


def _states_use(words: str) -> bool:
    return any(sense.uses and sense.role is Role.DETAIL for sense in read_phrase(words).senses)


@lru_cache(maxsize=1024)
def _worded(
    catalog: ClassCatalog, own: VehicleClass, words: str, is_use_open: bool
) -> VehicleClass | None:
    listed = search_classes(catalog, words, own, _MOST_LOOKED_AT)
    if not listed:
        return None
    # A taxi firm's car or a church's van is classed by its work.
    may_carry = own.base_class != TRUCKS or own.name in class_names("light")
    if listed[0].type is VehicleType.PUBLIC and may_carry:
        return listed[0]
    parts, trucks = _parts_told(words), [each for each in listed if each.base_class == TRUCKS]
    like = next((each for each in listed if each.name == own.name), (trucks or listed)[0])
    told = {"use": like.use, "radius": like.radius, "industry": like.secondary or ""}
    if not (is_use_open or _states_use(words)):
        del told["use"]
    return with_facets(catalog, own, {part: told[part] for part in parts if part in told})
