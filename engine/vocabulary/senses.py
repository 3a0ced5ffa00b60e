"""What the words for a trade or a vehicle say of its class. `vehicles.toml` explains them."""

import re
from collections.abc import Iterator, Sequence
from enum import StrEnum
from functools import cache
from typing import Any

from msgspec import Struct

from engine.vocabulary import data_file, listed, tokens

_LONGEST_PHRASE = 6
_ENDING = re.compile(r"(?<=\w{3})(?:ing|er|ed)$")


class Role(StrEnum):
    """The first four head the groups in the data. The rest are of the import's words."""

    DETAIL = "detail"
    VEHICLE = "vehicle"
    GENERAL = "general"
    TRADE = "trade"
    MODEL = "model"
    HINT = "hint"


class Sense(Struct, frozen=True):
    """`classes` and `also` hold the manual's names of classes, or keys of `why_no_class`."""

    role: Role
    classes: tuple[str, ...] = ()
    also: tuple[str, ...] = ()
    uses: tuple[str, ...] = ()
    radii: tuple[str, ...] = ()
    industries: tuple[str, ...] = ()
    seats: int | None = None
    is_dump: bool = False
    is_own_goods: bool = False
    handles: bool = False
    yields: bool = False


@cache
def class_names(keys: str) -> tuple[str, ...]:
    """For keys such as "light, tractors"."""
    data = data_file("vehicles")
    single = (each for key in listed(keys) for each in listed(data["families"].get(key, key)))
    return tuple(dict.fromkeys(k if why_no_class(k) else data["classes"][k] for k in single))


def why_no_class(key: str) -> str:
    return str(data_file("vehicles")["no_class"].get(key, ""))


@cache
def fillers() -> frozenset[str]:
    return frozenset(listed(data_file("vehicles")["filler"]))


def singular(word: str) -> str:
    word = re.sub(r"(?<=\w\w)ies$", "y", word)
    return re.sub(r"(?<=[sc]h)es$|(?<=\w\w[^s])s$", "", word)


def stem(word: str) -> str:
    """Alike for "loggers", "logging" and "log"."""
    return re.sub(r"(\w)\1$", r"\1", _ENDING.sub("", singular(word)))


def _groups() -> Iterator[tuple[dict[str, Any], Sense]]:
    for name in ("vehicles", "trades"):
        for role in Role:
            for group in data_file(name).get(role, ()):
                facts = {k: v for k, v in group.items() if k not in ("words", "naics")}
                for key in facts.keys() & {"classes", "also"}:
                    facts[key] = class_names(facts[key])
                for key in facts.keys() & {"uses", "radii", "industries"}:
                    facts[key] = tuple(listed(facts[key]))
                yield group, Sense(role, **facts)


class Phrasebook:
    """`words` has every word of every phrase, and `by_naics` the starts of NAICS codes."""

    def __init__(self) -> None:
        self.phrases: list[str] = []
        self.by_naics: dict[str, Sense] = {}
        self._exact: dict[str, Sense] = {}
        self._stemmed: dict[str, Sense] = {}
        for group, sense in _groups():
            self.by_naics |= dict.fromkeys(listed(group.get("naics", "")), sense)
            for phrase in listed(group.get("words", "")):
                self.phrases.append(phrase)
                self._exact.setdefault("".join(tokens(phrase)), sense)
                self._stemmed.setdefault("".join(map(stem, tokens(phrase))), sense)
        self.words = dict.fromkeys(word for phrase in self.phrases for word in tokens(phrase))

    def longest(self, words: Sequence[str], start: int) -> tuple[Sense, int, bool] | None:
        """The phrase at `start`, where it ends, and whether it is spelled as it is listed."""
        for end in range(min(start + _LONGEST_PHRASE, len(words)), start, -1):
            part = words[start:end]
            for key in ("".join(part), "".join(map(singular, part))):
                if key in self._exact:
                    return self._exact[key], end, True
            if sense := self._stemmed.get("".join(map(stem, part))):
                return sense, end, False
        return None


@cache
def phrasebook() -> Phrasebook:
    return Phrasebook()
