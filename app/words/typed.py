"""Reads figures as people type them into a form. An empty entry is None."""

import re
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from operator import mul
from typing import TypeVar

from app.words import values
from app.words.values import BadValueError

T = TypeVar("T")

_NUMBER = re.compile(r"\$? *(-?(?:\d{1,3}(?:,\d{3})+|\d*)(?:\.\d*)?) *(k|lbs?\.?)?", re.I | re.A)

VIN_YEAR_CYCLE = 30
_FIRST_VIN_YEAR = 1981  # before it, each maker numbered its vehicles in its own way
_VIN_YEARS = "ABCDEFGHJKLMNPRSTVWXY123456789"  # from 1980
_VIN_VALUES = bytes.maketrans(
    b"0123456789ABCDEFGHJKLMNPRSTUVWXYZ", bytes(map(int, "012345678912345678123457923456789"))
)
_VIN_WEIGHTS = (8, 7, 6, 5, 4, 3, 2, 10, 0, 9, 8, 7, 6, 5, 4, 3, 2)


def number(check: Callable[[object], T], example: str) -> Callable[[str], T | None]:
    """A reader of "48000", "$48,000" and "48k" that holds the number to `check`."""

    def read(entry: str) -> T | None:
        if not entry.strip():
            return None
        match = _NUMBER.fullmatch(entry.strip())
        if not match or not re.search(r"\d", match[1]):
            raise BadValueError(f"must be a number such as {example}")
        amount = Decimal(match[1].replace(",", ""))
        return check(amount * 1000 if (match[2] or "").lower() == "k" else amount)

    return read


price = number(values.price, "48,000")
entered_amount = number(values.entered_amount, "1,250")
model_year = number(values.model_year, "2024")
pounds = number(values.pounds, "26,000")
seats = number(values.seats, "48")
school_days = number(values.school_days, "280")
fleet_size = number(values.fleet_size, "25")
multiplier = number(values.multiplier, "1.50")


def us_date(entry: str) -> date | None:
    if not entry.strip():
        return None
    with_century = re.sub(r"^(\d\d?[-/.]\d\d?[-/.])(\d\d)$", r"\g<1>20\2", entry.strip())
    return values.calendar_date(with_century, month_first=True)


def zip_code(entry: str) -> str | None:
    found = re.fullmatch(r"(\d{5})(?:[- ]?\d{4})?", entry.strip(), re.A)
    if entry.strip() and not found:
        raise BadValueError("must be five digits, such as 82001")
    return found[1] if found else None


def vin(entry: str) -> str | None:
    """A serial number of another length is kept as it is."""
    joined = re.sub(r"[\s-]", "", entry).upper()
    return joined if len(joined) == len(_VIN_WEIGHTS) else values.optional_text(entry)


def vin_fault(vin: str) -> str:
    """Why this cannot be a VIN, by 49 CFR 565.15, or nothing."""
    if len(vin) != len(_VIN_WEIGHTS):
        return f"has {len(vin)} characters, not {len(_VIN_WEIGHTS)}"
    if odd := re.search("[^0-9A-HJ-NPR-Z]", vin):
        return f"has {values.shown(odd[0])}, which no VIN has"
    total = sum(map(mul, vin.encode().translate(_VIN_VALUES), _VIN_WEIGHTS))
    return "" if vin[8] == "0123456789X"[total % 11] else "fails its check digit"


def vin_fits_year(vin: str, year: int) -> bool:
    return vin[9] == _VIN_YEARS[(year - 1980) % VIN_YEAR_CYCLE]


def vin_problem(vin: str, year: int | None) -> str:
    """What to tell the user of a vehicle's VIN, or nothing. It needs no VIN data."""
    if year and year < _FIRST_VIN_YEAR and len(vin) < len(_VIN_WEIGHTS):
        return ""
    if fault := vin_fault(vin):
        return f"The VIN {fault}."
    if not year or vin[9] not in _VIN_YEARS or vin_fits_year(vin, year):
        return ""
    years = range(1980 + _VIN_YEARS.index(vin[9]), date.today().year + 3, VIN_YEAR_CYCLE)
    return f"The VIN is of model year {min(years, key=lambda y: abs(y - year))}, not {year}."
