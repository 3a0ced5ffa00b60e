"""Puts the losses of a reading on a quote."""

from collections.abc import Sequence
from datetime import date

from msgspec.structs import replace

from app.editing.history import Draft
from app.editing.merit_edits import following_losses
from app.losses.cells import money
from app.losses.merging import Merged, Update, lacks_first_claimant, merged, successor
from app.losses.occurrences import APART
from app.losses.reading import Reading
from app.words.wording import us_date
from engine.merits import losses as period
from engine.quotes.merits import MOST_YEARS, Loss, with_losses
from engine.quotes.quote import Quote


def held_losses(quote: Quote) -> tuple[Loss, ...]:
    return (quote.experience and quote.experience.losses) or ()


def valuation(quote: Quote, reading: Reading, replaces: bool = False) -> date | None:
    """The latest that the quote will have seen."""
    known = quote.experience.latest_valuation if quote.experience and not replaces else None
    return max(filter(None, (known, reading.valued_on)), default=None)


def with_run(
    quote: Quote, losses: Sequence[Loss], years: int, valued_on: date | None = None
) -> Quote:
    experience = replace(with_losses(quote.experience, losses), years=years, valued_on=None)
    if valued_on and valued_on > (experience.latest_valuation or date.min):
        experience = replace(experience, valued_on=valued_on)
    fresh = set(losses).difference(held_losses(quote))
    followed = following_losses(Draft(quote), lambda old: successor(old, fresh), set(losses))
    return replace(followed.quote, experience=experience)


def _worth(losses: Sequence[Loss]) -> str:
    return money(sum(loss.indemnity + loss.expense for loss in losses))


def _name(loss: Loss) -> str:
    return f"{loss.claim or 'The loss'} of {us_date(loss.date)}"


def _update_words(update: Update) -> str:
    old, new = update.before[0], update.after
    before, after = _worth(update.before), _worth([new])
    moves = [f"goes from {before} to {after}"] * (before != after)
    moves += [f"moves to {us_date(new.date)}"] * (old.date != new.date)
    moves += [f"is joined with {each.claim or 'another'}" for each in update.before[1:]]
    said = f"{_name(old)} {' and '.join(moves)}." * bool(moves)
    is_added_to = not old.claimants and new.claimants and old.claim == new.claim
    if said and is_added_to and lacks_first_claimant(update.listed[0].loss):
        said += " The run has only later claimants: edit the loss if it already included them."
    return said


def as_known(quote: Quote, reading: Reading) -> Reading:
    """Claims that the quote has as one occurrence are no guess."""
    updates = merged(held_losses(quote), reading).updates
    joined = (each for update in updates if update.listed[1:] for each in update.listed)
    rows = {claim.key for each in joined for claim in each.claims}
    known = "The quote has these claims as one occurrence, and they stay so."
    guesses = [x for x in reading.guesses if x.message != APART or (x.table, x.row) not in rows]
    return replace(reading, guesses=guesses, notes=[*reading.notes, *[known] * bool(rows)])


def changes_said(held: Sequence[Loss], together: Merged) -> list[str]:
    """What becomes of the quote's own losses. The amounts include expense."""
    days = {(loss.date, loss.coverage) for loss in held}
    apart = (
        f"{_name(loss)} is counted apart from the quote's loss of that day."
        for loss in together.added
        if (loss.date, loss.coverage) in days
    )
    return [*filter(None, map(_update_words, together.updates)), *apart]


def years_known(quote: Quote, reading: Reading) -> int | None:
    """A year that no run covers would count as free of losses, so a shorter run is a question."""
    if quote.experience and quote.experience.losses is not None:
        return quote.experience.years
    if (
        quote.effective
        and reading.reaches
        and reading.reaches < period.years_before(quote.effective, MOST_YEARS)
    ):
        return quote.experience.years if quote.experience else MOST_YEARS
    return None


def staleness(quote: Quote, reading: Reading, replaces: bool = False) -> str:
    return period.staleness(quote.effective, valuation(quote, reading, replaces))
