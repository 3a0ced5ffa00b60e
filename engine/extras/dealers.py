"""Auto dealers: Rule 49's coverages, their deductibles, and the endorsements of Rule 250."""

from msgspec.structs import replace

from engine.axis import read_band
from engine.coverage import OTHER_THAN_COLLISION_FORMS, Coverage
from engine.expression import Expression, Gap, plus, product
from engine.extras.description import Description
from engine.extras.exposure import Exposure
from engine.extras.inputs import Fields, Input, amounts_of, count, dollars, listed, peril
from engine.loss_costs import ENTER_LOSS_COST, LOSS_COST
from engine.manual import ENTER_PREMIUM, Manual
from engine.plans.plan import Factors
from engine.quote import spelled_limit
from engine.vehicle_class import DEALERS

EMPLOYEE_BENEFITS = "dealer_employee_benefits"
EXTENDED_REPORTING = "dealer_extended_reporting"
ABUSE_ENDORSEMENTS = ("dealer_abuse_by_anyone", "dealer_abuse_by_insured")

_FALSE_PRETENSE = "49.G.3.d.(LC)"
_DEDUCTIBLE = "Deductible factor"
_LEGACY_BASE_DEDUCTIBLE = 250
_LEGACY_COLLISION_TABLES = {500: "98.B.3.a", 1_000: "98.B.3.b"}
_MILES = count("Miles", "miles")


def _liability_formula(x: Exposure, cost: Expression) -> Factors:
    if not x.manual.entry.no_fault:
        return cost, x.units("rating_units"), x.net_limit()
    no_fault = (
        replace(x.territory_cost(DEALERS, each), name=f"{each.label} loss cost")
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


def _damage_cost(x: Exposure) -> Expression:
    reason = "Dealers' physical damage loss costs are not on hand."
    return Gap(LOSS_COST, reason, ENTER_LOSS_COST, is_loss_cost=True)


def _damage_deductibles(manual: Manual, fields: Fields) -> list[object]:
    if fields.get("peril") == "collision":
        legacy = [_LEGACY_BASE_DEDUCTIBLE, *_LEGACY_COLLISION_TABLES]
        return [*(amounts_of("298.B.4.a")(manual, fields) or legacy)]
    table = manual.table("298.B.4.b") or manual.table("98.B.4")
    pairs = (name.split()[-1].replace(",", "") for name in (table.columns if table else ()))
    return [*dict.fromkeys(pairs)]


def _damage_formula(x: Exposure, cost: Expression) -> Factors:
    is_legacy, deductible = x.manual.entry.plan == "legacy", x.value("deductible")
    if x.value("peril") != "collision":
        form = OTHER_THAN_COLLISION_FORMS.get(x.value("peril"), x.word("peril"))
        pair = spelled_limit(deductible) if isinstance(deductible, str) else f"{deductible:,}"
        if is_legacy:
            return cost, x.figure(_DEDUCTIBLE, "98.B.4", form, pair, "deductible")
        column = f"{'Theft only' if x.flag('theft_only_deductible') else 'All perils'}, {pair}"
        return cost, x.figure(_DEDUCTIBLE, "298.B.4.b", form, column, "deductible")
    if not is_legacy:
        return cost, x.figure(_DEDUCTIBLE, "298.B.4.a", deductible, "Factor", "deductible")
    if deductible == _LEGACY_BASE_DEDUCTIBLE:
        return (cost,)
    if deductible not in _LEGACY_COLLISION_TABLES:
        reason = f"Rule 98.B.3 has no factor for a deductible of {deductible}."
        return cost, Gap(_DEDUCTIBLE, reason, "Choose another.", "deductible")
    table = _LEGACY_COLLISION_TABLES[deductible]
    return cost, x.figure(_DEDUCTIBLE, table, f"{deductible:,}", "Factor")


def _endorsement(coverage: str, title: str, form: str, *inputs: Input) -> Description:
    referral = Gap("Premium", "The rule leaves this premium to the company.", ENTER_PREMIUM)
    return Description(
        coverage,
        title,
        inputs,
        lambda x: referral,
        lambda x, cost: (cost,),
        is_prorated=coverage != EXTENDED_REPORTING,
        offered=lambda manual: any(each.when == form for each in manual.state_rules.forms),
    )


COVERAGES = (
    Description(
        "dealer_liability",
        "Dealer liability",
        (Input("rating_units", "Rating units", "number"),),
        lambda x: x.territory_cost(DEALERS, Coverage.LIABILITY),
        _liability_formula,
    ),
    Description(
        "dealer_pickup",
        "Dealer pick-up and delivery",
        (_MILES, count("Driver trips", "driver_trips")),
        lambda x: x.loss_cost("49.D.1.(LC)", x.value("miles"), field="miles"),
        lambda x, cost: (cost, x.units("driver_trips"), x.net_limit()),
        is_prorated=False,
    ),
    Description(
        "dealer_damage",
        "Dealer physical damage",
        (
            peril(
                *("comprehensive", "collision", "specified_causes"),
                *("limited_specified_causes", "fire_theft", "fire"),
            ),
            Input("deductible", "Deductible", "pair", _damage_deductibles),
            Input(
                "theft_only_deductible",
                "Theft-only deductible",
                "flag",
                applies=lambda manual, fields: (
                    fields.get("peril") != "collision" and manual.entry.plan != "legacy"
                ),
            ),
        ),
        _damage_cost,
        _damage_formula,
        None,
    ),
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
