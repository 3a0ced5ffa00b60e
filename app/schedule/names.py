"""Parts a vehicle's year, make and model where they share a cell."""

import re
from contextlib import suppress

from msgspec import Struct

from app.schedule.cells import model_year
from app.words.values import BadValueError

_MAKES = (
    "acura, am general, audi, autocar, big tex, blue bird, bluebird, bmw, bobcat, buick, cadillac, "
    "carry on, case, caterpillar, chevrolet, chevy, chev, chrysler, collins, dodge, east, "
    "el dorado, fontaine, ford, freightliner, frht, fruehauf, fuso, gillig, gmc, great dane, "
    "harley davidson, hino, honda, hyundai, ic bus, infiniti, international, intl, isuzu, jeep, "
    "john deere, kenworth, kia, kubota, kw, land rover, lexus, lincoln, load trail, mack, mazda, "
    "mci, mercedes benz, mercedes, mercury, mitsubishi fuso, mitsubishi, navistar, new flyer, "
    "new holland, nissan, peterbilt, pj, plymouth, pontiac, prevost, ram, rivian, sterling, "
    "stoughton, subaru, sure trac, tesla, thomas built, thomas, toyota, trail king, utility, "
    "van hool, volkswagen, volvo, vw, wabash, wells cargo, western star, wilson, workhorse"
)
_MAKE = re.compile(f"({_MAKES.replace(', ', '|').replace(' ', '[ -]')})(?![\\w-])", re.I)
_BETWEEN = " ,/|;:-–"
_YEAR = r"(?:19[2-9]|20[0-4])\d"
_YEAR_FIRST = re.compile(rf"({_YEAR}|['’]?\d\d)(?:[{re.escape(_BETWEEN)}]+|$)")  # noqa: RUF001
# "Ram 1500" and "Sierra 2500" are no years, but a last "2000" may be one: it is marked a guess.
_YEAR_LAST = re.compile(r"[ ,/(]+((?:19[5-9]|20[0-4])\d)\)?$")


class Name(Struct, frozen=True, gc=False):
    model_year: int | None = None
    make: str | None = None
    model: str | None = None
    year_is_last: bool = False


def is_make(text: str) -> bool:
    return bool(_MAKE.fullmatch(text))


def split_name(text: str) -> Name:
    text, year, is_last = " ".join(text.split()), None, False
    if first := _YEAR_FIRST.match(text):
        rest = text[first.end() :]
        # "53 ft trailer" and "15 passenger van" start with no year.
        if len(first[1]) != 2 or _MAKE.match(rest):
            with suppress(BadValueError):  # "2049 Ford" is left whole, for the user to see
                year, text = model_year(first[1]), rest
    elif last := _YEAR_LAST.search(text):
        year, text, is_last = int(last[1]), text[: last.start()], True
    known = _MAKE.match(text)
    make = known[0] if known else re.split(r" / |,| - ", text)[0]
    if make == text and not known:
        make = re.split("[ /]", text)[0]
    return Name(year, make.strip() or None, text[len(make) :].strip(_BETWEEN) or None, is_last)
