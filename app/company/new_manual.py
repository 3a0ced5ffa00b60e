"""Starts a state or an edition like a manual that is on hand."""

from app.company.current import sound_library
from app.company.setting_changes import add_manual
from engine.lines.garaging import state_code
from engine.set_up.company_tables import OwnManual
from engine.vocabulary import data_file, listed


def state_name(text: str) -> str:
    """ "Colorado" for "CO". Settings and editions go by a state's name, so it has one spelling."""
    code = state_code(text)
    for state in (manual.entry.state for manual in sound_library().on_hand):
        if state.casefold() == text.casefold() or (code and state_code(state) == code):
            return state
    return listed(data_file("states")[code]["names"])[0] if code else text


def start_manual(
    manual_id: str, state: str, plan: str, like: str = "", no_fault: bool = False, title: str = ""
) -> OwnManual:
    state = state_name(state)
    own = OwnManual(manual_id, title or f"{state}, {plan} plan", state, plan, no_fault, like)
    add_manual(own)
    return own
