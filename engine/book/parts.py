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
from engine.quotes.quote import Amount, Vehicle
from engine.working.expression import Expression, Figure, Gap, Origin, product

# A function of a formula and the arguments that the class gave it. Empty where a line has none.
Recipe = tuple[Any, ...]
_LEFT_FOR_LATER = Figure("Territory", Decimal(1), Origin.QUOTE)


class ClassPart(Struct, frozen=True, gc=False):
    """A line without its territory and value parts, and how to work those out."""

    estimate: float
    territory: Recipe
    value: Recipe


class _Deferring(Risk):
    """Notes the parts that a formula asks for, in place of working them out."""

    territory_recipe: Recipe = ()
    value_recipe: Recipe = ()

    def by_value(self, part: Callable[..., object], *choices: object) -> tuple[Expression, ...]:
        assert not self.value_recipe, "a line has one value part"
        self.value_recipe = (part, *choices)
        return self.estimate_mark()

    def by_territory(self, part: Callable[..., object], *choices: object) -> Figure:
        assert not self.territory_recipe, "a line has one territory part"
        self.territory_recipe = (part, *choices)
        return _LEFT_FOR_LATER


class _Watched(Worth):
    """Notes how far the price could rise with the same figures, whatever a table's bands are."""

    alike_to: float = inf

    def by_price(self, step: str, table: str, column: Key | Gap) -> Figure | Gap:
        found = self.policy.manual.table(table)
        if found and self._price is not None:
            self.alike_to = min(self.alike_to, found.row_axis.last_alike(self._price))
        return Worth.by_price(self, step, table, column)

    def price_over(self, start: int) -> Amount:
        over = Worth.price_over(self, start)
        self.alike_to = min(self.alike_to, 0 if over else start)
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
            parts[coverage] = ClassPart(estimate, risk.territory_recipe, risk.value_recipe)
            risk.territory_recipe = risk.value_recipe = ()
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
    if not recipe:
        return 1, inf
    worth = _Watched(policy, model_year, price, is_stated)
    estimate = _estimate(product(*recipe[0](worth, *recipe[1:])), policy)
    return estimate, -1 if price is None else worth.alike_to
