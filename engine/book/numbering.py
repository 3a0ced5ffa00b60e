"""Numbers a book's distinct values, so that each is worked on once."""

from collections.abc import Hashable, Iterable
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

K = TypeVar("K", bound=Hashable)
Places = NDArray[np.int64]
_SPARSEST = 8  # numbers that lie closer together are ticked off, which is quicker than sorting


class _Numbering(dict[Any, int]):
    def __missing__(self, key: object) -> int:
        self[key] = len(self)
        return len(self) - 1


def numbered(keys: Iterable[K]) -> tuple[list[K], Places]:
    """The distinct keys, and each key's place among them."""
    numbers = _Numbering()
    places = np.fromiter(map(numbers.__getitem__, keys), np.int64)
    return list(numbers), places


def ranked(keys: NDArray[Any]) -> tuple[NDArray[Any], Places]:
    """The distinct numbers in rising order, and each one's place among them."""
    if keys.dtype == np.int64 and len(keys):
        least = int(keys.min())
        if (span := int(keys.max()) - least + 1) <= _SPARSEST * len(keys):
            is_present, offsets = np.zeros(span, dtype=bool), keys - least
            is_present[offsets] = True
            places = np.empty(span, np.int64)
            present = np.flatnonzero(is_present)
            places[present] = np.arange(len(present))
            return present + least, places[offsets]
    return np.unique(keys, return_inverse=True)


def paired(first: Places, second: Places) -> tuple[list[int], Places]:
    """A row with each distinct pair, and each row's place among those."""
    distinct, places = ranked(first * (second.max(initial=0) + 1) + second)
    rows = np.empty(len(distinct), np.int64)
    rows[places] = np.arange(len(places))
    return rows.tolist(), places
