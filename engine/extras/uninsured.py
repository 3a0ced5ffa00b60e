"""Uninsured motorists for what the schedule does not list: plates, antiques and the like."""

from engine.extras.description import Description, has_table
from engine.extras.exposure import Exposure
from engine.extras.inputs import count
from engine.lines.loss_costs import (
    ENTER_LOSS_COST,
    LOSS_COST,
    individual_insured_charge,
    uninsured_motorists_loss_cost,
)
from engine.plans.plan import Factors
from engine.plans.vehicle_class import PRIVATE_PASSENGER
from engine.quotes.coverage import Coverage
from engine.quotes.quote import spelled_limit
from engine.working.expression import Expression, Gap, given, plus, product

PLATES = "uninsured_motorists_plates"
SNOWMOBILES = "snowmobile_uninsured_motorists"


def _cost(x: Exposure, base_class: str = "") -> Expression:
    if x.policy.coverages.uninsured_motorists is None:
        return x.no_limit(Coverage.UNINSURED_MOTORISTS)
    return uninsured_motorists_loss_cost(x.risk(base_class), x.plan.tables)


def _snowmobile_cost(x: Exposure) -> Expression:
    limit = x.policy.coverages.uninsured_motorists
    if limit is None:
        return x.no_limit(Coverage.UNINSURED_MOTORISTS)
    reason = f"No snowmobile uninsured motorists loss cost is on hand for ${spelled_limit(limit)}."
    return Gap(LOSS_COST, reason, ENTER_LOSS_COST, is_loss_cost=True)


def _for_each(x: Exposure, *cost: Expression) -> Factors:
    if x.fields.get("count") == 0:  # none is charged for, so no loss cost is needed
        entered = cost if product(*cost).value is not None else (given("No charge", 0),)
        return *entered, x.units("count")
    if not x.policy.individual_named_insured:
        return *cost, x.units("count")
    charge = individual_insured_charge(x.risk(), x.plan.tables)
    return plus(product(*cost), charge), x.units("count")


def _motorcycle_formula(x: Exposure, cost: Expression) -> Factors:
    return _for_each(x, cost, x.figure("Motorcycle factor", "277.B.7.b", "Motorcycles", "Factor"))


MOTORCYCLE_COVERAGE = Description(
    "motorcycle_uninsured_motorists",
    "Motorcycle uninsured motorists",
    (count("Motorcycles"),),
    lambda x: _cost(x, PRIVATE_PASSENGER),
    _motorcycle_formula,
    Coverage.UNINSURED_MOTORISTS,
    offered=has_table("277.B.7.b"),
    class_code="7942",
)
ANTIQUE_COVERAGE = Description(
    "antique_uninsured_motorists",
    "Antique auto uninsured motorists",
    (count("Autos"),),
    _cost,
    _for_each,
    Coverage.UNINSURED_MOTORISTS,
    class_code="9620",
)
SNOWMOBILE_COVERAGE = Description(
    SNOWMOBILES,
    "Snowmobile uninsured motorists",
    (count("Snowmobiles"),),
    _snowmobile_cost,
    _for_each,
    Coverage.UNINSURED_MOTORISTS,
    class_code="7964",
)
PLATES_COVERAGE = Description(
    PLATES,
    "Uninsured motorists on plates",
    (count("Plate sets"),),
    _cost,
    _for_each,
    Coverage.UNINSURED_MOTORISTS,
    advice="Count sets of dealer or transporter plates, but not those that move non-owned autos.",
)
