"""Turns a formula into a line: the multiplier, the company's factors, the term and the status."""

from decimal import Decimal

from engine.lines.own_steps import own_steps
from engine.lines.result import Line, Status
from engine.plans.policy import Policy
from engine.quotes.coverage import Coverage
from engine.quotes.merits import LIABILITY, PHYSICAL_DAMAGE
from engine.quotes.quote import AppliedFactor, Vehicle
from engine.working.expression import (
    Expression,
    Figure,
    Gap,
    Origin,
    divided,
    product,
    whole_dollars,
)

ENTERED_PREMIUM = "Entered premium"
# Medical payments and uninsured motorists take no experience or schedule factor.
SIDE_OF = {
    Coverage.LIABILITY: LIABILITY,
    Coverage.PROPERTY_PROTECTION: LIABILITY,
    Coverage.PERSONAL_INJURY_PROTECTION: LIABILITY,
    Coverage.COLLISION: PHYSICAL_DAMAGE,
    Coverage.OTHER_THAN_COLLISION: PHYSICAL_DAMAGE,
}
_NOTHING = Decimal(0)
_STATUS_IF_INDICATIVE = {True: Status.INDICATIVE, False: Status.RATED}
# The days that are covered, and the days in the year.
Share = tuple[Figure | Gap, Figure]


def entered_loss_cost(amount: Decimal, reason: str) -> Figure:
    return Figure("Entered loss cost", amount, Origin.JUDGMENT, None, (reason,))


def entered_premium(coverage: str, amount: Decimal, reason: str) -> Line:
    entered = Figure(ENTERED_PREMIUM, amount, Origin.JUDGMENT, None, (reason,))
    return Line(coverage, Status.JUDGMENT, whole_dollars(amount), entered)


def modifications(
    policy: Policy, coverage: str, vehicle: Vehicle | None = None, like: Coverage | None = None
) -> tuple[Expression, ...]:
    """What the company's plan puts between the filed factors and the multiplier, on every line.

    `coverage` is a vehicle's or, with no vehicle, the kind of an additional coverage. The line
    takes the experience and schedule factors of the coverage that it is `like`.
    """
    steps = own_steps(policy, coverage, vehicle) if policy.steps else ()
    return steps + merit_terms(policy, like) if like else steps


def merit_terms(policy: Policy, coverage: Coverage) -> tuple[Figure | Gap, ...]:
    found = policy.modifications
    return found.terms(SIDE_OF.get(coverage, "")) if found.experience or found.schedule else ()


def company_terms(
    policy: Policy, coverage: Coverage, own_factors: tuple[AppliedFactor, ...] = ()
) -> tuple[Expression, ...]:
    """What turns a loss cost into a premium."""
    terms: tuple[Expression, ...] = (policy.multiplier,) if policy.multiplier else ()
    if policy.multipliers:
        terms = (dict(policy.multipliers)[coverage],)
    if policy.factors or own_factors:
        applied = {factor.name: factor for factor in (*policy.factors, *own_factors)}
        found = (policy.company.factor(factor, coverage) for factor in applied.values())
        terms += tuple(factor for factor in found if factor)
    return terms


def prorated(terms: tuple[Expression, ...], share: Share | None) -> Expression:
    return divided(product(*terms, share[0]), share[1]) if share else product(*terms)


def priced(coverage: str, expression: Expression, strict: bool, is_judgment: bool = False) -> Line:
    value = expression.value
    if value is None:
        return Line(coverage, Status.REFERRED, None, expression)
    if value < _NOTHING:  # only a company's figures can do this
        gap = Gap("Premium", "The figures come to less than zero.", "Check the company's tables.")
        return Line(coverage, Status.REFERRED, None, product(expression, gap))
    status = Status.JUDGMENT if is_judgment else _STATUS_IF_INDICATIVE[expression.indicative]
    line = Line(coverage, status, whole_dollars(value), expression)
    if strict and status is Status.INDICATIVE:
        reason = " ".join(["Strict mode takes no stand-in or inferred figure.", *line.stand_ins])
        remedy = "Turn strict mode off, or enter a premium by judgment."
        return refused(line, Gap("Strict mode", reason, remedy))
    return line


def refused(line: Line, gap: Gap) -> Line:
    return Line(line.coverage, Status.REFERRED, None, product(line.expression, gap))
