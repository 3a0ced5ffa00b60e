"""Gross receipts and mileage rating for truckers, Rule 24.C.3."""

from collections.abc import Iterator

from msgspec.structs import replace

from engine.lines.included import advance_terms, headquarters_coverages
from engine.lines.line_terms import TO_CONFIRM, terms_moved
from engine.lines.notices import named_few, plural
from engine.lines.pricing import priced
from engine.lines.result import Line
from engine.manuals.manual import ENTER_PREMIUM
from engine.plans.policy import Policy
from engine.plans.risk import Risk
from engine.plans.vehicle_class import TRUCKS, VehicleClass
from engine.premiums.vehicle_rating import risk_of
from engine.quotes.audit_terms import rated_audit
from engine.quotes.coverage import AUDIT_BASES
from engine.quotes.quote import Audit, Quote
from engine.working.expression import (
    Expression,
    Figure,
    Gap,
    Operation,
    Origin,
    divided,
    given,
    plus,
    product,
)

LEAST_MONTHS = 15
LEAST_UNITS = 10
LEAST_DISTANT_POWER_UNITS = 5
CLASS_CODES = {"gross_receipts": "7480", "mileage": "7490"}
LEFT_OUT_OF_RECEIPTS = (
    "Leave out of receipts: payments to carriers that run under their own permits, taxes billed "
    "apart and passed to the government, C.O.D. collections and their fees, storage charges and "
    "advertising income (Rule 24.C.3.b.(5))."
)
TITLES = {
    "premium_year_before": "Specified car premium 12 months before",
    "premium_quarter_before": "Specified car premium 3 months before",
    "long_term_hire_premium": "Premium of equipment on long-term hire",
    "basic_limit_premium": "Average liability premium at $100,000",
    "past": "{} in the year to 3 months before",
    "estimated": "Estimated {}",
    "audited": "Audited {}",
}
_MEDICAL_PAYMENTS = "24.C.3.d"
_TRUCKERS = ("0", "2")  # the first digit of their industry codes
_NO_INDUSTRY = "99"
_BASIC_LIMIT = 100_000
_STEP = "Eligibility"
_SUBMIT = "Submit the risk to the company, or rate it by vehicle."


def title(field: str, basis: str) -> str:
    return TITLES[field].format(AUDIT_BASES[basis].lower()).capitalize()


def needs_approval(terms: Audit) -> bool:
    return terms.months_in_business is not None and terms.months_in_business < LEAST_MONTHS


def _is_a_truckers(rated_as: VehicleClass) -> bool:
    return rated_as.secondary.startswith(_TRUCKERS)


def _trucks(quote: Quote, policy: Policy) -> tuple[list[VehicleClass], list[str]]:
    """The class of each truck, tractor and trailer, and the units that have no liability."""
    known: dict[object, Risk | None] = {}
    classes, bare = [], []
    for vehicle in quote.vehicles:
        key = (vehicle.class_code, vehicle.with_light_truck, vehicle.manual, vehicle.overrides)
        if key not in known:
            known[key] = risk_of(vehicle, policy.of(vehicle.manual))
        if (risk := known[key]) and risk.rated_as.base_class == TRUCKS:
            classes.append(risk.rated_as)
            bare += [vehicle.id] * (risk.coverages.liability_limit is None)
    return classes, bare


def _fleet_obstacles(quote: Quote, policy: Policy, terms: Audit) -> Iterator[Gap]:
    step, (trucks, bare) = _STEP, _trucks(quote, policy)
    units = [each for each in trucks if _is_a_truckers(each)]
    if units:  # a trailer of no stated industry goes with what pulls it
        units += [each for each in trucks if each.is_trailer and each.secondary == _NO_INDUSTRY]
    distant = [each for each in units if each.radius != "Local"]
    powered = sum(not each.is_trailer for each in distant)
    if not distant and units and terms.basis == "mileage":
        yield Gap(step, "A local trucker cannot be rated by mileage.", "Use gross receipts.")
    if trucks and not units:
        reason = "This basis is for truckers' classes only, and the schedule has none."
        yield Gap(step, reason, "Class them as truckers if they haul for hire, or rate by vehicle.")
    elif len(units) < LEAST_UNITS and powered < LEAST_DISTANT_POWER_UNITS:
        reason = (
            f"The risk needs {LEAST_UNITS} trucks, tractors or trailers, or "
            f"{LEAST_DISTANT_POWER_UNITS} trucks or tractors that go beyond the local radius. "
            f"The schedule has {len(units):,} and {powered:,}"
            f"{' in the classes of truckers' if len(units) < len(trucks) else ''}."
        )
        yield Gap(step, reason, "Rate it by vehicle.")
    if bare:
        reason = (
            "Every truck, tractor and trailer must have liability. It is missing from "
            f"{plural('unit', len(bare))} {named_few(bare)}."
        )
        yield Gap(step, reason, "Add it, or rate the risk by vehicle.", "liability_limit")


def in_mid_term(quote: Quote, policy: Policy) -> Audit | None:
    """The figures of a policy that is written on them. Its fleet is not tested again."""
    terms = rated_audit(quote)
    if terms is None or quote.audit is None:
        return None
    is_eligible = quote.audit.was_eligible or not any(_fleet_obstacles(quote, policy, terms))
    return replace(terms, was_eligible=is_eligible)


