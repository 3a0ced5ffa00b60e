"""The 2022 class plan, Rules 211-308. docs/rating.md has these formulas as a table."""

from engine.manuals.library import shipped_library
from engine.manuals.manual import ENTER_PREMIUM
from engine.manuals.table import COMPANY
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
from engine.plans.vehicle_class import PRIVATE_PASSENGER, TRUCKS, VehicleClass
from engine.quotes.coverage import COMPREHENSIVE, OTHER_THAN_COLLISION_FORMS
from engine.quotes.quote import Coverages
from engine.working.expression import Expression, Figure, Gap, at_least, minus

_FLEET_SIZE = "Fleet size factor"
_FORM = "Form factor"
_PUBLIC_FLEET_SIZE = {
    LIABILITY: "239.B.2.a",
    COLLISION: "239.B.2.b",
    OTHER_THAN_COLLISION: "239.B.2.c",
}
_STATED_AMOUNT_REFERRAL = Gap(
    _FORM,
    "On a stated amount, Table 308.A refers every form but comprehensive to the company.",
    ENTER_PREMIUM,
    "stated_amount",
)


class Plan2022(Plan):
    tables = PlanTables(
        truck_primaries=("223.B", "225.C.2"),
        truck_secondaries=("223.C.4",),
        private_passenger="231.C",
        public_primaries="240.C.3.a",
        van_pools="240.C.3.b",
        bus_secondaries="240.D",
        increased_limits="300.B",
        liability_deductibles="298.A.2",
        collision_deductibles=("298.B.2.a", "298.B.2.b"),
        other_than_collision_deductibles=("298.B.2.a", "298.B.2.b"),
        uninsured_single_limits="297.B.3.a.(1)(LC)",
        uninsured_split_limits="297.B.3.a.(2)(LC)",
        uninsured_individual="297.B.4.a.(LC)",
        zone_loss_costs="225.Zones(LC)",
        interchange_zones=tuple(f"224.B.2.b.(2)(b)(iii){n}" for n in ("i", "ii", "iii")),
        snowmobile_liability="280.B.1.a.(LC)",
        snowmobile_discounts="280.B.1.b.(2)(LC)",
        extended_reporting_cap="250.B.1.d",
        fleet_sizes=(
            *("222.B.1.a", "222.B.1.b", "222.B.1.c", "225.C.1", "232.A.3"),
            *_PUBLIC_FLEET_SIZE.values(),
        ),
    )

    def liability_class(self, risk: Risk) -> Factors:
        factors = self._class_and_fleet(risk, LIABILITY)
        is_public = risk.rated_as.base_class not in (TRUCKS, PRIVATE_PASSENGER)
        return (*factors, *self.lift(risk)) if is_public else factors

    def liability(self, risk: Risk) -> Factors:
        return (*self.liability_class(risk), *_cost_new_and_age(risk), self.net_limit(risk))

    def medical_payments(self, risk: Risk) -> Factors:
        if risk.rated_as.base_class == TRUCKS:
            return (self.primary(risk, LIABILITY),)
        if risk.rated_as.base_class == PRIVATE_PASSENGER:
            return (self.private_passenger_class(risk, LIABILITY),)
        return self.liability_class(risk)

    def collision(self, risk: Risk, deductible: int) -> Factors:
        column = _collision_column(risk.rated_as)
        discount = _discount(risk, deductible, column, "collision_deductible")
        return (*self._class_and_fleet(risk, COLLISION), *_net_value(risk, COLLISION, discount))

    def other_than_collision(self, risk: Risk, form: str) -> Factors:
        coverages = risk.coverages
        is_comprehensive = form == COMPREHENSIVE
        discount = _discount(
            risk,
            coverages.other_than_collision_deductible,
            _comprehensive_column(coverages) if is_comprehensive else "Specified causes of loss",
            "other_than_collision_deductible",
        )
        if coverages.theft_only_deductible and not is_comprehensive:
            discount = THEFT_ONLY_REFERRAL
        return (
            *(() if is_comprehensive else (_form_factor(risk, form),)),
            *self._class_and_fleet(risk, OTHER_THAN_COLLISION),
            *_net_value(risk, OTHER_THAN_COLLISION, discount),
        )

    def _class_and_fleet(self, risk: Risk, coverage: str) -> Factors:
        rated_as, size = risk.rated_as, risk.policy.fleet_size
        if rated_as.base_class == TRUCKS:
            table, column = _truck_fleet_size_cell(rated_as, coverage)
            return (
                self.primary(risk, coverage),
                _truck_secondary(risk, coverage),
                risk.figure(_FLEET_SIZE, table, size, column),
            )
        if rated_as.base_class == PRIVATE_PASSENGER:
            return (
                self.private_passenger_class(risk, coverage),
                risk.figure(_FLEET_SIZE, "232.A.3", size, coverage),
            )
        if rated_as.zone_rated:
            return (self.public_class(risk, coverage),)
        return (
            self.public_class(risk, coverage),
            risk.figure(_FLEET_SIZE, _PUBLIC_FLEET_SIZE[coverage], size, rated_as.base_class),
        )


