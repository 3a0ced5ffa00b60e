"""Confirms an import's guesses. That moves no premium, so a bound or held quote takes it."""

from collections.abc import Collection

from app.editing.edits import change_vehicles
from app.editing.history import Draft
from engine.quotes.marks import confirmed
from engine.quotes.quote import Guess, Quote


def confirm_guesses(
    draft: Draft, rows: Collection[int] | None = None, fields: Collection[str] | None = None
) -> Draft:
    """Those of the selected vehicles, or of `rows`; at `fields`, or at any."""
    return change_vehicles(draft, lambda vehicle: confirmed(vehicle, fields), rows)


def rows_by_guess(quote: Quote) -> dict[Guess, list[int]]:
    found: dict[Guess, list[int]] = {}
    for row, vehicle in enumerate(quote.vehicles):
        for guess in vehicle.guesses:
            found.setdefault(guess, []).append(row)
    return found
