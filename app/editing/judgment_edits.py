"""Confirms judgment entries for their lines as those now stand."""

from msgspec.structs import replace

from app.editing.edits import change_quote, change_vehicles
from app.editing.history import Draft
from engine.premiums.judgments import with_entries, with_terms
from engine.quotes.audit_terms import MADE_FOR, audit_value, is_written, with_audit_value
from engine.quotes.coverage import Coverage
from engine.quotes.quote import Quote


def waiting_count(quote: Quote) -> int:
    entries = (entry for vehicle in quote.vehicles for entry in vehicle.judgments)
    advance = is_written(quote) and bool(audit_value(quote, MADE_FOR))
    return (
        advance
        + sum(bool(e.made_for) for e in entries)
        + sum("made_for" in x.judgment for x in quote.extras)
    )


def confirm_on_vehicle(draft: Draft, coverage: Coverage) -> Draft:
    """On each selected vehicle."""
    return change_vehicles(
        draft, lambda v: with_entries(v, lambda e: () if e.coverage is coverage else e.made_for)
    )


def confirm_on_extra(draft: Draft, at: int) -> Draft:
    extras = draft.quote.extras
    return change_quote(draft, extras=(*extras[:at], with_terms(extras[at], ()), *extras[at + 1 :]))


def confirm_advance(draft: Draft) -> Draft:
    return change_quote(draft, audit=with_audit_value(draft.quote, MADE_FOR, ()).audit)


def confirm_all(draft: Draft) -> Draft:
    quote = confirm_advance(draft).quote
    vehicles = tuple(with_entries(vehicle, lambda _: ()) for vehicle in quote.vehicles)
    extras = tuple(with_terms(extra, ()) for extra in quote.extras)
    return Draft(replace(quote, vehicles=vehicles, extras=extras), draft.rows)
