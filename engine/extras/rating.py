"""Rates a quote's additional coverages: a line for each."""

from collections.abc import Callable, Collection, Mapping, Sequence
from decimal import Decimal
from functools import partial
from typing import TypeVar

from msgspec.structs import replace

from engine.extras.advance_shares import with_advance_counted
from engine.extras.catalog import EXTRAS, described_in, terms_of, title_of
from engine.extras.company_coverages import floor_of, premium_of
from engine.extras.dealers import ABUSE_ENDORSEMENTS, EMPLOYEE_BENEFITS, EXTENDED_REPORTING
from engine.extras.description import Description
from engine.extras.exposure import Exposure, MissingError, Premiums
from engine.extras.implied import implied_lines
from engine.extras.interchange_minimum import with_one_minimum
from engine.extras.scope import bare_states, in_state
from engine.extras.terms import extra_terms
from engine.lines.by_state import Base
from engine.lines.included import INCLUDED_EXTRAS, headquarters_coverages, included_line
from engine.lines.line_terms import outdated
from engine.lines.pricing import (
    company_terms,
    entered_loss_cost,
    entered_premium,
    modifications,
    priced,
    prorated,
    refused,
)
from engine.lines.result import ExtraResult, Line, Status, Subtotal
from engine.manuals.manual import ENTER_PREMIUM
from engine.manuals.own_plan import OWN
from engine.plans import PLANS
from engine.plans.policy import Policy
from engine.quotes.coverage import Coverage
from engine.quotes.quote import Extra
from engine.working.expression import Gap, at_least, given, product, ratio

T = TypeVar("T")


def extra_lines(
    extras: Sequence[Extra],
    policy: Policy,
    vehicles: Mapping[Base, Subtotal] | None = None,
    indicative: Collection[Base] = (),
) -> list[ExtraResult]:
    """A line for each of `extras`, in their order, and then those that they imply.

    `vehicles` has the vehicles' premiums, which a company's coverage may be a percentage of, and
    `indicative` those of them that have such a line.
    """
    home = policy.manual.id
    rated = with_one_minimum([_own_line(x, policy.of(x.manual)) for x in extras], policy)
    lines = [_within_rule_250(found, rated, policy.of(found.extra.manual)) for found in rated]
    if policy.has_advance:
        lines = [_included(found, policy) for found in lines]
    implied: list[ExtraResult] = []
    for own in policy.each:
        name = own.manual.id
        places = [at for at, extra in enumerate(extras) if (extra.manual or home) == name]
        more = list(implied_lines([extras[at] for at in places], own))
        if vehicles is not None and own.company_coverages:
            ours = [*(lines[at] for at in places), *more]
            premiums = state_premiums(name, ours, vehicles, indicative)
            for at in (at for at in places if extras[at].kind.startswith(OWN)):
                found = _own_line(extras[at], own, premiums)
                found = with_advance_counted(found, extras, policy) if policy.has_advance else found
                lines[at] = replace(found, note=_left_out_of(extras[at], extras, policy))
        for at in places:
            lines[at] = in_state(lines[at], own, home)
        implied += [in_state(found, own, home) for found in more]
    return [*lines, *implied]


def _included(found: ExtraResult, policy: Policy) -> ExtraResult:
    if (kind := found.extra.kind) not in INCLUDED_EXTRAS:
        return found
    own, governing = policy.of(found.extra.manual).coverages, headquarters_coverages(policy)
    return replace(found, line=included_line(kind, Coverage.LIABILITY, own, governing))


def state_premiums(
    manual_id: str,
    lines: Sequence[ExtraResult],
    vehicles: Mapping[Base, Subtotal],
    indicative: Collection[Base],
) -> Premiums:
    """Those of one state, whose other additional coverages are `lines`."""
    sums = {kind: subtotal for (name, kind), subtotal in vehicles.items() if name == manual_id}
    kinds = {kind for name, kind in indicative if name == manual_id}
    for found in lines:
        kind = found.extra.kind
        sums[kind] = sums.get(kind, Subtotal()) + Subtotal.of([found.line.premium])
    kinds |= {x.extra.kind for x in lines if x.line.status is Status.INDICATIVE}
    return partial(premium_of, sums, kinds)


def _left_out_of(extra: Extra, extras: Sequence[Extra], policy: Policy) -> str:
    states = " or ".join(bare_states(extra, extras, policy))
    if states and policy.has_advance:
        return f"It does not charge for what is rated by vehicle in {states}, which needs a line."
    return states and f"It does not charge for the vehicles in {states}, which need a line of it."


def rate_extra(extra: Extra, policy: Policy) -> ExtraResult:
    """As if it were the quote's only additional coverage."""
    return with_one_minimum([_own_line(extra, policy.of(extra.manual))], policy)[0]


