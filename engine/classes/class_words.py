"""Finds the classes whose own words or codes start with every word that was typed."""

import re
from functools import cache
from heapq import nsmallest

from engine.classes.class_catalog import ClassCatalog
from engine.classes.class_picker import FACETS, class_picker
from engine.plans.vehicle_class import VehicleClass

# The words that a schedule's industry cell may use and be sure of, by a phrase of the class.
# The search's broad vocabulary gives only a guess there.
_OTHER_WORDS = {
    "light truck": "pickup cargo van",
    "medium truck": "box straight flatbed",
    "truck-tractor": "semi",
    "private passenger": "car sedan suv auto",
    "taxicab": "cab",
    "limousine": "limo",
    "charter bus": "coach motorcoach",
    "urban bus": "transit",
    "airport": "shuttle",
    "not otherwise classified": "noc hotel courtesy shuttle",
    "paratransit": "ambulette wheelchair",
    "van pool": "vanpool",
    "electrical, plumbing": "plumber electrician mason plasterer hvac heating",
    "building private dwellings": "homebuilder carpenter residential",
    "building commercial": "builder construction",
    "excavating": "excavator excavation",
    "street and road": "paving paver",
    "garbage": "trash refuse",
    "tow trucks": "towing wrecker",
    "movers": "moving",
    "mail and parcel": "courier package",
    "farmers": "ranch rancher farming",
    "dump and transit mix": "concrete cement mixer",
    "logging": "logger timber",
    "truckers": "trucking freight hauler",
    "frozen": "reefer refrigerated",
}


def _words(text: str) -> list[str]:
    return re.findall(r"\w+", text.lower())


@cache
def _index(catalog: ClassCatalog) -> list[tuple[VehicleClass, str]]:
    """Each class with its words, every one led by a space so that a search matches its start."""
    index = []
    for found in catalog.classes:
        described = found.description.lower()
        others = " ".join(words for phrase, words in _OTHER_WORDS.items() if phrase in described)
        codes = {found.own_code} | (set() if found.own_code[:2] == "73" else {found.fleet_code})
        index.append((found, " " + " ".join([*_words(described), others, *codes])))
    return index


def classes_with_words(
    catalog: ClassCatalog, query: str, near: VehicleClass | None, limit: int
) -> list[VehicleClass]:
    """Those most like `near` first."""
    wanted = [f" {_singular(word)}" for word in _words(query)]
    if not wanted or not catalog.primaries:
        return []
    plainest = class_picker(catalog).nearest({})
    like = near or plainest

    def distance(found: VehicleClass) -> int:
        # A facet that the class lacks is no difference: a car is as near as a truck of a trade.
        return sum(
            getattr(found, facet) not in ("", getattr(like, facet) or getattr(plainest, facet))
            for facet in FACETS[2:]
        ) + (found.name != like.name)

    def rank(entry: tuple[VehicleClass, str]) -> tuple[int, int]:
        found, words = entry
        return -sum(f"{word} " in f"{words} " for word in whole), distance(found)

    whole = [f" {word}" for word in _words(query)]
    matches = [entry for entry in _index(catalog) if all(word in entry[1] for word in wanted)]
    return [found for found, _ in nsmallest(limit, matches, key=rank)]


def _singular(word: str) -> str:
    return word.removesuffix("es") if word == "buses" else re.sub(r"(?<=\w{3})s$", "", word)
