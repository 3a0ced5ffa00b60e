"""The labels of an own step's rows: values, bands and "All other"."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import pairwise

from msgspec import Struct

ALL_OTHER = "All other"
# A value in one spelling: "011" is 11, and "FORD" is "ford".
Value = str | Decimal

_ENDLESS = Decimal("Infinity")
_HAIR = Decimal("1e-12")  # keeps the end of "Over 5" and of "Under 5" out of the band
_N = r"\$?(-?(?:\d{1,3}(?:,\d{3}){1,4}|\d{1,15})(?:\.\d{1,10})?|\.\d{1,10})%?"
_BETWEEN = rf"{_N} ?(?:to|through|thru|[-–—]) ?{_N}"
_FROM = (
    rf"{_N} ?(?:\+|(?:or|and|&) (?:greater|more|over|above|up|older|higher|newer|later))"
    rf"|(?:>=|≥|at least) ?{_N}"
)
_UP_TO = rf"{_N} (?:or|and|&) (?:less|fewer|under|below|lower|earlier)|(?:<=|≤|up to|at most) ?{_N}"
_OVER = rf"(?:over|above|more than|greater than|>) ?{_N}"
_UNDER = rf"(?:under|below|less than|fewer than|<) ?{_N}"
_UNITS = r"(?<=[\d+]) ?(?:years?|yrs?|lbs?|miles|seats|vehicles|units|autos)\b\.?"
_ANSWERS = {"true": "yes", "y": "yes", "false": "no", "n": "no"}


class Span(Struct, frozen=True):
    """Both ends are included."""

    low: Decimal
    high: Decimal


def _plain(text: str) -> str:
    return " ".join(text.casefold().replace("_", " ").split())


def _number(text: str) -> Decimal:
    return Decimal(text.replace(",", ""))


def comparable(value: str | int | Decimal) -> Value:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, str):
        return Decimal(value)
    text = _plain(value)
    if found := re.fullmatch(_N, re.sub(_UNITS, "", text)):
        return _number(found[1])
    return _ANSWERS.get(text, text)


def is_all_other(label: str) -> bool:
    return _plain(label) in ("all other", "all others", "all else")


def span_of(label: str) -> Span | None:
    """None for a label that is no band."""
    text = re.sub(_UNITS, "", _plain(label))
    if (found := re.fullmatch(_BETWEEN, text)) and not re.fullmatch(r"\d{5}-\d{4}", text):
        return Span(_number(found[1]), _number(found[2]))
    if found := re.fullmatch(_FROM, text):
        return Span(_number(found[1] or found[2]), _ENDLESS)
    if found := re.fullmatch(_UP_TO, text):
        return Span(-_ENDLESS, _number(found[1] or found[2]))
    if found := re.fullmatch(_OVER, text):
        return Span(_number(found[1]) + _HAIR, _ENDLESS)
    if found := re.fullmatch(_UNDER, text):
        return Span(-_ENDLESS, _number(found[1]) - _HAIR)
    return None


def meaning(label: str) -> Value | Span:
    """The same for two spellings of one label."""
    return ALL_OTHER if is_all_other(label) else span_of(label) or comparable(label)


class Labels:
    """Those of one fact."""

    def __init__(self, labels: Iterable[str]) -> None:
        self.spelled = {meaning(label): label for label in labels}
        spans = (each for each in self.spelled if isinstance(each, Span))
        self._spans = sorted(spans, key=lambda span: span.low)
        self._lows = [span.low for span in self._spans]

    def find(self, value: Value) -> Value | Span | None:
        """The meaning of the label that holds it, apart from "All other"."""
        if value in self.spelled:
            return value
        if isinstance(value, str):
            return None
        if span := self._span_with(value):
            return span
        # As in the manuals' tables, a fraction does not move a figure past its band.
        span = self._span_with(Decimal(int(value)))
        return span if span and span.high == int(value) else None

    def _span_with(self, number: Decimal) -> Span | None:
        place = bisect_right(self._lows, number) - 1
        return self._spans[place] if place >= 0 and number <= self._spans[place].high else None

    def faults(self) -> Iterator[str]:
        for span in self._spans:
            if span.high < span.low:
                yield f"the band {self.spelled[span]} runs backwards"
        held = [(span, self.spelled[span]) for span in self._spans]
        held += [(Span(n, n), label) for n, label in self.spelled.items() if isinstance(n, Decimal)]
        for (first, one), (second, other) in pairwise(sorted(held, key=lambda each: each[0].low)):
            if second.low <= first.high:
                yield f"the rows {one} and {other} overlap"
