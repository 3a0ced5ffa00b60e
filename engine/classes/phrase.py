"""Reads what was typed in a class search: its figures, its phrases and its slips."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache

from msgspec import Struct
from msgspec.structs import replace

from engine.classes.vehicle_senses import sense_of, sense_of_seats, sense_of_weight
from engine.plans.vehicle_class import LONG_DISTANCE
from engine.vocabulary import Match, naics, tokens, vocabulary
from engine.vocabulary.senses import (
    Role,
    Sense,
    class_names,
    fillers,
    phrasebook,
    singular,
    why_no_class,
)
from engine.vocabulary.slips import meant_for

_SIDE = r"(?:(over|more than|above|>)|(under|less than|below|<)|up to|within|\d+ (?:to|-))? ?"
_SEATS = re.compile(rf"{_SIDE}\b(\d{{1,3}})[ -]?(?:passengers?|pass\b|pax|seat(?:s|er)?|person)")
_MILES = re.compile(rf"{_SIDE}\b(\d{{1,4}})(\+)?[ -]?(?:miles?|mi)\b(?: radius)?")
_UNIT = r"(?:lbs?|pounds?|#|g[vc]wr?)"
_WEIGHT = re.compile(
    rf"(?:g[vc]wr? )?{_SIDE}\b(\d{{1,3}},\d{{3}}|\d\d?k\b|\d{{3,6}}(?= ?{_UNIT})|"
    rf"(?<=g[vc]w )\d{{4,6}}|(?<=g[vc]wr )\d{{4,6}})(?: ?{_UNIT})*"
)
_LOCAL_MILES, _INTERMEDIATE_MILES, _LONG_COMMUTE = 50, 200, 15
_SHORTEST_START, _SHORTEST_SLIP = 3, 4
_MAKER_OF_A_SERIES = "chevrolet"  # for the 3500 of "Silverado 3500"
_ROLES = {"models": Role.MODEL, "bodies": Role.VEHICLE, "makers": Role.HINT}


class Phrase(Struct, frozen=True):
    """`mended` pairs what was typed with what it was read as. `unknown` words were passed over."""

    senses: tuple[Sense, ...] = ()
    seats: int | None = None
    mended: tuple[tuple[str, str], ...] = ()
    unknown: tuple[str, ...] = ()


class _Part(Struct, frozen=True):
    sense: Sense
    start: int
    end: int


@lru_cache(maxsize=1024)
def read_phrase(typed: str) -> Phrase:
    text = " ".join(typed[:300].lower().split())
    if code := naics.code_of_title(tokens(text)):
        return Phrase((naics.trade_of(code),), mended=((typed.strip(), naics.named(code)),))
    text, senses, seats = _figures(text)
    names = set(re.findall(r"(\w+)['’]s\b", text))  # noqa: RUF001
    words = tokens(re.sub(r"['’]s\b", "", text))  # noqa: RUF001
    parts, mended = _parts(words), []
    for at in _unread(words, parts):
        word = words[at]
        if word.isdecimal():
            if naics.is_code(word) and (len(word) > 4 or "naics" in words or words == [word]):
                parts.append(_Part(naics.trade_of(word), at, at + 1))
                mended.append((word, naics.named(word)))
            continue
        is_unread = word not in names and at in _unread(words, parts)
        if is_unread and (meant := _mend(words, at, parts)):
            mended.append((word, meant))
    senses = [*_senses(words, parts), *senses]
    unknown = [words[at] for at in _unread(words, parts)]
    counts = [word for word in unknown if word.isdecimal() and len(word) <= 2]
    if not seats and counts and any(sense.seats for sense in senses if sense.role != Role.MODEL):
        seats = int(counts[0])
        unknown.remove(counts[0])
    return Phrase(tuple(senses), seats, tuple(mended), tuple(unknown))


def _figures(text: str) -> tuple[str, list[Sense], int | None]:
    """Takes seats, miles and a weight out of the text."""

    def amount(found: re.Match[str]) -> int:
        figure = int(found[3].replace(",", "").replace("k", "000"))
        return figure + bool(found[1]) - bool(found[2])

    senses, seats = [], None
    if found := _SEATS.search(text):
        seats = amount(found)
        senses.append(sense_of_seats(seats))
    if found := _WEIGHT.search(text):
        senses.append(sense_of_weight(amount(found), "gcw" in found[0]))
    if (found := _MILES.search(text)) and re.search("commut|to work", text):
        text += " long commute" if amount(found) >= _LONG_COMMUTE else " short commute"
    elif found:
        miles = amount(found) + bool(found[4])
        near = "Local" if miles <= _LOCAL_MILES else "Intermediate"
        senses.append(
            Sense(Role.DETAIL, radii=(near if miles <= _INTERMEDIATE_MILES else LONG_DISTANCE,))
        )
    for figure in (_SEATS, _WEIGHT, _MILES):
        text = figure.sub(" ", text)
    return text, senses, seats


def _parts(words: Sequence[str]) -> list[_Part]:
    """From left to right, the longest phrase of any vocabulary. Of equals, the search's own."""
    makers = [match.name for match in vocabulary("makers").matches(words)]
    parts: list[_Part] = []
    start = 0
    while start < len(words):
        found = []
        if parts and parts[-1].sense.role is Role.MODEL:
            makers = makers or [_MAKER_OF_A_SERIES]
        if own := phrasebook().longest(words, start):
            found.append((own[1], own[2], own[0]))
        for name, role in _ROLES.items() if words[start] != "a" else ():
            if match := _starting(name, words, start, makers):
                found.append((match.end, True, sense_of(match.meaning, role)))
        end, _, sense = max(found, key=lambda each: each[:2], default=(start + 1, False, None))
        if sense and (end > start + 1 or words[start] not in fillers()):
            parts.append(_Part(sense, start, end))
            if sense.role is Role.VEHICLE and not (own and own[0] is sense):
                # The import's "grain truck" says only that it is a truck.
                trade = phrasebook().longest(words[: end - 1], start)
                if trade and trade[0].role is Role.TRADE and trade[0].industries:
                    parts.append(_Part(trade[0], start, end))
        start = end
    return parts


