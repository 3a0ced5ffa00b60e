"""Sorts the rows under the headings into vehicles and the rest, each with its reason."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

from app.schedule import bodies
from app.schedule.headings import LABELS, heading_words, is_schedule, matched
from app.schedule.names import is_make, split_name
from app.schedule.reading import Layout, Remark, Skipped
from app.words.typed import vin_fault
from app.words.values import shown

_YEARS = frozenset(map(str, range(1950, 2050)))
_TOTAL = re.compile(r"^\W*(grand |sub[ -]?)?(totals?|sum|count|average)\b|\btotals?\W*$", re.I)
# A row with one of these cells is looked at closely, even if it has what passes for a year.
_ASIDES = frozenset(
    spell(word) + end
    for word in ("total", "totals", "subtotal", "grand total", "example", "sample", "e.g.", "ex.")
    for spell in (str.lower, str.upper, str.title, str.capitalize)
    for end in ("", ":", " ")
)
_ONLY_TOTAL = re.compile(r"(grand |sub[ -]?)?totals?:?", re.I)
_EXAMPLE = re.compile(r"(example|sample)\b|e\.g\.|ex\.(?!\w)", re.I)
_NOTE = re.compile(r"(notes?|sign(ed|ature)|prepared|printed|source|comments?)\b|\*+ *\w+ ", re.I)
_UNITS = re.compile(r"[\W_]*+(usd|dollars|lbs?|pounds|kg|miles|mi|y+|y/n|text|0{3}s?)?\W*", re.I)
_VIN = re.compile(r"\b(?=\w*[A-Z])\w{12}\d{5}\b", re.I)
_PEOPLE = re.compile(r"\b(driver|dob|birth|hire date|last name|first name|license no)\b")
_AMOUNTS = ("cost_new", "stated_amount", "gvw")
_NAMING = ("vin", "model_year", "make", "model", "make_model", "class_code", "body", "description")


class Rows:
    """`cells` has the vehicles' rows, each at least as wide as the layout."""

    def __init__(self, layout: Layout) -> None:
        self.cells: list[list[str]] = []
        self.numbers: list[int] = []
        self.skipped: list[Skipped] = []
        self.guesses: list[Remark] = []
        self.notes: list[str] = []
        self.shifted: list[int] = []  # places in `cells`
        self.overlong: set[int] = set()  # places too, of rows whose spare cells are blank
        self._layout, self._fields = layout, layout.fields
        self._moves: list[int | None] | None = None
        self._other_table = 0
        rows = _with_merges_filled(layout)
        below = islice(rows, layout.header_row, layout.header_row + 200)
        lengths = Counter(len(row) for row in below if any(row[1:])).most_common(1)
        self._usual = lengths[0][0] if lengths else 0
        self._headed = len(rows[layout.header_row - 1]) if 0 < layout.header_row <= len(rows) else 0
        self._headed = self._headed or self._usual or len(layout.fields)
        for number, row in enumerate(rows[: max(layout.header_row - 1, 0)], start=1):
            if any(map(_VIN.search, row)) or (_YEARS.intersection(row) and sum(map(bool, row)) > 2):
                self.skipped.append(Skipped(number, "It is above the headings."))
        self._sort(rows)

    def _sort(self, rows: list[list[str]]) -> None:
        first, width = self._layout.header_row, len(self._fields)
        year = self._fields.index("model_year") if "model_year" in self._fields else None
        plain_length = self._headed if self._headed >= width else -1
        for number, row in enumerate(islice(rows, first, None), start=first + 1):
            # Most rows have a plain year and something more, and need no closer look.
            if not (
                year is not None
                and len(row) == plain_length
                and row[year] in _YEARS
                and row.count("") < plain_length - 1
                and _ASIDES.isdisjoint(row)
            ):
                if not "".join(row).strip():
                    continue
                row = self._examined(number, row)
                if self._moves or self._other_table:
                    plain_length = -1
                if not row:
                    continue
            self.cells.append(row)
            self.numbers.append(number)

    def _examined(self, number: int, row: list[str]) -> list[str]:
        """The row in the layout's order and width, or nothing if it is skipped."""
        reason, is_shifted, is_long = self._as_headings(number, row), False, False
        if not reason and self._other_table:
            reason = f"It is under the headings in row {self._other_table}, which are of drivers."
        if self._moves:
            row = [row[at] if at is not None and at < len(row) else "" for at in self._moves]
        elif len(row) > self._headed and not reason:
            row, is_shifted = self._rejoined(number, row)
            is_long = len(row) > max(self._headed, self._usual)
        row = row + [""] * (len(self._fields) - len(row))
        if reason := reason or self._why_no_vehicle(row):
            self.skipped.append(Skipped(number, reason))
            return []
        if is_shifted:
            self.shifted.append(len(self.cells))
        elif is_long:
            self.overlong.add(len(self.cells))
        return row

    def _as_headings(self, number: int, row: list[str]) -> str:
        if any(cell[:1].isdigit() or _VIN.search(cell) for cell in row):
            return ""
        found = matched(row[: len(self._fields) + 50])
        needed = min(3, sum(map(bool, self._fields)))
        if len(found) >= needed and is_schedule(list(found)):
            moves = [found[field][1] if field in found else None for field in self._fields]
            own = map(heading_words, self._layout.headings)
            is_same = all(a == b for a, b in zip(own, map(heading_words, row), strict=False))
            self._moves, self._other_table = None if is_same else moves, 0
            if is_same:
                return "It repeats the headings."
            if lost := [LABELS[field] for field in found if field not in self._fields]:
                self.notes.append(
                    f"The table at row {number} has columns that the first lacks, which were not "
                    f"read: {', '.join(lost)}. Import it by itself to read them."
                )
            return "It has the headings of another table, whose rows are read by them."
        if sum(bool(_PEOPLE.search(heading_words(cell))) for cell in row) > 1:
            self._other_table = number
            return "It has the headings of a list of drivers."
        return ""

    def _rejoined(self, number: int, row: list[str]) -> tuple[list[str], bool]:
        """A comma in an unquoted 48,000 makes two cells of it, and moves those after them."""
        if len(row) == self._usual and not any(row[self._headed :]):
            return row, False
        mended, joined = list(row), []
        for at, field in enumerate(self._fields):
            pair = ",".join(mended[at : at + 2]).strip()
            is_split = field in _AMOUNTS and re.fullmatch(r"\$?\d{1,3},\d{3}(\.\d\d)?", pair)
            if is_split and len(mended) > self._headed and "," not in mended[at]:
                mended[at : at + 2] = [pair]
                joined.append(Remark(number, field, f"Two cells were read as one: {shown(pair)}."))
        if len(mended) == self._headed:
            self.guesses += joined
            return mended, False
        return row, len(row) != self._usual and bool("".join(row[self._headed :]).strip())

    def _why_no_vehicle(self, row: list[str]) -> str:
        filled = [cell.strip() for cell in row if cell.strip()]
        said = {f: cell.strip() for f, cell in zip(self._fields, row, strict=False) if f}
        said = {field: text for field, text in said.items() if text}
        if "as_entered" in said or not filled:
            return "" if filled else "It has nothing in the first table's columns."
        if _EXAMPLE.match(filled[0]) and not any(map(_is_sound_vin, filled)):
            return "It is marked as an example."
        if any(map(_VIN.search, filled)):
            return ""
        if all(map(_UNITS.fullmatch, filled)):
            return "It has only units or marks."
        if _NOTE.match(filled[0]) and not any(self._signs(said, sure=True)):
            return f"It is a note: {shown(' '.join(filled))}."
        names = (said.get(field, "") for field in _NAMING if field != "model_year")
        is_bare = all(not name or _ONLY_TOTAL.fullmatch(name) for name in names)
        if is_bare and any(map(_ONLY_TOTAL.fullmatch, filled)):
            return "It is a total."
        if any(map(_TOTAL.search, filled)) and not any(self._signs(said, sure=True)):
            return "It is a total."
        if said and said.keys() <= {*_AMOUNTS, "seats"} and "gvw" not in said:
            return "It has only amounts, like a total."
        if len(filled) > 2 and said.keys() - {"id"}:
            is_sums = said.keys() <= {*_AMOUNTS, "seats"} and set(self._fields) & set(_NAMING)
            return "It has only amounts, like a total." if is_sums else ""
        if any(self._signs(said, sure=False)):
            return ""
        return f"It describes no vehicle: {shown(' '.join(filled))}."

    def _signs(self, said: dict[str, str], sure: bool) -> Iterator[object]:
        """What marks a row as a vehicle. A total may have a count in any column."""
        yield said.get("model_year") in _YEARS and len(said) > 1
        yield re.fullmatch(r"\d{4,6}", said.get("class_code", ""))
        names = [said[field] for field in ("make", "make_model", "description") if field in said]
        for name in map(split_name, (name for name in names if not _TOTAL.search(name))):
            yield is_make(name.make or "") or (name.model_year and not name.year_is_last)
        if not sure:
            has_unit = re.fullmatch(r"\S*\d\S*|#? ?\w{1,6}", said.get("id", ""))
            yield has_unit and len(said) > 1 and not said["id"].endswith(":")
            yield {"make", "model"} <= said.keys()
            yield re.fullmatch(r"(?=.*\d)[\w-]{6,20}", said.get("vin", ""))
            is_alone = len(said) == 1 and sum(map(bool, self._fields)) > 1
            yield not is_alone and any(
                bodies.described(said[field]).kind for field in _NAMING[2:] if field in said
            )


def _is_sound_vin(text: str) -> bool:
    return not vin_fault(text.upper())


def _with_merges_filled(layout: Layout) -> list[list[str]]:
    """A territory or a use merged down several rows belongs to each of them."""
    rows = layout.sheet.rows
    fields: Sequence[str] = layout.fields
    for (top, column), (bottom, last) in layout.sheet.merged:
        is_shared = column == last < len(fields) and fields[column] not in ("id", "vin", *_AMOUNTS)
        if is_shared and layout.header_row <= top < min(bottom, len(rows)):
            rows = list(rows) if rows is layout.sheet.rows else rows
            for at in range(top + 1, min(bottom + 1, len(rows))):
                if any(layout.sheet.rows[at]) and column < min(len(rows[at]), len(rows[top])):
                    rows[at] = [*rows[at][:column], rows[top][column], *rows[at][column + 1 :]]
    return rows
