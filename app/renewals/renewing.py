"""Renews a policy, and compares a renewal with what it keeps of that policy."""

from collections.abc import Sequence
from datetime import date
from itertools import count

from msgspec import Struct
from msgspec.structs import replace

from app.company.current import current_library
from app.company.written_rates import library_with
from app.editing.edits import change_manual, change_quote, with_vehicles
from app.editing.history import Draft, edited
from app.editing.scenario_edits import keyed
from app.quote_files.as_quoted import about
from app.quote_files.saved_quote import SavedQuote, as_written, without_strictness
from app.schedule.matching import have_other_vins, match_vehicles
from app.words.values import BadValueError, calendar_date
from app.words.wording import us_date
from engine.lines.garaging import under_edition
from engine.lines.result import QuoteResult
from engine.manuals.library import Library
from engine.plans.policy import a_year_after
from engine.progress import Progress, unwatched
from engine.quotes.quote import Quote, Vehicle
from engine.renewals.expiring import as_expired, for_a_year, renewal_of
from engine.renewals.steps import Steps, paired, steps_between
from engine.set_up.rates_id import has_its_rates, with_later_states
from engine.terms.term import TermError, account
from engine.what_ifs.comparison import Pairing
from engine.working.ledger import AsQuoted


class Renewal(Struct, frozen=True):
    """`pairing` has the expiring policy as its base. With no `steps`, some rates are lacking."""

    pairing: Pairing
    steps: Steps | None
    has_expiring_rates: bool


def as_saved(saved: SavedQuote, progress: Progress = unwatched) -> QuoteResult:
    """With the premiums that its file keeps, if it keeps any."""
    now = saved.rate(progress=progress)
    return saved.as_quoted(now) or now


def _check_renewable(quote: Quote) -> None:
    if quote.effective is None:
        raise TermError("The quote has no effective date, so it has no term to renew.")
    if quote.cancellation:
        day = us_date(quote.cancellation.on)
        raise TermError(f"The policy was cancelled on {day}, so there is nothing to renew.")
    try:
        calendar_date((quote.expiration or a_year_after(quote.effective)).isoformat())
    except BadValueError as error:
        raise TermError(f"The renewal's effective date {error}.") from error


def renewed(
    policy: QuoteResult, manual: str | None = None, progress: Progress = unwatched
) -> Quote:
    """Next year's quote. `policy` is as the user sees it: bound, held as quoted, or neither."""
    _check_renewable(policy.quote)
    written = as_written(without_strictness(policy))
    ledger = written.quote.ledger
    in_force = account(written, progress).in_force
    quote = keyed(replace(in_force.quote, audit=in_force.quote.audit or policy.quote.audit))
    quote = with_vehicles(Draft(quote), list(quote.vehicles), ()).quote
    rates = ledger.about if ledger else about(written, date.today())
    rates = replace(rates, rates_id=with_later_states(rates.rates_id, written.quote))
    draft = Draft(renewal_of(replace(in_force, quote=quote), rates))
    if manual:
        draft = edited(draft, lambda each: _on_manual(each, manual))
    return with_vehicles(draft, list(draft.quote.vehicles), ()).quote


def _on_manual(draft: Draft, manual_id: str) -> Draft:
    """It takes the place of the policy's manual for its state, or else of the policy's own."""
    quote = under_edition(draft.quote, manual_id, current_library())
    return Draft(quote, draft.rows) if quote else change_manual(draft, manual_id)


def mark_reviewed(draft: Draft) -> Draft:
    kept = draft.quote.expiring
    return change_quote(draft, expiring=kept and replace(kept, reviewed=True))


def written_on(renewal: Quote) -> tuple[AsQuoted, Quote]:
    """What names the expiring rates, and the policy that they are for."""
    assert renewal.expiring
    policy = renewal.expiring.policy
    assert policy.ledger
    return policy.ledger.about, policy


def _origins(old: Sequence[Vehicle], new: Sequence[Vehicle]) -> list[int]:
    """A vehicle that came from the expiring policy is known by its key, until its VIN changes."""
    places = {vehicle.key: at for at, vehicle in enumerate(old)}
    known = {
        row: at
        for row, vehicle in enumerate(new)
        if (at := places.pop(vehicle.key, None)) is not None
        and not have_other_vins(old[at], vehicle)
    }
    left = sorted(set(range(len(old))) - set(known.values()))
    rows = [row for row in range(len(new)) if row not in known]
    matches = match_vehicles([old[at] for at in left], [new[row] for row in rows])
    known |= {rows[row]: left[at] for row, at in matches.items()}
    added = count(len(old))
    return [known[row] if row in known else next(added) for row in range(len(new))]


def _own_rates(result: QuoteResult) -> Library | None:
    written = result if has_its_rates(result) else as_written(result)
    return written.policy.library if has_its_rates(written) else None


def compared(result: QuoteResult, progress: Progress = unwatched) -> Renewal:
    """`result` is a renewal as the user sees it. Once bound, its inception is compared."""
    assert result.quote.expiring
    kept, policy = written_on(result.quote)
    rates = library_with(kept.rates_id, policy)
    expiring = as_expired(result.quote.expiring, rates or current_library())
    expiring = for_a_year(expiring, rates, progress) if rates else expiring
    pairing = paired(expiring, result, _origins(policy.vehicles, result.quote.vehicles))
    steps = steps_between(pairing, rates, _own_rates(result), progress) if rates else None
    return Renewal(pairing, steps, rates is not None)