def _starting(name: str, words: Sequence[str], start: int, makers: Sequence[str]) -> Match | None:
    found = (vocabulary(name).match_at(words, start, make) for make in (*makers, ""))
    return next(filter(None, found), None)


def _unread(words: Sequence[str], parts: Sequence[_Part]) -> list[int]:
    read = {at for part in parts for at in range(part.start, part.end)}
    return [at for at, word in enumerate(words) if at not in read and word not in fillers()]


def _mend(words: list[str], at: int, parts: list[_Part]) -> str | None:
    """An unknown word may be a slip, be unfinished, or stand in a NAICS title.

    It may as well be a name, so alone it adds no second trade and no second vehicle.
    """
    word = words[at]
    has = {part.sense.role is Role.TRADE for part in parts if _is_telling(part.sense)}
    code = None if len(word) < _SHORTEST_START else naics.nearest_title(word, words)
    for meant in _spellings(word, at == len(words) - 1):
        tried = _parts([*words[:at], meant, *words[at + 1 :]])
        new = next((part for part in tried if part.start <= at < part.end), None)
        is_alone = new and new.end == new.start + 1
        if new and not (is_alone and (code or (new.sense.role is Role.TRADE) in has)):
            words[at] = meant
            parts[:] = [*(p for p in parts if p.end <= new.start or p.start >= new.end), new]
            return meant
    if code and True not in has:
        parts.append(_Part(replace(naics.trade_of(code), yields=bool(has)), at, at + 1))
        return naics.named(code)
    return None


def _is_telling(sense: Sense) -> bool:
    return sense.role in (Role.TRADE, Role.VEHICLE, Role.MODEL) and not sense.yields


@cache
def _known_words() -> list[str]:
    """The search's own first, and the shorter before the longer."""
    imported = (w for name in _ROLES for each in vocabulary(name).spellings for w in tokens(each))
    longer = sorted(
        {word for word in imported if len(word) > _SHORTEST_SLIP}, key=lambda w: (len(w), w)
    )
    return [*sorted(phrasebook().words, key=len), *longer]


def _spellings(word: str, is_last: bool) -> list[str]:
    known, found = _known_words(), []
    if is_last and len(word) >= _SHORTEST_START:
        found += [each for each in known if each.startswith(word) and each != word][:3]
    others = [each for each in known if each != word]
    if len(word) >= _SHORTEST_SLIP and (
        meant := meant_for(word, others) or meant_for(singular(word), others)
    ):
        found.append(meant)
    return found


def _senses(words: Sequence[str], parts: list[_Part]) -> list[Sense]:
    parts = sorted(parts, key=lambda part: part.start)
    worked_on = {part.start for part in parts if part.sense.handles}
    has_trade = any(part.sense.role is Role.TRADE and not part.sense.yields for part in parts)
    sized = [part for part in parts if part.sense.role is Role.MODEL]
    senses = []
    for part in parts:
        sense, first = part.sense, "".join(part.sense.classes[:1])
        is_car_or_machine = why_no_class(first) or first in class_names("car")
        if part.end in worked_on and is_car_or_machine and sense.role is not Role.TRADE:
            continue
        if sense.role is Role.MODEL:
            is_word = "".join(words[part.start : part.end]).isalpha()
            # "Liberty Plumbing" is no Jeep, and in "Silverado 3500" the series gives the size.
            if is_word and (has_trade or part is not sized[-1]):
                sense = replace(sense, role=Role.HINT)
        senses.append(sense)
    return senses
