"""The trade's words for vehicles, read from the data files beside this one.

`bodies.toml` explains the entries, which `makers`, `models` and `sections` share. `senses.py` reads
the class search's own words, and `naics.py` the industry codes.
"""

import re
import tomllib
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import msgspec
from msgspec import Struct

WEAK, FAIR, STRONG = 1, 2, 3
_LONGEST_PHRASE = 6
_TOKEN = re.compile(r"[^\W\d_]+|\d+")


class Meaning(Struct, frozen=True, forbid_unknown_fields=True, cache_hash=True):
    fits: tuple[str, ...] = ()
    strength: int = STRONG
    lean: int = 0
    weight: tuple[int, int] | None = None
    usual: int | None = None
    trailer: str = ""
    service: str = ""
    makes: tuple[str, ...] = ()
    is_light: bool = False
    is_dump: bool = False
    is_noun: bool = False
    only_alone: bool = False
    seats: int | None = None


class Match(Struct, frozen=True):
    """`name` is the entry's first spelling. `start` and `end` count tokens."""

    name: str
    meaning: Meaning
    start: int
    end: int


def tokens(text: str) -> list[str]:
    """Alike for "F-150", "F150" and "f 150"."""
    return _TOKEN.findall(text[:300].lower())


@cache
def data_file(name: str) -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name(f"{name}.toml").read_text(encoding="utf-8"))


def listed(words: str) -> list[str]:
    return [" ".join(word.split()) for word in words.split(",") if word.strip()]


class Vocabulary:
    def __init__(self, name: str) -> None:
        self.spellings: list[str] = []
        self._entries: dict[str, list[tuple[str, Meaning]]] = {}
        for group in data_file(name)["group"]:
            meaning = msgspec.convert({k: v for k, v in group.items() if k != "words"}, Meaning)
            for entry in listed(group["words"]):
                spellings = entry.split("|")
                self.spellings += spellings
                for spelling in spellings:
                    key = "".join(tokens(spelling))
                    self._entries.setdefault(key, []).append((spellings[0], meaning))

    def matches(self, words: Sequence[str], make: str = "") -> Iterator[Match]:
        """From left to right, the longest phrase first. `make` is a maker's first spelling."""
        start = 0
        while start < len(words):
            found = self.match_at(words, start, make)
            if found:
                yield found
            start = found.end if found else start + 1

    def match_at(self, words: Sequence[str], start: int, make: str = "") -> Match | None:
        def applies(meaning: Meaning, length: int) -> bool:
            is_whole = length == len(words) or not meaning.only_alone
            return is_whole and (not meaning.makes or make in meaning.makes)

        for end in range(min(start + _LONGEST_PHRASE, len(words)), start, -1):
            key = "".join(words[start:end])
            is_plural = len(words[end - 1]) > 3 and key.endswith("s")
            for spelling in (key, key[:-1]) if is_plural else (key,):
                for name, meaning in self._entries.get(spelling, ()):
                    if applies(meaning, end - start):
                        return Match(name, meaning, start, end)
        return None


@cache
def vocabulary(name: str) -> Vocabulary:
    """`name` is "bodies", "makers", "models" or "sections"."""
    return Vocabulary(name)


def maker_of(make: str) -> Match | None:
    """The maker that the text starts with."""
    found = next(vocabulary("makers").matches(tokens(make)), None)
    return found if found and found.start == 0 else None
