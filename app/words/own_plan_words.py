"""A company's own coverages, and the lines that they name, in words."""

from collections.abc import Iterable

from app.words.wording import dollars
from engine.extras.catalog import EXTRAS
from engine.manuals.own_plan import OWN, CompanyCoverage
from engine.quotes.coverage import Coverage

ALWAYS = "Always"


def filed_lines() -> dict[str, str]:
    """The title of each coverage that the manuals have, by its name in a quote."""
    return {each.value: each.label for each in Coverage} | {k: x.title for k, x in EXTRAS.items()}


def line_title(kind: str) -> str:
    own = kind.removeprefix(OWN).replace("_", " ").capitalize()
    return filed_lines().get(kind, own)


def lines_words(kinds: Iterable[str]) -> str:
    return ", ".join(map(line_title, kinds)).capitalize()


def charge_words(own: CompanyCoverage) -> str:
    if own.basis == "percent":
        return f"{own.rate:f}% of {lines_words(own.of).lower()}"
    vehicle = "vehicle" if own.on_trailers else "self-propelled vehicle"
    each = {"flat": "flat", "vehicle": f"each {vehicle}", "unit": f"each {own.unit}"}[own.basis]
    return f"{dollars(own.rate)} {each}{' × the multiplier' if own.rated_with else ''}"
