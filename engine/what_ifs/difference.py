"""The difference between two ratings, like with like: a missing premium is never a saving."""

from collections.abc import Hashable, Iterable, Mapping
from decimal import Decimal
from operator import add
from typing import TypeVar

from msgspec import Struct
from msgspec.structs import astuple

from engine.working.expression import ratio

K = TypeVar("K", bound=Hashable)
# Each line's premium, or None where it is referred. A line that is not bought is absent.
Premiums = Mapping[K, int | None]


class Difference(Struct, frozen=True):
    """`before` and `after` cover only the lines that neither side refers."""

    before: int = 0
    after: int = 0
    compared: int = 0
    now_referred: int = 0  # lines that only the second side refers
    was_referred: int = 0  # lines that only the first side refers
    lost: int = 0  # the first side's premium on the lines now referred
    gained: int = 0  # the second side's premium on the lines that were referred

    @property
    def change(self) -> int:
        return self.after - self.before

    @property
    def percent(self) -> Decimal | None:
        return ratio(self.change * 100, self.before) if self.before else None

    @property
    def unmatched(self) -> int:
        return self.now_referred + self.was_referred

    def __add__(self, other: "Difference") -> "Difference":
        return Difference(*map(add, astuple(self), astuple(other)))


def difference(
    first: Premiums[K], second: Premiums[K], lines: Iterable[K] | None = None
) -> Difference:
    before = after = compared = now_referred = was_referred = lost = gained = 0
    for line in first.keys() | second.keys() if lines is None else lines:
        old, new = first.get(line, 0), second.get(line, 0)
        if old is not None and new is not None:
            before, after, compared = before + old, after + new, compared + 1
        elif old is not None:
            now_referred, lost = now_referred + 1, lost + old
        elif new is not None:
            was_referred, gained = was_referred + 1, gained + new
    return Difference(before, after, compared, now_referred, was_referred, lost, gained)
