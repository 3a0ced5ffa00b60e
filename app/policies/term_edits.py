"""Binds a policy, and adds and removes the entries of its account."""

from datetime import date

from msgspec.structs import replace

from app.company.current import current_library
from app.editing.edits import with_vehicles
from app.editing.history import Draft
from app.editing.scenario_edits import keyed
from app.quote_files.as_quoted import about
from app.quote_files.saved_quote import as_written, without_strictness
from engine.classes.class_catalog import self_propelled_on
from engine.lines.result import QuoteResult
from engine.manuals.library import Library
from engine.premiums.judgments import carried, changes_made, with_changes_stamped
from engine.premiums.kept import moved_onto
from engine.premiums.modifying import with_written
from engine.premiums.rating import policy_and_count, rate_quote
from engine.premiums.receipts import in_mid_term
from engine.progress import Progress, unwatched
from engine.quotes.audit_terms import is_audited, is_written, unaudited
from engine.quotes.quote import AddVehicles, Change, MidTermChange, Quote
from engine.quotes.scenario import applied
from engine.terms.binding import ledger_of
from engine.terms.books import counts_again
from engine.terms.term import (
    AUDITED,
    Account,
    TermError,
    account,
    check_changeable,
    in_order,
    share_left,
)


def _fleet_size(quote: Quote, library: Library) -> int:
    return max(quote.fleet_size or 0, self_propelled_on(quote, library))


def in_force(quote: Quote) -> Quote:
    """The policy after all of its mid-term changes, as a quote of its own."""
    library, policy = current_library(), applied(quote, ()).quote
    size = _fleet_size(policy, library)
    terms = (
        in_mid_term(quote, policy_and_count(quote, False, library)[0])
        if is_written(quote)
        else None
    )
    policy = replace(policy, audit=terms)
    for each in in_order(quote):
        policy = carried(policy, applied(policy, each.changes).quote, library)
        if counts_again(each) or not size:
            size = _fleet_size(policy, library)
    policy = with_vehicles(Draft(policy), list(policy.vehicles), ()).quote
    bare = replace(policy, mid_term_changes=(), cancellation=None, expiring=None)
    if quote.ledger:
        bare = with_written(bare, quote.ledger.about.modifications)
    return replace(bare, written_fleet_size=size or None)


def check_change_date(quote: Quote, day: date) -> None:
    """Each change builds on those before it, so they are made in order."""
    share_left(quote, day)
    if quote.ledger and quote.ledger.audit and is_audited(quote):
        raise TermError(AUDITED)
    last = max((each.on for each in quote.mid_term_changes), default=day)
    if day < last:
        raise TermError(f"The policy was changed on {last:%m/%d/%Y}: remove that change first.")
    if quote.cancellation and day > quote.cancellation.on:
        raise TermError(f"The policy is cancelled from {quote.cancellation.on:%m/%d/%Y}.")


def sets_fleet_size(now: Quote, edited: Quote) -> bool:
    """A stated size that goes because the schedule has outgrown it is no recount."""
    if now.fleet_size and not edited.fleet_size:
        return _fleet_size(edited, current_library()) <= now.fleet_size
    return now.fleet_size != edited.fleet_size


def change_to(now: Quote, edited: Quote, day: date, recount: bool = False) -> MidTermChange:
    """`now` is the policy in force, and `edited` was made from it."""
    library = current_library()
    edited = carried(now, edited, library)
    if not sets_fleet_size(now, edited):
        edited = replace(edited, fleet_size=now.fleet_size)
    changes = tuple(map(_with_keys, changes_made(now, edited, library)))
    if not changes and not (recount and _fleet_size(now, library) != now.written_fleet_size):
        raise TermError("Nothing is changed.")
    return MidTermChange(day, changes, recount)


def with_change(quote: Quote, day: date, edited: Quote, recount: bool = False) -> Quote:
    """`quote` must be keyed, and `edited` made from `in_force(quote)`."""
    check_change_date(quote, day)
    return with_entry(quote, change_to(in_force(quote), edited, day, recount))


