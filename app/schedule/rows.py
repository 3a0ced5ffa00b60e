"""Sorts the rows under the headings into vehicles and the rest, each with its reason."""

import re
from collections import Counter
from collections.abc import Container, Sequence
from itertools import islice

from app.schedule.asides import (
    AMOUNTS,
    EXAMPLE,
    NO_VEHICLE,
    NOT_UNDERSTOOD,
    VIN,
    YEARS,
    names_a_lender,
    why_no_vehicle,
)
from app.schedule.evidence import heading_meaning
from app.schedule.headings import heading_words, is_loss_run, is_schedule, matched
from app.schedule.reading import UNREAD, Layout, Remark, Skipped
from app.schedule.states import state_in_heading
from app.schedule.statuses import Note, heads_removed, note_of, takes_off
from app.words.values import shown

# A row with one of these cells is looked at closely, even if it has what passes for a year.
_ASIDES = frozenset(
    spell(word) + end
    for word in ("total", "totals", "subtotal", "grand total", "example", "sample", "e.g.", "ex.")
    for spell in (str.lower, str.upper, str.title, str.capitalize)
    for end in ("", ":", " ")
)
_OF_MANY = re.compile(r"\b(vehicles|units|autos|trucks|trailers|following|below)\b", re.I)
_PEOPLE = re.compile(r"\b(driver|dob|birth|hire date|last name|first name|license no)\b")
_LONE_VIN = re.compile(
    r"(?:(?:v\.?i\.?n|s/?n|serial)\W*(?:no\W*)?)?((?=\w*[A-Z])\w{12}\d{5})", re.I
)


