"""The parts of a book's lines that read price and age, worked out once for a run of prices."""

from bisect import bisect_right
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from engine.book.numbering import Places, ranked
from engine.book.parts import Recipe, WatchedWorth, value_part
from engine.plans.policy import Policy
from engine.quotes.quote import Amount, Vehicle

_NO_PRICE = -1
Estimates = NDArray[np.float64]


class ValueParts:
    def __init__(
        self,
        prices: Sequence[Amount | None],
        is_stated: NDArray[np.bool_],
        vintage_of: Places,
        vintages: Sequence[tuple[Vehicle, Policy]],
    ) -> None:
        """A vintage is an age, on a stated amount or not. `vintages` has a sample of each."""
        known = [_NO_PRICE if price is None else price for price in prices]
        self._ascending, self._price_of = ranked(np.array(known))
        self._prices = self._ascending.tolist()
        self._vintage_of = vintage_of
        self._vintages = [(policy, vehicle.model_year) for vehicle, policy in vintages]
        self._is_stated = is_stated

    def estimates(self, recipes: Sequence[Recipe], recipe_of: Places) -> tuple[Estimates, Places]:
        """Each vehicle's, and a number that it shares only with those of exactly the same part."""
        keys = (recipe_of * 2 + self._is_stated) * len(self._prices) + self._price_of
        order = np.argsort(keys)
        ordered, vintage_of = keys[order], self._vintage_of[order]
        estimates, numbers = np.empty(len(keys)), np.empty_like(keys)
        start = 0
        while start < len(keys):
            group, rank = divmod(int(ordered[start]), len(self._prices))
            recipe, is_stated = recipes[group // 2], bool(group % 2)
            found, alike = self._run(recipe, is_stated, rank, ordered[start:], vintage_of[start:])
            rows = order[start : start + len(found)]
            estimates[rows], numbers[rows] = found, alike + start * len(self._vintages)
            start += len(found)
        return estimates, numbers

    def _run(
        self, recipe: Recipe, is_stated: bool, rank: int, keys: Places, vintage_of: Places
    ) -> tuple[Estimates, Places]:
        """For as many of the first vehicles as share a band of price. Theirs starts at `rank`."""
        prices, first = self._prices, int(vintage_of[0])
        price = None if prices[rank] == _NO_PRICE else prices[rank]
        worth = WatchedWorth(*self._vintages[first], price, is_stated)
        by_vintage = np.full(len(self._vintages), worth.estimate(recipe))

        def length(up_to: float) -> int:
            ranks = max(bisect_right(prices, up_to, rank) - rank, 1)
            return int(keys.searchsorted(keys[0] + ranks))

        if worth.is_rising and not worth.has_read_age:
            ranks = keys[: length(worth.in_band_to)] - keys[0] + rank
            lowest, top = by_vintage[first], prices[ranks[-1]]
            if ranks[-1] > rank and lowest >= 0:
                highest, _ = value_part(recipe, *self._vintages[first], top, is_stated)
                if highest >= lowest:
                    over = (self._ascending[ranks] - prices[rank]).astype(np.float64)
                    rise = (highest - lowest) * (over / float(top - prices[rank]))
                    return lowest + rise, np.arange(len(ranks))
        if worth.has_read_age:
            for vintage in set(vintage_of[: length(worth.alike_to)].tolist()) - {first}:
                by_vintage[vintage] = worth.aged(*self._vintages[vintage]).estimate(recipe)
        vintages = vintage_of[: length(worth.alike_to)]
        return by_vintage[vintages], vintages * worth.has_read_age
