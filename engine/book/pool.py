"""Rates the vehicles on one manual: each distinct part once, and then their products in arrays.

The float product only settles which dollar a premium is nearest. Where it is too close to a half
dollar to tell, or is negative or huge, `rate_vehicle` works the line out in exact decimals.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from operator import attrgetter

import numpy as np
from msgspec.structs import replace
from numpy.typing import NDArray

from engine.book.numbering import K, Places, numbered, paired, ranked
from engine.book.parts import (
    ClassPart,
    Recipe,
    class_parts,
    halves,
    multiplier_part,
    territory_part,
)
from engine.book.result import (
    COLUMN_OF,
    LARGE_PREMIUM,
    NOT_BOUGHT,
    REFERRED,
    Dollars,
    premium_rows,
)
from engine.book.step_parts import StepParts
from engine.book.value_parts import ValueParts
from engine.plans.policy import Policy
from engine.plans.risk import Worth
from engine.premiums.reuse import COVERAGE_INPUTS, fleet_rows
from engine.premiums.vehicle_rating import rate_vehicle
from engine.progress import Progress, stretch, tracked
from engine.quotes.coverage import Coverage
from engine.quotes.quote import DESCRIPTIVE, Coverages, Vehicle
from engine.working.modifications import Modifications

# Each part's rounding to a float, and its product, errs by under 3e-16 of the result.
_DOUBT = 1e-12
_PROGRESS_STEP = 250
_IN_OTHER_PARTS = ("territory", "model_year", "cost_new", "stated_amount")
_TAKEN_APART = ("overrides", "judgments", "facts")
# Whatever else a vehicle has, now or later, tells its class part from another's.
_CLASS_FIELDS = sorted(
    {*Vehicle.__struct_fields__} - {*DESCRIPTIVE, *_IN_OTHER_PARTS, *_TAKEN_APART}
)
_UNBOUGHT = ClassPart(0, (), ())


def _bearing_on_class(policy: Policy) -> Policy:
    """Without what the other parts, or each coverage's terms, take from it."""
    bare = replace(policy, coverages=Coverages(), territory=None, current_model_year=None)
    return replace(
        bare, multiplier=None, multipliers=(), fleet_size=0, facts=(), vehicle_counts=(0, 0)
    )


def _without_amounts(terms: Coverages) -> Coverages:
    """The value part takes a deductible's amount. A class part only reads whether there is one."""
    return replace(
        terms,
        collision_deductible=None if terms.collision_deductible is None else 0,
        other_than_collision_deductible=min(terms.other_than_collision_deductible, 1),
    )


