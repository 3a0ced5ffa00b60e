"""The legacy plan, Rules 11-101. docs/rating.md has these formulas as a table."""

from engine.plans.plan import (
    COLLISION,
    LIABILITY,
    OTHER_THAN_COLLISION,
    SECONDARY,
    THEFT_ONLY_REFERRAL,
    Factors,
    Plan,
    PlanTables,
)
from engine.plans.risk import Risk, Worth
from engine.plans.vehicle_class import BUSINESS_AUTO, FLEET_AUTO, PRIVATE_PASSENGER, TRUCKS
from engine.quotes.coverage import COMPREHENSIVE, OTHER_THAN_COLLISION_FORMS, SPECIFIED_CAUSES
from engine.working.expression import (
    Expression,
    Figure,
    Gap,
    Origin,
    formula,
    minus,
    plus,
    product,
    ratio,
)

_FLEET = "Fleet factor"
_COST_NEW = "Cost new factor"
_DEDUCTIBLE = "Deductible factor"
_LONG_DISTANCE_PRIMARIES = "23.B.5.c"
_BASIC_LIMIT = 100_000
# By the first digit of the industry code.
_SECONDARY_TABLES = {
    "0": "23.C.4",
    "2": "23.C.4",
    "3": "23.C.5",
    "4": "23.C.6",
    "5": "23.C.7",
    "6": "23.C.8",
    "7": "23.C.9",
    "8": "23.C.10",
    "9": "23.C.11",
}
_STATED_AMOUNT_REFERRAL = Gap(
    "Stated amount factor",
    "The legacy plan's stated amount table is in the multistate rules, which are not on hand.",
    "Clear the stated amount, or enter a premium by judgment.",
    "stated_amount",
)


class LegacyPlan(Plan):
    tables = PlanTables(
        truck_primaries=(_LONG_DISTANCE_PRIMARIES, "223.B"),
        truck_secondaries=tuple(dict.fromkeys(_SECONDARY_TABLES.values())),
        private_passenger="231.C",
        public_primaries="40.D.3.a",
        van_pools="40.D.3.b",
        bus_secondaries="40.E",
        increased_limits="100.B",
        liability_deductibles="98.A.1",
        collision_deductibles=("98.B.1.b.(3)(a)", "98.B.1.b.(3)(b)"),
        other_than_collision_deductibles=("98.B.1.b.(2)(a)", "98.B.1.b.(2)(c)"),
        uninsured_single_limits="97.B.1.a.(LC)",
        uninsured_split_limits="97.B.1.b.(LC)",
        uninsured_individual="97.B.2.a.(4)(LC)",
        zone_loss_costs="25.Zones(LC)",
        interchange_zones=tuple(f"24.B.2.b.(2)(e)({n})" for n in ("i", "ii", "iii")),
        snowmobile_liability="80.B.1.a.(LC)",
        snowmobile_discounts="80.B.1.b.(2)(LC)",
        extended_reporting_cap="50.B.1.d",
    )

    def liability_class(self, risk: Risk) -> Factors:
        factors = (*self._class(risk, LIABILITY), *_fleet(risk, LIABILITY))
        is_public = risk.rated_as.base_class not in (TRUCKS, PRIVATE_PASSENGER)
        return (*factors, *self.lift(risk)) if is_public else factors

    def liability(self, risk: Risk) -> Factors:
        return (*self.liability_class(risk), self.net_limit(risk))

    def net_limit(self, risk: Risk) -> Expression:
        discount = None
        if risk.coverages.liability_deductible:
            # Rule 98.A.2: the deductible factor applies to the basic limit's share only.
            basic = self.limit_factor(risk, "Basic limit factor", _BASIC_LIMIT)
            discount = minus(basic, self.liability_deductible(risk, _DEDUCTIBLE))
        return self.limit_less_discount(risk, discount)

    def medical_payments(self, risk: Risk) -> Factors:
        if risk.rated_as.base_class == TRUCKS:
            return (self.primary(risk, LIABILITY),)
        return self.liability_class(risk)

    def collision(self, risk: Risk, deductible: int) -> Factors:
        table = _deductible_table(risk, private="(3)(a)", other="(3)(b)", zone="(3)")
        factor = risk.by_deductible(
            _DEDUCTIBLE, table, deductible, "Factor", "collision_deductible"
        )
        return self._physical_damage(risk, COLLISION, factor)

    def other_than_collision(self, risk: Risk, form: str) -> Factors:
        deductible = _other_than_collision_deductible(risk, form)
        factors = self._physical_damage(risk, OTHER_THAN_COLLISION, deductible)
        if form in (COMPREHENSIVE, SPECIFIED_CAUSES):
            return factors
        return (_limited_form(risk, form), *factors)

    def _physical_damage(self, risk: Risk, coverage: str, deductible: Expression | None) -> Factors:
        """C × fleet × D, which is age factor × (cost new factor − deductible factor)."""
        tables = _value_tables(risk)
        return (
            *self._class(risk, coverage),
            *_fleet(risk, coverage),
            *risk.before_value(_age, tables, coverage),
            *risk.by_value(_net_cost_new, tables, coverage, deductible),
        )

    def _class(self, risk: Risk, coverage: str) -> Factors:
        """C: primary + secondary. The base private passenger classes take no factor."""
        rated_as = risk.rated_as
        if rated_as.base_class == PRIVATE_PASSENGER:
            is_base = rated_as.primary_row in (BUSINESS_AUTO, FLEET_AUTO)
            return () if is_base else (self.private_passenger_class(risk, coverage),)
        if rated_as.base_class != TRUCKS:
            return (self.public_class(risk, coverage),)
        one_column = coverage != LIABILITY and rated_as.primary_table == _LONG_DISTANCE_PRIMARIES
        primary = self.primary(risk, "Physical damage" if one_column else coverage)
        if rated_as.is_trailer or rated_as.zone_rated:
            return (primary,)
        table = _SECONDARY_TABLES.get(rated_as.secondary[0], "23.C.11")
        secondary = risk.figure(SECONDARY, table, rated_as.secondary, "Factor", "class_code")
        return (plus(primary, secondary),)


