"""The additional coverages for liability and injury."""

from msgspec.structs import replace

from engine.coverage import Coverage
from engine.expression import Expression, Figure, Gap, minus, plus, product
from engine.extras.description import Description, Minimum, has_table
from engine.extras.exposure import Exposure
from engine.extras.inputs import Input, count, dollars
from engine.loss_costs import (
    ENTER_LOSS_COST,
    LOSS_COST,
    individual_insured_charge,
    uninsured_motorists_loss_cost,
)
from engine.plans.plan import Factors
from engine.vehicle_class import PRIVATE_PASSENGER, TRUCKS

HIRED_AUTO_TABLE = "90.B.3.b.(LC)"
_SOCIAL_SERVICE = Minimum("Social service agency liability", "89.C.2.e.(LC)")
_COST_OF_HIRE = dollars("cost_of_hire", "Cost of hire")
_PASSENGER_HAZARD = Input("passenger_hazard", "Passenger hazard included", "flag", usual=True)


def _hired_auto_cost(x: Exposure) -> Expression:
    if HIRED_AUTO_TABLE not in x.manual.sources:
        reason = f"{x.manual.entry.state}'s hired auto liability loss cost is not on hand."
        return Gap(LOSS_COST, reason, ENTER_LOSS_COST, is_loss_cost=True)
    return x.loss_cost(HIRED_AUTO_TABLE, "Each $100 of cost of hire")


def _truckers_cost(x: Exposure) -> Expression:
    reason = "The truckers' cost of hire rate follows multistate Rule 24, which is not on hand."
    return Gap(LOSS_COST, reason, ENTER_LOSS_COST, is_loss_cost=True)


def _motorcycle_cost(x: Exposure) -> Expression:
    if x.policy.coverages.uninsured_motorists is None:
        reason = "The quote has no uninsured motorists limit."
        return Gap(LOSS_COST, reason, "Choose one.", "uninsured_motorists", is_loss_cost=True)
    return uninsured_motorists_loss_cost(x.risk(PRIVATE_PASSENGER), x.plan.tables)


def _motorcycle_formula(x: Exposure, cost: Expression) -> Factors:
    factor = x.figure("Motorcycle factor", "277.B.7.b", "Motorcycles", "Factor")
    if not x.policy.individual_named_insured:
        return cost, factor, x.units("count")
    charge = individual_insured_charge(x.risk(), x.plan.tables)
    return plus(product(cost, factor), charge), x.units("count")


def _snowmobile_cost(x: Exposure) -> Expression:
    tables, has_passengers = x.plan.tables, x.flag("passenger_hazard")
    row = f"Passenger hazard {'included' if has_passengers else 'excluded'}"
    if not x.manual.state_rules.has_own_snowmobile_rule:
        return x.loss_cost("80.B.1.(LC)", row)
    if tables.snowmobile_liability in x.manual.sources:
        cost = x.loss_cost(tables.snowmobile_liability, "Each snowmobile")
    else:
        cost = x.loss_cost("80.B.1.(LC)", "Passenger hazard included")
    if has_passengers:
        return cost
    if tables.snowmobile_discounts not in x.manual.sources:
        reason = (
            f"{x.manual.entry.state}'s discount for excluding the passenger hazard "
            f"(Table {tables.snowmobile_discounts}) is not on hand."
        )
        remedy = "Include the hazard, or enter a loss cost by judgment."
        return Gap(LOSS_COST, reason, remedy, "passenger_hazard", is_loss_cost=True)
    limit = x.policy.coverages.liability_limit or 0
    discount = x.loss_cost(tables.snowmobile_discounts, limit, field="liability_limit")
    if isinstance(discount, Figure) and cost.value is not None and discount.value >= cost.value:
        reason = "The discount for excluding the passenger hazard leaves no loss cost."
        return Gap(LOSS_COST, reason, ENTER_LOSS_COST, is_loss_cost=True)
    return minus(cost, replace(discount, name="Discount loss cost"))


