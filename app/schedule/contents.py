"""Tells what a column holds from its cells, where its heading does not."""

import re
from collections.abc import Callable, Sequence

from app.schedule.bodies import described, named
from app.schedule.cells import number
from app.schedule.class_cells import use
from app.schedule.headings import heading_words, is_schedule
from app.schedule.kinds import SPECIAL, is_public
from app.schedule.names import is_make, split_name
from app.schedule.statuses import takes_off
from app.words.values import BadValueError
from engine.lines.garaging import state_code

_Test = Callable[[str], object]
_VIN = re.compile(r"(?=.*[A-Z])[A-HJ-NPR-Z0-9]{13}\d{4}", re.I).fullmatch
_BY_CONTENT: dict[str, _Test] = {
    "vin": _VIN,
    "model_year": re.compile(r"19[5-9]\d|20[0-4]\d").fullmatch,
    "make": is_make,
    "make_model": lambda text: is_make(split_name(text).make or "") and " " in text,
    "class_code": re.compile(r"0[1-3][1-6]\d\d|73[89]\d").fullmatch,
    "cost_new": re.compile(r"\$ ?\d{1,3},?\d{3}(\.\d\d)?").fullmatch,
}
_OF_THE_TRADE = re.compile(
    r"\b(g[vc]wr?|veh\w*|cost new|ocn|class code|model (year|yr)|trailer|tractor|truck)\b"
)
_MODEL = re.compile(r".*[A-Za-z].*|\d{3}|[1-9][05]00").fullmatch
_UNIT = re.compile(r"#?[A-Za-z]{0,4}[ -]?\d{1,6}").fullmatch
_SEATS = re.compile(r"\d\d?( ?(pass|pax|seat)\w*\.?| ?\+ ?\d.*)?", re.I).fullmatch
_YES_OR_NO = re.compile(r"[01]|\D+").fullmatch
_MAY_BE_USE = re.compile(
    r"service( type)?|type (of )?(service|hire)|operation|purpose|assignment|function|duty|"
    r"application"
).fullmatch
_MAY_BE_SEATS = re.compile(r"(rated )?cap(acity)?").fullmatch
_OF_ITS_OWNER = re.compile(
    r"insured|owner|company|name|dep|div|agency|lien|lessor|payee|driver|loc|site|affil", re.I
)
_LEAST_PRICE, _MOST_PRICE = 2_100, 2_000_000
_SHARE_NEEDED = {"class_code": 0.3, "cost_new": 0.8}


def tells_of_vehicles(
    fields: Sequence[str], headings: Sequence[str], sample: Sequence[Sequence[str]]
) -> bool:
    """A budget or a price list also has a year, a category, a weight and a value."""
    if not is_schedule(fields):
        return False
    if {"vin", "make", "make_model", "radius", "territory", "garaging_zip"} & set(fields):
        return True
    if any(_OF_THE_TRADE.search(heading_words(heading)) for heading in headings):
        return True
    return any(
        (field == "class_code" and re.match(r"\W*\d{3}", text))
        or (described(text).kind or is_make(split_name(text).make or ""))
        for row in sample
        for field, text in zip(fields, row, strict=False)
        if field in ("class_code", "body", "description", "model")
    )


