"""Reads the clipboard as cells, and tells where cells under headings belong."""

import csv
import io
import re
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress

from msgspec import Struct

from app.exports.premium_csv import as_text
from app.schedule import cells
from app.schedule.asides import AMOUNTS, ONLY_TOTAL, amount_of
from app.schedule.cell_entries import VIN
from app.schedule.headings import field_of, is_schedule
from app.schedule.names import is_make
from app.sheets import sheet_of_text
from app.sheets.sheet import check_size
from app.system.errors import FileError
from engine.quotes.quote import Vehicle
from engine.vocabulary import tokens

CLIPBOARD = "The clipboard"
Block = list[list[str]]

_TITLE_ROWS = 10
_FEWEST_ADDED = 3  # two costs may add up to a third by chance
_KEYS = ("id", "vin")


def block_text(block: Block) -> str:
    text = io.StringIO()
    for row in block:
        if row == [""]:
            text.write("\n")  # which the writer would put in quotes
        else:
            csv.writer(text, "excel-tab", lineterminator="\n").writerow(map(as_text, row))
    return text.getvalue().removesuffix("\n" if any(block[-1]) else "")


def block_of(text: str) -> Block:
    """Only tabs part the cells of a range, as "48,000" is one. Headings may be parted otherwise."""
    check_size(CLIPBOARD, text.count("\n"), text.count("\t"))
    lines = io.StringIO(text.lstrip("\ufeff"), newline="")
    try:
        rows = list(csv.reader(lines, "excel-tab", strict=True))
    except csv.Error:  # a stray quote
        rows = [line.split("\t") for line in text.splitlines()]
    if "\t" not in text and rows[1:] and re.search("[a-z]{2}", text[:200], re.I):
        with suppress(FileError):
            parted = [list(row) for row in sheet_of_text(text, CLIPBOARD).rows]
            if any(sum(map(bool, map(field_of, row))) > 1 for row in parted[:_TITLE_ROWS]):
                rows = parted
    width = max(map(len, rows), default=0) or 1
    return [[*map(cells.unwrapped, row), *[""] * (width - len(row))] for row in rows]


def headings_of(row: Sequence[str], names: Mapping[str, str]) -> list[str] | None:
    """Each column's name, or None for a row of values. `names` is by the grid's own headings."""
    own = {title.casefold(): name for title, name in names.items()}
    # "Service" heads a column in some files, but it is far more often a use.
    texts = [each.casefold() for each in row if each and each.casefold() != "service"]
    known = sum(each in own or bool(field_of(each)) for each in texts)
    found = [own.get(each.casefold(), field_of(each)) for each in row]
    if len(row) == 1:
        return found if known and found[0] in filter(None, names.values()) else None
    has_figures = any(re.fullmatch(r"[$\d,.]+", each) for each in texts)
    is_headed = known > 1 or (known and found[0] in _KEYS)
    return found if is_headed and not has_figures else None


def is_for_import(block: Block, landing: Sequence[str]) -> bool:
    """Whether rows with no headings on top are a schedule whose columns are not the grid's.

    `landing` names the column that each would fall in.
    """
    if len(block[0]) < 2:
        return False
    if any(is_schedule([*map(field_of, row)]) for row in block[1:_TITLE_ROWS]):
        return True
    sample = [row for row in block[:_TITLE_ROWS] if any(row)]
    for at, column in enumerate(zip(*sample, strict=True)):
        name = landing[at] if at < len(landing) else ""
        if all(map(VIN.fullmatch, column)) and name not in ("vin", "make_model"):
            return True
        if sum(map(is_make, column)) * 2 > len(column) and name != "make" and len(block[0]) > 2:
            return True
    return False


def ends_in_total(names: Sequence[str], block: Block) -> bool:
    """Whether the last row only adds up those above it, as a column is often copied with."""
    *rows, last = [row for row in block if any(row)] or [[]]
    said = [text for name, text in zip(names, last, strict=False) if text and name not in AMOUNTS]
    if any(said) or len(rows) < _FEWEST_ADDED:
        return bool(rows and said) and all(map(ONLY_TOTAL.fullmatch, said))
    return any(
        name in AMOUNTS and 0 < amount_of(last[at]) == sum(amount_of(row[at]) for row in rows)
        for at, name in enumerate(names[: len(last)])
    )


class Update(Struct, frozen=True):
    """`strays` are the units or VINs that fit no one vehicle, or one that looks like another."""

    texts: dict[int, dict[str, str]]
    strays: list[str]


def update_by_key(
    names: Sequence[str], block: Block, vehicles: Sequence[Vehicle], rows: Collection[int]
) -> Update | None:
    """Matches by unit, or else by VIN, among `rows`. None where there is neither column."""
    key = next((each for each in _KEYS if each in names), None)
    if key is None:
        return None
    places: dict[tuple[str, ...], list[int]] = {}
    for row in rows:
        places.setdefault(_spelling(getattr(vehicles[row], key) or ""), []).append(row)
    update, is_whole = Update({}, []), is_schedule(names)
    for line in filter(any, block):
        given = {name: text for name, text in zip(names, line, strict=True) if name and text}
        known = given.pop(key, "")
        found = places.get(_spelling(known), []) if known else []
        is_one = len(found) == 1 and found[0] not in update.texts
        if not is_one or (is_whole and _is_other(vehicles[found[0]], given)):
            update.strays.append(known or "(blank)")
        else:
            update.texts[found[0]] = given
    return update


def _spelling(text: str) -> tuple[str, ...]:
    """A spreadsheet drops a unit's zeros."""
    words = tokens(text.removesuffix(".0")) or [text]
    return tuple(word.lstrip("0") for word in words)


def _is_other(vehicle: Vehicle, given: Mapping[str, str]) -> bool:
    """Another fleet's schedule has a unit 1 too."""
    held = {"vin": vehicle.vin, "make": vehicle.make, "make_model": vehicle.description}
    held["model_year"] = str(vehicle.model_year or "")
    return any(
        text and name in given and not {*tokens(text)} <= {*tokens(given[name])}
        for name, text in held.items()
    )
