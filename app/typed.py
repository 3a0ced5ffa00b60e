"""Reads figures as people type them into a form. An empty entry is None."""

import re
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from typing import TypeVar

from app import values
from app.values import BadValueError

T = TypeVar("T")

_NUMBER = re.compile(r"\$? *(-?(?:\d{1,3}(?:,\d{3})+|\d*)(?:\.\d*)?) *(k|lbs?\.?)?", re.I | re.A)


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
fleet_size = number(values.fleet_size, "25")
multiplier = number(values.multiplier, "1.50")


def us_date(entry: str) -> date | None:
    if not entry.strip():
        return None
    with_century = re.sub(r"^(\d\d?[-/.]\d\d?[-/.])(\d\d)$", r"\g<1>20\2", entry.strip())
    return values.calendar_date(with_century, month_first=True)
