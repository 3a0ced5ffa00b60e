"""Reads a loss run's dates, amounts and claim numbers. A reader is never given a blank cell."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, timedelta
from decimal import Decimal

from app.losses.coverages import codes_in
from app.sheets.cells import NOTHING, number, unwrapped
from app.words import values
from app.words.values import BadValueError

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
DAY = re.compile(
    rf"(?<![\w/.])(?:\d{{4}}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](?:\d{{4}}|\d\d)"
    rf"|{_MONTH} \d\d?(?:st|nd|rd|th)?,? \d{{4}}|\d\d?[- ]?{_MONTH}[- ,]*(?:\d{{4}}|\d\d))(?!\d)",
    re.I,
)
_NUMBERED = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)(?!\d)")
_SERIAL, _DAY_ZERO = re.compile(r"([34567]\d{4})(?:\.\d+)?"), date(1899, 12, 30)
_NEGATIVE = re.compile(r"\$? ?(?:[-−–] ?(.*\d.*)|\((.+)\)|<(.+)>)|(.*\d) ?(?:-|cr)", re.I)
_SUFFIXED = re.compile(r"(.*\d)(?:[-./_ ]+(\d{1,3}|[A-Z]{1,4}\d{0,2})|([A-Z]))", re.I)
_MOST_CLAIM_CHARACTERS = 40


def quoted(text: str) -> str:
    """Words are never repeated: a stray separator can put a name in any column."""
    return "words" if re.search(r"[^\W\d_]{2}", text) else values.shown(text)


def money(amount: int | Decimal) -> str:
    return f"${amount:,.2f}".removesuffix(".00")


def amount(text: str) -> Decimal:
    text = unwrapped(text)
    if NOTHING.fullmatch(text):
        return Decimal(0)
    negative = _NEGATIVE.fullmatch(text)
    figure = next(filter(None, negative.groups())) if negative else text
    try:
        found = number(re.sub(r"^(\$?)(?=\.\d)", r"\g<1>0", figure), "1,250")
    except BadValueError:
        raise BadValueError(f"must be an amount such as 1,250, not {quoted(text)}") from None
    if found > values.MOST_DOLLARS:
        raise BadValueError(f"must be at most {values.MOST_DOLLARS:,}")
    return round(-found if negative else found, 2)


def is_day_first(texts: Iterable[str]) -> bool:
    """Whether a column's dates can only be read with the day before the month."""
    pairs = [(int(m[1]), int(m[2])) for text in texts if (m := _NUMBERED.match(text.strip()))]
    return any(12 < first < 32 for first, _ in pairs) and all(second <= 12 for _, second in pairs)


def day(text: str, day_first: bool = False) -> date:
    text = unwrapped(text)
    if serial := _SERIAL.fullmatch(text):
        return _DAY_ZERO + timedelta(int(serial[1]))
    spelled = found[0] if (found := DAY.search(text)) else text
    spelled = re.sub(r"(?<=\d)(?:st|nd|rd|th)\b", "", spelled)
    spelled = re.sub(r"(?<=\d)(?=[A-Za-z])|(?<=[A-Za-z])(?=\d)", " ", spelled)
    if short := re.fullmatch(r"(\d\d?\D.*\D)(\d\d)", spelled):
        century = 20 if int(short[2]) <= date.today().year % 100 + 10 else 19
        spelled = f"{short[1]}{century}{short[2]}"
    if day_first and (parts := _NUMBERED.fullmatch(spelled)):
        spelled = f"{parts[2]}/{parts[1]}/{parts[3]}"
    try:
        return values.calendar_date(spelled, month_first=True)
    except BadValueError:
        raise BadValueError(f"must be a date such as 01/15/2024, not {quoted(text)}") from None


def day_or_none(text: str, day_first: bool = False) -> date | None:
    with suppress(BadValueError):
        return day(text, day_first)
    return None


def claim_number(text: str) -> str:
    """Without a name that shares its cell."""
    text = " ".join(unwrapped(text).removesuffix(".0").split())
    if not (first := re.search(r"(?:\b[A-Z]{1,3} )?[\w#-]*\d", text)):
        return ""
    text = text[first.start() :]
    text = re.sub(r"^(?!(?i:claim|auto))(?:[A-Z][a-z]+|[A-Z]{5,})[-_]", "", text)
    for word in re.finditer(r"(?<=\d)[\W_]+([^\W\d_]{2,})(?![\w-]*\d)", text):
        if not (word[1].isupper() and word.end() == len(text) and codes_in(word[1])):
            text = text[: word.start()]
            break
    return text[:_MOST_CLAIM_CHARACTERS]


def stem_of(claim: str, on: date | None) -> str:
    """Without a claimant's suffix. In 2024-017, the 017 is the claim itself."""
    found = _SUFFIXED.fullmatch(claim)
    if not found:
        return claim
    years = [str(on.year + off) for off in (-1, 0, 1)] if on else []
    is_year = re.sub(r"\D", "", found[1]) in (*years, *(year[2:] for year in years))
    return claim if is_year and (found[2] or "").isdigit() else found[1]


def compared(claim: str) -> str:
    """One spelling for "ab-00123" and "AB 123"."""
    return "-".join(part.lstrip("0") for part in re.findall(r"\d+|[A-Z]+", claim.upper()))
