"""Brings a quote's losses up to date with a run, one claimant at a time."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from datetime import date

from msgspec import Struct
from msgspec.structs import replace

from app.losses.cells import compared, stem_of
from app.losses.occurrences import MOST_CORRECTED, dollars_of
from app.losses.reading import Occurrence, Reading
from app.words.merit_values import MOST_LOSSES
from app.words.values import MOST_DOLLARS
from engine.quotes.merits import Claimant, Loss

_MOST_MOVED = 365  # days between two dates of loss under one claim number


class Update(Struct, frozen=True):
    before: Sequence[Loss]
    after: Loss
    listed: Sequence[Occurrence]


class Merged(Struct, frozen=True):
    """`added` are the losses that the quote did not have."""

    losses: tuple[Loss, ...]
    updates: Sequence[Update]
    added: Sequence[Loss]

    @property
    def matched(self) -> int:
        return len(self.updates)

    @property
    def excess(self) -> str:
        """Why no quote can hold them, or nothing."""
        if len(self.losses) > MOST_LOSSES:
            return f"A quote holds at most {MOST_LOSSES:,} losses."
        is_huge = any(max(each.indemnity, each.expense) > MOST_DOLLARS for each in self.losses)
        return f"A loss may be at most ${MOST_DOLLARS:,}." * is_huge


def _claimants(loss: Loss) -> Sequence[Claimant]:
    return loss.claimants or [Claimant(loss.claim, loss.indemnity, loss.expense, loss.valued_on)]


def numbers_of(loss: Loss) -> set[str]:
    named = (loss.claim, *(each.claim for each in loss.claimants))
    return {compared(number) for number in named if number}


def _stems(loss: Loss) -> set[str]:
    return {compared(stem_of(each.claim, loss.date)) for each in _claimants(loss) if each.claim}


def _are_parted(one: Loss, other: Loss) -> bool:
    return len({compared(each.occurrence) for each in (one, other) if each.occurrence}) > 1


class _Held:
    """Finds the quote's losses that an occurrence of the run belongs to."""

    def __init__(self, losses: Sequence[Loss]) -> None:
        self._losses, self._paired = losses, set[int]()
        self._places: dict[Hashable, list[int]] = defaultdict(list)
        self._days: dict[str, set[date]] = defaultdict(set)
        for at, loss in enumerate(losses):
            for key in (loss.date, *numbers_of(loss), (compared(loss.occurrence or ""),)):
                self._places[loss.coverage, key].append(at)
            for stem in _stems(loss):
                self._days[stem].add(loss.date)

    def _within(self, new: Loss, key: Hashable, days: int) -> list[int]:
        found = self._places.get((new.coverage, key), ())
        return [at for at in found if abs((self._losses[at].date - new.date).days) <= days]

    def named_by(self, occurrence: Occurrence) -> list[int]:
        new = occurrence.loss
        stems = {compared(claim.stem) for claim in occurrence.claims if claim.stem}
        found = [at for n in numbers_of(new) | stems for at in self._within(new, n, _MOST_MOVED)]
        if new.occurrence:
            found += self._within(new, (compared(new.occurrence),), MOST_CORRECTED)
        # A start that is shared over several dates of loss is a series, and no one claim's.
        stems = {stem for stem in stems if len(self._days.get(stem, ())) == 1}
        for at in self._within(new, new.date, 0) if stems else ():
            if stems & _stems(self._losses[at]) and not _are_parted(new, self._losses[at]):
                found.append(at)
        self._paired.update(found)
        return sorted(set(found))

    def of_its_day(self, new: Loss) -> list[int]:
        """Where either has no number, the day is all that there is to go by."""
        for at in self._within(new, new.date, 0):
            old = self._losses[at]
            if not (at in self._paired or (old.claim and new.claim) or _are_parted(old, new)):
                self._paired.add(at)
                return [at]
        return []


def lacks_first_claimant(loss: Loss) -> bool:
    """Such as 4417-03 alone, which cannot be all of claim 4417."""
    numbers = (each.claim or "" for each in _claimants(loss))
    suffixes = (number.removeprefix(stem_of(number, loss.date)) for number in numbers)
    found = [re.fullmatch(r"[\W_]+(\d+)", suffix) for suffix in suffixes]
    return all(each and int(each[1]) > 1 for each in found)


def _is_listed_as(held: Claimant, listed: Claimant, new: Loss) -> bool:
    """A number with no suffix stands for all of its claimants."""
    old, now = held.claim or "", listed.claim or ""
    if compared(now) in (compared(old), compared(stem_of(old, new.date))):
        return True
    return compared(old) == compared(stem_of(now, new.date)) and not lacks_first_claimant(new)