COVERAGES = (
    Description(
        "non_ownership",
        "Non-ownership liability",
        (count("Employees", "employees"),),
        lambda x: x.loss_cost("89.C.1.a.(1)(LC)", x.value("employees")),
        lambda x, cost: (cost, x.net_limit()),
        remark="not for garage service operations",
    ),
    Description(
        "hired_auto_liability",
        "Hired auto liability",
        (_COST_OF_HIRE,),
        _hired_auto_cost,
        lambda x, cost: (cost, x.hundreds("cost_of_hire"), x.net_limit()),
        is_prorated=False,
        minimum=Minimum("Hired auto liability", "90.B.3.g.(LC)"),
    ),
    Description(
        "truckers_cost_of_hire",
        "Truckers' cost of hire liability",
        (_COST_OF_HIRE,),
        _truckers_cost,
        lambda x, cost: (cost, x.hundreds("cost_of_hire"), x.net_limit()),
        is_prorated=False,
        minimum=Minimum("Truckers' cost of hire liability", "24.C.2.b.(5)(LC)"),
    ),
    Description(
        "volunteers",
        "Volunteers' liability",
        (count("Volunteers"),),
        lambda x: x.loss_cost("89.C.2.b.(LC)", "Each volunteer"),
        lambda x, cost: (cost, x.units("count"), x.net_limit()),
        minimum=_SOCIAL_SERVICE,
    ),
    Description(
        "volunteer_donors",
        "Volunteer donors' liability",
        (count("Donors"),),
        lambda x: x.loss_cost("89.C.2.d.(LC)", "Each volunteer donor"),
        lambda x, cost: (cost, x.units("count"), x.net_limit()),
        minimum=_SOCIAL_SERVICE,
    ),
    Description(
        "repossessed",
        "Repossessed autos liability",
        (count("Autos", "autos"),),
        lambda x: x.loss_cost("79.B.1.a.(LC)", "Each auto"),
        lambda x, cost: (cost, x.units("autos"), x.net_limit()),
        minimum=Minimum("Repossessed autos liability", "79.B.1.d.(LC)"),
    ),
    Description(
        "amusement_device",
        "Amusement device liability",
        (
            count("Devices"),
            Input("interstate", "Interstate", "flag", applies=lambda m, _: m.entry.no_fault),
        ),
        lambda x: x.territory_cost(TRUCKS, Coverage.LIABILITY),
        lambda x, cost: (
            cost,
            x.figure("Amusement device factor", "23.D.3", "Amusement devices", "Factor"),
            x.units("count"),
            x.net_limit(),
        ),
        is_returnable=False,
        offered=has_table("23.D.3"),
        remark="never returned",
    ),
    Description(
        "snowmobile_liability",
        "Snowmobile liability",
        (count("Snowmobiles"), _PASSENGER_HAZARD),
        _snowmobile_cost,
        lambda x, cost: (cost, x.units("count"), x.net_limit()),
    ),
    Description(
        "snowmobile_medical_payments",
        "Snowmobile medical payments",
        (count("Snowmobiles"), replace(_PASSENGER_HAZARD, applies=lambda *_: False, usual=None)),
        lambda x: x.loss_cost("80.B.2.(LC)", "Each snowmobile"),
        lambda x, cost: (cost, x.units("count")),
        Coverage.MEDICAL_PAYMENTS,
        remark="$500 limit",
    ),
    Description(
        "motorcycle_uninsured_motorists",
        "Motorcycle uninsured motorists",
        (count("Motorcycles"),),
        _motorcycle_cost,
        _motorcycle_formula,
        Coverage.UNINSURED_MOTORISTS,
        offered=has_table("277.B.7.b"),
    ),
    Description(
        "broadened_pip",
        "Broadened PIP",
        (count("Named individuals", "individuals"),),
        lambda x: x.loss_cost("93.D.(LC)", "Each named individual"),
        lambda x, cost: (cost, x.units("individuals")),
        Coverage.PERSONAL_INJURY_PROTECTION,
        offered=lambda manual: manual.entry.no_fault,
    ),
)
