"""Reads a triangle in the long layout, which has a row for each origin and age."""

import re
from contextlib import suppress
from datetime import date
from functools import partial

from msgspec import Struct

from app.review.sheet_cells import SheetCells
from app.schedule.cells import wrong
from app.schedule.headings import heading_words
from app.words import values
from app.words.values import BadValueError, shown

AGE = re.compile(r"(?:(?:age|dev|lag|months?|year) ?)?(\d{1,4})(?:\.0+)? ?(?:m[a-z]*|y[a-z]*)?\.?")
YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)")
TOTAL = re.compile(r"(grand )?totals?\b|sum\b", re.I)
NOT_KNOWN = re.compile(r"#?n/?\.?a\.?|<na>|nan|null|none|\.|\$? *[-–—]+", re.I)

_ROWS_SEARCHED = 20
_PERIOD = r"(?: ?(?:years?|yr|period|quarter|qtr|months?|date))"
# The surest heading first.
_ORIGINS = (
    rf"(?:accident|acc|origin|policy|underwriting|uw|occurrence|cohort){_PERIOD}?|[apu]y|uwy",
    rf"(?:loss|report|claim|incurred){_PERIOD}|year|yr",
)
_DEVELOPMENTS = (
    rf"(?:dev(?:elopment)? ?)?(?:age|lag|maturity|delay)(?: in)?{_PERIOD}?|months?(?: of dev\w*)?",
    rf"dev(?:elopment)?(?: in)?{_PERIOD}?|dy",
    rf"(?:calendar|cal|e?valuation|eval|val|as of|payment|transaction){_PERIOD}?|cy|year",
)
_NO_LOSSES = re.compile(r"prem|exposure|code|\b(?:id|index|no)$")


class Entry(Struct, frozen=True):
    """Where an amount is."""

    row: int
    origin: str
    age: int


class Long(Struct, frozen=True):
    """`entries` are in order of origin, then age."""

    heading: int
    origin_column: int
    amount_column: int
    entries: list[Entry]


def _column(headings: dict[int, str], patterns: tuple[str, ...]) -> int | None:
    found = (at for say in patterns for at, words in headings.items() if re.fullmatch(say, words))
    return next(found, None)


def long_layout(cells: SheetCells, wanted: str | None = None) -> Long | None:
    """`wanted` is the heading of the amounts, where there are several."""
    for row in cells.rows[:_ROWS_SEARCHED]:
        if sum(bool(AGE.fullmatch(cells.text(row, at).lower())) for at in cells.filled(row)) > 1:
            return None
        headings = {at: heading_words(cells.text(row, at)) for at in cells.filled(row)}
        if (origin := _column(headings, _ORIGINS)) is None:
            continue
        del headings[origin]
        development = _column(headings, _DEVELOPMENTS)
        if development is None or len(headings) < 2:
            continue
        rows = [
            at
            for at in cells.rows
            if at > row and len(cells.filled(at)) > 1 and not TOTAL.match(cells.text(at, origin))
        ]
        if not rows:
            raise cells.error(row + 1, origin, "there are no amounts under the headings")
        others = {
            at: say for at, say in headings.items() if _column({0: say}, _DEVELOPMENTS) is None
        }
        amounts = _amount_column(cells, row, others, rows, wanted)
        return Long(row, origin, amounts, _entries(cells, rows, origin, development))
    return None


def _amount_column(
    cells: SheetCells, heading: int, others: dict[int, str], rows: list[int], wanted: str | None
) -> int:
    def has_figures(at: int) -> bool:
        texts = {cells.text(row, at) for row in rows}
        return len(texts) > 1 and any(re.fullmatch(r"[\W\d]*\d[\W\deE]*", text) for text in texts)

    likely = [at for at in others if has_figures(at) and not _NO_LOSSES.search(others[at])]
    likely = likely or list(others)
    spelled = heading_words(wanted or "").replace(" ", "")
    chosen = [at for at in others if others[at].replace(" ", "") == spelled] if wanted else likely
    if len(chosen) != 1:
        names = ", ".join(shown(cells.text(heading, at)) for at in likely)
        cause = f"name the column of the amounts with --column: {names}"
        cause = cause if likely else "there is no column of amounts"
        raise cells.error(heading, min(likely, default=0), cause)
    return chosen[0]


def _month(text: str) -> date:
    """Of a date, or of a month or a quarter such as 2024-03 and 2024Q1."""
    if found := re.fullmatch(r"((?:19|20)\d\d)(?:[-/]?(0[1-9]|1[0-2])|[- ]?Q([1-4]))", text, re.I):
        return date(int(found[1]), int(found[2] or int(found[3]) * 3), 1)
    return values.calendar_date(text, month_first=True)


def _order(origin: str) -> tuple[int, list[int]]:
    with suppress(BadValueError):
        day = _month(origin)
        return day.year, [day.month]
    year = YEAR.search(origin)
    return int(year[0]) if year else 0, [int(part) for part in re.findall(r"\d{1,9}", origin)]


def _age(text: str, origin: str, is_yearly: bool) -> int:
    """A calendar year or a valuation date makes an age in months from the origin's start."""
    found = AGE.fullmatch(text.lower())
    if found and not YEAR.fullmatch(found[1]):
        return int(found[1])
    try:
        valued = date(int(found[1]), 12, 1) if found else _month(text)
    except BadValueError:
        raise wrong("an age, a calendar year or a date", text) from None
    year, _ = _order(origin)
    if not year or not is_yearly:
        raise wrong("an age, as the origins are not calendar years", text)
    if valued.year < year:
        raise BadValueError(f"{shown(text)} is before its origin")
    start = 1
    with suppress(BadValueError):  # a policy year is named by its first day
        began = values.calendar_date(origin, month_first=True)
        start = began.month if began.day == 1 and not found else 1
    return (valued.year - year) * 12 + valued.month + 1 - start


def _entries(cells: SheetCells, rows: list[int], origin: int, development: int) -> list[Entry]:
    names = {row: cells.read(row, origin, "the origin", str).removesuffix(".0") for row in rows}
    places = {name: (_order(name), at) for at, name in enumerate(dict.fromkeys(names.values()))}
    is_yearly = len({year for (year, _), _ in places.values()}) == len(places)
    found: dict[tuple[str, int], Entry] = {}
    for row, name in names.items():
        reader = partial(_age, origin=name, is_yearly=is_yearly)
        age = cells.read(row, development, "the development", reader)
        if (first := found.setdefault((name, age), Entry(row, name, age))).row != row:
            cause = f"{shown(name)} at this age is in row {first.row + 1} too"
            raise cells.error(row, development, f"{cause}; give one company and line at a time")
    return sorted(found.values(), key=lambda entry: (places[entry.origin], entry.age))
