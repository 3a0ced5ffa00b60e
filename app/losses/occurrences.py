"""Counts each claim once, at its latest valuation, and each occurrence as one loss."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from datetime import date
from decimal import Decimal

from app.losses.amounts import ZERO
from app.losses.cells import claim_number, compared, stem_of
from app.losses.reading import Claim, Occurrence, Remarks
from app.schedule.reading import REPEATED
from app.words.wording import us_date
from engine.quotes.merits import Claimant, Loss

APART = "Claims of one day are counted apart, as nothing shows that they are one accident."
_LEAST_UNIQUE = 6  # characters of a claim number that two carriers are unlikely to share
MOST_CORRECTED = 31  # days that a date of loss may move between two runs


def _grouped(claims: Iterable[Claim], key: Callable[[Claim], Hashable]) -> list[list[Claim]]:
    found: dict[Hashable, list[Claim]] = {}
    for claim in claims:
        found.setdefault(key(claim), []).append(claim)
    return list(found.values())


def _listing(claim: Claim) -> Hashable:
    """One valuation in one file. A workbook with no dates has one for each sheet."""
    return claim.run, claim.valued_on or claim.layout.table


def find_stems(claims: Sequence[Claim]) -> None:
    """Numbers that share a start over several dates of loss are a series, and no one claim's."""
    for claim in claims:
        claim.stem = stem_of(claim.number, claim.date)
    for same in _grouped(claims, lambda claim: (_listing(claim), compared(claim.stem))):
        if len({claim.date for claim in same} - {None}) > 1:
            for claim in same:
                claim.stem = claim.number


def _is_same(one: Claim, other: Claim) -> bool:
    stems = [stem_of(each.number, each.date) for each in (one, other)]
    numbers = {compared(one.number), compared(other.number)}
    is_alike = len(set(map(compared, stems)) - {""}) < 2
    is_whole = is_alike and (one.number == stems[0] or other.number == stems[1])
    sides = {one.coverage, other.coverage} - {None}
    if len(numbers) > 1 or not one.number:
        return is_whole and one.date == other.date and len(sides) < 2
    gap = abs((one.date - other.date).days) if one.date and other.date else 0
    return len(sides) < 2 and (gap <= MOST_CORRECTED or len(one.number) >= _LEAST_UNIQUE)


def _worth(claims: Sequence[Claim]) -> tuple[Decimal, Decimal]:
    return (
        sum((claim.indemnity or ZERO for claim in claims), ZERO),
        sum((claim.expense for claim in claims), ZERO),
    )


def _place(claim: Claim, beside: Claim) -> str:
    is_elsewhere = claim.layout.table != beside.layout.table
    return f"row {claim.row}" + f" of {claim.layout.table}" * is_elsewhere


def _superseded(same: Sequence[Claim], remarks: Remarks) -> Iterable[Claim]:
    """Where a valuation is not known, the listing that has paid more is the later."""
    listings = _grouped(same, _listing)
    is_dated = all(each[0].valued_on for each in listings)
    listings.reverse()
    listings.sort(
        key=lambda own: (is_dated and own[0].valued_on, sum(claim.paid for claim in own)),
        reverse=True,
    )
    for at, listing in enumerate(listings[1:], start=1):
        for claim in listing:
            for later in listings[:at]:
                if twins := [other for other in later if _is_same(claim, other)]:
                    own = [other for other in listing if _is_same(other, twins[0])]
                    _skip(claim, twins[0], _worth(own) != _worth(twins), remarks)
                    for twin in twins:  # the later run may lack the columns that join claimants
                        twin.occurrence = twin.occurrence or claim.occurrence
                        twin.vehicle = twin.vehicle or claim.vehicle
                    yield claim
                    break


def _skip(claim: Claim, twin: Claim, differs: bool, remarks: Remarks) -> None:
    is_later = bool(claim.valued_on and twin.valued_on and twin.valued_on > claim.valued_on)
    valued = f", valued {us_date(twin.valued_on)}" if is_later and twin.valued_on else ""
    reason = f"The same claim is in {_place(twin, claim)}{valued}."
    remarks.skip(claim.layout, claim.row, reason, REPEATED)
    if differs and not is_later:
        said = (
            f"The claim is in {_place(claim, twin)} too, at another amount, and no valuation date "
            "says which is the later. This row is counted."
        )
        remarks.problems.append(twin.remark("", said, "Two runs differ on a claim."))
    elif not claim.number:
        said = "It has no claim number, and is taken for another run's claim of the same day."
        remarks.guesses.append(twin.remark("", said))


def _known_by(claims: Sequence[Claim]) -> Callable[[Claim], Hashable]:
    """What a claim is known by across runs. A run with no numbers has only its dates."""
    bare = {claim.date for claim in claims if not claim.number}
    return lambda claim: (
        claim.date or id(claim)
        if claim.date in bare
        else compared(stem_of(claim.number, claim.date))
    )


