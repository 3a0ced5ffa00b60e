"""What a plan supplies, and the factors that both plans work out alike."""

from abc import ABC, abstractmethod

from msgspec import Struct

from engine.plans.risk import Risk
from engine.plans.vehicle_class import FLEET_FARM_AUTO, TRUCKS, VehicleClass
from engine.quotes.coverage import DEDUCTIBLE_BASES
from engine.working.expression import Expression, Gap, formula, minus, plus, product

Factors = tuple[Expression, ...]

LIABILITY = "Liability"
COLLISION = "Collision"
OTHER_THAN_COLLISION = "Other than collision"
PRIMARY = "Primary class factor"
SECONDARY = "Secondary class factor"


class PlanTables(Struct, frozen=True):
    """A plan's numbers for the tables that code outside the plan reads."""

    truck_primaries: tuple[str, ...]
    truck_secondaries: tuple[str, ...]
    private_passenger: str
    public_primaries: str
    van_pools: str
    bus_secondaries: str
    increased_limits: str
    liability_deductibles: str
    collision_deductibles: tuple[str, ...]
    other_than_collision_deductibles: tuple[str, ...]
    uninsured_single_limits: str
    uninsured_split_limits: str
    uninsured_individual: str
    zone_loss_costs: str = ""
    # Metropolitan to metropolitan, regional to regional, and between the two.
    interchange_zones: tuple[str, ...] = ()
    snowmobile_liability: str = ""
    snowmobile_discounts: str = ""
    extended_reporting_cap: str = ""
    fleet_sizes: tuple[str, ...] = ()  # every table whose rows are sizes of fleet


class Plan(ABC):
    """Each method gives the factors of a formula, without its loss cost or the multiplier."""

    tables: PlanTables

    @abstractmethod
    def liability_class(self, risk: Risk) -> Factors:
        """The class, fleet and lift factors of liability, which no-fault takes too."""

    @abstractmethod
    def liability(self, risk: Risk) -> Factors: ...

    @abstractmethod
    def medical_payments(self, risk: Risk) -> Factors: ...

    @abstractmethod
    def collision(self, risk: Risk, deductible: int) -> Factors: ...

    @abstractmethod
    def other_than_collision(self, risk: Risk, form: str) -> Factors: ...

    def net_limit(self, risk: Risk) -> Expression:
        """L, for a plan whose deductible table holds discounts."""
        discount = self.liability_deductible(risk, "Deductible discount")
        return self.limit_less_discount(risk, discount)

    def primary(self, risk: Risk, column: str) -> Expression:
        rated_as = risk.rated_as
        return risk.figure(PRIMARY, rated_as.primary_table, rated_as.primary_row, column)

    def private_passenger_class(self, risk: Risk, column: str) -> Expression:
        code = risk.rated_as.primary_row
        if code == FLEET_FARM_AUTO and not risk.policy.is_fleet:
            reason = f"Class {code} is for fleets; outside one, a farm auto is rated by its use."
            return Gap("Class factor", reason, "Choose a personal-use class.", "class_code")
        return risk.figure("Class factor", self.tables.private_passenger, code, column)

    def public_class(self, risk: Risk, coverage: str) -> Expression:
        """Primary + secondary."""
        rated_as = risk.rated_as
        column = LIABILITY if coverage == LIABILITY else "Physical damage"
        primary = self.primary(risk, column)
        if not rated_as.secondary:
            return primary
        row = (rated_as.base_class, rated_as.secondary)
        return plus(primary, risk.figure(SECONDARY, self.tables.bus_secondaries, row, column))

    def lift(self, risk: Risk) -> Factors:
        if not risk.vehicle.mechanical_lift:
            return ()
        table = "41.C.2.d" if risk.rated_as.zone_rated else "39.C.2.d"
        return (risk.figure("Mechanical lift factor", table, "Mechanical lift", "Factor"),)

    def limit_factor(self, risk: Risk, step: str, limit: int) -> Expression:
        column = _limit_column(risk.rated_as)
        return risk.figure(step, self.tables.increased_limits, limit, column, "liability_limit")

    def limit_less_discount(self, risk: Risk, discount: Expression | None) -> Expression:
        """L: the increased limit factor less the liability deductible discount."""
        limit = risk.coverages.liability_limit or 0
        factor = self.limit_factor(risk, "Increased limit factor", limit)
        net = factor if discount is None else minus(factor, discount)
        if net.value is None or net.value > 0:
            return net
        reason = f"The deductible leaves no premium at this limit: {formula(net)} is not above 0."
        remedy = "Raise the limit or lower the deductible."
        return product(net, Gap("Net limit factor", reason, remedy, "liability_deductible"))

    def liability_deductible(self, risk: Risk, step: str) -> Expression:
        basis = DEDUCTIBLE_BASES[risk.coverages.liability_deductible_basis]
        return risk.figure(
            step,
            self.tables.liability_deductibles,
            risk.coverages.liability_deductible,
            f"{basis}, zone-rated" if risk.rated_as.zone_rated else basis,
            "liability_deductible",
        )


_LIMIT_COLUMNS = {
    "Light trucks": "1. Light and medium trucks",
    "Medium trucks": "1. Light and medium trucks",
    "Heavy trucks": "2. Heavy trucks and truck-tractors",
    "Heavy truck-tractors": "2. Heavy trucks and truck-tractors",
    "Extra-heavy trucks": "3. Extra-heavy trucks and truck-tractors",
    "Extra-heavy truck-tractors": "3. Extra-heavy trucks and truck-tractors",
}


def _limit_column(rated_as: VehicleClass) -> str:
    if rated_as.zone_rated and rated_as.base_class == TRUCKS:
        return "4. Zone-rated trucks, tractors and trailers"
    return _LIMIT_COLUMNS.get(rated_as.name, "5. All other risks")


THEFT_ONLY_REFERRAL = Gap(
    "Deductible factor",
    "The manual refers a theft-only deductible to the company on every form but comprehensive.",
    "Apply the deductible to all perils, or enter a premium by judgment.",
    "theft_only_deductible",
)
