"""Moves vehicles between states, and changes a state's manual."""

from app.company.current import current_library
from app.editing.edits import change_vehicles
from app.editing.history import Draft
from app.editing.placing import Placer
from engine.quotes.states import with_edition


def change_state(draft: Draft, state: str | None) -> Draft:
    """Of the selected vehicles. None is the policy's."""
    placer = Placer.of(draft.quote, current_library())
    return change_vehicles(draft, lambda vehicle: placer.garaged_in(vehicle, state))


def rate_where_garaged(draft: Draft, state: str) -> Draft:
    """Every vehicle that is garaged in the state goes on its manual."""
    placer = Placer.of(draft.quote, current_library())
    rows = [row for row, each in enumerate(draft.quote.vehicles) if each.garaging_state == state]
    return change_vehicles(draft, lambda vehicle: placer.garaged_in(vehicle, state), rows)


def change_edition(old: str, draft: Draft, new: str) -> Draft:
    return Draft(with_edition(draft.quote, old, new), draft.rows)
