"""The blocks of a section that has one for each of thousands of vehicles."""

from collections.abc import Callable, Sequence
from typing import Generic, TypeVar, overload

from app.documents.blocks import Block
from engine.progress import Progress, tracked

T = TypeVar("T")
MOST_HELD = 1_000


class _MadeWhenRead(Sequence[Block], Generic[T]):
    def __init__(
        self,
        before: list[Block],
        items: Sequence[T],
        make: Callable[[T], Block],
        after: list[Block],
    ) -> None:
        self._before, self._items, self._make, self._after = before, items, make, after

    def __len__(self) -> int:
        return len(self._before) + len(self._items) + len(self._after)

    @overload
    def __getitem__(self, place: int) -> Block: ...
    @overload
    def __getitem__(self, place: slice) -> list[Block]: ...
    def __getitem__(self, place: int | slice) -> Block | list[Block]:
        if isinstance(place, slice):
            return [self[at] for at in range(len(self))[place]]
        at = range(len(self))[place] - len(self._before)
        if at < 0:
            return self._before[at]
        count = len(self._items)
        return self._make(self._items[at]) if at < count else self._after[at - count]


def blocks_around(
    before: list[Block],
    items: Sequence[T],
    make: Callable[[T], Block],
    after: list[Block],
    progress: Progress,
) -> Sequence[Block]:
    """With very many items, each one's block is made as it is laid out, and none is kept."""
    if len(items) > MOST_HELD:
        return _MadeWhenRead(before, items, make, after)
    return [*before, *map(make, tracked(items, progress)), *after]