class Pool:
    def __init__(self, schedules: Sequence[Sequence[Vehicle]], policies: Sequence[Policy]) -> None:
        self._vehicles = vehicles = list(chain.from_iterable(schedules))
        self._policies = policies
        self._unmultiplied = [
            replace(each, multiplier=None, multipliers=(), steps=(), modifications=Modifications())
            for each in policies
        ]
        self._policy_of = np.repeat(np.arange(len(policies)), list(map(len, schedules)))
        self._policy_places: list[int] = self._policy_of.tolist()
        self._steps = StepParts(vehicles, policies, self._policy_of)
        stated = [vehicle.stated_amount for vehicle in vehicles]
        is_stated = np.array([amount is not None for amount in stated], dtype=bool)
        alike = numbered(
            (_bearing_on_class(each), fleet_rows(each)) for each in self._unmultiplied
        )[1]
        kind_of = numbered(map(attrgetter(*_CLASS_FIELDS), vehicles))[1] * 2 + is_stated
        self._kind_of = kind_of * len(policies) + alike[self._policy_of]
        self._terms, self._terms_of = self._by_policy(
            "overrides", lambda vehicle, policy: vehicle.coverages(policy.coverages)
        )
        self._territories, self._territory_of = self._by_policy(
            "territory", lambda vehicle, policy: vehicle.territory or policy.territory
        )
        age_of = self._by_policy(
            "model_year",
            lambda vehicle, policy: Worth(policy, vehicle.model_year, 0, False).age(""),
        )[1]
        vintages, vintage_of = paired(age_of, is_stated * 1)
        prices = [
            each.cost_new if amount is None else amount
            for each, amount in zip(vehicles, stated, strict=True)
        ]
        self._values = ValueParts(prices, is_stated, vintage_of, list(map(self._row, vintages)))
        self._premiums: Dollars = np.empty((len(vehicles), len(COLUMN_OF)), np.int64)
        self._loss_costs: NDArray[np.float64] | None = None  # wanted in place of premiums

    def rate(self, progress: Progress) -> tuple[list[str | None], Dollars]:
        """Each vehicle's class code as shown, and its premiums."""
        codes = self._rate_parts(progress)
        for at in self._judged(progress):
            self._put(at, premium_rows([rate_vehicle(*self._row(at))])[0])
        return codes, self._premiums

    def loss_costs(self, progress: Progress) -> NDArray[np.float64]:
        """Each line before its rounding. NaN is a referral, or an entered premium."""
        costs = self._loss_costs = np.zeros(self._premiums.shape)
        self._rate_parts(progress)
        for at in self._judged(progress):
            entered = [e.coverage for e in self._vehicles[at].judgments if e.premium is not None]
            for line in rate_vehicle(*self._row(at)).lines:
                value = None if line.coverage in entered else line.expression.value
                costs[at, COLUMN_OF[Coverage(line.coverage)]] = np.nan if value is None else value
        return costs

    def _judged(self, progress: Progress) -> Iterable[int]:
        judged = [at for at, vehicle in enumerate(self._vehicles) if vehicle.judgments]
        return tracked(judged, stretch(progress, 80, 100))

    def _rate_parts(self, progress: Progress) -> list[str | None]:
        done = 0
        for coverages, terms_of in self._coverages_by_terms():
            samples, class_of = paired(self._kind_of, terms_of)
            watch = stretch(progress, 10 + done * 10, 10 + (done + len(coverages)) * 10)
            classes = [
                class_parts(
                    self._vehicles[at], self._unmultiplied[self._policy_places[at]], coverages
                )
                for start in tracked(range(0, len(samples), _PROGRESS_STEP), stretch(watch, 0, 30))
                for at in samples[start : start + _PROGRESS_STEP]
            ]
            for coverage in tracked(coverages, stretch(watch, 30, 100)):
                parts = [each.get(coverage, _UNBOUGHT) for _, each in classes]
                self._rate_coverage(coverage, parts, class_of)
            done += len(coverages)
        codes: list[str | None] = np.array([c for c, _ in classes], dtype=object)[class_of].tolist()
        return codes

    def _row(self, at: int) -> tuple[Vehicle, Policy]:
        return self._vehicles[at], self._policies[self._policy_places[at]]

    def _by_policy(
        self, field: str, read: Callable[[Vehicle, Policy], K]
    ) -> tuple[list[K], Places]:
        """As `numbered`, for what follows from one field of a vehicle and from its policy."""
        values = map(attrgetter(field), self._vehicles)
        # A schedule's vehicles share their terms, which are slow to compare.
        own = numbered(map(id, values) if field == "overrides" else values)[1]
        samples, sample_of = paired(self._policy_of, own)
        distinct, places = numbered(read(*self._row(at)) for at in samples)
        return distinct, places[sample_of]

    def _coverages_by_terms(self) -> Iterator[tuple[Sequence[Coverage], Places]]:
        """Another limit or form makes for another class part in that coverage alone."""
        same_for_all: list[Coverage] = []
        shapes = list(map(_without_amounts, self._terms))
        for coverages, inputs in COVERAGE_INPUTS.items():
            terms, places = numbered(map(inputs, shapes))
            if len(terms) > 1:
                yield coverages, places[self._terms_of]
            else:
                same_for_all += coverages
        yield same_for_all, np.zeros_like(self._terms_of)

    def _rate_coverage(self, coverage: Coverage, parts: list[ClassPart], class_of: Places) -> None:
        column = COLUMN_OF[coverage]
        is_bought = np.array([part is not _UNBOUGHT for part in parts])[class_of]
        if not is_bought.any():
            self._premiums[:, column] = NOT_BOUGHT
            return
        costs = self._territory_parts([part.territory for part in parts], class_of)
        inputs = next(read for group, read in COVERAGE_INPUTS.items() if coverage in group)
        terms_of = numbered(map(inputs, self._terms))[1][self._terms_of]
        values, value_of = self._value_parts(parts, class_of, terms_of)
        multipliers = [multiplier_part(policy, coverage) for policy in self._policies]
        with np.errstate(all="ignore"):
            estimates = np.array([part.estimate for part in parts])[class_of] * costs
            estimates *= values * np.array(multipliers)[self._policy_of]
            estimates *= self._steps.estimates(coverage)
            nearest = np.rint(estimates)
            is_clear = 0.5 - abs(estimates - nearest) > estimates * _DOUBT
            is_clear &= (estimates >= 0) & (estimates < LARGE_PREMIUM)
        if self._loss_costs is not None:
            priced = np.where(estimates >= 0, estimates, np.nan)
            self._loss_costs[:, column] = np.where(is_bought, priced, 0)
            return
        premiums = np.where(is_bought, np.where(is_clear, nearest, REFERRED), NOT_BOUGHT)
        self._premiums[:, column] = premiums.astype(np.int64)

        doubtful = np.flatnonzero(is_bought & ~is_clear & ~np.isnan(estimates))
        alike = (class_of, self._territory_of, *value_of, self._policy_of, *self._steps.places)
        groups: dict[tuple[int, ...], list[int]] = {}
        for at, *key in np.stack([doubtful, *(each[doubtful] for each in alike)], 1).tolist():
            if not self._vehicles[at].judgments:
                groups.setdefault(tuple(key), []).append(at)
        for rows in groups.values():
            exact = rate_vehicle(*self._row(rows[0]), (coverage,))
            self._put((rows, column), premium_rows([exact])[0, column : column + 1])

    def _territory_parts(
        self, recipe_of_class: list[Recipe], class_of: Places
    ) -> NDArray[np.float64]:
        recipes, places = numbered(recipe_of_class)
        count = len(self._territories)
        keys = places[class_of] * count + self._territory_of
        distinct, part_of = ranked(keys)
        estimates = [
            territory_part(recipes[key // count], self._policies[0], self._territories[key % count])
            for key in distinct.tolist()
        ]
        return np.array(estimates, dtype=np.float64)[part_of]

    def _value_parts(
        self, parts: list[ClassPart], class_of: Places, terms_of: Places
    ) -> tuple[NDArray[np.float64], list[Places]]:
        """Each vehicle's, and numbers that only vehicles with exactly the same one share."""
        values, value_of_class = numbered((part.value, part.deductible) for part in parts)
        value_of = value_of_class[class_of]
        samples, sample_of = paired(value_of, terms_of)
        firsts, seconds = [], []
        for at in samples:
            value, deductible = values[value_of[at]]
            first, second = halves(value)
            if deductible:
                terms = self._terms[self._terms_of[at]]
                second = deductible.swapped(second, self._policies[0], terms)
            firsts.append(first)
            seconds.append(second)
        estimates, alike = np.ones(len(class_of)), []
        for recipes, places in (numbered(half) for half in (firsts, seconds) if any(half)):
            found, numbers = self._values.estimates(recipes, places[sample_of])
            estimates *= found
            alike.append(numbers)
        return estimates, alike

    def _put(self, place: int | tuple[list[int], int], exact: Dollars) -> None:
        if exact.dtype == object:
            self._premiums = self._premiums.astype(object, copy=False)
        self._premiums[place] = exact
