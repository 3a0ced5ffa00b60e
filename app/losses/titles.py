"""Reads the lines around a run's tables: valuation dates, policy periods and "no losses"."""

import re
from datetime import date

from app.losses.cells import DAY, day_or_none

_VALUED = re.compile(
    r"\b(?:valued|e?valuat\w+|e?val\.? date|as[ -]of|as at|(?:losses|values|data) thr(?:ough|u))\b",
    re.I,
)
_PRINTED = re.compile(r"\b(?:(?:run|report|print) date|printed|run on|generated|prepared)\b", re.I)
_PERIOD = re.compile(r"\b(?:policy|period|term|effective|eff|py)\b", re.I)
_POLICY_YEAR = re.compile(r"(?:\b(?:year|term|period|py)\W*|^)((?:19|20)\d\d)(?![\d/.,])", re.I)
_NO_LOSSES = re.compile(
    r"(?:\b(?:no|zero)(?! (?:open|other|further|more|additional))(?: \w+){0,2}? (?:loss(?:es)?"
    r"|claims?)\b(?! (?:no|number|date|payee|open|over|above|exceed\w*|in excess)\b| ?#)"
    r"|\b(?:loss|claims?)[ -]free\b|\bnone reported\b)",
    re.I,
)
_SPAN = re.compile(rf"({DAY.pattern}) ?(?:[-–]|to|thr\w+) ?\w", re.I)
_NEAR = 30  # characters from a label to its date


def _day_after(label: re.Pattern[str], text: str) -> date | None:
    for found in label.finditer(text):
        if (spelled := DAY.search(text, found.end())) and spelled.start() - found.end() < _NEAR:
            return day_or_none(spelled[0]) or day_or_none(spelled[0], day_first=True)
    return None


def valuation_in(text: str) -> date | None:
    return _day_after(_VALUED, text)


def printing_in(text: str) -> date | None:
    return _day_after(_PRINTED, text)


def period_start(text: str) -> date | None:
    """A policy year that is only numbered is taken to start on its last day."""
    if span := _SPAN.search(text):
        return day_or_none(span[1])
    if not _VALUED.search(text) and (start := _day_after(_PERIOD, text)):
        return start
    year = _POLICY_YEAR.search(text)
    return date(int(year[1]), 12, 31) if year else None


def says_no_losses(text: str) -> bool:
    return bool(_NO_LOSSES.search(text))
