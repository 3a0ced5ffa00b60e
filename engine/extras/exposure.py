"""One additional coverage under a policy: all that its formula reads."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

from msgspec.structs import replace

from engine.extras.inputs import WORDS, Fields, Input
from engine.lines.choices import choices
from engine.lines.loss_costs import ENTER_LOSS_COST, LOSS_COST, territory_loss_cost
from engine.manuals.axis import Key
from engine.plans import PLANS
from engine.plans.policy import Policy
from engine.plans.risk import Risk
from engine.plans.vehicle_class import VehicleClass, VehicleType
from engine.quotes.coverage import Coverage
from engine.quotes.quote import Vehicle
from engine.working.expression import Expression, Figure, Gap, given, ratio

Premiums = Callable[[str], Figure | Gap]  # the sum of a coverage's lines


class MissingError(Exception):
    """A field that chooses a cell is not there, so the formula cannot go on."""

    def __init__(self, gap: Gap) -> None:
        self.gap = gap


class Exposure:
    def __init__(
        self,
        policy: Policy,
        inputs: tuple[Input, ...],
        fields: Fields,
        premiums: Premiums | None = None,
    ) -> None:
        """`premiums` are those of the other lines, for a coverage that is a percentage of them."""
        self.premiums = premiums
        self.policy, self.manual, self.fields = policy, policy.manual, fields
        self.plan, self.figure = PLANS[self.manual.entry.plan], self.manual.figure
        self._titles = {each.name: each.title for each in inputs}

    def flag(self, name: str) -> bool:
        return bool(self.fields.get(name))

    def value(self, name: str) -> Any:  # noqa: ANN401
        if name not in self.fields:
            raise MissingError(self._lacking(name))
        return self.fields[name]

    def word(self, name: str) -> str:
        """A choice as the tables print it."""
        return WORDS[name][self.value(name)]

    def units(self, name: str) -> Figure | Gap:
        if name not in self.fields:
            return self._lacking(name)
        return given(self._titles[name], self.fields[name])

    def hundreds(self, name: str) -> Figure | Gap:
        units = self.units(name)
        if isinstance(units, Gap):
            return units
        return given(f"{units.name}, in $100s", ratio(Decimal(units.value), 100))

    def loss_cost(
        self, table_id: str, row: Key, column: Key = LOSS_COST, field: str | None = None
    ) -> Figure | Gap:
        """`field` is the input that chose the cell."""
        found = self.figure(LOSS_COST, table_id, row, column, field)
        if isinstance(found, Figure):
            return found
        remedy = "Choose another, or enter a loss cost by judgment."
        return replace(found, remedy=remedy if found.field else ENTER_LOSS_COST, is_loss_cost=True)

    def risk(self, base_class: str = "") -> Risk:
        """A risk of no size class, so that it takes limit column 5."""
        rated_as = VehicleClass(VehicleType.PUBLIC, base_class, "", "", "", "", "")
        vehicle = Vehicle("", interstate=self.flag("interstate"))
        return Risk(self.policy, vehicle, rated_as, self.policy.coverages)

    def territory_cost(self, base_class: str, coverage: Coverage) -> Figure | Gap:
        return territory_loss_cost(self.risk(base_class), coverage)

    def no_limit(self, coverage: Coverage) -> Gap:
        """For medical payments or uninsured motorists, which a manual may offer no limits of."""
        reason = f"The quote has no {coverage.label.lower()} limit."
        if not getattr(choices(self.manual), coverage):
            return Gap(LOSS_COST, reason, ENTER_LOSS_COST, is_loss_cost=True)
        return Gap(LOSS_COST, reason, "Choose one.", coverage.value, is_loss_cost=True)

    def net_limit(self) -> Expression:
        """L"""
        if self.policy.coverages.liability_limit is None:
            reason = "The quote has no liability limit."
            return Gap("Increased limit factor", reason, "Choose one.", "liability_limit")
        return self.plan.net_limit(self.risk())

    def _lacking(self, name: str) -> Gap:
        title = self._titles[name]
        return Gap(title, f"“{title}” is not filled in.", "Enter it.", name)