def with_entry(quote: Quote, change: MidTermChange) -> Quote:
    check_change_date(quote, change.on)
    ledger, changes = quote.ledger, quote.mid_term_changes
    if ledger and len(ledger.entries) > len(changes):  # of entries that a program took off
        ledger = replace(ledger, entries=ledger.entries[: len(changes)])
    return replace(quote, mid_term_changes=(*changes, change), ledger=ledger)


def _with_keys(change: Change) -> Change:
    """So that a later change can name the vehicles that this one adds."""
    if isinstance(change, AddVehicles):
        return AddVehicles(keyed(Quote(vehicles=change.vehicles)).vehicles)
    return change


def all_keyed(quote: Quote) -> Quote:
    if quote.ledger:
        return quote
    entries = (replace(c, changes=tuple(map(_with_keys, c.changes))) for c in in_order(quote))
    return replace(keyed(quote), mid_term_changes=tuple(entries))


def recorded(result: QuoteResult, progress: Progress = unwatched) -> Quote:
    """The quote bound, if it is not yet, with each of its entries in its ledger.

    `result` is the quote as the user sees it, held as quoted or not.
    """
    quote = all_keyed(result.quote)
    share_left(quote, quote.effective or date.min)
    if not (quote.ledger or result.as_quoted):
        _check_rates_are_here(result)
    written = as_written(without_strictness(moved_onto(result, quote)))
    kept = written.quote.ledger.about if written.quote.ledger else about(written, date.today())
    return replace(written.quote, ledger=ledger_of(account(written, progress), kept))


def with_audit_recorded(result: QuoteResult) -> Quote:
    """As `recorded`, and with the audit, whose amount then stands whatever changes later."""
    if not is_audited(result.quote):
        raise TermError("Only a policy that is written on this basis, and audited, has that entry.")
    quote = recorded(result)
    written = as_written(rate_quote(quote, library=current_library()))
    if not (quote.ledger and quote.ledger.audit):
        check_changeable(written)
    entry = account(written).audit
    assert entry
    assert quote.ledger
    if reason := next(filter(None, (x.reason for x in entry.lines if x.premium is None)), ""):
        raise TermError(f"The audit is referred. {reason}")
    return replace(quote, ledger=replace(quote.ledger, audit=entry))


def _check_rates_are_here(result: QuoteResult) -> None:
    policy = result.policy
    absent = (manual.entry.notice for manual in policy.manuals if manual.entry.is_absent)
    if cause := policy.company.problem or next(absent, ""):
        raise TermError(f"The policy cannot be bound without its rates. {cause}")


def bound_again(quote: Quote, library: Library) -> Account:
    """The inception and every entry priced anew. The account's quote has the new ledger."""
    result = rate_quote(all_keyed(replace(quote, ledger=None)), library=library)
    _check_rates_are_here(result)
    share_left(quote, quote.effective or date.min)
    standing = account(result)
    ledger = ledger_of(standing, about(result, date.today()))
    was_audited = quote.ledger and quote.ledger.audit
    bound = replace(result.quote, ledger=replace(ledger, audit=was_audited and standing.audit))
    return replace(standing, inception=replace(result, quote=bound))


def corrected(policy: Quote, inception: Quote, library: Library) -> Account:
    """The policy bound again, as if it had been written as `inception`."""
    names = ("scenarios", "mid_term_changes", "cancellation", "account", "expiring")
    kept = {name: getattr(policy, name) for name in names}
    quote = with_changes_stamped(policy, replace(inception, **kept), library)
    return bound_again(quote, library)


def without_last_entry(quote: Quote) -> Quote:
    """The last that was recorded. With none left, the policy is a quote again."""
    ledger, changes = quote.ledger, in_order(quote)
    if is_audited(quote):
        return replace(
            quote, audit=unaudited(quote.audit), ledger=ledger and replace(ledger, audit=None)
        )
    cancelled_after = (
        ledger.cancellation.entries if ledger and ledger.cancellation else len(changes)
    )
    if quote.cancellation and cancelled_after >= len(changes):
        return replace(
            quote, cancellation=None, ledger=ledger and replace(ledger, cancellation=None)
        )
    if not changes:
        return replace(quote, ledger=None)
    ledger = ledger and replace(ledger, entries=ledger.entries[: len(changes) - 1])
    return replace(quote, mid_term_changes=tuple(changes[:-1]), ledger=ledger)
