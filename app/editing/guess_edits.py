"""Confirms an import's guesses. That moves no premium, so a bound or held quote takes it."""

from collections.abc import Collection

from msgspec.structs import replace

from app.editing.edits import change_vehicles
from app.editing.history import Draft
from engine.quotes.marks import confirmed
from engine.quotes.quote import Guess, Quote, Vehicle


def confirm_guesses(
    draft: Draft, rows: Collection[int] | None = None, fields: Collection[str] | None = None
) -> Draft:
    """Those of the selected vehicles, or of `rows`; at `fields`, or at any."""
    return change_vehicles(draft, lambda vehicle: confirmed(vehicle, fields), rows)


def confirm_kinds(draft: Draft, guesses: Collection[Guess]) -> Draft:
    """Those guesses, on whichever vehicles have them."""
    gone = set(guesses)

    def change(vehicle: Vehicle) -> Vehicle:
        return replace(vehicle, guesses=tuple(g for g in vehicle.guesses if g not in gone))

    rows = [at for at, each in enumerate(draft.quote.vehicles) if not gone.isdisjoint(each.guesses)]
    return change_vehicles(draft, change, rows)


def rows_by_guess(quote: Quote) -> dict[Guess, list[int]]:
    found: dict[Guess, list[int]] = {}
    for row, vehicle in enumerate(quote.vehicles):
        for guess in vehicle.guesses:
            found.setdefault(guess, []).append(row)
    return found
