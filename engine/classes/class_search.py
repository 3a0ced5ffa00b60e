"""Finds classes by what people call a vehicle or a trade, by NAICS, or by code."""

from msgspec import Struct

from engine.classes.class_catalog import NOT_SECONDARY_RATED, ClassCatalog
from engine.classes.class_questions import Question, questions
from engine.classes.class_ranking import Ranking
from engine.classes.class_words import classes_with_words
from engine.classes.phrase import read_phrase
from engine.plans.vehicle_class import VehicleClass
from engine.vocabulary import tokens
from engine.vocabulary.senses import Role

_EMPLOYEES = ("employees", "staff", "workers", "crews")
_TRANSPORT = ("transportation", "transporting", "of", "for", "own")
_BUSES = ("buses", "shuttles", "vans")
_SHORTEST_WORD = 4
# Rule 40's three cases of carrying employees other than in a van pool, by the class's name.
_EMPLOYEE_CASES = {
    "Business use only": "Own staff, in a car",
    "Van pool, all other": "Own staff, in any other auto",
    "Public auto not otherwise classified": "Others' staff, as a business",
}
_LIKELY = 12


class Findings(Struct, frozen=True):
    """`no_class` says why the manual has none. `mended` and `unknown` are as in a `Phrase`."""

    classes: tuple[VehicleClass, ...] = ()
    questions: tuple[Question, ...] = ()
    no_class: str = ""
    mended: tuple[tuple[str, str], ...] = ()
    unknown: tuple[str, ...] = ()


def search_classes(
    catalog: ClassCatalog, query: str, near: VehicleClass | None = None, limit: int = 30
) -> list[VehicleClass]:
    """The likeliest first. What the words leave open stays as it is in `near`."""
    return list(find_classes(catalog, query, near, limit).classes)


def find_classes(
    catalog: ClassCatalog,
    query: str,
    near: VehicleClass | None = None,
    limit: int = 30,
    seats: int | None = None,
) -> Findings:
    """`seats` are the vehicle's own, which hold unless the words give others."""
    if not catalog.primaries:
        return Findings()
    phrase, words = read_phrase(query), tokens(query)
    ranking = Ranking(catalog, phrase, near, seats)
    ranked, spelled = (
        ranking.classes(),
        classes_with_words(catalog, query, near, max(limit, _LIKELY)),
    )
    cases = list(employee_cases(catalog, query))
    # A code, or the manual's own words where the vocabulary does not know them all.
    is_code = "".join(words).isdigit()
    is_unread = phrase.unknown or "other" in words or not (ranked or ranking.no_class)
    if spelled and (is_code or is_unread):
        return Findings(tuple(dict.fromkeys([*cases, *spelled, *ranked]))[:limit])
    if ranking.no_class:
        return Findings(no_class=ranking.no_class, mended=phrase.mended)
    leading = [] if any(_begins(word, _BUSES) for word in words) else cases
    described = [each for each in spelled if tokens(each.description) == words]
    ordered = [*described, *leading, *ranked[:_LIKELY], *cases, *spelled, *ranked]
    found = tuple(dict.fromkeys(ordered))[:limit]
    asked = questions(catalog, ranking, found[0]) if found and not described else ()
    return Findings(found, asked, "", phrase.mended, phrase.unknown)


def likely_industry(catalog: ClassCatalog, text: str) -> str | None:
    """The secondary class code of the trade that the text names. It is no more than a guess."""
    phrase = read_phrase(text)
    if not any(sense.industries and sense.role is Role.TRADE for sense in phrase.senses):
        return None
    costs = Ranking(catalog, phrase).industries
    return min(costs, key=costs.__getitem__, default=None)


def _begins(word: str, known: tuple[str, ...]) -> bool:
    return any(each.startswith(word) for each in known)


def employee_cases(catalog: ClassCatalog, query: str) -> dict[VehicleClass, str]:
    """Where the query asks for employee transport, its classes and the case that each is for."""
    words = tokens(query)
    if not any(len(word) >= _SHORTEST_WORD and _begins(word, _EMPLOYEES) for word in words):
        return {}
    if not all(_begins(word, _EMPLOYEES + _TRANSPORT + _BUSES) for word in words):
        return {}
    return {
        found: case
        for name, case in _EMPLOYEE_CASES.items()
        for found in catalog.primaries
        if found.name == name
        and found.radius in ("", "Local")
        and found.seats != NOT_SECONDARY_RATED
    }