def _truck_secondary(risk: Risk, coverage: str) -> Expression:
    rated_as = risk.rated_as
    table = "225.C.3.d" if rated_as.zone_rated else "223.C.4"
    column = _collision_column(rated_as) if coverage == COLLISION else coverage
    return risk.figure(SECONDARY, table, rated_as.secondary, column, "class_code")


def _truck_fleet_size_cell(truck: VehicleClass, coverage: str) -> tuple[str, str]:
    if truck.zone_rated:
        return "225.C.1", coverage
    if coverage == LIABILITY:
        return "222.B.1.a", truck.name
    if coverage == OTHER_THAN_COLLISION:
        return "222.B.1.c", "Factor"
    if truck.is_trailer:
        return "222.B.1.b", "Trailer types"
    return "222.B.1.b", "Extra-heavy vehicles" if truck.use == "All uses" else truck.use


def _cost_new_and_age(risk: Risk) -> Factors:
    rated_as = risk.rated_as
    kind = rated_as.base_class
    if rated_as.zone_rated or kind not in (TRUCKS, PRIVATE_PASSENGER):
        return ()
    price = risk.before_value(_liability_price, rated_as.name if kind == TRUCKS else kind)
    return price + risk.by_value(_liability_age, kind)


def _liability_price(worth: Worth, size: str) -> Factors:
    return (worth.by_price("Cost new factor", "301.D.1.b", size),)


def _liability_age(worth: Worth, kind: str) -> Factors:
    if worth.on_stated_amount:
        return (worth.figure("Age factor", "301.D.2.a", "All ages", kind),)
    return (worth.by_age("Age factor", "301.D.2.b", kind),)


def _form_factor(risk: Risk, form: str) -> Expression:
    if risk.on_stated_amount:
        return _STATED_AMOUNT_REFERRAL
    row = OTHER_THAN_COLLISION_FORMS[form]
    column = "Zone-rated" if risk.rated_as.zone_rated else "Not zone-rated"
    general = risk.figure(_FORM, "308.A", row, column)
    if risk.rated_as.base_class != TRUCKS or risk.rated_as.zone_rated:
        return general
    # The filing moves Table 223.C to 308.A, but a company's change to either must count. A whole
    # workbook makes both the company's, so one that only repeats the filing gives way.
    trucks = risk.figure(_FORM, "223.C", row, "Factor")
    if not _is_companys(trucks):
        return general
    filed = shipped_library().model_of("2022").figure(_FORM, "223.C", row, "Factor")
    is_filed = (
        isinstance(trucks, Figure) and isinstance(filed, Figure) and trucks.value == filed.value
    )
    return general if is_filed and _is_companys(general) else trucks


def _is_companys(cell: Figure | Gap) -> bool:
    return cell.citation is not None and cell.citation.filing == COMPANY


def _net_value(risk: Risk, coverage: str, discount: Expression) -> Factors:
    return risk.by_value(_value_less_discount, _value_table_part(risk.rated_as, coverage), discount)


def _value_less_discount(worth: Worth, part: str, discount: Expression) -> Factors:
    """V: the vehicle value factor less the deductible discount, but not under the minimum."""
    step = "Vehicle value factor"
    if worth.on_stated_amount:
        value = worth.by_price(step, f"301.C.1.{part}", "Factor")
    else:
        value = worth.by_price(step, f"301.C.2.{part}", worth.age(step))
    floor = worth.figure(
        "Minimum value factor", "298.B.1.c", "Value factor less deductible discount", "Minimum"
    )
    return (at_least(minus(value, discount), floor),)


def _value_table_part(rated_as: VehicleClass, coverage: str) -> str:
    is_private = rated_as.base_class == PRIVATE_PASSENGER
    if coverage == OTHER_THAN_COLLISION:
        return "b.(1)" if rated_as.zone_rated else "b.(2)" if is_private else "b.(3)"
    if rated_as.zone_rated:
        return "a.(1)" if rated_as.is_trailer else "a.(2)"
    return "a.(3)" if is_private else "a.(4)" if rated_as.is_trailer else "a.(5)"


def _discount(risk: Risk, deductible: int, column: str, field: str) -> Expression:
    is_private = risk.rated_as.base_class == PRIVATE_PASSENGER
    table = "298.B.3" if risk.rated_as.zone_rated else "298.B.2.a" if is_private else "298.B.2.b"
    return risk.by_deductible("Deductible discount", table, deductible, column, field)


def _collision_column(rated_as: VehicleClass) -> str:
    if rated_as.base_class == PRIVATE_PASSENGER:
        return COLLISION
    return "Collision, trailers" if rated_as.is_trailer else "Collision, trucks"


def _comprehensive_column(coverages: Coverages) -> str:
    perils = "theft only" if coverages.theft_only_deductible else "all perils"
    return f"Comprehensive, {perils}{', full glass' if coverages.full_glass else ''}"
