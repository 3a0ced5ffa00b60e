"""Checks the facts that a company's steps ask for, in a file or as they are typed."""

import re
from decimal import Decimal

from app.words import values
from app.words.values import BadValueError
from engine.lines.own_steps import BUILT_IN_KEYS
from engine.quotes.facts import FactValue, fact_name

MOST_FACTS = 50
LONGEST = 80


def named_fact(value: object) -> str:
    name = fact_name(values.text(value))
    if not 0 < len(name) <= LONGEST:
        raise BadValueError(f"must name a fact in 1 to {LONGEST} letters and digits")
    if name in BUILT_IN_KEYS:
        raise BadValueError(f"cannot be {name}, which is read from the quote's own fields")
    return name


def fact_value(value: object) -> FactValue | None:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, (int, Decimal)):
        return values.price(value, 10**15)
    if not isinstance(value, str):
        raise BadValueError(f"must be text or a number, not {values.shown(value)}")
    if len(text := " ".join(values.text(value).split())) > LONGEST:
        raise BadValueError(f"must be at most {LONGEST} characters long")
    return text or None


def typed_fact(name: str, entry: str) -> FactValue | None:
    """A code stays text, with its leading zeros."""
    text = entry.strip()
    if not re.fullmatch(r"-?(?:0|[1-9]\d{0,13})(?:\.\d{1,10})?", text, re.A):
        return fact_value(text)
    number = fact_value(Decimal(text))
    return str(number) if re.search("naics|sic|code|number", name) else number