class Rows:
    """`cells` has the vehicles' rows, each at least as wide as the layout.

    They end at `next_table`, the row of other headings, if there is one. `sections` has the heading
    that each stands under, and `asides` the titles and notes. Rows in `kept` are vehicles.
    """

    def __init__(
        self, layout: Layout, after: "Rows | None" = None, kept: Container[int] = ()
    ) -> None:
        self.cells: list[list[str]] = []
        self.numbers: list[int] = []
        self.skipped: list[Skipped] = []
        self.guesses: list[Remark] = []
        self.notes: list[str] = []
        self.shifted: list[int] = []  # places in `cells`
        self.overlong: set[int] = set()  # places too, of rows whose spare cells are blank
        self.vins_below: dict[int, str] = {}  # by place
        self.asides: list[str] = list(after.asides) if after else []
        self.sections: list[str] = []
        self.doubts: list[tuple[int, str]] = []  # a row's number, and its problem
        self.next_table = 0
        self._layout, self._fields, self._kept = layout, layout.fields, kept
        self._other_table = 0
        self._section: str = after._heading_since_last_vehicle() if after else ""
        self._section_row = 0
        rows = _within_span(layout, _with_merges_filled(layout))
        below = islice(rows, layout.header_row, layout.header_row + 200)
        lengths = Counter(len(row) for row in below if any(row[1:])).most_common(1)
        self._usual = lengths[0][0] if lengths else 0
        self._headed = len(rows[layout.header_row - 1]) if 0 < layout.header_row <= len(rows) else 0
        self._headed = self._headed or self._usual or len(layout.fields)
        if after is None:
            self._read_titles(rows[: max(layout.header_row - 1, 0)])
        self._sort(rows)
        if (
            not self.next_table
            and note_of(footnote := self._heading_since_last_vehicle()).uncovered
        ):
            self._doubt_remark(self._section_row, footnote)

    def _heading_since_last_vehicle(self) -> str:
        return self._section if self._section_row > max(self.numbers, default=0) else ""

    def _read_titles(self, rows: list[list[str]]) -> None:
        for number, row in enumerate(rows, start=1):
            if any(map(VIN.search, row)) or (YEARS.intersection(row) and sum(map(bool, row)) > 2):
                self._skip(number, "It is above the headings.", UNREAD)
            elif title := _joined(row):
                self.asides.append(title)
                is_heading = heading_meaning(title) or heads_removed(title)
                self._section = title if is_heading else self._section
                self._doubt_remark(number, title if note_of(title).uncovered else "")

    def _skip(self, number: int, reason: str, cause: str = "") -> None:
        layout = self._layout
        self.skipped.append(Skipped(number, reason, layout.sheet.name, layout.table, cause))

    def _sort(self, rows: list[list[str]]) -> None:
        first, width = self._layout.header_row, len(self._fields)
        year = self._fields.index("model_year") if "model_year" in self._fields else None
        vin = self._fields.index("vin") if "vin" in self._fields else None
        plain_length = self._headed if self._headed >= width else -1
        for number, row in enumerate(islice(rows, first, None), start=first + 1):
            # Most rows have a plain year or a VIN, and something more, and need no closer look.
            if not (
                len(row) == plain_length
                and (
                    (year is not None and row[year] in YEARS)
                    or (vin is not None and _is_plain_with_vin(row, vin))
                )
                and row.count("") < plain_length - 1
                and _ASIDES.isdisjoint(row)
            ):
                if not "".join(row).strip():
                    continue
                row = self._examined(number, row)
                if self.next_table:
                    return
                plain_length = (
                    self._headed if self._headed >= width and not self._other_table else -1
                )
                if not row:
                    continue
            self.cells.append(row)
            self.numbers.append(number)
            self.sections.append(self._section)

    def _examined(self, number: int, row: list[str]) -> list[str]:
        """The row in the layout's order and width, or nothing if it is skipped."""
        is_kept, is_shifted, is_long = number in self._kept, False, False
        reason = "" if is_kept else self._as_headings(number, row)
        if not reason and self._other_table and not is_kept:
            reason = (
                f"It is under the headings in row {self._other_table}, which are not of vehicles."
            )
        if len(row) > self._headed and not reason:
            row, is_shifted = self._rejoined(number, row)
            is_long = len(row) > max(self._headed, self._usual)
        row = row + [""] * (len(self._fields) - len(row))
        if not (reason or is_kept):
            reason = self._as_second_line(number, row) or self._as_aside(number, row)
        if reason:
            self._skip(number, reason, UNREAD if reason.startswith(NOT_UNDERSTOOD) else "")
            return []
        if is_shifted:
            self.shifted.append(len(self.cells))
        elif is_long:
            self.overlong.add(len(self.cells))
        return row

    def _as_headings(self, number: int, row: list[str]) -> str:
        if any(cell[:1].isdigit() or VIN.search(cell) for cell in row):
            return ""
        found = matched(row[: len(self._fields) + 50])
        needed = min(3, sum(map(bool, self._fields)))
        if len(found) >= needed and is_schedule(list(found)):
            own = map(heading_words, self._layout.headings)
            self._other_table = 0
            if all(a == b for a, b in zip(own, map(heading_words, row), strict=False)):
                return "It repeats the headings."
            self.next_table = number
            return "It has the headings of another table, whose rows are read by them."
        if is_loss_run(row):
            self._other_table = number
            return "It has the headings of a loss run."
        if sum(bool(_PEOPLE.search(heading_words(cell))) for cell in row) > 1:
            self._other_table = number
            return "It has the headings of a list of drivers."
        return ""

    def _as_second_line(self, number: int, row: list[str]) -> str:
        """A vehicle's VIN, or its lender, may stand on a line of its own."""
        if names_a_lender(self._fields, row):
            return "It names a lender."
        vin = _LONE_VIN.fullmatch(_joined(row))
        if not (vin and self.numbers and self.numbers[-1] == number - 1):
            return ""
        above = self.cells[-1]
        has_own = "vin" in self._fields and above[self._fields.index("vin")].strip()
        if has_own or any(map(VIN.search, above)):
            return ""
        self.vins_below[len(self.cells) - 1] = vin[1]
        return "It has the VIN of the row above."

    def _as_aside(self, number: int, row: list[str]) -> str:
        """A line of words alone heads the rows under it."""
        reason, text = why_no_vehicle(self._fields, row), _joined(row)
        is_alone = len({cell.strip() for cell in row} - {""}) == 1
        if is_alone and not reason and heading_meaning(text) and len(self._fields) > 2:
            reason = NOT_UNDERSTOOD
        if not reason:
            return ""
        self.asides.append(text)
        if not reason.startswith(NOT_UNDERSTOOD):
            self._doubt_remark(number, text if reason.startswith("It is a note") else "")
            return reason
        if not re.search(r"[^\W\d_]{2}", text):
            return f"{NO_VEHICLE}: {shown(text)}."
        if self._is_remark(number, row, text):
            self._doubt_remark(number, text)
            return reason
        is_known = heading_meaning(text) or takes_off(text) or state_in_heading(text)
        # "Trucks" straight under "Deleted vehicles" is a part of that section.
        if (is_alone or is_known) and not heads_removed(self._heading_since_last_vehicle()):
            self._section, self._section_row = text, number
        return f"{NO_VEHICLE}, but heads those under it: {shown(text)}." if is_known else reason

    def _is_remark(self, number: int, row: list[str], text: str) -> bool:
        """ "Sold 3/1" under a vehicle may be said of that one, and not of those that follow."""
        if note_of(text) == Note() or (takes_off(text) and _OF_MANY.search(text)):
            return False
        is_under_one = self.numbers[-1:] == [number - 1]
        first = self._layout.span[0] if self._layout.span else 0
        is_set_in = not row[first].strip() or bool(re.search(r"[\d*]", text))
        return not takes_off(text) or (is_under_one and is_set_in)

    def _doubt_remark(self, number: int, text: str) -> None:
        if text and note_of(text) != Note():
            self.doubts.append((number, f"This remark changed nothing: {shown(text)}."))

    def _rejoined(self, number: int, row: list[str]) -> tuple[list[str], bool]:
        """A comma in an unquoted 48,000 makes two cells of it, and moves those after them."""
        if len(row) == self._usual and not any(row[self._headed :]):
            return row, False
        mended, joined = list(row), []
        for at, field in enumerate(self._fields):
            pair = ",".join(mended[at : at + 2]).strip()
            is_split = field in AMOUNTS and re.fullmatch(r"\$?\d{1,3},\d{3}(\.\d\d)?", pair)
            if is_split and len(mended) > self._headed and "," not in mended[at]:
                mended[at : at + 2] = [pair]
                joined.append(Remark(number, field, f"Two cells were read as one: {shown(pair)}."))
        if len(mended) == self._headed:
            self.guesses += joined
            return mended, False
        return row, len(row) != self._usual and bool("".join(row[self._headed :]).strip())


