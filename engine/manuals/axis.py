"""Finds a table's row or column by name, by amount or by band."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache
from math import inf
from typing import Literal

from msgspec import Struct

AxisKind = Literal["name", "amount", "band"]
Key = str | tuple[str, ...] | int | Decimal

_NUMBER = r"(\d{1,3}(?:,\d{3})+|\d+)(?:st|nd|rd|th)?"
_CLOSED = re.compile(rf"{_NUMBER}(?: to {_NUMBER}| preceding)?")
_OPEN = re.compile(rf"{_NUMBER} (?:or greater|and older)")
_OVER = re.compile(rf"Over {_NUMBER}")
_EXCESS = re.compile(rf"Each additional {_NUMBER} over {_NUMBER}")
_ZERO = ("None", "Full", "Current model year")


class Band(Struct, frozen=True):
    """Both ends are included. No `high` means no upper end."""

    low: int
    high: int | None

    def holds(self, amount: int) -> bool:
        return self.low <= amount and (self.high is None or amount <= self.high)


class Excess(Struct, frozen=True):
    """The row that prices each `step` above `start`, where the bands run out."""

    label: str
    step: int
    start: int


def _whole(text: str) -> int:
    return int(text.replace(",", ""))


@lru_cache(maxsize=4096)  # many tables share their bands
def read_band(label: str, unit: int = 1) -> Band | None:
    """The amounts that a printed label covers, or None if it is not such a label."""
    if label in _ZERO:
        return Band(0, 0)
    if match := _CLOSED.fullmatch(label):
        return Band(_whole(match[1]) * unit, _whole(match[2] or match[1]) * unit)
    if match := _OPEN.fullmatch(label):
        return Band(_whole(match[1]) * unit, None)
    if match := _OVER.fullmatch(label):
        return Band(_whole(match[1]) * unit + 1, None)
    return None


def read_excess(label: str) -> Excess | None:
    match = _EXCESS.fullmatch(label)
    return Excess(label, _whole(match[1]), _whole(match[2])) if match else None


def unpadded(territory: str) -> str:
    """Territory 001 is territory 1: a spreadsheet drops the zeros."""
    return territory.lstrip("0") if territory.isdigit() else territory


class Axis:
    def __init__(self, kind: AxisKind, names: Sequence[tuple[str, ...]], unit: int = 1) -> None:
        self.kind = kind
        self._places: dict[Key, int] = {
            name[0] if len(name) == 1 else name: place for place, name in enumerate(names)
        }
        self.excess = read_excess(names[-1][0]) if kind != "name" and names else None
        read = (read_band(name[0], unit) for name in names if kind != "name")
        self.bands = [band for band in read if band]
        self._lows = [band.low for band in self.bands]
        self._highs = [inf if band.high is None else band.high for band in self.bands]

    def find(self, key: Key) -> int | None:
        if isinstance(key, (str, tuple)):
            return self._places.get(key)
        amount = int(key)  # bands are printed in whole dollars, so cents do not move a price up
        place = bisect_right(self._lows, amount) - 1
        return place if place >= 0 and amount <= self._highs[place] else None

    def last_alike(self, amount: int | Decimal) -> float:
        """The highest whole amount that `find` puts with this one, which may be infinite."""
        after = bisect_right(self._lows, int(amount))
        before_next = self._lows[after] - 1 if after < len(self._lows) else inf
        if after and int(amount) <= self._highs[after - 1]:
            return min(self._highs[after - 1], before_next)
        return before_next


class TerritoryAxis(Axis):
    """Rows whose first name is a territory."""

    def __init__(self, names: Sequence[tuple[str, ...]]) -> None:
        super().__init__("name", names)
        self._unpadded = {(unpadded(name[0]), *name[1:]): at for at, name in enumerate(names)}

    def find(self, key: Key) -> int | None:
        place = super().find(key)
        if place is None and isinstance(key, tuple):
            return self._unpadded.get((unpadded(key[0]), *key[1:]))
        return place
