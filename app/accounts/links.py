"""Ties the renewals in the list of accounts to the policies that they follow."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from os.path import basename

from msgspec.structs import replace

from app.accounts.listing import AccountStatus, Listing
from app.accounts.policy_mark import PolicyMark, latest


class _Shelf:
    """Marks, kept so that a list of thousands is not searched for each renewal."""

    def __init__(self) -> None:
        self._by_clue: dict[object, list[tuple[str, PolicyMark]]] = defaultdict(list)

    @staticmethod
    def _clues(mark: PolicyMark) -> list[object]:
        names = (mark.number, mark.insured or mark.standing)
        return [(mark.effective, name) for name in names if name]

    def add(self, path: str, mark: PolicyMark) -> None:
        for clue in self._clues(mark):
            self._by_clue[clue].append((path, mark))

    def near(self, mark: PolicyMark) -> Iterable[tuple[str, PolicyMark]]:
        return (found for clue in self._clues(mark) for found in self._by_clue.get(clue, ()))


def with_links(listings: list[Listing]) -> list[Listing]:
    """A policy's note names its renewal, and a renewal's says if the policy has moved on."""
    renewals = [each for each in listings if each.renews]
    shelf, notes = _Shelf(), dict[str, str]()
    for each in listings if renewals else ():
        if each.mark:
            shelf.add(each.path, each.mark)
    for each in reversed(_in_order(renewals)):
        assert each.renews
        path, how = latest(each.renews, shelf.near(each.renews))
        notes[path] = f"Renewed in {basename(each.path)}"  # noqa: PTH119
        if how and each.status is AccountStatus.QUOTED:
            notes[each.path] = f"The expiring policy {how}"
    return [
        replace(each, note="; ".join(filter(None, (notes[each.path], _lower(each.note)))))
        if each.path in notes
        else each
        for each in listings
    ]


def _lower(note: str) -> str:
    return note[:1].lower() + note[1:]


def _in_order(renewals: Sequence[Listing]) -> list[Listing]:
    """One that was bound comes first, and then the last saved."""

    def rank(each: Listing) -> tuple[bool, int]:
        return bool(each.mark and each.mark.is_bound), each.saved_at

    return sorted(renewals, key=rank, reverse=True)


def one_a_policy(renewals: Sequence[Listing]) -> list[Listing]:
    shelf, kept = _Shelf(), []
    for each in _in_order(renewals):
        if not (each.renews and any(each.renews.is_of(x) for _, x in shelf.near(each.renews))):
            kept.append(each)
            if each.renews:
                shelf.add(each.path, each.renews)
    return kept
