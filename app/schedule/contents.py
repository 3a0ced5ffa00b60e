"""Tells what a column holds from its cells, where its heading does not."""

import re
from collections.abc import Callable, Sequence

from app.schedule.bodies import described
from app.schedule.headings import heading_words, is_schedule
from app.schedule.names import is_make, split_name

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
_OF_THE_TRADE = re.compile(r"\b(g[vc]wr?|veh\w*|cost new|ocn|class code|model (year|yr))\b")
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
        elif field == "id" and "vin" not in fields and holds(column, _VIN):
            fields[column] = "vin"
    has_headings = is_schedule(fields)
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
    if not has_headings and "make" in fields and "model" not in fields:
        beside = fields.index("make") + 1
        if fields[beside : beside + 1] == [""] and holds(beside, re.compile("[A-Za-z]").search):
            fields[beside] = "model"
    return fields
