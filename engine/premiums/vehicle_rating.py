"""Rates one vehicle: a line for each coverage that it carries."""

from collections.abc import Callable, Container

from engine.classes.class_catalog import class_catalog
from engine.lines.garaging import out_of_state
from engine.lines.included import IN_THE_ADVANCE, headquarters_coverages, included_line
from engine.lines.line_terms import BY_SCHOOL_TERM, outdated, vehicle_terms
from engine.lines.loss_costs import (
    individual_insured_charge,
    territory_loss_cost,
    uninsured_motorists_loss_cost,
)
from engine.lines.pricing import (
    Share,
    company_terms,
    entered_loss_cost,
    entered_premium,
    modifications,
    priced,
    prorated,
)
from engine.lines.result import VehicleResult
from engine.plans import PLANS
from engine.plans.plan import Factors
from engine.plans.policy import Policy
from engine.plans.risk import Risk
from engine.plans.vehicle_class import TRUCKS, VehicleClass
from engine.quotes.coverage import Coverage
from engine.quotes.quote import Coverages, Judgment, Vehicle
from engine.working.expression import Expression, Gap, given, plus

# Reaching a member through its enum is slow, and each line would do it several times.
_LIABILITY, _MEDICAL_PAYMENTS = Coverage.LIABILITY, Coverage.MEDICAL_PAYMENTS
_COLLISION, _OTHER_THAN_COLLISION = Coverage.COLLISION, Coverage.OTHER_THAN_COLLISION
_UNINSURED_MOTORISTS = Coverage.UNINSURED_MOTORISTS
_NO_FAULT = (Coverage.PROPERTY_PROTECTION, Coverage.PERSONAL_INJURY_PROTECTION)


def rate_vehicle(
    vehicle: Vehicle, policy: Policy, only: Container[Coverage] | None = None
) -> VehicleResult:
    governing = headquarters_coverages(policy) if policy.has_advance else None
    if vehicle.manual or policy.states:
        policy = policy.of(vehicle.manual)
    risk = risk_of(vehicle, policy)
    lines, total, referred = [], 0, 0
    for coverage in coverages_bought(vehicle, policy, risk):
        if only is not None and coverage not in only:
            continue
        judgment = vehicle.judgment(coverage) if vehicle.judgments else None
        if governing and risk and coverage in IN_THE_ADVANCE and _is_in_the_advance(risk):
            line = included_line(coverage, coverage, risk.coverages, governing)
        elif judgment and judgment.made_for and (gap := _outdated(judgment, vehicle, policy, risk)):
            line = priced(coverage, gap, policy.strict)
        elif judgment and judgment.premium is not None:
            line = entered_premium(coverage, judgment.premium, judgment.reason)
        else:
            expression = line_formula(vehicle, policy, risk, coverage, judgment)
            line = priced(coverage, expression, policy.strict, judgment is not None)
        lines.append(line)
        total += line.premium or 0
        referred += line.premium is None
    rated_as, code = risk.rated_as if risk else None, code_shown(vehicle, risk)
    return VehicleResult(vehicle, rated_as, code, tuple(lines), total, referred)


def _is_in_the_advance(risk: Risk) -> bool:
    """A truck in a state with no manual stays referred: that state may need no-fault lines."""
    state, policy = risk.vehicle.garaging_state, risk.policy
    is_astray = state and out_of_state(state, policy.manual, policy.library)
    return risk.rated_as.base_class == TRUCKS and not is_astray


def _outdated(entry: Judgment, vehicle: Vehicle, policy: Policy, risk: Risk | None) -> Gap | None:
    now = vehicle_terms(entry, vehicle, policy, risk)
    if entry.premium is not None:
        return outdated("premium", entry.premium, entry.made_for, now)
    return outdated("loss cost", entry.loss_cost or 0, entry.made_for, now) if risk else None


def risk_of(
    vehicle: Vehicle,
    policy: Policy,
    make: Callable[[Policy, Vehicle, VehicleClass, Coverages], Risk] = Risk,
) -> Risk | None:
    """None if the manual has no such class. Here and below, `policy` is the vehicle's own."""
    catalog = class_catalog(policy.manual)
    picked = catalog.find(vehicle.class_code)
    if picked is None:
        return None
    rated_as = catalog.as_rated(picked, policy.is_fleet, vehicle.with_light_truck)
    return make(policy, vehicle, rated_as, vehicle.coverages(policy.coverages))


