"""A check in words, for the window, the terminal and the worksheet."""

from engine.checks.check import Check
from engine.lines.notices import named_few, plural


def check_sentence(check: Check, most: int = 5) -> str:
    """Names at most `most` of its units."""
    if not check.vehicles:
        return check.message
    units = named_few(check.vehicles, most)
    return f"{plural('Unit', len(check.vehicles))} {units}: {check.message}"
