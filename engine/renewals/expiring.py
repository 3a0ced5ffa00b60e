"""Makes next year's quote from a policy, and reads back what the renewal keeps of that policy."""

from msgspec.structs import replace

from engine.lines.result import QuoteResult
from engine.manuals.library import Library
from engine.plans.policy import a_year_after
from engine.premiums.judgments import carried
from engine.premiums.modifying import with_written
from engine.premiums.rating import policy_and_count, quote_result, rate_quote
from engine.progress import Progress, unwatched
from engine.quotes.account_details import AccountDetails
from engine.quotes.audit_terms import unaudited
from engine.quotes.merits import Experience
from engine.quotes.quote import Expiring, Quote
from engine.terms.account import Account, TermError
from engine.terms.binding import AlteredError, as_bound, ledger_of
from engine.working.ledger import AsQuoted
from engine.working.modifications import Modifications

_ALTERED = (
    "What this renewal keeps of the expiring policy was edited outside FleetRate, so the two "
    "cannot be compared. Renew the expiring policy again."
)


def renewal_of(in_force: QuoteResult, about: AsQuoted) -> Quote:
    """For a year. Each vehicle must have a key, and `about` names the rates of `in_force`."""
    quote = in_force.quote
    assert quote.effective
    policy = replace(quote, scenarios=(), mid_term_changes=(), ledger=None, expiring=None)
    audit = unaudited(quote.audit)
    policy = replace(policy, written_fleet_size=None, written_modifications=None, audit=audit)
    about = replace(about, modifications=in_force.policy.modifications)
    ledger = ledger_of(Account(replace(in_force, quote=policy), ()), about)
    kept = replace(policy, ledger=ledger, account=AccountDetails(quote.account.number))
    renewal = replace(
        policy,
        effective=quote.expiration or a_year_after(quote.effective),
        expiration=None,
        account=quote.account.for_renewal(),
        expiring=Expiring(kept),
        experience=_keeping(quote.experience, about.modifications),
    )
    return carried(policy, renewal, in_force.policy.library)


def _keeping(experience: Experience | None, expiring: Modifications) -> Experience | None:
    """The period moves on a year, and nothing is known yet of its latest year's losses."""
    if experience is None or experience.losses is None:
        return experience
    known = (each for each in expiring.experience if not each.gaps)
    factors = tuple((each.side, each.figure.value if each.figure else None) for each in known)
    return replace(experience, expiring_factors=factors)


def as_expired(expiring: Expiring, library: Library) -> QuoteResult:
    """The kept lines, whatever the library. Its quote has the fleet size as written."""
    quote = expiring.policy
    try:
        kept = as_bound(quote_result(quote, *policy_and_count(quote, False, library), (), ()))
    except AlteredError as error:
        raise TermError(_ALTERED) from error
    size, quote = kept.policy.fleet_size, with_written(quote, kept.policy.modifications)
    if quote.audit and quote.audit.written:  # its fleet was tested when it was written
        quote = replace(quote, audit=replace(quote.audit, was_eligible=True))
    return replace(kept, quote=replace(quote, ledger=None, written_fleet_size=size or None))


def for_a_year(expired: QuoteResult, rates: Library, progress: Progress = unwatched) -> QuoteResult:
    """A short term is rated again: a minimum premium and a flat charge do not grow with it."""
    if expired.policy.short_term is None:
        return expired
    quote = carried(expired.quote, replace(expired.quote, expiration=None), rates)
    return replace(rate_quote(quote, library=rates, progress=progress), as_quoted=expired.as_quoted)
