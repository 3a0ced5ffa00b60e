"""A fleet's lines share most of their figures, so what is made of each figure is made once."""

from collections.abc import Callable
from typing import TypeVar

from engine.working.expression import Figure

T = TypeVar("T")
_MOST_KEPT = 20_000


def once_a_figure(make: Callable[[Figure], T]) -> Callable[[Figure], T]:
    made: dict[tuple[Figure, str], T] = {}
    # A manual gives the very same figure again. Holding it keeps its id from being reused.
    by_id: dict[int, tuple[Figure, T]] = {}

    def known(figure: Figure) -> T:
        if seen := by_id.get(id(figure)):
            return seen[1]
        key = figure, str(figure.value)  # 1.5 equals 1.50, but is not shown as it is
        if key not in made:
            if len(made) >= _MOST_KEPT:
                made.clear()
                by_id.clear()
            made[key] = make(figure)
            by_id[id(figure)] = figure, made[key]
        return made[key]

    return known
