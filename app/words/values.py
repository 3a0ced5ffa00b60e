"""Checks single values of a quote. The file reader and the window share these limits."""

import json
import re
from collections.abc import Callable, Collection
from contextlib import suppress
from datetime import date
from decimal import Decimal

from engine.quotes.quote import Amount
from engine.quotes.quote import folded as folded

MOST_DOLLARS = 1_000_000_000
MOST_VEHICLES = 100_000
MOST_SCENARIOS = 50
MOST_MID_TERM_CHANGES = 10_000
MOST_FACTORS = 20
MOST_FLEET_SIZE = 10_000_000
MOST_CHARACTERS = 2_000
MOST_NOTES = 50_000
MOST_CONDITIONS = 100
MOST_LEGEND = 400
MOST_MULTIPLIER = 100
MOST_DECIMALS = 20
YEARS = range(1900, 2201)

_DECIMAL = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)")
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:[T ]\d\d?:\d\d\S*(?: [AP]M)?)?")
_YEAR_LAST = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})")
_MONTH_NAMED = re.compile(r"(?:([a-z]+) (\d\d?)|(\d\d?) ([a-z]+)) (\d{4})")
# Not strptime's, which are in the language of whatever locale Qt has set.
_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july", "august", "september"),
    *("october", "november", "december"),
)


class BadValueError(ValueError):
    """The message reads on from the name of the field: "must be ..."."""


def shown(value: object) -> str:
    """A value as a message quotes it: short, and on one line."""
    if isinstance(value, (list, dict)):
        return "a list" if isinstance(value, list) else "a set of fields"
    spelled = str(value) if isinstance(value, Decimal) else json.dumps(value, ensure_ascii=False)
    spelled = "".join(c if c.isprintable() else "?" for c in spelled[:41])
    return spelled if len(spelled) <= 40 else f"{spelled[:40]}…"


def _wrong(wanted: str, value: object) -> BadValueError:
    return BadValueError(f"must be {wanted}, not {shown(value)}")


def text(value: object, most: int = MOST_CHARACTERS) -> str:
    if not isinstance(value, str):
        raise _wrong("text in quotation marks", value)
    if len(value) > most:
        raise BadValueError(f"must be at most {most:,} characters long")
    if re.search("[\ud800-\udfff]", value):
        raise BadValueError("holds a damaged character")
    return value


def optional_text(value: object) -> str | None:
    return text(value).strip() or None


def notes(value: object) -> str | None:
    return text(value, MOST_NOTES).strip() or None


def page_legend(value: object) -> str:
    legend = text(value).strip()
    if len(legend) > MOST_LEGEND:
        raise BadValueError(f"must be at most {MOST_LEGEND} characters long")
    return legend


def flag(value: object) -> bool:
    if not isinstance(value, bool):
        raise _wrong("true or false", value)
    return value


def _number(value: object, low: int, high: int) -> Decimal:
    if isinstance(value, bool) or not isinstance(value, (int, Decimal)):
        raise _wrong("a number", value)
    number = Decimal(value)
    if not number.is_finite():
        raise _wrong("an ordinary number", value)
    if number < 0:
        raise BadValueError(f"must not be negative, as {shown(value)} is")
    if not low <= number <= high:
        spelled = f"{low} to {high}" if low in YEARS else f"{low:,} to {high:,}"
        raise _wrong(f"from {spelled}", value)
    exponent = int(number.as_tuple().exponent)
    if exponent < -MOST_DECIMALS:
        raise BadValueError(f"must have at most {MOST_DECIMALS} decimal places")
    return Decimal(int(number)) if exponent > 0 else number.copy_abs()


def whole_number(low: int, high: int) -> Callable[[object], int]:
    def read(value: object) -> int:
        if type(value) is int and low <= value <= high:
            return value
        number = _number(value, low, high)
        if number != int(number):
            raise _wrong("a whole number", value)
        return int(number)

    return read


whole_dollars = whole_number(0, MOST_DOLLARS)
model_year = whole_number(YEARS[0], YEARS[-1])
fleet_size = whole_number(0, MOST_FLEET_SIZE)
pounds = whole_number(0, 10_000_000)
seats = whole_number(0, 1_000)
school_days = whole_number(1, 366)


def price(value: object, most: int = MOST_DOLLARS) -> Amount:
    number = _number(value, 0, most)
    return int(number) if number == int(number) else number


def _decimal_or_its_text(value: object) -> object:
    if isinstance(value, str) and _DECIMAL.fullmatch(value.strip()):
        return Decimal(value)
    return value


def entered_amount(value: object) -> Decimal:
    return _number(_decimal_or_its_text(value), 0, MOST_DOLLARS)


def multiplier(value: object) -> Decimal:
    number = _number(_decimal_or_its_text(value), 0, MOST_MULTIPLIER)
    if not number:
        raise BadValueError("must be above 0")
    return number


def one_of(options: Collection[str]) -> Callable[[object], str]:
    by_spelling = {folded(option): option for option in options}

    def read(value: object) -> str:
        option = by_spelling.get(folded(text(value)))
        if option is None:
            raise _wrong(f"one of {', '.join(options)}", value)
        return option

    return read


def uninsured_limit(value: object) -> str:
    parts = re.sub(r"[\s$,]", "", text(value)).split("/")
    if len(parts) > 2 or not all(re.fullmatch("[0-9]{1,10}", part) for part in parts):
        raise _wrong('a limit such as "300000" or "100000/300000"', value)
    return "/".join(str(whole_dollars(int(part))) for part in parts)


def _date_readings(spelled: str, month_first: bool) -> set[date]:
    orders: list[tuple[str, ...]] = []
    if match := _YEAR_FIRST.fullmatch(spelled) or re.fullmatch(r"(\d{4})(\d\d)(\d\d)", spelled):
        orders = [match.groups()]
    elif match := _YEAR_LAST.fullmatch(spelled):
        orders = [(match[3], match[1], match[2]), (match[3], match[2], match[1])]
    elif match := _MONTH_NAMED.fullmatch(re.sub(r"[,.\s-]+", " ", spelled.lower())):
        name, day = match[1] or match[4], match[2] or match[3]
        months = (at for at, month in enumerate(_MONTHS, 1) if month.startswith(name))
        orders = [(match[5], str(month), day) for month in months if len(name) >= 3]
    readings = set()
    for order in orders[:1] if month_first else orders:
        with suppress(ValueError):
            readings.add(date(*map(int, order)))
    return readings


def calendar_date(value: object, *, month_first: bool = False) -> date:
    """Any spelling that can mean only one day. `month_first` settles 01/02/2026."""
    readings = _date_readings(text(value).strip(), month_first)
    if len(readings) > 1:
        options = " or ".join(sorted(day.isoformat() for day in readings))
        raise BadValueError(f"is {shown(value)}, which could be two days; write {options}")
    if not readings:
        raise _wrong(f"a date such as {'01/15/2026' if month_first else '2026-01-15'}", value)
    (day,) = readings
    if day.year not in YEARS:
        raise _wrong(f"in the years {YEARS[0]} to {YEARS[-1]}", value)
    return day
