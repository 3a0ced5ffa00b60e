"""Rates one vehicle: a line for each coverage that it carries."""

from collections.abc import Container

from engine.class_catalog import class_catalog
from engine.coverage import Coverage
from engine.expression import Expression, Figure, Gap, Origin, divided, plus, product, whole_dollars
from engine.loss_costs import territory_loss_cost, uninsured_motorists_loss_cost
from engine.plans import PLANS
from engine.plans.plan import Factors, Plan
from engine.policy import Policy
from engine.quote import Coverages, Judgment, Vehicle
from engine.result import Line, Status, VehicleResult
from engine.risk import Risk

_NO_FAULT = (Coverage.PROPERTY_PROTECTION, Coverage.PERSONAL_INJURY_PROTECTION)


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

    lines, total, referred = [], 0, 0
    for coverage in _bought(coverages, manual.entry.no_fault, bool(picked and picked.is_trailer)):
        if only is not None and coverage not in only:
            continue
        judgment = vehicle.judgment(coverage) if vehicle.judgments else None
        if judgment and judgment.premium is not None:
            entered = Figure(
                "Entered premium", judgment.premium, Origin.JUDGMENT, None, (judgment.reason,)
            )
            line = Line(coverage, Status.JUDGMENT, whole_dollars(judgment.premium), entered)
        else:
            terms = (
                _formula(plan, risk, coverage, judgment) if risk else (_no_class(vehicle, policy),)
            )
            line = _priced(coverage, terms, policy, is_judgment=judgment is not None)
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
        cost = Figure(
            "Entered loss cost", judgment.loss_cost, Origin.JUDGMENT, None, (judgment.reason,)
        )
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
        step, table = "Individual named insured charge", plan.tables.uninsured_individual
        return (plus(cost, risk.figure(step, table, "Each vehicle", "Loss cost")),)
    return (cost,)


def _priced(coverage: Coverage, terms: Factors, policy: Policy, is_judgment: bool) -> Line:
    if policy.multiplier:
        terms += (policy.multiplier,)
    if policy.short_term:
        days, year_days = policy.short_term
        expression = divided(product(*terms, days), year_days)
    else:
        expression = product(*terms)

    if expression.value is None:
        return Line(coverage, Status.REFERRED, None, expression)
    status = Status.INDICATIVE if expression.indicative else Status.RATED
    line = Line(
        coverage,
        Status.JUDGMENT if is_judgment else status,
        whole_dollars(expression.value),
        expression,
    )
    return (
        _refused_by_strict_mode(line)
        if policy.strict and line.status is Status.INDICATIVE
        else line
    )


def _refused_by_strict_mode(line: Line) -> Line:
    reason = " ".join(["Strict mode takes no stand-in or inferred figure.", *line.stand_ins])
    gap = Gap("Strict mode", reason, "Turn strict mode off, or enter a premium by judgment.")
    return Line(line.coverage, Status.REFERRED, None, product(line.expression, gap))


def _no_class(vehicle: Vehicle, policy: Policy) -> Gap:
    code = vehicle.class_code
    reason = f"{policy.manual.id} has no class {code}." if code else "The vehicle has no class."
    return Gap("Class", reason, "Choose a class.", "class_code")
