"""Edits that make vehicles follow the policy's coverages."""

from collections.abc import Sequence

from app.editing.edits import change_vehicles
from app.editing.history import Draft
from engine.quotes.own_coverages import following_policy, without_own
from engine.quotes.quote import Vehicle


def apply_to_all(draft: Draft, field: str) -> Draft:
    return Draft(following_policy(draft.quote, [field]), draft.rows)


def follow_where_equal(draft: Draft, rows: Sequence[int]) -> Draft:
    """A schedule repeats the policy's terms on each row, which does not make them its own."""

    def change(vehicle: Vehicle) -> Vehicle:
        policy = draft.quote.coverages_in(vehicle.manual)
        equal = [field for field, value in vehicle.overrides if value == getattr(policy, field)]
        return without_own(vehicle, equal)

    return change_vehicles(draft, change, rows)