def fields_by_content(
    by_heading: Sequence[str], headings: Sequence[str], sample: Sequence[Sequence[str]]
) -> list[str]:
    fields = list(by_heading)

    def holds(column: int, test: _Test, share: float = 0.6) -> bool:
        cells = [text for row in sample if column < len(row) and (text := row[column].strip())]
        return sum(bool(test(cell)) for cell in cells) > share * len(cells)

    for column, field in enumerate(fields):
        if field == "make_model" and heading_words(headings[column]) == "vehicle":
            if holds(column, re.compile(r"\D{0,8}\d+\w?").fullmatch):
                fields[column] = "" if "id" in fields else "id"
        elif field == "seats" and _MAY_BE_SEATS(heading_words(headings[column])):
            fields[column] = field if holds(column, _SEATS) else ""
        elif field == "use" and _MAY_BE_USE(heading_words(headings[column])):
            is_use = holds(column, _tells_of_use, 0.3) or holds(column, _carries_people, 0.1)
            fields[column] = field if is_use else ""
        elif field == "active" and not holds(column, _YES_OR_NO):
            fields[column] = ""  # the date that it went into service
        elif field == "id" and "vin" not in fields and holds(column, _VIN):
            fields[column] = "vin"
    has_headings = is_schedule(fields)
    if not has_headings and "description" in fields:
        column = fields.index("description")
        fields[column] = "make_model" if holds(column, _BY_CONTENT["make_model"]) else "description"
    for field, test in _BY_CONTENT.items():
        if field in fields or (has_headings and field != "vin"):
            continue
        # Any list may have years and amounts, so alone they make no schedule.
        if field in ("class_code", "cost_new") and not is_schedule(fields):
            continue
        share = _SHARE_NEEDED.get(field, 0.6)
        fitting = [at for at, held in enumerate(fields) if not held and holds(at, test, share)]
        if len(fitting) == 1 or (fitting and field != "cost_new"):
            fields[fitting[0]] = field
    if "make" in fields and "model" not in fields:
        beside, is_model = fields.index("make") + 1, _names_a_model if has_headings else _MODEL
        if fields[beside : beside + 1] == [""] and holds(beside, is_model):
            fields[beside] = "model"
    if has_headings:
        _guess_the_kind(fields, headings, holds)
    elif is_schedule(fields):
        _guess_the_rest(fields, holds)
    return fields


def marked_columns(fields: Sequence[str], sample: Sequence[Sequence[str]]) -> list[int]:
    """The unused columns with a cell that takes off a vehicle or a coverage."""
    unused = (column for column, field in enumerate(fields) if not field)
    texts = {at: {row[at] for row in sample if at < len(row)} for at in unused}
    return [at for at, own in texts.items() if any(map(takes_off, own))]


def _guess_the_kind(
    fields: list[str], headings: Sequence[str], holds: Callable[[int, _Test, float], bool]
) -> None:
    """Under an unknown heading, a column may still say what each vehicle is, or whom it carries."""
    tests: dict[str, tuple[_Test, float]] = {
        "use": (_carries_people, 0.3),
        "body": (_names_a_body, 0.6),
    }
    for field, (test, share) in tests.items():
        unused = (at for at, held in enumerate(fields) if not held and headings[at])
        fitting = [
            at for at in unused if not _OF_ITS_OWNER.search(headings[at]) and holds(at, test, share)
        ]
        if field not in fields and len(fitting) == 1:
            fields[fitting[0]] = field


def _guess_the_rest(fields: list[str], holds: Callable[[int, _Test], bool]) -> None:
    """Of rows with no headings. With two columns of amounts, neither is taken for the cost."""
    tests: dict[str, _Test] = {
        "cost_new": _is_price,
        "body": lambda text: described(text).kind,
        "garaging_state": lambda text: text.isupper() and state_code(text),
    }
    for field, test in tests.items():
        fitting = [at for at, held in enumerate(fields) if not held and holds(at, test)]
        if field not in fields and len(fitting) == 1:
            fields[fitting[0]] = field
    if not fields[0] and "id" not in fields and holds(0, _UNIT):
        fields[0] = "id"


def _is_price(text: str) -> bool:
    try:
        return _LEAST_PRICE <= number(text, "") <= _MOST_PRICE
    except BadValueError:
        return False


def _names_a_model(text: str) -> bool:
    return bool(named("", text).kind)


def _names_a_body(text: str) -> bool:
    """A state or a status may be spelled like a registration office's body code."""
    return len(text) > 2 and described(text).kind not in ("", SPECIAL)


def _carries_people(text: str) -> bool:
    return is_public(described(text).kind)


def _tells_of_use(text: str) -> bool:
    try:
        return bool(described(text).kind or use(text))
    except BadValueError:
        return False
