"""What Calamine does not tell of a sheet: errors, hidden and struck cells, and padded numbers."""

import re
from collections import Counter, defaultdict
from decimal import Decimal

from msgspec import Struct

from app.sheets.sheet import Place, Sheet

MOST_COLUMNS = 16_384  # as Excel
# A number format that makes a code of a number, as 000, "T-"000, 00000-0000 and 0.00 do.
_PADDING = re.compile(r"([A-Za-z][A-Za-z -]*)?(0+(?:-0+)*)(?:\.(0+))?")
_NUMBER = re.compile(r"\d+(?:\.\d+)?")
_BUILT_IN_FORMATS = {2: "0.00"}


class Look(Struct, frozen=True):
    """What a cell's style adds to its meaning."""

    is_struck: bool = False
    padding: str = ""


def look_of(is_struck: bool, format_id: int, formats: dict[int, str]) -> Look | None:
    """None for a style that adds nothing."""
    code = formats.get(format_id) or _BUILT_IN_FORMATS.get(format_id, "")
    bare = re.sub(r'["\\]', "", code.partition(";")[0])
    padding = bare if bare != "0" and len(bare) < 40 and _PADDING.fullmatch(bare) else ""
    return Look(is_struck, padding) if is_struck or padding else None


def padded(text: str, padding: str) -> str:
    """Adds the zeros that are shown, and never rounds a figure or makes it ambiguous."""
    shape = _PADDING.fullmatch(padding)
    if not shape or not _NUMBER.fullmatch(text):
        return text
    prefix, zeros, places = shape[1] or "", shape[2], len(shape[3] or "")
    whole, _, fraction = text.partition(".")
    if fraction:  # 1.120 would read as a thousand and more
        fraction = "." + (fraction if places == 3 else fraction.ljust(places, "0"))
    digits = list(whole.zfill(zeros.count("0")))
    for at, sign in enumerate(reversed(zeros)):
        if sign == "-":
            digits.insert(len(digits) - at, "-")
    return prefix + "".join(digits) + fraction


def padding_shown(text: str, value: str) -> str:
    """The padding that would show `value` as `text`, for a format that saves both."""
    shape = re.fullmatch(r"([A-Za-z][A-Za-z ]*-?)?(\d+(?:\.\d+)?)", text)
    if not shape or text == value or not _NUMBER.fullmatch(value):
        return ""
    is_same = Decimal(shape[2]) == Decimal(value)
    return (shape[1] or "") + re.sub(r"\d", "0", shape[2]) if is_same else ""


class Missed(Struct):
    """`filters` are the first and last rows of each range that a filter is applied to."""

    errors: dict[Place, str] = {}
    merged: list[tuple[Place, Place]] = []
    hidden_rows: set[int] = set()
    filters: list[tuple[int, int]] = []
    hidden_columns: set[int] = set()
    struck: set[Place] = set()
    partly_struck: set[Place] = set()
    paddings: dict[Place, str] = {}

    def style(self, place: Place, look: Look) -> None:
        if look.is_struck:
            self.struck.add(place)
        if look.padding:
            self.paddings[place] = look.padding

    def strike(self, place: Place, runs: set[bool]) -> None:
        """`runs` says of each stretch of the cell's text whether it is struck."""
        self.struck.discard(place)
        if True in runs:
            (self.partly_struck if False in runs else self.struck).add(place)

    def hide_columns(self, first: int, last: int) -> None:
        self.hidden_columns.update(range(max(first, 0), min(last + 1, MOST_COLUMNS)))

    def sheet(self, name: str, rows: list[list[str]], hidden: bool = False) -> Sheet:
        def is_filled(place: Place) -> bool:
            at, column = place
            return at < len(rows) and column < len(rows[at]) and bool(rows[at][column].strip())

        for at, column in filter(is_filled, self.paddings):
            rows[at][column] = padded(rows[at][column], self.paddings[at, column])
        for (at, column), text in self.errors.items():
            rows += [[""] for _ in range(at + 1 - len(rows))]
            rows[at] += [""] * (column + 1 - len(rows[at]))
            rows[at][column] = text
        counts = Counter(at for at, _ in filter(is_filled, self.struck))
        struck = {at for at in counts if counts[at] * 2 > sum(map(bool, map(str.strip, rows[at])))}
        cells = filter(is_filled, self.struck | self.partly_struck)
        unseen = {at for at in self.hidden_rows if 0 <= at < len(rows)}
        filtered = {at for at in unseen if any(top <= at <= end for top, end in self.filters)}
        width = max(map(len, rows), default=0) if self.hidden_columns else 0
        return Sheet(
            name,
            rows,
            hidden,
            tuple(self.merged),
            hidden_rows=frozenset(unseen - filtered),
            filtered_rows=frozenset(filtered),
            struck_rows=frozenset(struck),
            struck_cells=frozenset(place for place in cells if place[0] not in struck),
            hidden_columns=frozenset(at for at in self.hidden_columns if at < width),
        )


# By each sheet's name.
Survey = defaultdict[str, Missed]
