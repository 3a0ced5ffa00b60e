"""One classified vehicle under a policy: all that a plan's formulas read."""

from engine.axis import Key
from engine.expression import Figure, Gap
from engine.policy import Policy
from engine.quote import Coverages, Vehicle
from engine.vehicle_class import VehicleClass


class Risk:
    __slots__ = ("coverages", "figure", "policy", "rated_as", "vehicle")

    def __init__(
        self, policy: Policy, vehicle: Vehicle, rated_as: VehicleClass, coverages: Coverages
    ) -> None:
        self.policy = policy
        self.vehicle = vehicle
        self.rated_as = rated_as
        self.coverages = coverages
        self.figure = policy.manual.figure

    @property
    def on_stated_amount(self) -> bool:
        return self.vehicle.stated_amount is not None

    def age(self, step: str) -> int | Gap:
        current, model_year = self.policy.current_model_year, self.vehicle.model_year
        if model_year is None:
            return Gap(step, "The vehicle has no model year.", "Enter one.", "model_year")
        if current is None:
            return Gap(step, "The quote has no effective date.", "Enter one.", "effective")
        return max(current - model_year, 0)

    def by_age(self, step: str, table: str, column: str) -> Figure | Gap:
        age = self.age(step)
        return age if isinstance(age, Gap) else self.figure(step, table, age, column)

    def by_price(self, step: str, table: str, column: Key | Gap) -> Figure | Gap:
        """The stated amount, where there is one, takes the place of cost new."""
        stated = self.vehicle.stated_amount
        price = self.vehicle.cost_new if stated is None else stated
        if price is None:
            return Gap(step, "The vehicle has no cost new.", "Enter one.", "cost_new")
        if isinstance(column, Gap):
            return column
        return self.policy.manual.figure_at_price(step, table, price, column)
