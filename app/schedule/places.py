"""Reads where each vehicle is garaged: its territory, ZIP code, state and manual."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial

from app.company.current import current_library
from app.editing.placing import Placer
from app.schedule import cells
from app.schedule.columns import Columns
from app.schedule.evidence import heading_meaning
from app.schedule.identities import Values
from app.schedule.states import state_in, state_in_heading
from app.words import values
from app.words.values import shown
from engine.lines.choices import choices, territory_of_zip
from engine.lines.garaging import manuals_of_state, state_code, state_name, state_of, state_of_zip
from engine.manuals.library import Library
from engine.manuals.manual import Manual
from engine.manuals.table import ZIP_TABLE
from engine.quotes.quote import Quote

TerritoryOfZip = Callable[[str], str | None]


def read_places(
    columns: Columns,
    quote: Quote,
    is_real: bool,
    of_zip: TerritoryOfZip | None,
    as_entered: list[bool],
) -> Values:
    """Where the vehicles are for no quote yet, `quote` is not real and only names the manual."""
    is_address = re.search("address|location", columns.heading("garaging_zip"), re.I)
    zips = columns.read("garaging_zip", cells.zip_code, outcome=None if is_address else "")
    states, library = _states(columns, zips, as_entered), current_library()
    placer = Placer.of(quote, library)
    manuals: list[str | None] = columns.read("manual", partial(_manual, library))
    found = {state: placer.own_manual(state) for state in set(states)}
    if any(found.values()):
        manuals = [own or found[state] for own, state in zip(manuals, states, strict=True)]
    territories: list[str | None] = columns.read("territory", cells.territory)
    groups = _grouped(manuals, states)
    for (name, state), places in groups.items():
        manual = library.manual_or_absent(name or quote.manual, quote.effective)
        if state not in (None, state_of(manual)):
            if is_real:
                _report_unrated(columns, places, str(state), manual)
            # A broker's own code must not pass for a territory once that state has a manual.
            _fill_territories(columns, territories, places, None, None, zips)
        elif state_of(manual) == placer.state_of(None):
            _fill_territories(
                columns, territories, places, manual if is_real else None, of_zip, zips
            )
        else:
            own = partial(territory_of_zip, manual) if ZIP_TABLE in manual.sources else None
            _fill_territories(columns, territories, places, manual, own, zips)
            if is_real and not quote.terms_in(manual.id).territory:
                _report_without_territory(columns, territories, places, manual)
    if not is_real and len(named := sorted(filter(None, found))) > 1:
        message = (
            f"The vehicles are garaged in {', '.join(named)}. Each takes its state's manual, and "
            "is referred where there is none."
        )
        columns.table_problem("garaging_state", message)
    fields = ("territory", "garaging_zip", "garaging_state", "manual")
    return dict(zip(fields, (territories, zips, states, manuals), strict=True))


def _grouped(
    manuals: list[str | None], states: list[str | None]
) -> Mapping[tuple[str | None, str | None], Sequence[int]]:
    if len(set(manuals)) == len(set(states)) == 1:
        return {(manuals[0], states[0]): range(len(states))}
    groups = defaultdict(list)
    for place, pair in enumerate(zip(manuals, states, strict=True)):
        groups[pair].append(place)
    return groups


def _manual(library: Library, text: str) -> str:
    return values.one_of(library.by_id)(text)


def _report_unrated(columns: Columns, places: Sequence[int], state: str, manual: Manual) -> None:
    message = (
        f"It is garaged in {state}, so it is referred: "
        f"{manual.id} would rate it as in {manual.entry.state}."
    )
    if not manuals_of_state(state, current_library()):
        message += f" Add a manual for {state_name(state)} on the Company screen."
    for place in places:
        columns.problem(place, "garaging_state", message)


def _report_without_territory(
    columns: Columns, territories: list[str | None], places: Sequence[int], manual: Manual
) -> None:
    message = (
        f"It is garaged in {state_of(manual)}, so {manual.id} rates it. It is referred until it, "
        f"or {manual.entry.state} on the quote, has a territory."
    )
    for place in (place for place in places if territories[place] is None):
        columns.problem(place, "garaging_state", message)


def read_state(text: str) -> str | None:
    if cells.NOTHING.fullmatch(text):
        return None
    if state := state_code(text) or state_in(text):
        return state
    raise cells.wrong("a state, such as WY", text)


def _states(columns: Columns, zips: list[str | None], as_entered: list[bool]) -> list[str | None]:
    states: list[str | None] = columns.read("garaging_state", read_state)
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


def _fill_territories(
    columns: Columns,
    territories: list[str | None],
    places: Sequence[int],
    manual: Manual | None,
    of_zip: TerritoryOfZip | None,
    zips: list[str | None],
) -> None:
    """For one manual's rows. Without it, only a territory that is no number is known as wrong."""
    offered = choices(manual).territories if manual else []
    for place in places if columns.is_only_evidence("territory") else ():
        name = territories[place]
        is_known = name in offered if offered else (name or "").isdigit()
        if name and not is_known and not columns.is_typed(place, "territory"):
            territories[place] = None
            message = f"{shown(name)} is taken for the broker's own code, and is not used."
            columns.guess(place, "territory", message)
    if of_zip:
        look_up = cache(of_zip)
        for place in places:
            if territories[place] is not None:
                continue
            if code := zips[place]:
                territories[place] = look_up(code)
                if territories[place] is None:
                    message = f"ZIP code {code} has no territory, so it takes the policy's."
                    columns.problem(place, "territory", message, "Its ZIP code has no territory.")
            elif place in columns.unreadable("garaging_zip"):
                territories[place] = "unknown"
    wrong = {
        name
        for name in filter(None, set(map(territories.__getitem__, places)))
        if (name not in offered if offered else not name.isdigit())
    }
    for place in places if wrong else ():
        if (name := territories[place]) in wrong:
            message = f"{manual.id if manual else 'The manual'} has no territory {shown(name)}."
            columns.problem(place, "territory", message)
