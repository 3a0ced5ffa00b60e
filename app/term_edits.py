"""Adds and removes a policy's mid-term changes."""

from datetime import date

from msgspec.structs import replace

from app.scenario_edits import keyed, scenario_quote
from engine.quote import AddVehicles, Change, MidTermChange, Quote, Scenario
from engine.scenario import changes_between
from engine.term import TermError, share_left


def in_force(quote: Quote) -> Quote:
    """The policy after all of its mid-term changes, as a quote of its own."""
    ordered = sorted(quote.mid_term_changes, key=lambda each: each.on)
    changes = tuple(change for each in ordered for change in each.changes)
    changed = scenario_quote(quote, Scenario("", changes))
    return replace(changed, mid_term_changes=(), cancellation=None, audit=None)


def check_change_date(quote: Quote, day: date) -> None:
    """Each change builds on those before it, so they are made in order."""
    share_left(quote, day)
    last = max((each.on for each in quote.mid_term_changes), default=day)
    if day < last:
        raise TermError(f"The policy was changed on {last:%m/%d/%Y}: remove that change first.")
    if quote.cancellation and day > quote.cancellation.on:
        raise TermError(f"The policy is cancelled from {quote.cancellation.on:%m/%d/%Y}.")


def with_change(quote: Quote, day: date, edited: Quote) -> Quote:
    """`quote` must be keyed, and `edited` made from `in_force(quote)`."""
    check_change_date(quote, day)
    changes = tuple(map(_with_keys, changes_between(in_force(quote), edited)))
    if not changes:
        raise TermError("Nothing is changed.")
    return replace(quote, mid_term_changes=(*quote.mid_term_changes, MidTermChange(day, changes)))


def _with_keys(change: Change) -> Change:
    """So that a later change can name the vehicles that this one adds."""
    if isinstance(change, AddVehicles):
        return AddVehicles(keyed(Quote(vehicles=change.vehicles)).vehicles)
    return change
