"""Rates one vehicle: a line for each coverage that it carries."""

from collections.abc import Container

from engine.class_catalog import class_catalog
from engine.coverage import Coverage
from engine.expression import Expression, Gap, given, plus
from engine.loss_costs import (
    individual_insured_charge,
    territory_loss_cost,
    uninsured_motorists_loss_cost,
)
from engine.plans import PLANS
from engine.plans.plan import Factors, Plan
from engine.policy import Policy
from engine.pricing import (
    Share,
    company_terms,
    entered_loss_cost,
    entered_premium,
    priced,
    prorated,
)
from engine.quote import Coverages, Judgment, Vehicle
from engine.result import VehicleResult
from engine.risk import Risk

_NO_FAULT = (Coverage.PROPERTY_PROTECTION, Coverage.PERSONAL_INJURY_PROTECTION)
_BY_SCHOOL_TERM = (Coverage.LIABILITY, Coverage.COLLISION)


def rate_vehicle(
    vehicle: Vehicle, policy: Policy, only: Container[Coverage] | None = None
) -> VehicleResult:
    manual = policy.manual
    catalog, plan = class_catalog(manual), PLANS[manual.entry.plan]
    coverages, picked = vehicle.coverages(policy.coverages), catalog.find(vehicle.class_code)
    risk, code = None, vehicle.class_code
    if picked:
        rated_as = catalog.as_rated(picked, policy.is_fleet, vehicle.with_light_truck)
        risk, code = Risk(policy, vehicle, rated_as, coverages), picked.code(policy.is_fleet)
    school_days = vehicle.school_term_days if picked and picked.is_school_bus else None

    lines, total, referred = [], 0, 0
    for coverage in _bought(coverages, manual.entry.no_fault, bool(picked and picked.is_trailer)):
        if only is not None and coverage not in only:
            continue
        judgment = vehicle.judgment(coverage) if vehicle.judgments else None
        if judgment and judgment.premium is not None:
            line = entered_premium(coverage, judgment.premium, judgment.reason)
        else:
            terms = (
                _formula(plan, risk, coverage, judgment) if risk else (_no_class(vehicle, policy),)
            )
            terms += company_terms(policy, coverage, vehicle.factors)
            share = policy.short_term
            if school_days is not None and coverage in _BY_SCHOOL_TERM:
                share = _school_term(school_days, policy)
            line = priced(coverage, prorated(terms, share), policy.strict, judgment is not None)
        lines.append(line)
        total += line.premium or 0
        referred += line.premium is None
    return VehicleResult(
        vehicle, risk.rated_as if risk else None, code, tuple(lines), total, referred
    )


def _bought(coverages: Coverages, no_fault: bool, is_trailer: bool) -> list[Coverage]:
    bought = []
    if coverages.liability_limit is not None:
        bought += [Coverage.LIABILITY, *_NO_FAULT] if no_fault else [Coverage.LIABILITY]
    if coverages.medical_payments is not None and not is_trailer:
        bought.append(Coverage.MEDICAL_PAYMENTS)
    if coverages.uninsured_motorists is not None and not is_trailer:
        bought.append(Coverage.UNINSURED_MOTORISTS)
    if coverages.collision_deductible is not None:
        bought.append(Coverage.COLLISION)
    if coverages.other_than_collision is not None:
        bought.append(Coverage.OTHER_THAN_COLLISION)
    return bought


def _formula(plan: Plan, risk: Risk, coverage: Coverage, judgment: Judgment | None) -> Factors:
    """The loss cost and its factors."""
    coverages = risk.coverages
    cost: Expression
    if judgment and judgment.loss_cost is not None:
        cost = entered_loss_cost(judgment.loss_cost, judgment.reason)
    elif coverage is Coverage.UNINSURED_MOTORISTS:
        cost = uninsured_motorists_loss_cost(risk, plan.tables)
    else:
        cost = territory_loss_cost(risk, coverage)

    if coverage is Coverage.LIABILITY:
        return (cost, *plan.liability(risk))
    if coverage is Coverage.COLLISION:
        return (cost, *plan.collision(risk, coverages.collision_deductible or 0))
    if coverage is Coverage.OTHER_THAN_COLLISION:
        return (cost, *plan.other_than_collision(risk, coverages.other_than_collision or ""))
    if coverage is Coverage.MEDICAL_PAYMENTS:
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
