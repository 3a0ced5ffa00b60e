"""The quotes on the way from an expiring policy to its renewal: one after each step."""

from collections.abc import Mapping, Sequence

from msgspec.structs import replace

from engine.quotes.audit_terms import is_written
from engine.quotes.carried_over import with_extra_fields_of, with_modifications_of
from engine.quotes.quote import Audit, Quote, Vehicle
from engine.quotes.states import in_order, manuals_used, with_edition, with_terms

# An additional coverage's other fields measure its exposure.
_EXTRA_TERMS = ("peril", "limit", "daily_limit", "deductible", "theft_only_deductible")


def stages(
    expiring: Quote,
    renewal: Quote,
    origins: Sequence[int],
    changes_state: bool,
    editions: Mapping[str, str],
) -> dict[str, Quote]:
    """Each is made from the one after it, so nothing that a renewal can change is missed.

    The judgment entries of both must state their terms. `editions` has the expiring manual of each
    other state that the renewal rates by another.
    """

    def restored(quote: Quote, *names: str) -> tuple[Vehicle, ...]:
        def vehicle(new: Vehicle, origin: int) -> Vehicle:
            old = expiring.vehicles[origin] if origin < len(expiring.vehicles) else new
            moved = {n: getattr(old, n) for n in names if getattr(old, n) != getattr(new, n)}
            return replace(new, **moved) if moved else new

        return tuple(map(vehicle, quote.vehicles, origins))

    rates = with_modifications_of(expiring, renewal, origins)
    terms = replace(
        rates, manual=expiring.manual, lcm=expiring.lcm, audit=_at_old_rate(expiring, renewal)
    )
    if changes_state:  # a territory never crosses states
        vehicles = restored(terms, "territory", "garaging_state", "manual")
        terms = replace(terms, territory=expiring.territory, vehicles=vehicles)
        kept = {each.manual: each for each in (*terms.states, *expiring.states)}
        terms = replace(terms, states=in_order(kept.values()))
    for new, old in editions.items():
        terms = with_edition(terms, new, old)
    terms = _with_states_of(expiring, terms, "lcm")
    exposure = replace(
        _with_states_of(expiring, terms, "overrides"),
        expiration=None,
        coverages=expiring.coverages,
        vehicles=restored(terms, "overrides"),
        extras=with_extra_fields_of(expiring, terms, _EXTRA_TERMS),
    )
    age = replace(expiring, effective=renewal.effective, expiration=None)
    return {"age": age, "exposure": exposure, "terms": terms, "rates": rates}


def _at_old_rate(expiring: Quote, renewal: Quote) -> Audit | None:
    """A new estimate is exposure. A new rate on receipts or miles, or a new basis, is rates."""
    old, new = expiring.audit, renewal.audit
    if not (is_written(expiring) or is_written(renewal)):
        return new
    if not (old and new and old.written == new.written and old.basis == new.basis):
        return old
    return replace(old, estimated=new.estimated, estimated_rented=new.estimated_rented)


def _with_states_of(expiring: Quote, quote: Quote, name: str) -> Quote:
    """A state that the renewal adds keeps its own."""
    for manual_id in manuals_used(expiring):
        was = getattr(expiring.terms_in(manual_id), name)
        quote = with_terms(quote, replace(quote.terms_in(manual_id), **{name: was}))
    return quote
