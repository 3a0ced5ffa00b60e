"""A bound policy's premiums as written: into its ledger, and back out."""

from msgspec.structs import replace

from engine.lines.result import QuoteResult
from engine.premiums.kept import (
    extra_results,
    kept_extras,
    kept_vehicle,
    policy_part,
    undescribed,
    vehicle_result,
)
from engine.premiums.rating import quote_result
from engine.quotes.quote import Quote
from engine.terms.account import Account, TermError
from engine.working.fingerprint import fingerprint
from engine.working.ledger import AsQuoted, KeptRating, Ledger


class AlteredError(TermError):
    def __init__(self, part: str) -> None:
        super().__init__(
            f"{part} was edited outside FleetRate after it was priced, so the recorded amounts are "
            "not for it. Undo that edit, or price the policy again: Correct the inception, in the "
            "window, or fleetrate bind --again."
        )


def _inputs(quote: Quote, about: AsQuoted) -> str:
    vehicles = {v.key: undescribed(v, about.stepped_by) for v in quote.vehicles}
    return fingerprint((policy_part(quote), vehicles))


def ledger_of(standing: Account, about: AsQuoted) -> Ledger:
    """Every vehicle must have a key. A ledger that the policy has already keeps its inception."""
    result = standing.inception
    ledger = result.quote.ledger
    if ledger is None:
        vehicles = tuple(kept_vehicle(at, found) for at, found in enumerate(result.vehicles))
        counts = (result.policy.fleet_size, result.self_propelled)
        rating = KeptRating(*counts, vehicles, kept_extras(result.extras))
        keys = tuple(vehicle.key for vehicle in result.quote.vehicles)
        ledger = Ledger(about, _inputs(result.quote, about), result.total, keys, rating)
    entries = tuple(each.entry for each in standing.adjustments if each.entry)
    returned = standing.refund and standing.refund.entry
    # An audit is recorded only by an act of its own, since no entry can follow it.
    return replace(
        ledger, entries=entries, cancellation=returned, audit=ledger.audit and standing.audit
    )


def origins_of(quote: Quote) -> tuple[int, ...]:
    if quote.ledger is None:
        return tuple(range(len(quote.vehicles)))
    places = {key: at for at, key in enumerate(quote.ledger.keys)}
    return tuple(places[vehicle.key] for vehicle in quote.vehicles)


def as_bound(now: QuoteResult) -> QuoteResult:
    """The lines in the ledger, marked as quoted. `now` gives only the quote and its library."""
    quote, ledger = now.quote, now.quote.ledger
    assert ledger
    if _inputs(quote, ledger.about) != ledger.inputs or len(quote.vehicles) != len(ledger.keys):
        raise AlteredError("The policy")
    kept = ledger.inception
    vehicles = [
        vehicle_result(vehicle, kept.vehicles[origin], now.policy)
        for vehicle, origin in zip(quote.vehicles, origins_of(quote), strict=True)
    ]
    policy = replace(now.policy, fleet_size=kept.fleet_size, strict=False)
    policy = replace(policy, modifications=ledger.about.modifications)
    extras = extra_results(kept.extras, quote.extras)
    result = quote_result(quote, policy, kept.self_propelled, vehicles, extras)
    return replace(result, as_quoted=ledger.about)
