"""Says which vehicles a policy-wide change did not reach."""

from collections.abc import Collection, Mapping, Sequence

from app.words.field_names import field_name
from engine.lines.notices import named_few
from engine.quotes.own_coverages import OwnCoverages, unmoved_by
from engine.quotes.quote import Change, Quote, SetField

_ALL_REACHED = "The coverages varied replace the vehicles' own too."
_MOST_NAMED = 12


def keep_their_own(units: Sequence[str], what: str = "", most: int = _MOST_NAMED) -> str:
    named = named_few([unit[:20] for unit in units], most)
    said = f"Units {named} keep their own" if units[1:] else f"Unit {named} keeps its own"
    return f"{said} {what}".strip() + "."


def _note(quote: Quote, by_field: Mapping[str, Sequence[str]], fields: Collection[str]) -> str:
    if "territory" in fields:
        by_field = {**by_field, "territory": [v.id for v in quote.vehicles if v.territory]}
    return " ".join(
        keep_their_own(units, field_name(field).lower())
        for field, units in by_field.items()
        if units
    )


def _policy_fields(changes: Sequence[Change]) -> list[str]:
    return [c.field for c in changes if isinstance(c, SetField) and not c.vehicles]


def changes_note(base: Quote, changes: Sequence[Change]) -> str:
    """Empty where the changes reach every vehicle."""
    return _note(base, unmoved_by(base, changes), _policy_fields(changes))


def territory_note(quote: Quote, changes: Sequence[Change]) -> str:
    return _note(quote, {}, _policy_fields(changes))


def varied_note(base: Quote, fields: Collection[str], all_vehicles: bool) -> str:
    """For many values of these fields. Empty where no vehicle has its own."""
    own = OwnCoverages(base.vehicles)
    holders = {field: own.holders(field) for field in fields}
    if all_vehicles and any(holders.values()):
        return f"{_ALL_REACHED} {_note(base, {}, fields)}".strip()
    return _note(base, holders, fields)
