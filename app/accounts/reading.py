"""Reads a quote file for the list of accounts, or to copy it."""

from contextlib import suppress
from datetime import timedelta
from pathlib import Path

from msgspec.structs import replace

from app.accounts.listing import AccountStatus, Listing, squeezed
from app.accounts.policy_mark import PolicyMark
from app.company.current import current_library
from app.policies.term_edits import in_force
from app.quote_files.quote_reader import MOST_BYTES
from app.quote_files.saved_quote import SavedQuote, as_written, read_saved
from app.renewals.renewing import compared
from app.system.errors import FileError
from app.system.file_kinds import Kind, kind_of
from app.system.files import read_bytes
from app.words import wording
from engine.lines.result import QuoteResult
from engine.plans.policy import a_year_after
from engine.premiums.kept import rated_fields
from engine.premiums.rating import policy_and_count, quote_result
from engine.progress import Progress, unwatched
from engine.quotes.audit_terms import rated_audit
from engine.quotes.quote import Judgment, Quote
from engine.terms.term import TermError, account
from engine.working.fingerprint import fingerprint


def _reason(error: FileError) -> str:
    if error.place and error.cause.startswith("is damaged"):
        return f"The file {error.cause}, at {error.place}"
    return f"{error.place}: {error.cause}" if error.place else f"The file {error.cause}"


def mark_of(quote: Quote, now: Quote | None = None) -> PolicyMark:
    """`now` is the quote after its mid-term changes, if that is at hand."""
    now = now or (in_force(quote) if quote.mid_term_changes else quote)
    vehicles = (
        (v.vin, rated_fields(replace(v, judgments=tuple(map(_as_entered, v.judgments)))))
        for v in now.vehicles
    )
    extras = [(x.kind, x.manual, {**x.fields, "judgment": None}) for x in now.extras]
    terms = (now.territory, now.coverages, now.states, now.facts, now.lcm, now.factors, extras)
    return PolicyMark(
        squeezed(quote.insured),
        squeezed(quote.account.number or ""),
        quote.effective,
        now.manual,
        fingerprint((sorted(map(fingerprint, vehicles)), terms, now.expiration)),
        bool(quote.ledger or quote.mid_term_changes),
        len(quote.mid_term_changes) + bool(quote.cancellation),
        quote.cancellation.on if quote.cancellation else None,
    )


def _as_entered(entry: Judgment) -> Judgment:
    return replace(entry, made_for=())


def listing_of(path: Path, version: str, progress: Progress = unwatched) -> Listing | None:
    """None for another program's JSON file. `progress` only lets the work be stopped."""
    try:
        saved = read_saved(path)
    except FileError as error:
        with suppress(FileError):
            if kind_of(read_bytes(path, MOST_BYTES), path) in (Kind.JSON, Kind.SET_UP):
                return None
        return Listing(str(path), note=_reason(error))
    listing = _described(saved.quote, str(path), version)
    try:
        return _priced(listing, saved, progress)
    except (FileError, TermError) as error:
        why = _reason(error) if isinstance(error, FileError) else str(error)
        return replace(listing, note=why, follows_company=True)


def _described(quote: Quote, path: str, version: str) -> Listing:
    details, start = quote.account, quote.effective
    lapses = end = quote.expiration or (a_year_after(start) if start else None)
    if quote.cancellation:
        status = AccountStatus.CANCELLED
    elif quote.ledger or quote.mid_term_changes:
        status = AccountStatus.BOUND
    else:
        status = AccountStatus(details.status or AccountStatus.QUOTED)
        offer_ends = details.valid_until and details.valid_until + timedelta(1)
        lapses = min(filter(None, (end, offer_ends)), default=None)
    now = in_force(quote) if quote.mid_term_changes else quote
    # A claim may be on a vehicle that has since been taken off.
    vins = dict.fromkeys(squeezed(v.vin) for v in (*quote.vehicles, *now.vehicles) if v.vin)
    names = (quote.insured.strip(), details.number or "", details.broker or "")
    return Listing(
        *(path, version, status, lapses, *names, start, end, len(now.vehicles), "\n".join(vins)),
        is_renewal=quote.expiring is not None,
        mark=mark_of(quote, now),
        renews=mark_of(quote.expiring.policy) if quote.expiring else None,
    )


def _priced(listing: Listing, saved: SavedQuote, progress: Progress) -> Listing:
    """At the premiums that the file keeps. Only one that keeps none is rated."""
    quote, library = saved.quote, current_library()
    kept = saved.as_quoted(quote_result(quote, *policy_and_count(quote, False, library), (), ()))
    result = kept or saved.rate(progress=progress)
    has_entries = bool(quote.mid_term_changes or quote.cancellation)
    standing = account(as_written(result) if has_entries else result, progress)
    whole = standing.in_force.subtotal
    notes = [
        "invented figures" * result.is_invented,
        "a loss cost, with no multiplier" * (result.basis != "premium"),
        wording.left_out(whole.referred),
    ]
    listing = replace(
        listing,
        premium=standing.earned if whole.priced or standing.earned else None,
        referred=whole.referred,
        is_invented=result.is_invented,
        follows_company=kept is None or (has_entries and not quote.ledger),
    )
    if quote.expiring:
        listing, why = _with_rate_change(listing, result, progress)
        notes.append(why)
    note = "; ".join(filter(None, notes))
    return replace(listing, note=note[:1].upper() + note[1:])


def _with_rate_change(
    listing: Listing, result: QuoteResult, progress: Progress
) -> tuple[Listing, str]:
    """And why it has none."""
    renewal = compared(result, progress)
    expiring = renewal.pairing.base
    if renewal.steps is None:
        return replace(listing, follows_company=True), "its rates are not all on this computer"
    if (expiring.basis, expiring.is_invented) != (result.basis, result.is_invented):
        return listing, "the two years' figures are not alike, so it has no rate change"
    return replace(listing, rate_change=renewal.steps.rate_change), ""


def copy_of(quote: Quote) -> Quote:
    """A new quote with the same vehicles and terms, and nothing of what became of the old one."""
    if quote.mid_term_changes:
        now = in_force(quote)
        quote = replace(now, audit=now.audit or quote.audit)
        quote = replace(quote, written_fleet_size=None, written_modifications=None)
    quote = replace(quote, audit=rated_audit(quote) or quote.audit)
    details = replace(quote.account, number=None, status=None, quoted_on=None, valid_until=None)
    # It may be for another insured, who has signed no rejection.
    details = replace(details, uninsured_motorists_rejected_on=None)
    return replace(quote, ledger=None, cancellation=None, expiring=None, account=details)
