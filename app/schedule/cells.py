"""Reads single cells as people type them. A reader is never given a blank one."""

import re
from datetime import date
from decimal import Decimal
from typing import TypeVar

from msgspec import Struct

from app.sheets.cells import NOTHING as NOTHING
from app.sheets.cells import POINT_FOR_THOUSANDS
from app.sheets.cells import number as number
from app.sheets.cells import plain as plain
from app.sheets.cells import territory as territory
from app.sheets.cells import unwrapped as unwrapped
from app.sheets.cells import wrong as wrong
from app.sheets.cells import zip_code as zip_code
from app.sheets.sheet import is_scientific
from app.words import values
from app.words.values import BadValueError, shown
from engine.quotes.quote import Amount

T = TypeVar("T")

YES = re.compile(r"y|yes|true|x|✓|✔|✔️|√|☑|☒|✅|•|incl\.?|included|covered", re.I)
NO = re.compile(r"n|no|false|☐", re.I)
SHEET_ERROR = re.compile(r"#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!|SPILL!|ERROR|FORMULA|#+)")
_NOT_YET = re.compile(r"tb[ad]|unk(nown)?|pending|to (follow|come)|on order|\?+", re.I)
_NO_VIN = re.compile(r"[(\[](unk\w*|none|n/?a|missing)[)\]]|\W*(no vin|not available)\b.*", re.I)
_VIN_WITHIN = re.compile(r"(?<![A-Z0-9])[A-Z0-9]{13}\d{4}(?![A-Z0-9])", re.I)


class GuessError(Exception):
    """Raised by a reader that has a value, but only by a guess."""

    def __init__(self, value: object, message: str) -> None:
        self.value, self.message = value, message


class Span(Struct, frozen=True):
    """A weight that is known only to lie between two."""

    low: int
    high: int


def unless_ambiguous(value: T, text: str) -> T:
    """ "48.000" is forty-eight thousand in much of the world."""
    if "." in text and POINT_FOR_THOUSANDS.fullmatch(text.strip("$ lbsLBS")):
        raise GuessError(value, f"The point in {shown(text)} was taken to mark thousands.")
    return value


def money(text: str, scale: int = 1) -> Amount | None:
    """Systems write $0.00 for an amount that they lack."""
    digits = text.removeprefix("$").removesuffix(".00")
    if digits[-4:-3] == "," and 4 < len(digits) < 8:
        digits = digits[:-4] + digits[-3:]
    if scale == 1 and len(digits) < 10 and digits.isascii() and digits.isdigit():
        return int(digits) or None
    if NOTHING.fullmatch(text):
        return None
    if scale > 1 and POINT_FOR_THOUSANDS.fullmatch(text):
        return values.price(Decimal(text) * scale)
    return unless_ambiguous(values.price(number(text, "48,000") * scale) or None, text)


def stated_amount(text: str, scale: int = 1) -> Amount | None:
    """A broker writes "ACV" for a vehicle that has no stated amount."""
    return None if plain(text) in ("acv", "actual cash value", "no", "n") else money(text, scale)


def model_year(text: str) -> int | None:
    if NOTHING.fullmatch(text):
        return None
    latest = date.today().year + 2
    found = re.fullmatch(r"(?:my ?|['’])?(\d\d?|\d[,. ]?\d{3})(?:[.,]0+)?", plain(text))  # noqa: RUF001
    if not found or found[1] == "0":
        raise wrong("a year such as 2024", text)
    year = int(re.sub(r"\D", "", found[1]))
    if len(found[1]) <= 2:
        return year + (2000 if year + 2000 <= latest else 1900)
    if not values.YEARS[0] <= year <= latest:
        raise wrong(f"from {values.YEARS[0]} to {latest}", text)
    return year


def seats(text: str) -> int | None:
    if NOTHING.fullmatch(text):
        return None
    if with_chairs := re.fullmatch(
        r"(\d\d?) ?(?:\+|/(?=.*w)) ?(\d\d?) ?(?:w/?c|wheelchairs?)?", plain(text)
    ):
        return int(with_chairs[1]) + int(with_chairs[2])
    return values.seats(number(text, "48", "-? ?(?:seats?|seater|pass\\w*\\.?|pax)")) or None


def flag(text: str) -> bool:
    if YES.fullmatch(text) or text == "1":
        return True
    if NO.fullmatch(text) or NOTHING.fullmatch(text) or text == "0":
        return False
    raise wrong("yes or no", text)


def words(text: str) -> str:
    """Some programs write unit 12 as 12.0."""
    if text.isalnum() and len(text) < 100:
        return text
    if text.startswith("#") and SHEET_ERROR.fullmatch(text):
        raise BadValueError(f"holds the spreadsheet error {text}")
    if text.endswith(".0") and text[:-2].isdigit():
        text = text[:-2]
    return values.text(" ".join(text.split()))


def vin(text: str) -> str | None:
    """A remark beside it, such as "(door)", is left off."""
    if len(text) == 17 and text.isalnum() and not text.isdigit():
        return text.upper()
    if NOTHING.fullmatch(text) or _NO_VIN.fullmatch(text):
        return None
    if _NOT_YET.fullmatch(text.strip("()[] ")):
        raise wrong("17 characters", text)
    if is_scientific(text) or re.fullmatch(r"\d{15}00(\.0)?", text):
        raise BadValueError(f"was made a number by Excel, {shown(text)}, and has lost digits")
    joined = re.sub(r"[\s-]", "", text).upper()
    if len(within := _VIN_WITHIN.findall(text)) == 1:
        return str(within[0]).upper()
    return joined if len(joined) == 17 else words(text)
