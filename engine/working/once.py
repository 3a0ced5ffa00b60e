"""A fleet's lines share most of their figures, so what is made of each figure is made once."""

from collections.abc import Callable
from typing import TypeVar

from engine.working.expression import Figure

T = TypeVar("T")
_MOST_KEPT = 20_000


def once_a_figure(make: Callable[[Figure], T]) -> Callable[[Figure], T]:
    made: dict[tuple[Figure, str], T] = {}

    def known(figure: Figure) -> T:
        key = figure, str(figure.value)  # 1.5 equals 1.50, but is not shown as it is
        found = made.get(key)
        if found is None:
            if len(made) >= _MOST_KEPT:
                made.clear()
            found = made[key] = make(figure)
        return found

    return known
