"""Tells a total, a note, an example or a lender's line from a vehicle."""

import re
from collections.abc import Iterator, Sequence

from app.schedule import bodies, cells
from app.schedule.names import is_make, split_name
from app.schedule.statuses import mentions, starts_with
from app.words.typed import vin_fault
from app.words.values import BadValueError, shown
from engine.quotes.quote import Amount

YEARS = frozenset(map(str, range(1950, 2050)))
_TOTAL = re.compile(r"^\W*(grand |sub[ -]?)?(totals?|sum|count|average)\b|\btotals?\W*$", re.I)
ONLY_TOTAL = re.compile(r"(grand |sub[ -]?)?totals?:?", re.I)
EXAMPLE = re.compile(r"(example|sample)\b|e\.g\.|ex\.(?!\w)", re.I)
_NOTE = re.compile(r"(notes?|sign(ed|ature)|prepared|printed|source|comments?)\b|\*+ *\w+ ", re.I)
_UNITS = re.compile(r"[\W_]*+(usd|dollars|lbs?|pounds|kg|miles|mi|y+|y/n|text|0{3}s?)?\W*", re.I)
VIN = re.compile(r"\b(?=\w*[A-Z])\w{12}\d{5}\b", re.I)
NO_VEHICLE = "It describes no vehicle"
NOT_UNDERSTOOD = f"{NO_VEHICLE}, and is not understood"
AMOUNTS = ("cost_new", "stated_amount", "gvw")
_NAMING = ("vin", "model_year", "make", "model", "make_model", "class_code", "body", "description")


def why_no_vehicle(fields: Sequence[str], row: list[str]) -> str:
    filled = [cell.strip() for cell in row if cell.strip()]
    said = {f: cell.strip() for f, cell in zip(fields, row, strict=False) if f}
    said = {field: text for field, text in said.items() if text}
    if "as_entered" in said or not filled:
        return "" if filled else "It has nothing in the table's columns."
    if EXAMPLE.match(filled[0]) and not any(map(_is_sound_vin, filled)):
        return "It is marked as an example."
    if any(map(VIN.search, filled)):
        return ""
    if all(map(_UNITS.fullmatch, filled)):
        return "It has only units or marks."
    if _NOTE.match(filled[0]) and not any(_signs(fields, said, sure=True)):
        return f"It is a note: {shown(' '.join(filled))}."
    names = (said.get(field, "") for field in _NAMING if field != "model_year")
    is_bare = all(not name or ONLY_TOTAL.fullmatch(name) for name in names)
    if is_bare and any(map(ONLY_TOTAL.fullmatch, filled)):
        return "It is a total."
    if any(map(_TOTAL.search, filled)) and not any(_signs(fields, said, sure=True)):
        return "It is a total."
    if said and said.keys() <= {*AMOUNTS, "seats"} and "gvw" not in said:
        return "It has only amounts, like a total."
    if len(filled) > 2 and said.keys() - {"id"}:
        is_sums = said.keys() <= {*AMOUNTS, "seats"} and set(fields) & set(_NAMING)
        return "It has only amounts, like a total." if is_sums else ""
    if any(_signs(fields, said, sure=False)):
        return ""
    return f"{NOT_UNDERSTOOD}: {shown(' '.join(filled))}."


def is_total(reason: str) -> bool:
    """For a reason that `why_no_vehicle` gave."""
    return reason.endswith(" a total.")


def _signs(fields: Sequence[str], said: dict[str, str], sure: bool) -> Iterator[object]:
    """What marks a row as a vehicle. A total may have a count in any column."""
    yield said.get("model_year") in YEARS and len(said) > 1
    yield re.fullmatch(r"\d{4,6}", said.get("class_code", ""))
    names = [said[field] for field in ("make", "make_model", "description") if field in said]
    for name in map(split_name, (name for name in names if not _TOTAL.search(name))):
        yield is_make(name.make or "") or (name.model_year and not name.year_is_last)
    if not sure:
        has_unit = re.fullmatch(r"\S*\d\S*|#? ?\w{1,6}", said.get("id", ""))
        yield has_unit and len(said) > 1 and not said["id"].endswith(":")
        yield {"make", "model"} <= said.keys()
        yield re.fullmatch(r"(?=.*\d)[\w-]{6,20}", said.get("vin", ""))
        is_alone = len(said) == 1 and sum(map(bool, fields)) > 1
        yield not is_alone and any(
            bodies.described(said[field]).kind for field in _NAMING[2:] if field in said
        )


def _is_sound_vin(text: str) -> bool:
    return not vin_fault(text.upper())


def names_a_lender(fields: Sequence[str], row: list[str]) -> bool:
    said = {field: text for field, text in zip(fields, map(str.strip, row), strict=False) if text}
    if "as_entered" in said or any(_signs(fields, said, sure=True)):
        return False
    filled = [cell for cell in row if cell.strip()]
    if any(starts_with(cell, "lenders") for cell in filled[:2]):
        return True
    is_bare = said.keys().isdisjoint({"id", "vin", *AMOUNTS})
    return is_bare and any(mentions(cell, "lender_names") for cell in filled[:2])


def amount_of(text: str) -> Amount:
    """As a sum takes it: 0 for what is no amount."""
    try:
        return (text.strip() and cells.money(cells.unwrapped(text))) or 0
    except (BadValueError, cells.GuessError):
        return 0
