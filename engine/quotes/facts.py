"""What a company's own steps ask of a risk, such as its NAICS code or its years in business."""

import re
from decimal import Decimal

FactValue = str | int | Decimal
Facts = tuple[tuple[str, FactValue], ...]  # in the order of their names
FACT = "facts."  # leads a fact's name wherever a field is named
_CAPITALS = ("naics", "sic", "dot", "usdot", "csa", "mvr", "cdl", "zip", "gvw", "vin")


def fact_name(words: str) -> str:
    """One spelling for "Years in business" and "years_in_business"."""
    name = "_".join(re.findall(r"[^\W_]+", words.lower()))
    return "naics" if name == "naics_code" else name


def fact_title(name: str) -> str:
    if name == "naics":
        return "NAICS code"
    words = " ".join(word.upper() if word in _CAPITALS else word for word in name.split("_"))
    return words[:1].upper() + words[1:]


def fact_of(facts: Facts, name: str) -> FactValue | None:
    for known, value in facts:
        if known == name:
            return value
    return None


def with_fact(facts: Facts, name: str, value: object) -> Facts:
    """None takes it off."""
    others = {known: each for known, each in facts if known != name}
    given = {name: value} if isinstance(value, FactValue) else {}
    return tuple(sorted((others | given).items()))


def spelled_fact(value: FactValue) -> str:
    return f"{value:f}" if isinstance(value, Decimal) else str(value)
