"""Gathers what each part of a row says about the kind of vehicle."""

import re
from functools import cache, lru_cache

from msgspec import Struct
from msgspec.structs import replace

from app.schedule.cells import NOTHING, Span
from app.schedule.class_cells import NO_LIMIT, federal_class
from app.schedule.clues import (
    FAMILIES,
    HEADING,
    LENGTH,
    NOTES,
    SEATS,
    VIN,
    WEIGHT,
    Clue,
    name_clues,
    word_clues,
)
from app.words.values import shown
from engine.vocabulary import FAIR, WEAK, Meaning, data_file, tokens, vocabulary

MOST_SEATS_IN_A_VAN = 9
_HEAVIEST_CAR, _HEAVIEST_VAN = 10_000, 45_000
_STATED_WEIGHT = re.compile(
    r"(\d[\d,]{3,6}|\d\d?k) ?(?:lbs?\.? |# ?)?g[vc]w|g[vc]wr?:? ?(\d[\d,]{3,6}|\d\d?k)"
)
_STATED_SIZE = {
    r"extra[ -]heavy|x[ -]?heavy": Span(45_001, NO_LIMIT),
    r"heavy (truck|tractor)": Span(20_001, 45_000),
    r"medium truck": Span(10_001, 20_000),
    r"light truck": Span(1, 10_000),
}
_STATED_SEATS = re.compile(r"\b(\d\d?)[ -]?(?:pass(?!ed|es)|pax|seat(?! ?(?:belt|cover))|psgr)")
_ONLY_A_TRAILERS_LENGTH = re.compile(r"\b(?:48|53) ?(?:'|ft\b|foot)")
_SEMITRAILER_LENGTH = re.compile(r"\b(?:4[2-9]|5[0-7]) ?(?:'|ft\b|foot)")


class Said(Struct, frozen=True):
    """All that a row says of its kind. `weight` is its own, and `weight_class` a second column's.

    `may_be_empty` is set where the weight's heading does not say that it is gross.
    """

    body: str = ""
    description: str = ""
    class_words: str = ""
    more: str = ""
    use: str = ""
    make: str = ""
    model: str = ""
    length: str = ""
    section: str = ""
    sheet: str = ""
    title: str = ""
    vin: Meaning | None = None
    is_named_by_vin: bool = False
    seats: int | None = None
    weight: Span | None = None
    weight_class: Span | None = None
    combined_weight: Span | None = None
    may_be_empty: bool = False
    notes: str = ""

    @property
    def words(self) -> str:
        parts = (self.body, self.description, self.class_words, self.more, self.model)
        return " ; ".join(filter(None, parts))[:600].lower()


def clues_of(said: Said) -> list[Clue]:
    clues = [
        *word_clues("body type", said.body),
        *word_clues("description", said.description),
        *word_clues("class", said.class_words),
        *word_clues("type", said.more),
    ]
    clues += [clue for clue in word_clues("use", said.use) if _tells_of_work(clue.meaning)]
    clues += [
        Clue(NOTES, clue.told, replace(clue.meaning, strength=WEAK))
        for clue in word_clues("note", said.notes)
        if clue.meaning.service and clue.meaning.strength > WEAK
    ]
    if said.vin and said.vin.fits:
        clues.append(Clue(VIN, "the VIN", said.vin))
    named = name_clues(said.make, said.model, said.description)
    if said.is_named_by_vin:  # so its name is no second witness
        named = tuple(replace(c, meaning=replace(c.meaning, strength=WEAK, lean=0)) for c in named)
    clues += named
    for label, text, strength in (("heading", said.section, FAIR), ("sheet", said.sheet, WEAK)):
        if meaning := heading_meaning(text):
            firm = replace(meaning, strength=min(meaning.strength, strength))
            clues.append(Clue(HEADING, f"the {label} {shown(text)}", firm))
    if (seats_of(said) or 0) > MOST_SEATS_IN_A_VAN:
        clues.append(Clue(SEATS, "its seats", Meaning(("bus",), FAIR, 1)))
    if said.weight and said.weight.low > _HEAVIEST_CAR:
        heavy = tuple(family for family in FAMILIES if family not in ("car", "motorcycle"))
        clues.append(Clue(WEIGHT, f"a weight over {_HEAVIEST_CAR:,} lb", Meaning(heavy)))
    semitrailer = Meaning(("trailer",), FAIR, 2, trailer="semitrailer")
    if _ONLY_A_TRAILERS_LENGTH.search(f"{said.words} {said.length.strip()}'".lower()):
        clues.append(Clue(LENGTH, "its length", semitrailer))
    elif said.weight and said.weight.low > _HEAVIEST_VAN and re.search(r"\bvan\b", said.words):
        clues.append(Clue(LENGTH, "its weight, as a van", semitrailer))
    return clues


