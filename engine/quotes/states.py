"""The states of a quote: which manuals it is rated by, and the terms of each."""

from collections.abc import Iterable, Iterator
from operator import attrgetter

from msgspec.structs import replace

from engine.quotes.quote import (
    AddVehicles,
    Change,
    Coverages,
    Extra,
    PutExtra,
    Quote,
    SetField,
    StateTerms,
    Vehicle,
)

STATE = "states."  # leads a state's field, as in "states.MI-2020.territory"
AS_POLICY = "as_policy"  # as a vehicle's or a state's coverage value, it removes the override
COVERAGE_KEYS = Coverages.__struct_fields__
STATE_FIELDS = ("territory", "lcm", *COVERAGE_KEYS)
_MANUAL = attrgetter("manual")


def other_manuals(quote: Quote) -> list[str]:
    """Those besides the quote's that rate a vehicle or an additional coverage."""
    named = {*map(_MANUAL, quote.vehicles), *map(_MANUAL, quote.extras)}
    return sorted(named - {None, quote.manual})


def manuals_used(quote: Quote) -> list[str]:
    return [quote.manual, *other_manuals(quote)]


def manuals_named(quote: Quote) -> list[str]:
    """Also those that only its states' terms, its scenarios or its mid-term changes name."""
    named = (*manuals_used(quote), *map(_MANUAL, quote.states), *named_by(quote.every_change))
    return list(dict.fromkeys(named))


def named_by(changes: Iterable[Change]) -> Iterator[str]:
    for change in changes:
        if isinstance(change, AddVehicles):
            yield from filter(None, map(_MANUAL, change.vehicles))
        elif isinstance(change, PutExtra) and change.extra.manual:
            yield change.extra.manual
        elif isinstance(change, SetField) and change.field.startswith(STATE):
            yield split_field(change.field)[0]
        elif isinstance(change, SetField) and change.field == "manual" and change.value:
            yield str(change.value)


def manual_id_of(quote: Quote, holder: Vehicle | Extra) -> str:
    return holder.manual or quote.manual


def state_field(manual_id: str, field: str) -> str:
    return f"{STATE}{manual_id}.{field}"


def split_field(field: str) -> tuple[str, str]:
    """A state's field, as its manual and its own name."""
    manual_id, _, name = field.removeprefix(STATE).rpartition(".")
    return manual_id, name


def state_value(quote: Quote, field: str) -> object:
    manual_id, name = split_field(field)
    terms = quote.terms_in(manual_id)
    if name in COVERAGE_KEYS:
        return dict(terms.overrides).get(name, AS_POLICY)
    return getattr(terms, name)


def with_state_value(quote: Quote, field: str, value: object) -> Quote:
    manual_id, name = split_field(field)
    terms = quote.terms_in(manual_id)
    if name not in COVERAGE_KEYS:
        return with_terms(quote, replace(terms, **{name: value}))
    own = {**dict(terms.overrides), name: value}
    kept = tuple((key, own[key]) for key in COVERAGE_KEYS if own.get(key, AS_POLICY) != AS_POLICY)
    return with_terms(quote, replace(terms, overrides=kept))


def with_terms(quote: Quote, terms: StateTerms) -> Quote:
    others = [each for each in quote.states if each.manual != terms.manual]
    return replace(quote, states=in_order([*others, terms]))


def in_order(states: Iterable[StateTerms]) -> tuple[StateTerms, ...]:
    """Without those that say nothing, so that equal quotes are equal."""
    return tuple(sorted((each for each in states if each != StateTerms(each.manual)), key=_MANUAL))


def with_edition(quote: Quote, old: str, new: str) -> Quote:
    """All that one manual rates goes to another of the same state, with its terms."""
    own = None if new == quote.manual or old == quote.manual else new
    terms = [x for x in quote.states if x.manual != old]
    if all(x.manual != new for x in terms):
        terms.append(replace(quote.terms_in(old), manual=new))
    return replace(
        quote,
        manual=new if quote.manual == old else quote.manual,
        vehicles=tuple([replace(v, manual=own) if v.manual == old else v for v in quote.vehicles]),
        extras=tuple(replace(x, manual=own) if x.manual == old else x for x in quote.extras),
        states=in_order(terms),
    )


def field_behind(quote: Quote, manual_id: str | None, field: str) -> str:
    """Where a line on that manual takes a field of the policy from: its state's, or as it is."""
    terms = quote.terms_in(manual_id or quote.manual)
    is_other = terms.manual != quote.manual and field in ("territory", "lcm")
    return state_field(terms.manual, field) if is_other or field in dict(terms.overrides) else field
