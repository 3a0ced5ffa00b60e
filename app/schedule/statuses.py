"""Tells what a status, a remark or a heading says about insuring a vehicle."""

import re
from functools import cache, lru_cache

from msgspec import Struct

from engine.vocabulary import data_file, listed

_CLAUSE_END = re.compile(r"[;:()*!,\[\]]|\.(?!\d)| [-–—]+ |--")
_WORD = re.compile(r"[^\W\d_]+")
# An amount, a trip's length, a weight or a seating. Five figures of miles are an odometer's.
_FIGURE = re.compile(
    r"\$ ?\d|(?<![\d,.])\d{2,3} ?-?(?:mi\b|miles?\b|km\b)|"
    r"\d ?k? ?-?(?:dollars|usd|lbs?\b|pounds|passenger|pax|seat)|\dk\b(?! ?(?:mi|km))",
    re.I,
)
_UNCOVERING = {
    "no_physical_damage": "physical_damage",
    "no_collision": "collision",
    "no_comprehensive": "other_than_collision",
}


class Note(Struct, frozen=True):
    """`uncovered` has the columns that it turns off. `is_unclear` if it may matter all the same."""

    removes: bool = False
    uncovered: tuple[str, ...] = ()
    is_unclear: bool = False


_NOTHING, _UNCLEAR = Note(), Note(is_unclear=True)


def _words(text: str) -> str:
    return " ".join(_WORD.findall(text[:500].lower().replace("n't", "nt")))


@cache
def _any_of(*lists: str) -> str:
    phrases = [phrase for name in lists for phrase in listed(data_file("statuses")[name])]
    return rf"\b(?:{'|'.join(sorted(phrases, key=len, reverse=True))})\b"


def mentions(text: str, name: str) -> bool:
    """`name` is a list in statuses.toml."""
    return bool(re.search(_any_of(name), _words(text)))


def starts_with(text: str, name: str) -> bool:
    return bool(re.match(_any_of(name), _words(text)))


def _is_only(words: str, *lists: str) -> bool:
    rest, count = re.subn(_any_of(*lists), "", words)
    return bool(count) and not re.sub(_any_of("filler"), "", rest).strip()


def _removes(clause: str) -> bool:
    words = _words(clause)
    return _is_only(words, "removed") or bool(
        re.match(f"{_any_of('removed')} {_any_of('details')}", words)
    )


def heads_removed(heading: str) -> bool:
    return note_of(heading).removes and not mentions(heading, "not_yet")


def note_of(text: str) -> Note:
    """A remark such as "replaces the one we sold" removes nothing."""
    words = _words(text)
    is_plain = _keys("removed", "weighty", *_UNCOVERING).isdisjoint(words.split())
    # Remarks that differ only in their figures, such as a date or a unit, are read once.
    note = _NOTHING if is_plain else _read_note(re.sub(r"\d+", "0", text[:500]))
    return _UNCLEAR if note == _NOTHING and _FIGURE.search(text[:500]) else note


@lru_cache(maxsize=8192)
def _read_note(text: str) -> Note:
    uncovered = tuple(column for name, column in _UNCOVERING.items() if mentions(text, name))
    if mentions(text, "not_yet") and (uncovered or mentions(text, "removed")):
        return Note(is_unclear=True)
    clauses = _CLAUSE_END.split(text[:500])
    # What follows "replaces unit 4" is said of unit 4.
    about_another = [mentions(clause, "about_another") for clause in clauses]
    own = clauses[: about_another.index(True)] if any(about_another) else clauses
    if any(map(_removes, own)):
        is_of_it = not any(mentions(clause, "weighty") for clause in own) or _removes(own[0])
        return Note(is_of_it, is_unclear=not is_of_it)
    may_remove = any(mentions(clause, "removed") for clause in own)
    return Note(False, uncovered, may_remove or (not uncovered and mentions(text, "weighty")))


def takes_off(text: str) -> bool:
    if telling_words().isdisjoint(_words(text).split()):
        return False
    return note_of(text).removes or bool(note_of(text).uncovered)


def status_of(text: str) -> Note:
    words = _words(text)
    if _is_only(words, "removed_status") or words in ("no", "n"):
        return Note(removes=True)
    found = note_of(text)
    if found != Note():
        return found
    return Note(is_unclear=bool(words) and words != "n a" and not _is_only(words, "kept_status"))


def telling_words() -> frozenset[str]:
    """One of these is in every remark that removes a vehicle or a coverage."""
    return _keys("removed", *_UNCOVERING)


@cache
def _keys(*lists: str) -> frozenset[str]:
    """The longest word of each phrase."""
    phrases = (phrase for name in lists for phrase in listed(data_file("statuses")[name]))
    return frozenset(max(phrase.split(), key=len) for phrase in phrases)
