"""Numbers a book's distinct values, so that each is worked on once."""

from collections.abc import Hashable, Iterable
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

K = TypeVar("K", bound=Hashable)
Places = NDArray[np.int64]


class _Numbering(dict[Any, int]):
    def __missing__(self, key: object) -> int:
        self[key] = len(self)
        return len(self) - 1


def numbered(keys: Iterable[K]) -> tuple[list[K], Places]:
    """The distinct keys, and each key's place among them."""
    numbers = _Numbering()
    places = np.fromiter(map(numbers.__getitem__, keys), np.int64)
    return list(numbers), places


def paired(first: Places, second: Places) -> tuple[list[int], Places]:
    """A row with each distinct pair, and each row's place among those."""
    keys = first * (second.max(initial=0) + 1) + second
    _, rows, places = np.unique(keys, return_index=True, return_inverse=True)
    return rows.tolist(), places
