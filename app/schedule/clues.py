"""Finds the clues in a body type, a make or a model."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from msgspec import Struct
from msgspec.structs import replace

from app.words.values import shown
from engine.vocabulary import FAIR, STRONG, WEAK, Match, Meaning, maker_of, tokens, vocabulary
from engine.vocabulary.slips import meant_for

# Of two that the evidence favours alike, the earlier is taken.
FAMILIES = ("special", "tractor", "trailer", "car", "truck", "bus", "equipment", "motorcycle")
NAME, VIN, HEADING, WORDS = "name", "VIN", "heading", "words"
WEIGHT, SEATS, LENGTH, NOTES = "weight", "seats", "length", "notes"
_SHORTEST_MISSPELLING, _SHORTEST_MODEL, _NEAR_ENOUGH = 7, 5, 86
_CHASSIS = {"car", "truck", "tractor"}
_ACCESSORY = re.compile(
    r"\bw/|\b(?:with|pulls|pulling|tows|for|hauls|carries|former(?:ly)?|replaces|ex)\b", re.I
)
_PHRASE_END = re.compile(r" [-–/] |[,;()]")


class Clue(Struct, frozen=True):
    """`told` names it to the user. Clues of one `source` do not add up."""

    source: str
    told: str
    meaning: Meaning

    def fits(self, family: str) -> bool:
        """An ambulance or a patrol car is built on an ordinary vehicle."""
        fits = self.meaning.fits
        return family in fits or (family == "special" and not _CHASSIS.isdisjoint(fits))


@lru_cache(maxsize=8192)
def word_clues(label: str, text: str) -> tuple[Clue, ...]:
    told = f"the {label} {shown(text.strip())}"
    return tuple(Clue(f"{WORDS}: {label}", told, meaning) for meaning in _meanings(text))


def _meanings(text: str, is_part: bool = False) -> list[Meaning]:
    """What a vehicle has or carries is not what it is, and its own noun outranks the rest."""
    own, *accessories = _ACCESSORY.split(text[:300], maxsplit=1)
    phrases = [
        [match.meaning for match in vocabulary("bodies").matches(tokens(phrase))]
        for phrase in _PHRASE_END.split(own)
    ]
    is_part = is_part or len(phrases) > 1
    phrases = [[m for m in each if m.fits and not (is_part and m.only_alone)] for each in phrases]
    meanings = [meaning for phrase in phrases for meaning in phrase]
    first = next(filter(None, phrases), [])
    if first and first[-1].is_noun:
        possible = {*first[-1].fits}
        if "trailer" not in possible:
            possible.add("special")  # which is built on it
        meanings = [each for each in meanings if not possible.isdisjoint(each.fits)]
    for rest in accessories:
        found = (match.meaning for match in vocabulary("bodies").matches(tokens(rest)))
        meanings += [Meaning(FAMILIES, WEAK, is_dump=True) for m in found if m.is_dump]
    return meanings


@lru_cache(maxsize=8192)
def name_clues(make: str, model: str, description: str) -> tuple[Clue, ...]:
    maker = maker_of(make) or _misspelled_maker(make)
    known = maker.name if maker else ""
    clues = [Clue(NAME, f"the make {shown(make)}", maker.meaning)] if maker else []
    # "Ram 1500" may stand under the make Dodge, and a whole name in the make's cell.
    rest = " ".join(tokens(make)[maker.end :]) if maker else ""
    text, told = f"{rest} {model}".strip(), f"the model {shown(model or make)}"
    words = tokens(text)
    models = _models(words, maker) or _misspelled_models(words, maker)
    if not models and description and (found := _models(tokens(description), maker)):
        clues.append(Clue(NAME, f"the description {shown(description)}", _as_one(found)))
    if models:  # which tell more than their maker does
        clues = [replace(clue, meaning=replace(clue.meaning, lean=0, usual=None)) for clue in clues]
        clues.append(Clue(NAME, told, _as_one(models)))
        for match in models:
            text = re.sub(r"[\W_]*".join(words[match.start : match.end]), " ", text, flags=re.I)
    is_chassis = not models or "bus" in _as_one(models).fits[1:]
    if is_chassis and (builder := next(_body_builders(words, known), None)):
        clues.append(Clue(NAME, told, builder))
    clues += [Clue(f"{WORDS}: model", told, each) for each in _meanings(text, is_part=True)]
    if not maker:
        named = (each for each in _meanings(make, is_part=True) if each.is_noun)
        clues += [Clue(NAME, f"the make {shown(make)}", each) for each in named]
    return tuple(clues)


def _misspelled_maker(make: str) -> Match | None:
    if len(make) < _SHORTEST_MISSPELLING:
        return None
    from rapidfuzz import fuzz, process

    names = vocabulary("makers").spellings
    near = process.extractOne(
        make[:60].lower(), names, scorer=fuzz.ratio, score_cutoff=_NEAR_ENOUGH
    )
    found = maker_of(near[0]) if near else None
    return found and Match(found.name, replace(found.meaning, strength=FAIR), 0, len(tokens(make)))


def _models(words: Sequence[str], maker: Match | None) -> list[Match]:
    """A trailer called Ranger or Journey is no pickup: a model must be one of its maker's kind."""
    found = vocabulary("models").matches(words, maker.name if maker else "")
    if maker is None:
        return [replace(m, meaning=replace(m.meaning, strength=FAIR)) for m in found]
    possible = {*maker.meaning.fits}
    if possible & {"car", "truck"}:
        possible.add("special")
    if "bus" in possible:
        possible.add("truck")  # its chassis
    return [match for match in found if match.meaning.fits[0] in possible]


def _misspelled_models(words: Sequence[str], maker: Match | None) -> list[Match]:
    """A slip in the first word, and only under a known maker."""
    if not maker or not words or len(words[0]) < _SHORTEST_MODEL:
        return []
    if any(vocabulary("bodies").matches(words[:2])):
        return []
    near = meant_for(words[0], vocabulary("models").spellings)
    found = _models([near, *words[1:]], maker) if near else []
    return [replace(match, meaning=replace(match.meaning, strength=FAIR)) for match in found]


def _as_one(models: Sequence[Match]) -> Meaning:
    """The first name tells the kind, and a series after it the size: "Silverado 3500"."""
    meanings = [match.meaning for match in models]
    if built := next((each for each in meanings if each.fits[0] in ("special", "bus")), None):
        return built
    series = (each for each in meanings if each.makes and each.weight)
    return next(series, meanings[0]) if meanings[0].weight else meanings[0]


def _body_builders(words: Sequence[str], make: str) -> Iterator[Meaning]:
    """A bus or an ambulance may have its chassis as its make, and its builder as its model."""
    for match in vocabulary("makers").matches(words):
        if match.name != make and match.meaning.fits[0] in ("bus", "special"):
            yield replace(match.meaning, strength=min(match.meaning.strength, STRONG - 1))
