"""The base loss cost of each coverage, which both plans find alike."""

from msgspec.structs import replace

from engine.manuals.manual import Manual
from engine.plans import PLANS
from engine.plans.plan import PlanTables
from engine.plans.risk import Risk
from engine.plans.vehicle_class import DEALERS, PRIVATE_PASSENGER, TAXIS, TRUCKS, VAN_POOLS
from engine.quotes.coverage import COMPREHENSIVE, Coverage
from engine.quotes.quote import spelled_limit
from engine.working.expression import Figure, Gap, Place

LIABILITY_TABLE = "LC-liability"
MEDICAL_PAYMENTS_TABLE = "LC-medical-payments"
LOSS_COST = "Loss cost"
ENTER_LOSS_COST = "Enter a loss cost or a premium by judgment."

_TERRITORY_TABLES = {
    Coverage.LIABILITY: LIABILITY_TABLE,
    Coverage.PROPERTY_PROTECTION: LIABILITY_TABLE,
    Coverage.PERSONAL_INJURY_PROTECTION: "LC-injury-protection",
    Coverage.MEDICAL_PAYMENTS: MEDICAL_PAYMENTS_TABLE,
    Coverage.COLLISION: "LC-physical-damage",
    Coverage.OTHER_THAN_COLLISION: "LC-physical-damage",
}
_BY_TERMS = (Coverage.MEDICAL_PAYMENTS, Coverage.OTHER_THAN_COLLISION)
# A no-fault state's other pages have more to a row than the class.
_ON_ANY_PAGE = (*_BY_TERMS, Coverage.COLLISION)
_OWN_COLUMNS = {coverage: coverage.label for coverage in Coverage if coverage not in _BY_TERMS}
_ZONE_RATED = Gap(
    LOSS_COST,
    "The vehicle is zone-rated, and no zone-rated loss costs are on hand.",
    ENTER_LOSS_COST,
    is_loss_cost=True,
)
_NO_TERRITORY = Gap(LOSS_COST, "No territory is chosen.", "Choose one.", "territory")


def territory_loss_cost(risk: Risk, coverage: Coverage) -> Figure | Gap:
    if risk.rated_as.zone_rated:
        return _zone_loss_cost(risk, coverage)
    table = risk.policy.manual.table(_TERRITORY_TABLES[coverage])
    row: tuple[str, ...] = (risk.rated_as.base_class,)
    if table is None and risk.policy.manual.entry.no_fault and coverage not in _ON_ANY_PAGE:
        return _not_on_hand(risk.policy.manual, coverage, Place(_TERRITORY_TABLES[coverage]))
    if table is None:
        return risk.by_territory(_on_absent_page, coverage, row, _column(risk, coverage))
    if "Operation" in table.layout.keys:
        row += (operation(risk),)
    if "Group" in table.layout.keys:
        row += (injury_protection_group(risk),)
    return risk.by_territory(_on_territory_page, coverage, row, _column(risk, coverage))


def _on_absent_page(
    manual: Manual,
    territory: str | None,
    coverage: Coverage,
    row: tuple[str, ...],
    column: str | int,
) -> Gap:
    cell = (territory, *row) if territory else None
    return _not_on_hand(manual, coverage, Place(_TERRITORY_TABLES[coverage], cell, column))


def _on_territory_page(
    manual: Manual,
    territory: str | None,
    coverage: Coverage,
    row: tuple[str, ...],
    column: str | int,
) -> Figure | Gap:
    if territory is None:
        return _NO_TERRITORY
    found = manual.figure(LOSS_COST, _TERRITORY_TABLES[coverage], (territory, *row), column)
    if isinstance(found, Figure):
        return found
    table = manual.table(_TERRITORY_TABLES[coverage])
    if table and all(key[0] != territory for key in table.row_keys):
        reason = f"{manual.id} has no territory {territory}."
        return Gap(LOSS_COST, reason, "Choose one that it has.", "territory", is_loss_cost=True)
    if coverage is Coverage.MEDICAL_PAYMENTS:
        return _no_such_limit(coverage, f"{column:,}", found.place)
    return Gap(LOSS_COST, found.reason, ENTER_LOSS_COST, is_loss_cost=True, place=found.place)