def is_understood(text: str) -> bool:
    """Whether a body type has a known word, even one that says nothing of the kind."""
    is_known = any(vocabulary("bodies").matches(tokens(text))) or stated_weight(text.lower())
    return bool(is_known or not text.strip() or NOTHING.fullmatch(text.strip()))


def seats_of(said: Said) -> int | None:
    found = _STATED_SEATS.search(f"{said.words} ; {said.notes.lower()}")
    return said.seats or (int(found[1]) if found else None)


@cache
def _words_of_work() -> re.Pattern[str]:
    """The longest word of each phrase that names a public auto's work."""
    groups = (group for group in data_file("bodies")["group"] if "service" in group)
    phrases = (each for group in groups for each in re.split("[,|]", group["words"]))
    return re.compile("|".join(sorted({max(tokens(each), key=len) for each in phrases})))


@lru_cache(maxsize=4096)
def of_passengers(note: str) -> str:
    """The note, if it gives seats or a public auto's work. Any other says nothing of the class."""
    may_be_work = _words_of_work().search(note.lower())  # as a long list's notes all differ
    is_work = may_be_work and any(clue.meaning.service for clue in word_clues("note", note))
    return note if is_work or _STATED_SEATS.search(note.lower()) else ""


def has_semitrailer_length(said: Said) -> bool:
    return bool(_SEMITRAILER_LENGTH.search(f"{said.words} {said.length.strip()}'".lower()))


def stated_weight(text: str) -> Span | None:
    if found := _STATED_WEIGHT.search(text):
        pounds = int((found[1] or found[2]).replace(",", "").replace("k", "000"))
        return Span(pounds, pounds)
    if found := re.search(r"\bclass+ ?([1-8])[ab]?\b", text):
        return federal_class(found[1])
    return next((span for words, span in _STATED_SIZE.items() if re.search(words, text)), None)


@lru_cache(maxsize=1024)
def heading_meaning(text: str) -> Meaning | None:
    """Of a heading such as "Trucks and tractors". None unless all its words are a heading's."""
    words = tokens(text)
    found = {match.start: match for match in vocabulary("bodies").matches(words)}
    for match in vocabulary("sections").matches(words):
        if match.start not in found or found[match.start].end <= match.end:
            found[match.start] = match
    meanings, at = [], 0
    while at < len(words):
        if at in found:
            meanings += [found[at].meaning] if found[at].meaning.fits else []
        elif not words[at].isdigit():
            return None
        at = found[at].end if at in found else at + 1
    if len(meanings) > 1:
        either = tuple(dict.fromkeys(family for each in meanings for family in each.fits))
        is_list = re.search(r"[&/,+]|\b(and|or)\b", text, re.I)
        return Meaning(either, FAIR) if is_list else meanings[-1]
    return meanings[0] if meanings else None


@lru_cache(maxsize=1024)
def service_in(title: str) -> str:
    """A school district's buses are school buses."""
    named = (match.meaning.service for match in vocabulary("bodies").matches(tokens(title)))
    services = set(filter(None, named))
    return services.pop() if len(services) == 1 else ""


def _tells_of_work(meaning: Meaning) -> bool:
    return bool(meaning.service) or meaning.fits[0] in ("special", "bus")