def counted_once(claims: Sequence[Claim], remarks: Remarks) -> list[Claim]:
    gone: set[int] = set()
    for same in _grouped(claims, _known_by(claims)):
        gone.update(map(id, _superseded(same, remarks)) if len(same) > 1 else ())
    kept = [claim for claim in claims if id(claim) not in gone]
    for first, *copies in _grouped(kept, _contents):
        for copy in copies if first.number else ():
            gone.add(id(copy))
            remarks.skip(copy.layout, copy.row, f"It repeats {_place(first, copy)}.", REPEATED)
            if copy.indemnity:
                said = "Another row is the same in every way, and is not counted."
                remarks.guesses.append(first.remark("", said))
    for same in _grouped(kept, lambda claim: compared(claim.number) or id(claim)):
        is_recoded = len({claim.coverage for claim in same} - {None}) > 1
        listings = _grouped(same, _listing)
        if is_recoded and len(listings) > 1 and len({claim.valued_on for claim in same}) > 1:
            said = "Another run has this claim under another coverage. Both are counted."
            remarks.problems += [own[0].remark("coverage", said) for own in listings]
    return [claim for claim in claims if id(claim) not in gone]


def _contents(claim: Claim) -> Hashable:
    cells = claim.layout.sheet.rows[claim.row - 1]
    return _listing(claim), claim.number, claim.column_code, tuple(map(str.strip, cells))


def _plain(amount: int | Decimal) -> int | Decimal:
    return int(amount) if amount == int(amount) else amount


def dollars_of(amount: int | Decimal) -> int | Decimal:
    return _plain(max(amount, ZERO))


def _valued(claims: Iterable[Claim]) -> date | None:
    return max(filter(None, (claim.valued_on for claim in claims)), default=None)


def _loss(claims: Sequence[Claim]) -> Loss:
    first, (indemnity, expense) = claims[0], _worth(claims)
    assert first.date
    assert first.coverage
    claimants = tuple(
        Claimant(own[0].number or None, _plain(worth[0]), _plain(worth[1]), _valued(own))
        for own in _grouped(claims, lambda claim: compared(claim.number))
        for worth in [_worth(own)]
    )
    named = next((claim for claim in claims if claim.number), first)
    return Loss(
        first.date,
        first.coverage,
        dollars_of(indemnity),
        dollars_of(expense),
        (named.stem if claimants[1:] else named.number) or None,
        _valued(claims),
        claim_number(first.occurrence) or None,
        claimants if claimants[1:] else (),
    )


def _occurrences(claims: Sequence[Claim], remarks: Remarks) -> list[list[Claim]]:
    """Of one day and one coverage."""
    for same in _grouped(claims, lambda claim: compared(claim.stem) or id(claim)):
        if known := next((claim for claim in same if claim.occurrence), None):
            for claim in (each for each in same if each.run != known.run):
                claim.occurrence = claim.occurrence or known.occurrence
    joined = _grouped(claims, lambda c: compared(c.occurrence) or (compared(c.stem) or c.key,))
    found = []
    for same in _grouped(
        [own[0] for own in joined], lambda c: id(c) if c.occurrence else c.vehicle or id(c)
    ):
        found.append([claim for own in joined if any(own[0] is c for c in same) for claim in own])
        if len(same) > 1:
            said = "Claims of one day and one driver or unit are taken for one occurrence."
            remarks.guesses += [claim.remark("occurrence", said) for claim in same]
    unsure = [own[0] for own in found if not (own[0].occurrence or own[0].vehicle)]
    if len(unsure) > 1:
        remarks.guesses += [claim.remark("occurrence", APART) for claim in unsure]
    return found


def occurrences_of(claims: Sequence[Claim], remarks: Remarks) -> list[Occurrence]:
    """In the order of their first rows."""
    first_days: dict[Hashable, date | None] = {}
    for claim in claims:
        if claim.occurrence:
            first_days.setdefault((claim.run, compared(claim.occurrence)), claim.date)

    def day_of(claim: Claim) -> date | None:
        first = first_days.get((claim.run, compared(claim.occurrence)))
        is_near = first and claim.date and abs((claim.date - first).days) <= MOST_CORRECTED
        return first if is_near else claim.date

    found = []
    settled = (claim for claim in claims if claim.is_settled)
    for same in _grouped(settled, lambda claim: (day_of(claim), claim.coverage)):
        found += [Occurrence(_loss(own), own) for own in _occurrences(same, remarks)]
    places = {id(claim): at for at, claim in enumerate(claims)}
    return sorted(found, key=lambda each: places[id(each.claims[0])])