def _is_later(one: date | None, other: date | None) -> bool:
    return bool(one and other and one > other)


def _standing(loss: Loss, others: Iterable[Loss], is_held: bool) -> list[Claimant]:
    """Its claimants that no later listing replaces. At one valuation, the run's stands."""

    def gives_way(own: Claimant, rival: Claimant, other: Loss) -> bool:
        held, listed, new = (own, rival, other) if is_held else (rival, own, loss)
        is_same = not (loss.claim and other.claim) or _is_listed_as(held, listed, new)
        return is_same and _is_later(held.valued_on, listed.valued_on) != is_held

    rivals = [(rival, other) for other in others for rival in _claimants(other)]
    return [own for own in _claimants(loss) if not any(gives_way(own, *each) for each in rivals)]


def _joined(sources: Sequence[tuple[Loss, Sequence[Claimant]]]) -> Loss | None:
    """Each source is a loss, with those of its claimants that stand. The run's come first."""
    standing = [(loss, kept) for loss, kept in sources if kept]
    if not standing:
        return None
    occurrence = next((loss.occurrence for loss, _ in sources if loss.occurrence), None)
    latest, own = max(standing, key=lambda each: each[0].valued_on or date.min)
    if len(standing) == 1 and len(own) == len(_claimants(latest)):
        return replace(latest, occurrence=occurrence)
    claimants = sorted((each for _, kept in standing for each in kept), key=lambda c: c.claim or "")

    def total(name: str) -> int:
        """With whatever the underwriter has added to a loss, or taken off it."""
        typed = sum(
            getattr(loss, name) - max(sum(getattr(each, name) for each in loss.claimants), 0)
            for loss, _ in standing
            if loss.claimants
        )
        whole: int = typed + sum(getattr(each, name) for each in claimants)
        return whole

    first = next((each.claim for each in claimants if each.claim), "")
    return Loss(
        latest.date,
        latest.coverage,
        dollars_of(total("indemnity")),
        dollars_of(total("expense")),
        (stem_of(first, latest.date) if claimants[1:] else first) or None,
        max(filter(None, (each.valued_on for each in claimants)), default=None),
        occurrence,
        tuple(claimants) if claimants[1:] else (),
    )


def _accidents(new: Sequence[Loss], links: Sequence[list[int]]) -> list[tuple[list[int], set[int]]]:
    """The run's losses and the quote's that are one. Two occurrence numbers part what was one."""
    found: dict[int, tuple[list[int], set[int]]] = {}
    owners: dict[int, int] = {}
    for at, places in enumerate(links):
        ours, held = [at], {place for place in places if place not in owners}
        for owner in {owners[place] for place in places if place in owners}:
            if not any(_are_parted(new[a], new[b]) for a in ours for b in found[owner][0]):
                theirs, more = found.pop(owner)
                ours, held = [*theirs, *ours], held | more
        found[at] = ours, held
        owners.update(dict.fromkeys(held, at))
    return list(found.values())


def merged(held: Sequence[Loss], reading: Reading) -> Merged:
    """A claim that is in both stands at its later valuation, or else as the run has it.

    A claimant that the run does not list stays as it was.
    """
    index, new = _Held(held), reading.losses
    named = [index.named_by(each) for each in reading.occurrences]
    links = [places or index.of_its_day(loss) for places, loss in zip(named, new, strict=True)]
    listings = defaultdict(list)
    for loss, places in zip(new, links, strict=True):
        for place in places:
            listings[place].append(loss)
    updates, added = [], []
    for ours, places in ((ours, sorted(own)) for ours, own in _accidents(new, links)):
        sources = [(new[n], _standing(new[n], (held[at] for at in links[n]), False)) for n in ours]
        sources += [(held[at], _standing(held[at], listings[at], True)) for at in places]
        listed = [reading.occurrences[n] for n in ours]
        if (after := _joined(sources)) and places:
            updates.append(Update([held[at] for at in places], after, listed))
        elif after:
            added.append(after)
    untouched = (loss for at, loss in enumerate(held) if at not in listings)
    losses = [*untouched, *(each.after for each in updates), *added]
    return Merged(tuple(sorted(losses, key=lambda loss: loss.date)), updates, added)


def successor(old: Loss, losses: Iterable[Loss]) -> Loss | None:
    """What a loss has become, among those that are new to the quote."""
    names = numbers_of(old) | _stems(old)
    found = [
        loss
        for loss in losses
        if loss.coverage == old.coverage
        and (
            names & numbers_of(loss) and abs((loss.date - old.date).days) <= _MOST_MOVED
            if old.claim and loss.claim
            else loss.date == old.date
        )
    ]
    return found[0] if len(found) == 1 else None
