"""Reads the cells that any kind of sheet has, as people type them."""

import re
import unicodedata
from decimal import Decimal

from app.words.values import BadValueError, shown

NOTHING = re.compile(r"n/?\.?a\.?|none|null|nil|not applicable|\$? ?[-–—]+", re.I)
POINT_FOR_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_UNITS = re.compile(r"^(?:us ?\$|usd|\$|~|approx\.?|est\.?) *|(?: *(?:usd|dollars|\$|\*|\.-))+$")
_SCALED = re.compile(r"(.*\d) ?(k|mm?|mil|million)")
_US = re.compile(r"(?:\d{1,3}(?:,\d{3})+|\d{1,2}(?:,\d\d)+,\d{3}|\d+)(?:\.\d*)?")
_EXPONENT = re.compile(r"\d(?:\.\d+)?e\+?0*\d")
_EUROPEAN = re.compile(r"(?:\d{1,3}(?:\.\d{3})+|\d+),\d\d?|\d{1,3}(?:\.\d{3}){2,}")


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
    if _EUROPEAN.fullmatch(figure) or (POINT_FOR_THOUSANDS.fullmatch(figure) and not scaled):
        figure = figure.replace(".", "").replace(",", ".")
    elif not (_US.fullmatch(figure) or _EXPONENT.fullmatch(figure)):
        if re.fullmatch(r"[-−(][$ ]*[\d,.]+\)?|[\d,.]+-", figure):
            raise BadValueError(f"must not be negative, as {shown(text)} is")
        raise wrong(f"a number such as {example}", text)
    amount = Decimal(figure.replace(",", ""))
    return amount * (1000 if scaled[2] == "k" else 1_000_000) if scaled else amount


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
