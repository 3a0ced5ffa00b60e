"""The state where a vehicle is kept, which must be its manual's."""

from functools import cache, lru_cache

from engine.manuals.library import Library
from engine.manuals.manual import Manual
from engine.quotes.quote import Quote
from engine.quotes.states import manuals_used, with_edition
from engine.working.expression import Gap


@cache
def _codes() -> dict[str, str]:
    from engine.vocabulary import data_file, listed

    states = data_file("states").items()
    return {_letters(name): code for code, s in states for name in (code, *listed(s["names"]))}


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.lower()))


@lru_cache(maxsize=1024)
def state_code(text: str) -> str | None:
    """ "WY" for "wy", "Wyo." or "Wyoming"."""
    return _codes().get(_letters(text))


@lru_cache(maxsize=4096)
def state_of_zip(code: str) -> str | None:
    from engine.vocabulary import data_file

    number, states = int(code), data_file("states").items()
    return next((s for s, facts in states if any(a <= number <= b for a, b in facts["zips"])), None)


def state_of(manual: Manual) -> str:
    return state_code(manual.entry.state) or manual.id[:2].upper()


def state_name(code: str) -> str:
    from engine.vocabulary import data_file, listed

    states = data_file("states")
    return listed(states[code]["names"])[0] if code in states else code


def state_codes() -> list[str]:
    return sorted(set(_codes().values()))


def manuals_of_state(code: str, library: Library) -> list[Manual]:
    """Those that rate vehicles."""
    return [manual for manual in library.manuals.values() if state_of(manual) == code]


def out_of_state(state: str, manual: Manual, library: Library) -> Gap | None:
    if state == state_of(manual):
        return None
    reason = f"It is garaged in {state}, and {manual.id} rates only {manual.entry.state}."
    remedy = "Rate it by that state's manual, or enter a premium."
    if not manuals_of_state(state, library):
        remedy = f"Add a manual for {state_name(state)} on the Company screen, or enter a premium."
    return Gap("Garaging state", reason, remedy, "garaging_state")


def under_edition(quote: Quote, manual_id: str, library: Library) -> Quote | None:
    """With that manual in place of the quote's for the same state. None if it has no such state."""
    state = library.manual(manual_id).entry.state
    used = (library.manual_or_absent(name, None) for name in manuals_used(quote))
    replaced = [manual.id for manual in used if manual.entry.state == state]
    for name in replaced:
        quote = quote if name == manual_id else with_edition(quote, name, manual_id)
    return quote if replaced else None
