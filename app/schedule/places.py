"""Reads where each vehicle is garaged: its territory, ZIP code and state."""

import re
from collections.abc import Callable
from functools import cache

from app.schedule import cells
from app.schedule.columns import Columns
from app.schedule.evidence import heading_meaning
from app.schedule.identities import Values
from app.schedule.states import state_in, state_in_heading, state_of_zip
from app.words.values import shown
from engine.lines.choices import choices
from engine.lines.garaging import state_code, state_of
from engine.manuals.manual import Manual

TerritoryOfZip = Callable[[str], str | None]


def read_places(
    columns: Columns, manual: Manual | None, of_zip: TerritoryOfZip | None, as_entered: list[bool]
) -> Values:
    is_address = re.search("address|location", columns.heading("garaging_zip"), re.I)
    zips = columns.read("garaging_zip", cells.zip_code, outcome=None if is_address else "")
    states = _states(columns, zips, as_entered)
    home = state_of(manual) if manual else None
    away = set()
    if manual and set(states) - {None, home}:
        away = {place for place, state in enumerate(states) if state not in (None, home)}
        for place in sorted(away):
            message = (
                f"It is garaged in {states[place]}, so it is referred: "
                f"{manual.id} would rate it as in {manual.entry.state}."
            )
            columns.problem(place, "garaging_state", message)
    elif not manual and len(set(states) - {None}) > 1:
        named = ", ".join(sorted(filter(None, set(states))))
        message = f"The vehicles are garaged in {named}. A manual refers those of other states."
        columns.table_problem("garaging_state", message)
    territories = _territories(columns, manual, of_zip, zips, away)
    return {"territory": territories, "garaging_zip": zips, "garaging_state": states}


def _state(text: str) -> str | None:
    if cells.NOTHING.fullmatch(text):
        return None
    if state := state_code(text) or state_in(text):
        return state
    raise cells.wrong("a state, such as WY", text)


def _states(columns: Columns, zips: list[str | None], as_entered: list[bool]) -> list[str | None]:
    states: list[str | None] = columns.read("garaging_state", _state)
    sources = [
        columns.read(field, state_in)
        for field in ("garaging_zip", "garaging_place")
        if columns.has(field)
    ]
    if any(columns.sections):
        sources.append(_headed_states(columns.sections))
    for place, named in enumerate(zip(*sources, strict=True)):
        if as_entered[place]:
            continue
        code = zips[place]
        by_zip = state_of_zip(code) if code else None
        states[place] = states[place] or next(filter(None, named), None) or by_zip
        if by_zip and by_zip != states[place]:
            message = f"Its state is {states[place]}, but its ZIP code is in {by_zip}."
            columns.problem(place, "garaging_zip", message)
    return states


def _headed_states(sections: list[str]) -> list[str | None]:
    """A heading such as "Trailers" is within the state that the one before it named."""
    states: list[str | None] = []
    state = None
    for section in sections:
        state = state_in_heading(section) or (state if heading_meaning(section) else None)
        states.append(state)
    return states


def _territories(
    columns: Columns,
    manual: Manual | None,
    of_zip: TerritoryOfZip | None,
    zips: list[str | None],
    away: set[int],
) -> list[str | None]:
    """Without a manual, only a territory that is not a number is known to be wrong."""
    offered = choices(manual).territories if manual else []
    territories: list[str | None] = columns.read("territory", cells.territory)
    for place, name in enumerate(territories) if columns.is_only_evidence("territory") else ():
        is_known = name in offered if offered else (name or "").isdigit()
        if name and not is_known and not columns.is_typed(place, "territory"):
            territories[place] = None
            message = f"{shown(name)} is taken for the broker's own code, and is not used."
            columns.guess(place, "territory", message)
    if of_zip:
        look_up = cache(of_zip)
        for place, code in enumerate(zips):
            if territories[place] is not None or place in away:
                continue
            if code:
                territories[place] = look_up(code)
                if territories[place] is None:
                    message = f"ZIP code {code} has no territory, so it takes the policy's."
                    columns.problem(place, "territory", message, "Its ZIP code has no territory.")
            elif place in columns.unreadable("garaging_zip"):
                territories[place] = "unknown"
    wrong = {
        name
        for name in filter(None, set(territories))
        if (name not in offered if offered else not name.isdigit())
    }
    for place, name in enumerate(territories) if wrong else ():
        if name in wrong:
            message = f"{manual.id if manual else 'The manual'} has no territory {shown(name)}."
            columns.problem(place, "territory", message)
    return territories
