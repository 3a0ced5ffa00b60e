"""Reads single cells as people type them. A reader is never given a blank one."""

import re
import unicodedata
from datetime import date
from decimal import Decimal
from typing import TypeVar

from msgspec import Struct

from app.sheets.sheet import is_scientific
from app.words import values
from app.words.values import BadValueError, shown
from engine.quotes.quote import Amount

T = TypeVar("T")

NOTHING = re.compile(r"n/?\.?a\.?|none|null|nil|not applicable|\$? ?[-–—]+", re.I)
YES = re.compile(r"y|yes|true|x|✓|✔|✔️|√|☑|☒|✅|•|incl\.?|included|covered", re.I)
NO = re.compile(r"n|no|false|☐", re.I)
SHEET_ERROR = re.compile(r"#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!|SPILL!|ERROR|FORMULA|#+)")
_NOT_YET = re.compile(r"tb[ad]|unk(nown)?|pending|to (follow|come)|on order|\?+", re.I)
_NO_VIN = re.compile(r"[(\[](unk\w*|none|n/?a|missing)[)\]]|\W*(no vin|not available)\b.*", re.I)
_VIN_WITHIN = re.compile(r"(?<![A-Z0-9])[A-Z0-9]{13}\d{4}(?![A-Z0-9])", re.I)
_UNITS = re.compile(r"^(?:us ?\$|usd|\$|~|approx\.?|est\.?) *|(?: *(?:usd|dollars|\$|\*|\.-))+$")
_SCALED = re.compile(r"(.*\d) ?(k|mm?|mil|million)")
_US = re.compile(r"(?:\d{1,3}(?:,\d{3})+|\d{1,2}(?:,\d\d)+,\d{3}|\d+)(?:\.\d*)?")
_EXPONENT = re.compile(r"\d(?:\.\d+)?e\+?0*\d")
_EUROPEAN = re.compile(r"(?:\d{1,3}(?:\.\d{3})+|\d+),\d\d?|\d{1,3}(?:\.\d{3}){2,}")
_POINT_FOR_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")


class GuessError(Exception):
    """Raised by a reader that has a value, but only by a guess."""

    def __init__(self, value: object, message: str) -> None:
        self.value, self.message = value, message


class Span(Struct, frozen=True):
    """A weight that is known only to lie between two."""

    low: int
    high: int


def unwrapped(text: str) -> str:
    """Without the marks that make a spreadsheet keep a cell as text."""
    text = text.strip().strip("\u200b\ufeff")
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1]
    return text[1:] if re.match(r"' *[=+@-]|'0\d\d+$", text) else text


def wrong(wanted: str, text: str) -> BadValueError:
    return BadValueError(f"must be {wanted}, not {shown(text)}")


def plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).lower().split())


def number(text: str, example: str, units: str = "") -> Decimal:
    """`units` is a pattern for what may follow the figure."""
    figure = _UNITS.sub("", re.sub(f" *(?:{units})$", "", plain(text))).lstrip("$+ ")
    scaled = _SCALED.fullmatch(figure)
    figure = re.sub(r"(?<=\d)[ '’](?=\d{3}(?!\d))", "", scaled[1] if scaled else figure)  # noqa: RUF001
    if not figure.isascii() or len(figure) > 40:
        raise wrong(f"a number such as {example}", text)
    if _EUROPEAN.fullmatch(figure) or (_POINT_FOR_THOUSANDS.fullmatch(figure) and not scaled):
        figure = figure.replace(".", "").replace(",", ".")
    elif not (_US.fullmatch(figure) or _EXPONENT.fullmatch(figure)):
        if re.fullmatch(r"[-−(][$ ]*[\d,.]+\)?|[\d,.]+-", figure):
            raise BadValueError(f"must not be negative, as {shown(text)} is")
        raise wrong(f"a number such as {example}", text)
    amount = Decimal(figure.replace(",", ""))
    return amount * (1000 if scaled[2] == "k" else 1_000_000) if scaled else amount


def unless_ambiguous(value: T, text: str) -> T:
    """ "48.000" is forty-eight thousand in much of the world."""
    if "." in text and _POINT_FOR_THOUSANDS.fullmatch(text.strip("$ lbsLBS")):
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
    if scale > 1 and _POINT_FOR_THOUSANDS.fullmatch(text):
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


def zip_code(text: str) -> str | None:
    """Restores the zeros that a spreadsheet drops. An address ends in its ZIP code."""
    if NOTHING.fullmatch(text):
        return None
    digits = re.sub(r"[.,]0+$|^(\d\d?),(?=\d{3}$)", r"\1", plain(text))
    found = re.fullmatch(r"(\d{3,5})(?:[- ]\d{4}|-)?|(\d{3,5})\d{4}(?<=\d{7})", digits, re.A)
    found = found or re.search(r"[a-z],? +(?<!box )(\d{5})(?:-\d{4})?$", digits, re.A)
    if not found:
        raise wrong("a ZIP code such as 82001", text)
    return (found[1] or found[2]).zfill(5)


def territory(text: str) -> str | None:
    """Any other text is kept, so that the vehicle is referred and not rated as the policy's."""
    found = re.fullmatch(r"(?:terr\w*\.? ?)?(\d+)(?:[.,]0+)?(?: ?[-–:(] ?[a-z].*)?", plain(text))
    return found[1] if found else None if NOTHING.fullmatch(text) else text[:100]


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