def _obstacles(quote: Quote, policy: Policy, terms: Audit) -> Iterator[Gap]:
    manual, step = policy.manual, _STEP
    if _MEDICAL_PAYMENTS not in manual.sources:
        yield Gap(step, f"Rule 24.C.3 is not on hand for {manual.id}.", "Choose another manual.")
    if not terms.was_eligible:
        yield from _fleet_obstacles(quote, policy, terms)
    if terms.written and headquarters_coverages(policy).liability_limit is None:
        yield Gap(step, "The policy has no liability limit.", "Choose one.", "liability_limit")
    if terms.months_in_business is None:
        yield Gap(step, "The months in business are not given.", "Enter them.")
    elif needs_approval(terms) and not terms.approval_reason:
        reason = f"The risk has been in business under {LEAST_MONTHS} months."
        yield Gap(step, reason, "Approve it, with a reason.", "approval_reason")
    if terms.mainly_trip_leased:
        yield Gap(step, "The risk mainly runs trip-leased equipment.", _SUBMIT)


def _outdated(policy: Policy, terms: Audit) -> tuple[Gap, ...]:
    moved = terms_moved(terms.made_for, advance_terms(policy)) if terms.made_for else ""
    if not (terms.written and moved):
        return ()
    reason = f"The figures of the advance premium were entered for {moved}."
    remedy = "Enter them for the new terms, and confirm them."
    return (Gap("Entered figures", reason, remedy, TO_CONFIRM),)


class Worksheet:
    def __init__(self, quote: Quote, policy: Policy, terms: Audit) -> None:
        self._policy, self._terms = policy, terms
        self.obstacles = tuple(_obstacles(quote, policy, terms))
        self._gaps = self.obstacles + _outdated(policy, terms)

    def entered(self, field: str) -> Figure | Gap:
        name, value = title(field, self._terms.basis), getattr(self._terms, field)
        if value is None:
            return Gap(name, f"“{name}” is not filled in.", "Enter it.", field)
        return given(name, value)

    def exposure(self, field: str) -> Expression:
        own, rented = self.entered(field), getattr(self._terms, f"{field}_rented")
        if not rented:
            return own
        share = self._policy.manual.figure(
            "Share counted", "24.C.3.b", "Rentals to carriers", "Factor"
        )
        return plus(own, product(given("Rented to carriers", rented), share))

    def past(self) -> Expression:
        past = self.exposure("past")
        if past.value == 0:
            return Gap("Past year", "The past year's exposure is zero.", "Enter it.", "past")
        return past

    def _dates_averaged(self) -> Figure:
        """The rule's own figure, so it is the one that shows where the rule stands in."""
        dates, source = (
            given("Dates averaged", 2),
            self._policy.manual.sources.get(_MEDICAL_PAYMENTS),
        )
        if not (source and source.stand_in):
            return dates
        note = "Wyoming's legacy Rule 24.C.3 stands in for this manual's, which is not on hand."
        return replace(dates, origin=Origin.STAND_IN, notes=(note,), indicative=True)

    def average_premium(self) -> Expression:
        both = plus(self.entered("premium_year_before"), self.entered("premium_quarter_before"))
        average = divided(both, self._dates_averaged())
        if not self._terms.long_term_hire_premium:
            return average
        table, row = "24.C.3.c.(2)", "Long-term hire"
        factor = self._policy.manual.figure("Long-term hire factor", table, row, "Factor")
        return plus(average, product(self.entered("long_term_hire_premium"), factor))

    def rate(self) -> Expression:
        """Of liability, for each $100 of receipts or each mile."""
        unit = (given("Dollars in the unit", 100),) * (self._terms.basis == "gross_receipts")
        return divided(product(self.average_premium(), *unit, *self._gaps), self.past())

    def lines(self, field: str) -> tuple[Line, ...]:
        bought = headquarters_coverages(self._policy)
        terms: dict[str, tuple[Expression, ...]] = {"liability": (self.average_premium(),)}
        if bought.medical_payments is not None:
            is_basic = bought.liability_limit == _BASIC_LIMIT and not bought.liability_deductible
            is_same = is_basic and self._terms.basic_limit_premium is None
            factor = self._policy.manual.figure(
                "Medical payments factor",
                _MEDICAL_PAYMENTS,
                "Liability premium at $100,000",
                bought.medical_payments,
                "medical_payments",
            )
            basic = self.average_premium() if is_same else self.entered("basic_limit_premium")
            terms["medical_payments"] = (basic, factor)
        lines = (
            priced(
                coverage,
                divided(product(*premium, self.exposure(field), *self._gaps), self.past()),
                self._policy.strict,
            )
            for coverage, premium in terms.items()
        )
        return tuple(replace(line, expression=_unjudged(line.expression)) for line in lines)


def _unjudged(term: Expression) -> Expression:
    """The worksheet takes no judgment entry, so no remedy may offer one."""
    if isinstance(term, Operation):
        return replace(term, terms=tuple(map(_unjudged, term.terms)))
    if isinstance(term, Figure):
        return term
    remedy = term.remedy.replace(f", or {ENTER_PREMIUM.lower()}", ".")
    return replace(term, remedy=remedy.replace(ENTER_PREMIUM, "Rate it by vehicle."))
