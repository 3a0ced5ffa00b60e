"""The additional coverages for liability and injury."""

from msgspec.structs import replace

from engine.extras import uninsured
from engine.extras.description import Description, Minimum, has_table
from engine.extras.exposure import Exposure
from engine.extras.inputs import Fields, Input, count, dollars
from engine.lines.loss_costs import ENTER_LOSS_COST, LOSS_COST
from engine.manuals.library import rule_on
from engine.manuals.manual import Manual
from engine.plans.vehicle_class import TRUCKS
from engine.quotes.coverage import Coverage
from engine.working.expression import Expression, Figure, Gap, Place, minus

HIRED_AUTO_TABLE = "90.B.3.b.(LC)"
_NON_OWNERSHIP = "89.C.1.a.(1)(LC)"
_SOCIAL_SERVICE = Minimum("Social service agency liability", "89.C.2.e.(LC)")
_COST_OF_HIRE = dollars("cost_of_hire", "Cost of hire")
_PASSENGER_HAZARD = Input("passenger_hazard", "Passenger hazard included", "flag", usual=True)


def _hired_auto_cost(x: Exposure) -> Expression:
    cost = x.loss_cost(HIRED_AUTO_TABLE, "Each $100 of cost of hire")
    if HIRED_AUTO_TABLE not in x.manual.sources:
        reason = f"{x.manual.entry.state}'s hired auto liability loss cost is not on hand."
        return replace(cost, reason=reason)
    return cost


def _truckers_cost(x: Exposure) -> Expression:
    rule = rule_on(x.manual.entry.plan, "24")
    reason = f"The truckers' cost of hire rate follows multistate {rule}, which is not on hand."
    return Gap(LOSS_COST, reason, ENTER_LOSS_COST, is_loss_cost=True)


def _non_ownership_code(manual: Manual, fields: Fields) -> str:
    table = manual.table(_NON_OWNERSHIP)
    row = table.row_axis.find(fields["employees"]) if table and "employees" in fields else None
    return "".join(table.rows[row].labels[1:]) if table and row is not None else ""


def _by_entered_loss_cost(coverage: str, subject: str, units: str, code: str) -> Description:
    reason = f"No {subject.lower()} liability loss cost is on hand."
    return Description(
        coverage,
        f"{subject} liability",
        (count(units),),
        lambda x: Gap(LOSS_COST, reason, ENTER_LOSS_COST, is_loss_cost=True),
        lambda x, cost: (cost, x.units("count"), x.net_limit()),
        class_code=code,
    )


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
        place = Place(tables.snowmobile_discounts, x.policy.coverages.liability_limit, LOSS_COST)
        return Gap(LOSS_COST, reason, remedy, "passenger_hazard", is_loss_cost=True, place=place)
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
        lambda x: x.loss_cost(_NON_OWNERSHIP, x.value("employees")),
        lambda x, cost: (cost, x.net_limit()),
        remark="not for garage service operations",
        class_code=_non_ownership_code,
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
        class_code="7925",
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
        is_prorated=False,
        is_returnable=False,
        offered=has_table("23.D.3"),
        remark="never returned",
        class_code="7905",
    ),
    Description(
        "snowmobile_liability",
        "Snowmobile liability",
        (count("Snowmobiles"), _PASSENGER_HAZARD),
        _snowmobile_cost,
        lambda x, cost: (cost, x.units("count"), x.net_limit()),
        class_code="7964",
    ),
    Description(
        "snowmobile_medical_payments",
        "Snowmobile medical payments",
        (count("Snowmobiles"), replace(_PASSENGER_HAZARD, applies=lambda *_: False, usual=None)),
        lambda x: x.loss_cost("80.B.2.(LC)", "Each snowmobile"),
        lambda x, cost: (cost, x.units("count")),
        Coverage.MEDICAL_PAYMENTS,
        remark="$500 limit",
        class_code="7964",
    ),
    uninsured.SNOWMOBILE_COVERAGE,
    _by_entered_loss_cost("motorcycle_liability", "Motorcycle", "Motorcycles", "7942"),
    uninsured.MOTORCYCLE_COVERAGE,
    _by_entered_loss_cost("antique_liability", "Antique auto", "Autos", "9620"),
    uninsured.ANTIQUE_COVERAGE,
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
