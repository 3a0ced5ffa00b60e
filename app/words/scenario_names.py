"""The name of a scenario that the user has not named."""

from collections.abc import Sequence
from textwrap import shorten

from msgspec.structs import replace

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


def with_names_following(before: Quote, after: Quote) -> Quote:
    """ "Drop unit 1" is "Drop unit 1A" once that unit is renamed, in the proposal's options too."""
    names = {
        each.name: default_name(each.changes, after)
        for each in after.scenarios
        if any(getattr(change, "vehicles", ()) for change in each.changes)
        if each.name == default_name(each.changes, before)
    }
    if all(old == new for old, new in names.items()):
        return after
    options = tuple(names.get(name, name) for name in after.account.options)
    return replace(
        after,
        scenarios=tuple(replace(s, name=names.get(s.name, s.name)) for s in after.scenarios),
        account=replace(after.account, options=options),
    )
