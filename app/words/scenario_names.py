"""The name of a scenario that the user has not named."""

from collections.abc import Sequence
from textwrap import shorten

from app.words.field_names import change_name
from engine.quotes.quote import Change, Quote

LONGEST_NAME = 60


def default_name(changes: Sequence[Change], base: Quote) -> str:
    """Each change where there is room, or else the first and a count."""
    names = [change_name(change, base) for change in changes] or ["No change"]
    if len("; ".join(names)) <= LONGEST_NAME:
        return "; ".join(names)
    more = f" and {len(names) - 1} more" if names[1:] else ""
    return shorten(names[0], LONGEST_NAME - len(more), placeholder="…") + more
