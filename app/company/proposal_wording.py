"""The company's wording for proposals and its forms' edition dates: whose, and how typed."""

import re
from collections.abc import Iterable

from app.company.current import own_library
from app.words import values
from app.words.values import BadValueError
from engine.lines.result import QuoteResult
from engine.manuals.company import Company

MOST_ADDRESS_LINES = 5
_LONGEST_ADDRESS_LINE = 60
_MOST_CLOSING = 10_000
offer_days = values.whole_number(1, 365)


def company_for(result: QuoteResult) -> Company:
    """Today's wording, even for premiums as quoted. The sample's figures never take it."""
    return Company() if result.is_invented else own_library().company


def address(value: object) -> str:
    lines = [" ".join(line.split()) for line in values.text(value).splitlines() if line.strip()]
    if len(lines) > MOST_ADDRESS_LINES or any(len(x) > _LONGEST_ADDRESS_LINE for x in lines):
        most = f"{MOST_ADDRESS_LINES} lines of {_LONGEST_ADDRESS_LINE} characters"
        raise BadValueError(f"must be at most {most}")
    return "\n".join(lines)


def conditions(given: Iterable[object]) -> tuple[str, ...]:
    kept = tuple(filter(None, map(values.optional_text, given)))
    if len(kept) > values.MOST_CONDITIONS:
        raise BadValueError(f"must be at most {values.MOST_CONDITIONS} in number")
    return kept


def conditions_by_line(entry: object) -> tuple[str, ...]:
    return conditions(str(entry).splitlines())


def closing(value: object) -> str:
    return values.text(value, _MOST_CLOSING).strip()


def edition(value: object) -> str:
    """As forms print it, "11 20", from 11/20, 1120 or 11-2020."""
    found = re.fullmatch(r"(0?[1-9]|1[0-2])[ /.-]*(?:19|20)?(\d\d)", values.text(value).strip())
    if not found:
        raise BadValueError(f"must be a month and a year such as 11 20, not {values.shown(value)}")
    return f"{int(found[1]):02} {found[2]}"
