"""Auto dealers: Rule 49's coverages and the endorsements of Rule 250."""

from msgspec.structs import replace

from engine.extras import dealer_damage, uninsured
from engine.extras.description import Description
from engine.extras.exposure import Exposure
from engine.extras.inputs import Input, amounts_of, count, dollars, listed
from engine.lines.loss_costs import ENTER_LOSS_COST, LOSS_COST
from engine.manuals.axis import read_band
from engine.manuals.library import rule_on
from engine.manuals.manual import ENTER_PREMIUM
from engine.plans.plan import Factors
from engine.plans.policy import DEALER_LIABILITY
from engine.plans.vehicle_class import DEALERS
from engine.quotes.coverage import Coverage
from engine.working.expression import Expression, Gap, plus, product

MEDICAL_PAYMENTS = "dealer_medical_payments"
EMPLOYEE_BENEFITS = "dealer_employee_benefits"
EXTENDED_REPORTING = "dealer_extended_reporting"
ABUSE_ENDORSEMENTS = ("dealer_abuse_by_anyone", "dealer_abuse_by_insured")

_FALSE_PRETENSE = "49.G.3.d.(LC)"
_MILES = count("Miles", "miles")


def _no_fault_cost(x: Exposure, coverage: Coverage) -> Expression:
    cost = replace(x.territory_cost(DEALERS, coverage), name=f"{coverage.label} loss cost")
    if isinstance(cost, Gap) and not cost.field:  # an entered loss cost is liability's alone
        return replace(cost, remedy=ENTER_PREMIUM, is_loss_cost=False)
    return cost


def _medical_payments_cost(x: Exposure) -> Expression:
    limit = x.policy.coverages.medical_payments
    if limit is None:
        return x.no_limit(Coverage.MEDICAL_PAYMENTS)
    rule = rule_on(x.manual.entry.plan, "49")
    reason = f"A dealer's medical payments at ${limit:,} follows {rule}, which is not on hand."
    return Gap(LOSS_COST, reason, ENTER_LOSS_COST, is_loss_cost=True)


def _liability_formula(x: Exposure, cost: Expression) -> Factors:
    if not x.manual.entry.no_fault:
        return cost, x.units("rating_units"), x.net_limit()
    no_fault = (
        _no_fault_cost(x, each)
        for each in (Coverage.PROPERTY_PROTECTION, Coverage.PERSONAL_INJURY_PROTECTION)
    )
    return plus(product(cost, x.net_limit()), *no_fault), x.units("rating_units")


def _drive_away_cost(x: Exposure) -> Expression:
    table_id = f"49.G.3.e.(5)({'b' if x.flag('blanket') else 'a'})(LC)"
    table, miles = x.manual.table(table_id), x.value("miles")
    distances = {name.partition(" miles")[0] for name in (table.columns if table else ())}
    fitting = [name for name in distances if (band := read_band(name)) and band.holds(miles)]
    if table and not fitting:
        reason = f"Table {table_id} has no loss cost for {miles:,} miles."
        return Gap(LOSS_COST, reason, ENTER_LOSS_COST, "miles", is_loss_cost=True)
    column = f"{min(fitting, default='')} miles, {x.value('deductible'):,} deductible"
    return x.loss_cost(table_id, x.value("price"), column, "deductible")


def _endorsement(coverage: str, title: str, form: str, *inputs: Input) -> Description:
    referral = Gap("Premium", "The rule leaves this premium to the company.", ENTER_PREMIUM)
    return Description(
        coverage,
        title,
        inputs,
        lambda x: referral,
        lambda x, cost: (cost,),
        is_prorated=coverage != EXTENDED_REPORTING,
        is_returnable=coverage != EXTENDED_REPORTING,
        class_code="7807" if form == EMPLOYEE_BENEFITS else "",
        offered=lambda manual: any(each.when == form for each in manual.state_rules.forms),
    )


COVERAGES = (
    Description(
        DEALER_LIABILITY,
        "Dealer liability",
        (Input("rating_units", "Rating units", "number"),),
        lambda x: x.territory_cost(DEALERS, Coverage.LIABILITY),
        _liability_formula,
    ),
    Description(
        MEDICAL_PAYMENTS,
        "Dealer medical payments",
        (),
        _medical_payments_cost,
        lambda x, cost: (cost,),
        Coverage.MEDICAL_PAYMENTS,
    ),
    uninsured.PLATES_COVERAGE,
    Description(
        "dealer_pickup",
        "Dealer pick-up and delivery",
        (_MILES, count("Driver trips", "driver_trips")),
        lambda x: x.loss_cost("49.D.1.(LC)", x.value("miles"), field="miles"),
        lambda x, cost: (cost, x.units("driver_trips"), x.net_limit()),
        is_prorated=False,
        class_code="7070",
    ),
    *dealer_damage.COVERAGES,
    Description(
        "false_pretense",
        "False pretense",
        (
            Input("limit", "Limit", "dollars", amounts_of(_FALSE_PRETENSE)),
            dollars("inventory", "Inventory"),
        ),
        lambda x: x.loss_cost(_FALSE_PRETENSE, x.value("limit"), field="limit"),
        lambda x, cost: (cost, x.hundreds("inventory")),
        Coverage.OTHER_THAN_COLLISION,
    ),
    Description(
        "drive_away",
        "Drive-away collision",
        (
            dollars("price", "Price new"),
            _MILES,
            Input("deductible", "Deductible", "dollars", listed(100, 250, 500)),
            count("Car trips", "car_trips"),
            Input("blanket", "Blanket coverage", "flag"),
        ),
        _drive_away_cost,
        lambda x, cost: (cost, x.units("car_trips")),
        Coverage.COLLISION,
        is_prorated=False,
    ),
    _endorsement(EMPLOYEE_BENEFITS, "Employee benefits liability", EMPLOYEE_BENEFITS),
    _endorsement(
        EXTENDED_REPORTING,
        "Employee benefits extended reporting period",
        EMPLOYEE_BENEFITS,
        dollars("annual_premium", "Annual premium, if not on this quote"),
    ),
    _endorsement(ABUSE_ENDORSEMENTS[0], "Sexual abuse liability: by anyone", ABUSE_ENDORSEMENTS[0]),
    _endorsement(
        ABUSE_ENDORSEMENTS[1], "Sexual abuse liability: by the insured", ABUSE_ENDORSEMENTS[1]
    ),
)
