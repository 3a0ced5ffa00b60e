"""Rates a book: each distinct part once, and the parts multiplied together in arrays.

The float product only settles which dollar a premium is nearest. Where it is too close to a half
dollar to tell, or is negative or huge, `rate_vehicle` works the line out in exact decimals.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Hashable, Iterable, Iterator, Sequence
from datetime import date
from operator import attrgetter
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from engine.book.parts import ClassPart, Recipe, class_parts, territory_part, value_part
from engine.book.result import (
    COLUMN_OF,
    LARGE_PREMIUM,
    NOT_BOUGHT,
    REFERRED,
    BookResult,
    Dollars,
    premium_rows,
    subtotal_of,
)
from engine.coverage import Coverage
from engine.library import Library, shipped_library
from engine.policy import Policy
from engine.progress import Progress, stretch, tracked, unwatched
from engine.quote import Quote, Vehicle
from engine.rating import policy_and_count, rate_extras
from engine.result import Subtotal
from engine.reuse import COVERAGE_INPUTS
from engine.vehicle_rating import rate_vehicle

K = TypeVar("K", bound=Hashable)
Places = NDArray[np.int64]

FEWEST_FOR_PARTS = 200  # vehicles; fewer share too little to gain by it
# Three roundings to floats and two products err by under 1e-15 of the result.
_DOUBT = 1e-12
_NO_PRICE = -1
_DESCRIPTIVE = ("id", "key", "vin", "make", "model", "gvw", "seats", "garaging_zip")
_IN_OTHER_PARTS = ("territory", "model_year", "cost_new", "stated_amount")
_TAKEN_APART = ("overrides", "judgments")
# Whatever else a vehicle has, now or later, tells its class part from another's.
_CLASS_FIELDS = sorted(
    {*Vehicle.__struct_fields__} - {*_DESCRIPTIVE, *_IN_OTHER_PARTS, *_TAKEN_APART}
)
_UNBOUGHT = ClassPart(0, (), ())


def rate_book(
    quote: Quote,
    *,
    strict: bool = False,
    library: Library | None = None,
    rates_on: date | None = None,
    progress: Progress = unwatched,
) -> BookResult:
    """The premiums and the total of `rate_quote`. `rates_on` is as in `policy_and_count`."""
    policy, self_propelled = policy_and_count(quote, strict, library or shipped_library(), rates_on)
    if len(quote.vehicles) < FEWEST_FOR_PARTS:
        rated = [rate_vehicle(vehicle, policy) for vehicle in quote.vehicles]
        codes, premiums = [found.class_code for found in rated], premium_rows(rated)
    else:
        codes, premiums = _Book(quote.vehicles, policy).rate(progress)
    subtotal = subtotal_of(premiums)
    extras = rate_extras(quote, policy, self_propelled, subtotal)
    subtotal += Subtotal.of([found.line.premium for found in extras])
    return BookResult(quote, policy, codes, premiums, extras, subtotal)


class _Numbering(dict[Any, int]):
    def __missing__(self, key: object) -> int:
        self[key] = len(self)
        return len(self) - 1


def _numbered(keys: Iterable[K]) -> tuple[list[K], Places]:
    """The distinct keys, and each key's place among them."""
    numbers = _Numbering()
    places = np.fromiter(map(numbers.__getitem__, keys), np.int64)
    return list(numbers), places


