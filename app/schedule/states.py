"""Finds the state in an address or a heading."""

import re
from functools import lru_cache

from engine.lines.garaging import state_code

_ZIP_AT_END = re.compile(r"[ ,]*\d{5}(?:-\d{4})?$|,? *\b(?:usa|us)$", re.I)
# Without a comma or a ZIP code, these end a street or a firm's name as often as a city's.
_ALSO_WORDS = {"CT", "NE", "CO", "IN", "OR", "ON", "OK", "ME", "HI", "LA", "PA", "ID", "AL", "DE"}
_AROUND_A_PLACE = re.compile(
    r"\b(garaged|located|based|in|at|vehicles?|units?|fleet|yard|terminal|branch|location)\b", re.I
)


@lru_cache(maxsize=4096)
def state_in(place: str) -> str | None:
    """Of an address or a town, as "Houston, TX 77002"."""
    bare = _ZIP_AT_END.sub("", place.strip()[-200:]).strip(" .")
    has_zip = bare != place.strip()[-200:].strip(" .")
    *before, last = re.split(r" ?[,/(] ?| - ", bare.rstrip(")"))
    words = last.split()
    if state := state_code(last):
        return state if before or has_zip or len(last) > 2 or state not in _ALSO_WORDS else None
    for count in (2, 1):
        end = " ".join(words[-count:])
        if len(words) > count and (state := state_code(end)):
            is_code = len(end) == 2 and end.isupper() and state not in _ALSO_WORDS
            return state if has_zip or is_code or (len(end) > 4 and not bare[0].isdigit()) else None
    return None


@lru_cache(maxsize=1024)
def state_in_heading(heading: str) -> str | None:
    return state_in(_AROUND_A_PLACE.sub("", heading).strip(" :-"))