def uninsured_motorists_loss_cost(risk: Risk, tables: PlanTables) -> Figure | Gap:
    coverage, limit = Coverage.UNINSURED_MOTORISTS, risk.coverages.uninsured_motorists or "0"
    is_split = "/" in limit
    table = tables.uninsured_split_limits if is_split else tables.uninsured_single_limits
    is_private = risk.rated_as.base_class == PRIVATE_PASSENGER
    column = PRIVATE_PASSENGER if is_private else "All other types"
    found = risk.figure(LOSS_COST, table, spelled_limit(limit) if is_split else int(limit), column)
    if isinstance(found, Figure):
        return found
    if risk.policy.manual.table(table) is None:
        return _not_on_hand(risk.policy.manual, coverage, found.place)
    return _no_such_limit(coverage, spelled_limit(limit), found.place)


def individual_insured_charge(risk: Risk, tables: PlanTables) -> Figure | Gap:
    step = "Individual named insured charge"
    return risk.figure(step, tables.uninsured_individual, "Each vehicle", "Loss cost")


def _zone_loss_cost(risk: Risk, coverage: Coverage) -> Figure | Gap:
    """Only a company can have this table."""
    manual, vehicle = risk.policy.manual, risk.vehicle
    table_id = PLANS[manual.entry.plan].tables.zone_loss_costs
    if manual.table(table_id) is None:
        return replace(_ZONE_RATED, place=Place(table_id))
    for field in ("garaging_zone", "terminal_zone"):
        if not getattr(vehicle, field):
            reason = f"The vehicle has no {field.replace('_', ' ')}."
            return Gap(LOSS_COST, reason, "Choose one.", field, is_loss_cost=True)
    column = _column(risk, coverage)
    if isinstance(column, int):
        column = f"Medical payments {column:,}"
    zones = (vehicle.garaging_zone or "", vehicle.terminal_zone or "")
    found = risk.figure(LOSS_COST, table_id, zones, column)
    if isinstance(found, Figure):
        return found
    return Gap(LOSS_COST, found.reason, ENTER_LOSS_COST, is_loss_cost=True, place=found.place)


def _not_on_hand(manual: Manual, coverage: Coverage, place: Place | None) -> Gap:
    reason = f"{manual.entry.state}'s {coverage.label.lower()} loss costs are not on hand."
    return Gap(LOSS_COST, reason, ENTER_LOSS_COST, is_loss_cost=True, place=place)


def _no_such_limit(coverage: Coverage, limit: str, place: Place | None) -> Gap:
    reason = f"The manual has no {coverage.label.lower()} loss cost for a limit of ${limit}."
    remedy = "Choose another limit, or enter a loss cost by judgment."
    return Gap(LOSS_COST, reason, remedy, coverage.value, is_loss_cost=True, place=place)


def _column(risk: Risk, coverage: Coverage) -> str | int:
    if coverage in _OWN_COLUMNS:
        return _OWN_COLUMNS[coverage]
    if coverage is Coverage.MEDICAL_PAYMENTS:
        return risk.coverages.medical_payments or 0
    is_comprehensive = risk.coverages.other_than_collision == COMPREHENSIVE
    return "Comprehensive" if is_comprehensive else "Specified causes of loss"


def operation(risk: Risk) -> str:
    if risk.rated_as.base_class in (PRIVATE_PASSENGER, TAXIS, DEALERS):
        return "All"
    return "Interstate" if risk.vehicle.interstate else "Intrastate"


def injury_protection_group(risk: Risk) -> str:
    vehicle, kind, name = risk.vehicle, risk.rated_as.base_class, risk.rated_as.name
    if kind == PRIVATE_PASSENGER:
        return "Employee operated" if vehicle.employee_operated else "Not employee operated"
    if kind == TAXIS:
        return "Owner operated" if name.endswith("owner-driver") else "Not owner operated"
    if kind == TRUCKS and not vehicle.interstate:
        return f"{'Covered' if vehicle.workers_comp else 'Not covered'} by workers' comp"
    if kind == VAN_POOLS and not vehicle.interstate:
        return "Employer furnished" if name.endswith("employer furnished") else "All other"
    return "All autos"