def code_shown(vehicle: Vehicle, risk: Risk | None) -> str | None:
    return risk.rated_as.code(risk.policy.is_fleet) if risk else vehicle.class_code


def line_formula(
    vehicle: Vehicle,
    policy: Policy,
    risk: Risk | None,
    coverage: Coverage,
    judgment: Judgment | None = None,
) -> Expression:
    """All of a line but its rounding."""
    terms = _formula(risk, coverage, judgment) if risk else (_no_class(vehicle, policy),)
    state = vehicle.garaging_state
    if state and (gap := out_of_state(state, policy.manual, policy.library)):
        terms = (gap, *terms)
    terms += modifications(policy, coverage, vehicle, coverage)
    terms += company_terms(policy, coverage, vehicle.factors)
    days = vehicle.school_term_days
    if days is not None and risk and risk.rated_as.is_school_bus and coverage in BY_SCHOOL_TERM:
        return prorated(terms, _school_term(days, policy))
    return prorated(terms, policy.short_term)


def coverages_bought(vehicle: Vehicle, policy: Policy, risk: Risk | None) -> list[Coverage]:
    coverages = risk.coverages if risk else vehicle.coverages(policy.coverages)
    no_fault, is_trailer = policy.manual.entry.no_fault, risk and risk.rated_as.is_trailer
    bought = []
    if coverages.liability_limit is not None:
        bought += [_LIABILITY, *_NO_FAULT] if no_fault else [_LIABILITY]
    if coverages.medical_payments is not None and not is_trailer:
        bought.append(_MEDICAL_PAYMENTS)
    if coverages.uninsured_motorists is not None and not is_trailer:
        bought.append(_UNINSURED_MOTORISTS)
    if coverages.collision_deductible is not None:
        bought.append(_COLLISION)
    if coverages.other_than_collision is not None:
        bought.append(_OTHER_THAN_COLLISION)
    return bought


def _formula(risk: Risk, coverage: Coverage, judgment: Judgment | None) -> Factors:
    """The loss cost and its factors."""
    plan, coverages = PLANS[risk.policy.manual.entry.plan], risk.coverages
    cost: Expression
    if judgment and judgment.loss_cost is not None:
        cost = entered_loss_cost(judgment.loss_cost, judgment.reason)
    elif coverage is _UNINSURED_MOTORISTS:
        cost = uninsured_motorists_loss_cost(risk, plan.tables)
    else:
        cost = territory_loss_cost(risk, coverage)

    if coverage is _LIABILITY:
        return (cost, *plan.liability(risk))
    if coverage is _COLLISION:
        return (cost, *plan.collision(risk, coverages.collision_deductible or 0))
    if coverage is _OTHER_THAN_COLLISION:
        return (cost, *plan.other_than_collision(risk, coverages.other_than_collision or ""))
    if coverage is _MEDICAL_PAYMENTS:
        return (cost, *plan.medical_payments(risk))
    if coverage in _NO_FAULT:
        return (cost, *plan.liability_class(risk))
    if risk.policy.individual_named_insured:
        return (plus(cost, individual_insured_charge(risk, plan.tables)),)
    return (cost,)


def _school_term(days: int, policy: Policy) -> Share:
    """Rule 40.D.2.d. The school days of the policy's term take the place of the term."""
    name, year_days = "Days in the school term", policy.year_days
    year = given("Days in the year", year_days or 0)
    if year_days is None:
        return Gap(name, "The quote has no effective date.", "Enter one.", "effective"), year
    term = policy.short_term[0] if policy.short_term else year
    if isinstance(term, Gap):
        return term, year
    if not 0 < days <= term.value:
        reason = f"The school term must be from 1 to the policy's {term.value} days."
        return Gap(name, reason, "Change it.", "school_term_days"), year
    return given(name, days), year


def _no_class(vehicle: Vehicle, policy: Policy) -> Gap:
    if not policy.manual.entry.rates_vehicles:
        reason = f"{policy.manual.id} rates additional coverages only."
        return Gap("Class", reason, "Choose another manual.", "manual")
    code = vehicle.class_code
    reason = f"{policy.manual.id} has no class {code}." if code else "The vehicle has no class."
    return Gap("Class", reason, "Choose a class.", "class_code")
