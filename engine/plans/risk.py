"""One classified vehicle under a policy: all that a plan's formulas read."""

from collections.abc import Callable
from decimal import Decimal
from typing import TypeVarTuple

from engine.manuals.axis import Key
from engine.manuals.manual import Manual
from engine.plans.policy import Policy
from engine.plans.vehicle_class import VehicleClass
from engine.quotes.quote import Amount, Coverages, Vehicle
from engine.working.expression import Expression, Figure, Gap, Origin

Choices = TypeVarTuple("Choices")
ESTIMATED = "Estimated cost new"


class Worth:
    """A vehicle's price and age. The stated amount, if any, takes the place of cost new."""

    __slots__ = ("_model_year", "_price", "figure", "on_stated_amount", "policy")

    def __init__(
        self, policy: Policy, model_year: int | None, price: Amount | None, on_stated_amount: bool
    ) -> None:
        self.policy = policy
        self.figure = policy.manual.figure
        self.on_stated_amount = on_stated_amount
        self._model_year, self._price = model_year, price

    def age(self, step: str) -> int | Gap:
        current, model_year = self.policy.current_model_year, self._model_year
        if model_year is None:
            return Gap(step, "The vehicle has no model year.", "Enter one.", "model_year")
        if current is None:
            return Gap(step, "The quote has no effective date.", "Enter one.", "effective")
        return max(current - model_year, 0)

    def by_age(self, step: str, table: str, column: str) -> Figure | Gap:
        age = self.age(step)
        return age if isinstance(age, Gap) else self.figure(step, table, age, column)

    def by_price(self, step: str, table: str, column: Key | Gap) -> Figure | Gap:
        if self._price is None:
            return Gap(step, "The vehicle has no cost new.", "Enter one.", "cost_new")
        if isinstance(column, Gap):
            return column
        return self.policy.manual.figure_at_price(step, table, self._price, column)

    def price_over(self, start: int) -> Amount:
        """A part that reads it is a straight line in it, wherever that part is not referred."""
        return 0 if self._price is None or self._price <= start else self._price - start


class Risk(Worth):
    """A formula reads price and age only in `by_value`, and territory only in `by_territory`.

    What those return is only ever multiplied in, and a physical damage deductible's figure is only
    ever handed to `by_value`. That lets a book be rated a part at a time.
    """

    __slots__ = ("coverages", "rated_as", "vehicle")

    def __init__(
        self, policy: Policy, vehicle: Vehicle, rated_as: VehicleClass, coverages: Coverages
    ) -> None:
        stated = vehicle.stated_amount
        price = vehicle.cost_new if stated is None else stated
        Worth.__init__(self, policy, vehicle.model_year, price, stated is not None)
        self.vehicle = vehicle
        self.rated_as = rated_as
        self.coverages = coverages

    def by_value(
        self, part: Callable[[Worth, *Choices], tuple[Expression, ...]], *choices: *Choices
    ) -> tuple[Expression, ...]:
        return part(self, *choices) + self.estimate_mark()

    def before_value(
        self, part: Callable[[Worth, *Choices], tuple[Expression, ...]], *choices: *Choices
    ) -> tuple[Expression, ...]:
        """As `by_value`, for the first of two parts, where one reads price and the other age."""
        return part(self, *choices)

    def by_deductible(
        self, step: str, table: str, amount: int, column: str, field: str
    ) -> Figure | Gap:
        """`amount` is that `field` of the coverages."""
        return self.figure(step, table, amount, column, field)

    def estimate_mark(self) -> tuple[Expression, ...]:
        """A factor of 1, which makes the line indicative and names the estimate's source."""
        source = self.vehicle.estimated_from
        if not source or self.on_stated_amount:
            return ()
        note = f"The cost new is an estimate, from {source}."
        return (Figure(ESTIMATED, Decimal(1), Origin.INFERRED, None, (note,), True),)

    def by_territory(
        self, part: Callable[[Manual, str | None, *Choices], Figure | Gap], *choices: *Choices
    ) -> Figure | Gap:
        return part(self.policy.manual, self.vehicle.territory or self.policy.territory, *choices)
