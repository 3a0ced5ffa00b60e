"""Parts a vehicle's year, make and model where they share a cell."""

import re
from contextlib import suppress
from functools import cache

from msgspec import Struct
from msgspec.structs import replace

from app.schedule.cells import model_year
from app.words.values import BadValueError
from engine.vocabulary import vocabulary

_BETWEEN = " ,/|;:-–"
_YEAR = r"(?:19[2-9]|20[0-4])\d"
_YEAR_FIRST = re.compile(rf"({_YEAR}|['’]?\d\d)(?:[{re.escape(_BETWEEN)}]+|$)")  # noqa: RUF001
# "Ram 1500" and "Sierra 2500" are no years, but a last "2000" may be one: it is marked a guess.
_YEAR_LAST = re.compile(r"[ ,/(]+((?:19[5-9]|20[0-4])\d)\)?$")

_UNIT_FIRST = re.compile(
    rf" *(?:(?:#|unit #?) ?(\w{{1,8}})|(\d{{1,3}})[.)])[ :.-]+(?={_YEAR} )", re.I
)


class Name(Struct, frozen=True, gc=False):
    model_year: int | None = None
    make: str | None = None
    model: str | None = None
    year_is_last: bool = False
    unit: str | None = None


@cache
def _makes() -> re.Pattern[str]:
    names = sorted(vocabulary("makers").spellings, key=len, reverse=True)
    either = "|".join(re.escape(name).replace("\\ ", "[ -]?") for name in names)
    return re.compile(f"({either})(?![\\w-])", re.I)


def is_make(text: str) -> bool:
    return bool(_makes().fullmatch(text))


def split_name(text: str) -> Name:
    if unit := _UNIT_FIRST.match(text):
        return replace(split_name(text[unit.end() :]), unit=unit[1] or unit[2])
    text, year, is_last = " ".join(text.split()), None, False
    if first := _YEAR_FIRST.match(text):
        rest = text[first.end() :]
        # "53 ft trailer" and "15 passenger van" start with no year.
        if len(first[1]) != 2 or _makes().match(rest):
            with suppress(BadValueError):  # "2049 Ford" is left whole, for the user to see
                year, text = model_year(first[1]), rest
    elif last := _YEAR_LAST.search(text):
        year, text, is_last = int(last[1]), text[: last.start()], True
    known = _makes().match(text)
    make = known[0] if known else re.split(r" / |,| - ", text)[0]
    if make == text and not known:
        make = re.split("[ /]", text)[0]
    return Name(year, make.strip() or None, text[len(make) :].strip(_BETWEEN) or None, is_last)
