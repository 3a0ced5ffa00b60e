"""Says which vehicles and states a policy-wide change did not reach."""

from collections.abc import Collection, Mapping, Sequence

from app.words.field_names import field_name
from app.words.merit_names import loss_name
from engine.lines.garaging import state_code, state_name
from engine.lines.notices import named_few
from engine.quotes.merit_changes import LOSS, merit_value
from engine.quotes.own_coverages import OwnCoverages, unmoved_by, unmoved_states
from engine.quotes.quote import Change, Quote, SetField, Vehicle
from engine.quotes.states import (
    AS_POLICY,
    COVERAGE_KEYS,
    STATE_FIELDS,
    manuals_used,
    state_field,
    state_value,
)

_ALL_REACHED = "The coverages varied replace the vehicles' own too."
_MOST_NAMED = 12
_ByField = Mapping[str, Sequence[str]]


def keep_their_own(units: Sequence[str], what: str = "", most: int = _MOST_NAMED) -> str:
    named = named_few([unit[:20] for unit in units], most)
    said = f"Units {named} keep their own" if units[1:] else f"Unit {named} keeps its own"
    return f"{said} {what}".strip() + "."


def state_called(manual_id: str) -> str:
    code = state_code(manual_id.partition("-")[0])
    return state_name(code) if code else manual_id


def states_keep_their_own(quote: Quote, manual_ids: Sequence[str], field: str, what: str) -> str:
    """A state that has dropped the coverage has nothing of its own to keep."""

    def lacks(manual_id: str) -> bool:
        return field in COVERAGE_KEYS and getattr(quote.coverages_in(manual_id), field) is None

    def say(ids: Sequence[str], one: str, many: str) -> str:
        names = list(dict.fromkeys(map(state_called, ids)))
        return f"{named_few(names)} {many if names[1:] else one}".strip() + "." if names else ""

    none = f"no {what.removesuffix(' deductible').removesuffix(' limit')} coverage"
    none = none if what else "none"
    keeping = [name for name in manual_ids if not lacks(name)]
    said = (
        say(keeping, f"keeps its own {what}", f"keep their own {what}"),
        say(list(filter(lacks, manual_ids)), f"has {none}", f"have {none}"),
    )
    return " ".join(filter(None, said))


def has_own_territory(quote: Quote, vehicle: Vehicle) -> bool:
    """In place of the policy's, which is not that of a vehicle on another manual."""
    return bool(vehicle.territory) and vehicle.manual in (None, quote.manual)


def holding_states(quote: Quote, field: str) -> list[str]:
    """The manuals in use that have their own territory, multiplier or coverage."""
    if field not in STATE_FIELDS or not quote.states:
        return []
    usual = AS_POLICY if field in COVERAGE_KEYS else None
    return [m for m in manuals_used(quote) if state_value(quote, state_field(m, field)) != usual]


def _note(quote: Quote, units: _ByField, fields: Collection[str], states: _ByField) -> str:
    if "territory" in fields:
        units = {
            **units,
            "territory": [v.id for v in quote.vehicles if has_own_territory(quote, v)],
        }
    states = {
        **states,
        **{f: holding_states(quote, f) for f in ("territory", "lcm") if f in fields},
    }
    said = [
        states_keep_their_own(quote, ids, field, field_name(field).lower())
        for field, ids in states.items()
        if ids
    ]
    said += [keep_their_own(ids, field_name(f).lower()) for f, ids in units.items() if ids]
    return " ".join(said)


def _policy_fields(changes: Sequence[Change]) -> list[str]:
    return [c.field for c in changes if isinstance(c, SetField) and not c.vehicles]


def changes_note(base: Quote, changes: Sequence[Change]) -> str:
    """Empty where the changes reach every vehicle, and find every loss that they leave out."""
    unmoved = _note(
        base, unmoved_by(base, changes), _policy_fields(changes), unmoved_states(base, changes)
    )
    unfound = (
        f"The quote has no {loss_name(c.field)} to leave out."
        for c in changes
        if isinstance(c, SetField) and c.field.startswith(LOSS)
        if not (c.value or merit_value(base, c.field))
    )
    return " ".join(filter(None, (unmoved, *unfound)))


def territory_note(quote: Quote, changes: Sequence[Change]) -> str:
    return _note(quote, {}, _policy_fields(changes), {})


def varied_note(base: Quote, fields: Collection[str], all_vehicles: bool) -> str:
    """For many values of these fields. Empty where no vehicle has its own."""
    own = OwnCoverages(base.vehicles)
    holders = {field: own.holders(field) for field in fields}
    states = {field: holding_states(base, field) for field in fields if field in COVERAGE_KEYS}
    if all_vehicles and any((*holders.values(), *states.values())):
        return f"{_ALL_REACHED} {_note(base, {}, fields, {})}".strip()
    return _note(base, holders, fields, states)
