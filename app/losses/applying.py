"""Puts the losses of a reading on a quote."""

from collections.abc import Sequence
from datetime import date

from msgspec import Struct
from msgspec.structs import replace

from app.losses.cells import compared, stem_of
from app.losses.reading import Reading
from app.words.merit_values import MOST_LOSSES
from app.words.values import MOST_DOLLARS
from app.words.wording import us_date
from engine.quotes.merits import MOST_YEARS, Loss, with_losses
from engine.quotes.quote import Quote


class Merged(Struct, frozen=True):
    """`matched` counts the claims that the quote already had."""

    losses: tuple[Loss, ...]
    matched: int

    @property
    def excess(self) -> str:
        """Why no quote can hold them, or nothing."""
        if len(self.losses) > MOST_LOSSES:
            return f"A quote holds at most {MOST_LOSSES:,} losses."
        is_huge = any(max(each.indemnity, each.expense) > MOST_DOLLARS for each in self.losses)
        return f"A loss may be at most ${MOST_DOLLARS:,}." * is_huge


def held_losses(quote: Quote) -> tuple[Loss, ...]:
    return (quote.experience and quote.experience.losses) or ()


def merged(held: Sequence[Loss], reading: Reading) -> Merged:
    """A claim that is in both stands at its later valuation, or else as the run has it."""
    losses: list[Loss | None] = list(held)
    by_side: dict[tuple[str, object], list[int]] = {}
    for at, loss in enumerate(held):
        for key in (loss.date, compared(loss.claim or "")):
            by_side.setdefault((loss.coverage, key), []).append(at)
    taken: set[int] = set()
    matched = 0
    for occurrence in reading.occurrences:
        new = occurrence.loss
        names = {compared(n) for c in occurrence.claims for n in (c.number, c.stem) if n}
        near = [at for key in (*names, new.date) for at in by_side.get((new.coverage, key), ())]
        free = [at for at in dict.fromkeys(near) if at not in taken]
        same = [at for at in free if _is_named(held[at], new, names)]
        same = same or [at for at in free if not (held[at].claim and names)][:1]
        taken.update(same)
        matched += bool(same)
        if new.valued_on and any((held[at].valued_on or date.min) > new.valued_on for at in same):
            continue
        for at in same:
            losses[at] = None
        losses.append(new)
    return Merged(tuple(sorted(filter(None, losses), key=lambda loss: loss.date)), matched)


def _is_named(held: Loss, new: Loss, names: set[str]) -> bool:
    claim = held.claim or ""
    if compared(claim) in names:
        return abs((held.date - new.date).days) < 366
    return held.date == new.date and compared(stem_of(claim, held.date)) in names


def with_run(quote: Quote, losses: Sequence[Loss], years: int) -> Quote:
    return replace(quote, experience=replace(with_losses(quote.experience, losses), years=years))


def _years_before(day: date, years: int) -> date:
    return day.replace(year=day.year - years, day=min(day.day, 28) if day.month == 2 else day.day)


def years_known(quote: Quote, reading: Reading) -> int | None:
    """A year that no run covers would count as free of losses, so a shorter run is a question."""
    if quote.experience and quote.experience.losses is not None:
        return quote.experience.years
    if (
        quote.effective
        and reading.reaches
        and reading.reaches < _years_before(quote.effective, MOST_YEARS)
    ):
        return quote.experience.years if quote.experience else MOST_YEARS
    return None


def staleness(quote: Quote, reading: Reading) -> str:
    ends = quote.effective and _years_before(quote.effective, 1)
    if ends and reading.valued_on and (ends - reading.valued_on).days > 1:
        return (
            f"The latest valuation, {us_date(reading.valued_on)}, is before the experience period "
            f"ends on {us_date(ends)}. Later losses are missing."
        )
    return ""