class _Book:
    def __init__(self, vehicles: Sequence[Vehicle], policy: Policy) -> None:
        self._vehicles, self._policy = vehicles, policy
        stated = [vehicle.stated_amount for vehicle in vehicles]
        is_stated = np.array([amount is not None for amount in stated])
        self._kind_of = _numbered(map(attrgetter(*_CLASS_FIELDS), vehicles))[1] * 2 + is_stated
        self._overrides, self._overrides_of = _numbered(map(attrgetter("overrides"), vehicles))
        self._territories, self._territory_of = _numbered(map(attrgetter("territory"), vehicles))
        self._years, year_of = _numbered(map(attrgetter("model_year"), vehicles))
        self._vintage_of = year_of * 2 + is_stated
        prices = [
            amount if amount is not None else _NO_PRICE if each.cost_new is None else each.cost_new
            for each, amount in zip(vehicles, stated, strict=True)
        ]
        ascending, self._price_of = np.unique(np.array(prices), return_inverse=True)
        self._prices = ascending.tolist()
        self._premiums: Dollars = np.empty((len(vehicles), len(COLUMN_OF)), np.int64)

    def rate(self, progress: Progress) -> tuple[list[str | None], Dollars]:
        done = 0
        for coverages, terms_of in self._coverages_by_terms():
            keys = self._kind_of * len(self._overrides) + terms_of
            _, firsts, class_of = np.unique(keys, return_index=True, return_inverse=True)
            watch = stretch(progress, 10 + done * 10, 10 + (done + len(coverages)) * 10)
            rows = tracked(firsts.tolist(), stretch(watch, 0, 30))
            classes = [class_parts(self._vehicles[at], self._policy, coverages) for at in rows]
            for coverage in tracked(coverages, stretch(watch, 30, 100)):
                parts = [each.get(coverage, _UNBOUGHT) for _, each in classes]
                self._rate_coverage(coverage, parts, class_of)
            done += len(coverages)
        judged = [at for at, vehicle in enumerate(self._vehicles) if vehicle.judgments]
        for at in tracked(judged, stretch(progress, 80, 100)):
            self._put(at, premium_rows([rate_vehicle(self._vehicles[at], self._policy)])[0])
        codes = np.array([code for code, _ in classes], dtype=object)
        return codes[class_of].tolist(), self._premiums

    def _coverages_by_terms(self) -> Iterator[tuple[Sequence[Coverage], Places]]:
        """A vehicle's own deductible gives it a class part of its own in that coverage alone."""
        bought = [
            Vehicle("", overrides=own).coverages(self._policy.coverages) for own in self._overrides
        ]
        same_for_all: list[Coverage] = []
        for coverages, inputs in COVERAGE_INPUTS.items():
            terms, places = _numbered(map(inputs, bought))
            if len(terms) > 1:
                yield coverages, places[self._overrides_of]
            else:
                same_for_all += coverages
        yield same_for_all, np.zeros_like(self._overrides_of)

    def _rate_coverage(self, coverage: Coverage, parts: list[ClassPart], class_of: Places) -> None:
        column = COLUMN_OF[coverage]
        is_bought = np.array([part is not _UNBOUGHT for part in parts])[class_of]
        if not is_bought.any():
            self._premiums[:, column] = NOT_BOUGHT
            return
        costs = self._territory_parts([part.territory for part in parts], class_of)
        values, value_of = self._value_parts([part.value for part in parts], class_of)
        with np.errstate(all="ignore"):
            estimates = np.array([part.estimate for part in parts])[class_of] * costs
            estimates *= values[value_of]
            nearest = np.rint(estimates)
            is_clear = 0.5 - abs(estimates - nearest) > estimates * _DOUBT
            is_clear &= (estimates >= 0) & (estimates < LARGE_PREMIUM)
        premiums = np.where(is_bought, np.where(is_clear, nearest, REFERRED), NOT_BOUGHT)
        self._premiums[:, column] = premiums.astype(np.int64)

        doubtful = np.flatnonzero(is_bought & ~is_clear & ~np.isnan(estimates))
        alike = (class_of, self._territory_of, value_of)
        groups: dict[tuple[int, ...], list[int]] = {}
        for at, *key in np.stack([doubtful, *(each[doubtful] for each in alike)], 1).tolist():
            if not self._vehicles[at].judgments:
                groups.setdefault(tuple(key), []).append(at)
        for rows in groups.values():
            exact = rate_vehicle(self._vehicles[rows[0]], self._policy, (coverage,))
            self._put((rows, column), premium_rows([exact])[0, column : column + 1])

    def _territory_parts(
        self, recipe_of_class: list[Recipe], class_of: Places
    ) -> NDArray[np.float64]:
        recipes, places = _numbered(recipe_of_class)
        count = len(self._territories)
        keys = places[class_of] * count + self._territory_of
        distinct, part_of = np.unique(keys, return_inverse=True)
        estimates = [
            territory_part(recipes[key // count], self._policy, self._territories[key % count])
            for key in distinct.tolist()
        ]
        return np.array(estimates, dtype=np.float64)[part_of]

    def _value_parts(
        self, recipe_of_class: list[Recipe], class_of: Places
    ) -> tuple[NDArray[np.float64], Places]:
        """The distinct parts, and each vehicle's. One serves a whole run of rising prices."""
        recipes, places = _numbered(recipe_of_class)
        prices, vintages = self._prices, len(self._years) * 2
        keys = (places[class_of] * vintages + self._vintage_of) * len(prices) + self._price_of
        ordered, at, firsts, estimates = np.sort(keys).tolist(), 0, [], []
        while at < len(ordered):
            run, rank = divmod(ordered[at], len(prices))
            recipe, vintage = divmod(run, vintages)
            year, price = self._years[vintage // 2], None if prices[rank] < 0 else prices[rank]
            estimate, alike_to = value_part(
                recipes[recipe], self._policy, year, price, bool(vintage % 2)
            )
            firsts.append(ordered[at])
            estimates.append(estimate)
            next_rank = rank + 1
            if alike_to > prices[rank]:
                next_rank = bisect_right(prices, alike_to, rank)
            at = bisect_left(ordered, run * len(prices) + next_rank, at)
        return np.array(estimates, dtype=np.float64), np.searchsorted(firsts, keys, "right") - 1

    def _put(self, place: int | tuple[list[int], int], exact: Dollars) -> None:
        if exact.dtype == object:
            self._premiums = self._premiums.astype(object, copy=False)
        self._premiums[place] = exact