def _fleet(risk: Risk, coverage: str) -> Factors:
    kind, zone_rated = risk.rated_as.base_class, risk.rated_as.zone_rated
    if not risk.policy.is_fleet or kind == PRIVATE_PASSENGER:
        return ()
    if kind == TRUCKS and coverage == LIABILITY:
        return (risk.figure(_FLEET, "25.C.2.b" if zone_rated else "22.C.2.b", "Fleets", "Factor"),)
    if kind == TRUCKS:
        return (risk.figure(_FLEET, "25.C.3.b" if zone_rated else "22.C.3.d", "Fleets", coverage),)
    if zone_rated or coverage == COLLISION:
        return ()
    return (
        risk.figure(_FLEET, "39.C.2.b" if coverage == LIABILITY else "39.C.3.d", kind, "Factor"),
    )


def _value_tables(risk: Risk) -> str:
    is_private = risk.rated_as.base_class == PRIVATE_PASSENGER
    return f"101.A.4.a.({4 if risk.rated_as.zone_rated else 2 if is_private else 1})"


def _age(worth: Worth, tables: str, coverage: str) -> Factors:
    return () if worth.on_stated_amount else (worth.by_age("Age factor", f"{tables}(b)", coverage),)


def _net_cost_new(
    worth: Worth, tables: str, coverage: str, deductible: Expression | None
) -> Factors:
    if worth.on_stated_amount:
        return (_STATED_AMOUNT_REFERRAL,)
    cost_new = _cost_new(worth, f"{tables}(a)", coverage)
    net = cost_new if deductible is None else minus(cost_new, deductible)
    if net.value is None or net.value >= 0:
        return (net,)
    reason = f"Rule 98.B refers a deductible factor above the cost new factor: {formula(net)}."
    remedy = "Lower the deductible, or enter a premium by judgment."
    field = "collision_deductible" if coverage == COLLISION else "other_than_collision_deductible"
    return net, Gap("Net cost new factor", reason, remedy, field)


def _cost_new(worth: Worth, table_id: str, coverage: str) -> Expression:
    table = worth.policy.manual.table(table_id)
    excess = table.row_axis.excess if table else None
    if excess is None or not (dollars_over := worth.price_over(excess.start)):
        return worth.by_price(_COST_NEW, table_id, coverage)
    over = f"${excess.step:,} over ${excess.start:,}"
    return plus(
        worth.figure(_COST_NEW, table_id, excess.start, coverage),
        product(
            Figure(f"Units of {over}", ratio(dollars_over, excess.step), Origin.QUOTE),
            worth.figure(f"Factor for each {over}", table_id, excess.label, coverage),
        ),
    )


def _deductible_table(risk: Risk, private: str, other: str, zone: str) -> str:
    if risk.rated_as.zone_rated:
        return f"98.B.2.b.{zone}"
    return f"98.B.1.b.{private if risk.rated_as.base_class == PRIVATE_PASSENGER else other}"


def _other_than_collision_deductible(risk: Risk, form: str) -> Expression | None:
    """None where there is no deductible, and no table that has a row for that."""
    coverages = risk.coverages
    if form == COMPREHENSIVE:
        glass = "(1)" if coverages.full_glass else "(2)"
        first, second = ("(b)", "(d)") if coverages.theft_only_deductible else ("(a)", "(c)")
        table = _deductible_table(risk, glass + first, glass + second, glass + first)
    elif coverages.theft_only_deductible:
        return THEFT_ONLY_REFERRAL
    elif risk.rated_as.zone_rated:
        if not coverages.other_than_collision_deductible:
            return None
        reason = "Rule 98.B.2 has no specified causes deductible factors for zone-rated vehicles."
        remedy = "Remove the deductible, or enter a premium by judgment."
        return Gap(_DEDUCTIBLE, reason, remedy, "other_than_collision_deductible")
    else:
        table = _deductible_table(risk, private="(4)(a)", other="(4)(b)", zone="")
    amount = coverages.other_than_collision_deductible
    return risk.by_deductible(
        _DEDUCTIBLE, table, amount, "Factor", "other_than_collision_deductible"
    )


def _limited_form(risk: Risk, form: str) -> Expression:
    kind = risk.rated_as.base_class
    if kind == PRIVATE_PASSENGER:
        reason = "The legacy plan has no limited form factors for private passenger types."
        remedy = "Choose another form, or enter a premium by judgment."
        return Gap("Form factor", reason, remedy, "other_than_collision")
    table = "23.D.8" if kind == TRUCKS else "40.F"
    return risk.figure("Form factor", table, OTHER_THAN_COLLISION_FORMS[form], "Factor")