def _own_line(extra: Extra, policy: Policy, premiums: Premiums | None = None) -> ExtraResult:
    described, entry = described_in(policy, extra.kind), extra.judgment
    if gap := _outdated(extra, policy, premiums):
        line = priced(extra.kind, gap, policy.strict)
    elif "premium" in entry:
        line = entered_premium(extra.kind, Decimal(entry["premium"]), entry["reason"])
    elif described:
        line = _by_formula(described, extra, policy, premiums)
    elif extra.kind.startswith(OWN):
        reason = (
            f"The company's set-up here has no coverage called “{title_of(extra)[:80]}” "
            f"in force for {policy.manual.entry.state} on the effective date."
        )
        remedy = "Import the set-up that has it, or enter a premium by judgment."
        line = priced(extra.kind, Gap("Coverage", reason, remedy), policy.strict)
    else:
        reason = f"FleetRate has no additional coverage called “{extra.coverage[:60]}”."
        line = priced(extra.coverage, Gap("Coverage", reason, ENTER_PREMIUM), policy.strict)
    return ExtraResult(extra, line, title_of(extra), terms_of(extra, policy))


def _outdated(extra: Extra, policy: Policy, premiums: Premiums | None) -> Gap | None:
    entry = extra.judgment
    if "made_for" not in entry:
        return None
    kind = "premium" if "premium" in entry else "loss_cost"
    terms = (entry["made_for"], extra_terms(extra, policy, premiums))
    return outdated(kind.replace("_", " "), entry[kind], *terms)


def _or_gap(work: Callable[[], T]) -> T | Gap:
    try:
        return work()
    except MissingError as missing:
        return missing.gap


def _by_formula(
    described: Description, extra: Extra, policy: Policy, premiums: Premiums | None
) -> Line:
    (fields, faults), entry = described.read(extra), extra.judgment
    if faults:
        gaps = (Gap(n, f"“{n}” {fault}.", "Correct it.", n) for n, fault in faults.items())
        return priced(extra.kind, product(*gaps), policy.strict)
    x = Exposure(policy, described.inputs, fields, premiums)
    cost = (
        entered_loss_cost(Decimal(entry["loss_cost"]), entry["reason"])
        if entry
        else _or_gap(lambda: described.cost(x))
    )
    factors = _or_gap(lambda: described.formula(x, cost))
    terms = tuple(dict.fromkeys((cost, factors))) if isinstance(factors, Gap) else factors
    own = described.own
    # A company's fixed charge takes no modification, and a percentage has those of its lines.
    is_modified = own is None or (own.rated_with and own.basis != "percent")
    like = described.multiplier_of(fields) if is_modified else None
    terms += modifications(policy, extra.kind, like=like)
    if own is None or own.rated_with:
        terms += company_terms(policy, described.multiplier_of(fields))
    share = policy.short_term if described.is_prorated else None
    expression = prorated(terms, share)
    if own and (floor := floor_of(own)):
        expression = at_least(expression, floor)
    return priced(extra.kind, expression, policy.strict, is_judgment=bool(entry))


def _within_rule_250(found: ExtraResult, rated: list[ExtraResult], policy: Policy) -> ExtraResult:
    kind, gap = found.extra.kind, None
    if kind in ABUSE_ENDORSEMENTS and sum(x.extra.kind in ABUSE_ENDORSEMENTS for x in rated) > 1:
        reason = "A policy may have only one of the two sexual abuse endorsements."
        gap = Gap("Endorsement", reason, "Remove one of them.")
    elif kind == EXTENDED_REPORTING and found.line.premium is not None:
        gap = _over_the_cap(found, rated, policy)
    return replace(found, line=refused(found.line, gap)) if gap else found


def _over_the_cap(found: ExtraResult, rated: list[ExtraResult], policy: Policy) -> Gap | None:
    table = PLANS[policy.manual.entry.plan].tables.extended_reporting_cap
    cap = policy.manual.figure("Cap", table, "Extended reporting period", "Factor")
    if isinstance(cap, Gap):
        if not policy.manual.entry.rates_vehicles:  # the Company screen has no blank for it
            return replace(cap, remedy="Choose another manual.", field="manual")
        return replace(cap, remedy="Supply it on the Company screen.")
    annual = EXTRAS[EXTENDED_REPORTING].read(found.extra)[0].get("annual_premium")
    for other in rated:
        if other.extra.kind == EMPLOYEE_BENEFITS and other.line.premium is not None:
            days, year = policy.short_term or (given("", 1), given("", 1))
            annual = ratio(other.line.premium * year.value, days.value or year.value)
    if annual is None:
        reason = "The cap on this premium needs the employee benefits endorsement's annual premium."
        return Gap("Cap", reason, "Price that endorsement, or enter it here.", "annual_premium")
    most = int(cap.value * annual)
    asked = sum(x.line.premium or 0 for x in rated if x.extra.kind == EXTENDED_REPORTING)
    if asked <= most:
        return None
    reason = (
        f"${asked:,} is over the cap of ${most:,}: {cap.value} times the endorsement's annual "
        f"premium (Table {table})."
    )
    return Gap("Cap", reason, "Enter a lower premium.")