def _with_merges_filled(layout: Layout) -> list[list[str]]:
    """A territory or a use merged down several rows belongs to each of them."""
    rows = layout.sheet.rows
    fields: Sequence[str] = layout.fields
    for (top, column), (bottom, last) in layout.sheet.merged:
        is_shared = column == last < len(fields) and fields[column] not in ("id", "vin", *AMOUNTS)
        if is_shared and layout.header_row <= top < min(bottom, len(rows)):
            rows = list(rows) if rows is layout.sheet.rows else rows
            for at in range(top + 1, min(bottom + 1, len(rows))):
                if any(layout.sheet.rows[at]) and column < min(len(rows[at]), len(rows[top])):
                    rows[at] = [*rows[at][:column], rows[top][column], *rows[at][column + 1 :]]
    return rows


def _joined(row: Sequence[str]) -> str:
    return " ".join(dict.fromkeys(filter(None, map(str.strip, row))))[:300]


def _within_span(layout: Layout, rows: list[list[str]]) -> list[list[str]]:
    """Without the cells of the tables beside this one."""
    if layout.span is None:
        return rows
    first, end = layout.span
    return [[""] * first + row[first:end] + [""] * (len(row) - end) for row in rows]


def _is_plain_with_vin(row: list[str], column: int) -> bool:
    is_full = len(row) - row.count("") > 3
    return is_full and bool(VIN.fullmatch(row[column])) and not EXAMPLE.match(row[0])
