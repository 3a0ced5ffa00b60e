"""Makes next year's quote from a policy, and reads back what the renewal keeps of that policy."""

from msgspec.structs import replace

from engine.lines.result import QuoteResult
from engine.manuals.library import Library
from engine.plans.policy import a_year_after
from engine.premiums.judgments import carried
from engine.premiums.rating import policy_and_count, quote_result, rate_quote
from engine.progress import Progress, unwatched
from engine.quotes.account_details import AccountDetails
from engine.quotes.quote import Expiring, Quote
from engine.terms.account import Account, TermError
from engine.terms.binding import AlteredError, as_bound, ledger_of
from engine.working.ledger import AsQuoted

_ALTERED = (
    "What this renewal keeps of the expiring policy was edited outside FleetRate, so the two "
    "cannot be compared. Renew the expiring policy again."
)


def renewal_of(in_force: QuoteResult, about: AsQuoted) -> Quote:
    """For a year. Each vehicle must have a key, and `about` names the rates of `in_force`."""
    quote = in_force.quote
    assert quote.effective
    policy = replace(quote, scenarios=(), mid_term_changes=(), ledger=None, expiring=None)
    audit = quote.audit and replace(quote.audit, audited=None, audited_rented=None)
    policy = replace(policy, written_fleet_size=None, written_modifications=None, audit=audit)
    ledger = ledger_of(Account(replace(in_force, quote=policy), ()), about)
    kept = replace(policy, ledger=ledger, account=AccountDetails(quote.account.number))
    renewal = replace(
        policy,
        effective=quote.expiration or a_year_after(quote.effective),
        expiration=None,
        account=quote.account.for_renewal(),
        expiring=Expiring(kept),
    )
    return carried(policy, renewal, in_force.policy.library)


def as_expired(expiring: Expiring, library: Library) -> QuoteResult:
    """The kept lines, whatever the library. Its quote has the fleet size as written."""
    quote = expiring.policy
    try:
        kept = as_bound(quote_result(quote, *policy_and_count(quote, False, library), (), ()))
    except AlteredError as error:
        raise TermError(_ALTERED) from error
    size = kept.policy.fleet_size
    return replace(kept, quote=replace(quote, ledger=None, written_fleet_size=size or None))


def for_a_year(expired: QuoteResult, rates: Library, progress: Progress = unwatched) -> QuoteResult:
    """A short term is rated again: a minimum premium and a flat charge do not grow with it."""
    if expired.policy.short_term is None:
        return expired
    quote = carried(expired.quote, replace(expired.quote, expiration=None), rates)
    return replace(rate_quote(quote, library=rates, progress=progress), as_quoted=expired.as_quoted)
