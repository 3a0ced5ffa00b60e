"""The 2022 NAICS codes and titles, from the US Census Bureau, and the trade that each is of."""

import csv
import re
from collections.abc import Collection, Sequence
from functools import cache
from pathlib import Path

from engine.vocabulary import tokens
from engine.vocabulary.senses import Sense, fillers, phrasebook, stem

_FULL_CODE, _SUBSECTOR = 6, 3
# Subsectors that 2022 renumbered, and that brokers' systems still give.
_OF_2017 = ("442", "443", "446", "447", "448", "451", "452", "453", "454", "511", "515")


@cache
def titles() -> dict[str, str]:
    """A sector that spans several numbers, as 31-33 does, stands under each."""
    with Path(__file__).with_name("naics.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.reader(file))[1:]
    ends = ((code.split("-"), title) for code, title in rows)
    return {str(n): title for end, title in ends for n in range(int(end[0]), int(end[-1]) + 1)}


def is_code(digits: str) -> bool:
    """Another edition's six digits count too, as its trades kept their first three."""
    start = digits[:_SUBSECTOR]
    is_alike = len(digits) == _FULL_CODE and (start in titles() or start in _OF_2017)
    return digits in titles() or is_alike


def _starts(code: str) -> list[str]:
    return [code[:end] for end in range(len(code), 1, -1)]


def trade_of(code: str) -> Sense:
    trades = phrasebook().by_naics
    return next(trades[start] for start in _starts(code) if start in trades)


def named(code: str) -> str:
    """By the nearest heading above it, if the code is another edition's."""
    known = next(start for start in _starts(code) if start in titles())
    return f"NAICS {known}, {titles()[known]}"


@cache
def _by_title() -> dict[tuple[str, ...], str]:
    return {tuple(tokens(title)): code for code, title in titles().items()}


def code_of_title(words: Sequence[str]) -> str | None:
    return _by_title().get(tuple(words))


@cache
def _stems() -> dict[str, frozenset[str]]:
    own = ((code, re.sub(r"\(except.*?\)", "", title)) for code, title in titles().items())
    return {
        code: frozenset(stem(word) for word in tokens(title) if word not in fillers())
        for code, title in own
        if len(code) == _FULL_CODE
    }


def nearest_title(needed: str, others: Collection[str]) -> str | None:
    """The code of the shortest title that has the needed word, and the most of the others."""
    word, wanted = stem(needed), set(map(stem, others))
    fitting = [
        (-len(has & wanted), len(has), code) for code, has in _stems().items() if word in has
    ]
    return min(fitting)[2] if fitting else None
