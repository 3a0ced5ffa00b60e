"""Runs the plans' own formulas a part at a time: class, territory, value and multiplier.

A part's value here is a float, which only ever estimates a premium. NaN is a referral.
"""

from collections.abc import Callable, Container
from decimal import Decimal
from math import inf, nan
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from engine.lines.pricing import company_terms, merit_terms
from engine.manuals.axis import Key
from engine.plans.policy import Policy
from engine.plans.risk import Risk, Worth
from engine.premiums.vehicle_rating import code_shown, coverages_bought, line_formula, risk_of
from engine.quotes.coverage import Coverage
from engine.quotes.quote import Amount, Coverages, Vehicle
from engine.working.expression import Expression, Figure, Gap, Origin, product

# A function of a formula and the arguments that the class gave it. Empty where a line has none.
Recipe = tuple[Any, ...]
_LEFT_FOR_LATER = Figure("Territory", Decimal(1), Origin.QUOTE)


class Deductible(Struct, frozen=True, gc=False):
    """Where a line found its deductible's figure, so that another amount's can take its place."""

    figure: Figure | Gap
    step: str
    table: str
    column: str
    field: str

    def swapped(self, recipe: Recipe, policy: Policy, coverages: Coverages) -> Recipe:
        amount = getattr(coverages, self.field) or 0
        figure = policy.manual.figure(self.step, self.table, amount, self.column, self.field)
        return tuple(figure if choice == self.figure else choice for choice in recipe)


class ClassPart(Struct, frozen=True, gc=False):
    """A line without its territory and value parts, and how to work those out."""

    estimate: float
    territory: Recipe
    value: Recipe
    deductible: Deductible | None = None


def _in_turn(worth: Worth, first: Recipe, second: Recipe) -> tuple[Expression, ...]:
    return (*first[0](worth, *first[1:]), *second[0](worth, *second[1:]))


def halves(value: Recipe) -> tuple[Recipe, Recipe]:
    """A value part as two, each of which has far fewer cases. The first may be empty."""
    return (value[1], value[2]) if value and value[0] is _in_turn else ((), value)


class _Deferring(Risk):
    """Notes the parts that a formula asks for, in place of working them out."""

    territory_recipe: Recipe = ()
    value_recipe: Recipe = ()
    first_recipe: Recipe = ()
    deductible: Deductible | None = None

    def by_value(self, part: Callable[..., object], *choices: object) -> tuple[Expression, ...]:
        assert not self.value_recipe, "a line has one value part"
        self.value_recipe = (part, *choices)
        return self.estimate_mark()

    def before_value(self, part: Callable[..., object], *choices: object) -> tuple[Expression, ...]:
        assert not self.first_recipe, "a line has one part before its value part"
        self.first_recipe = (part, *choices)
        return ()

    def by_territory(self, part: Callable[..., object], *choices: object) -> Figure:
        assert not self.territory_recipe, "a line has one territory part"
        self.territory_recipe = (part, *choices)
        return _LEFT_FOR_LATER

    def by_deductible(
        self, step: str, table: str, amount: int, column: str, field: str
    ) -> Figure | Gap:
        figure = self.figure(step, table, amount, column, field)
        self.deductible = Deductible(figure, step, table, column, field)
        return figure

    def taken(self, estimate: float) -> ClassPart:
        """The line that it has noted, which it then forgets."""
        first, second = self.first_recipe, self.value_recipe
        value = (_in_turn, first, second) if first else second
        part = ClassPart(estimate, self.territory_recipe, value, self.deductible)
        self.territory_recipe = self.value_recipe = self.first_recipe = ()
        self.deductible = None
        return part


class WatchedWorth(Worth):
    """Notes how far the price could rise with the same figures, whatever a table's bands are."""

    in_band_to: float = inf
    is_rising = False  # with each dollar of the price
    has_read_age = False
    _last_table = ""

    @property
    def alike_to(self) -> float:
        """A price under its own means that one alone."""
        return -1 if self.is_rising or self._price is None else self.in_band_to

    def aged(self, policy: Policy, model_year: int | None) -> "WatchedWorth":
        """Goes on watching, at another age."""
        self.policy, self._model_year = policy, model_year
        return self

    def estimate(self, recipe: Recipe) -> float:
        terms = recipe[0](self, *recipe[1:]) if recipe else ()
        return _estimate(product(*terms), self.policy) if terms else 1.0

    def age(self, step: str) -> int | Gap:
        self.has_read_age = True
        return Worth.age(self, step)

    def by_price(self, step: str, table: str, column: Key | Gap) -> Figure | Gap:
        found = self.policy.manual.table(table)
        if found and self._price is not None and table != self._last_table:
            self.in_band_to = min(self.in_band_to, found.row_axis.last_alike(self._price))
            self._last_table = table
        return Worth.by_price(self, step, table, column)

    def price_over(self, start: int) -> Amount:
        over = Worth.price_over(self, start)
        self.is_rising = self.is_rising or bool(over)
        self.in_band_to = min(self.in_band_to, inf if over else start)
        return over


def _estimate(part: Expression, policy: Policy) -> float:
    return nan if part.value is None or (policy.strict and part.indicative) else float(part.value)


def class_parts(
    sample: Vehicle, policy: Policy, only: Container[Coverage]
) -> tuple[str | None, dict[Coverage, ClassPart]]:
    """The class code as shown, and a part for each coverage that is bought."""
    risk, parts = risk_of(sample, policy, _Deferring), {}
    for coverage in coverages_bought(sample, policy, risk):
        if coverage not in only:
            continue
        estimate = _estimate(line_formula(sample, policy, risk, coverage), policy)
        if isinstance(risk, _Deferring):
            parts[coverage] = risk.taken(estimate)
        else:
            parts[coverage] = ClassPart(estimate, (), ())
    return code_shown(sample, risk), parts


def multiplier_part(policy: Policy, coverage: Coverage) -> float:
    """With the experience and schedule factors, which are the policy's too."""
    multiplier = merit_terms(policy, coverage) + company_terms(
        replace(policy, factors=()), coverage
    )
    return _estimate(product(*multiplier), policy) if multiplier else 1


def territory_part(recipe: Recipe, policy: Policy, territory: str | None) -> float:
    if not recipe:
        return 1
    return _estimate(recipe[0](policy.manual, territory, *recipe[1:]), policy)


def value_part(
    recipe: Recipe, policy: Policy, model_year: int | None, price: Amount | None, is_stated: bool
) -> tuple[float, float]:
    """The estimate, and a price up to which it holds. A lower one means this price alone."""
    worth = WatchedWorth(policy, model_year, price, is_stated)
    return worth.estimate(recipe), worth.alike_to
