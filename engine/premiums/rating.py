"""Rates a quote."""

from collections.abc import Collection, Mapping, Sequence
from datetime import date

from msgspec.structs import replace

from engine.classes.class_catalog import self_propelled_on
from engine.lines.by_state import Base
from engine.lines.result import (
    ExtraResult,
    QuoteResult,
    Status,
    Subtotal,
    VehicleResult,
    coverage_sums,
)
from engine.manuals.library import Library, shipped_library
from engine.plans.policy import Policy, policy_of
from engine.premiums.bases import vehicle_bases, with_advance
from engine.premiums.judgments import carried
from engine.premiums.modifying import modified
from engine.premiums.refactoring import Refactoring
from engine.premiums.reuse import refreshed, stale_coverages
from engine.premiums.state_counts import with_state_counts
from engine.premiums.vehicle_rating import rate_vehicle
from engine.progress import Progress, unwatched
from engine.quotes.coverage import Coverage
from engine.quotes.quote import Quote, Vehicle

_PROGRESS_STEP = 250


def rate_quote(
    quote: Quote,
    *,
    strict: bool = False,
    library: Library | None = None,
    previous: QuoteResult | None = None,
    progress: Progress = unwatched,
    rates_on: date | None = None,
) -> QuoteResult:
    """`previous` only saves time: the lines that an edit left alone are kept.

    `progress` is told the vehicles done and their total, and may raise to stop the work.
    `rates_on` is as for `policy_and_count`.
    """
    policy, self_propelled = policy_and_count(quote, strict, library or shipped_library(), rates_on)
    policy, costs = modified(quote, policy, previous.base_costs if previous else None, progress)
    stale, factors = None, policy.modifications
    if previous and not previous.as_quoted and _as_typed(previous.quote) == _as_typed(quote):
        stale = stale_coverages(replace(previous.policy, modifications=factors), policy)
    if stale is None:
        previous = None
    refactoring = Refactoring(previous.policy.modifications if previous else factors, factors)
    stale = refactoring.stale.union(stale or ())
    is_moved = bool(stale) or refactoring.moves_lines
    reusable = {id(result.vehicle): result for result in previous.vehicles} if previous else {}

    def rated_anew(vehicle: Vehicle) -> VehicleResult:
        if known := reusable.get(id(vehicle)):
            known = refactoring.vehicle(known) if refactoring.moves_lines else known
            return refreshed(known, policy, stale) if stale else known
        return rate_vehicle(vehicle, policy)

    vehicles: list[VehicleResult] = []
    unchanged = {} if is_moved else reusable
    for start in range(0, len(quote.vehicles), _PROGRESS_STEP):
        progress(start, len(quote.vehicles))
        vehicles += [
            unchanged.get(id(vehicle)) or rated_anew(vehicle)
            for vehicle in quote.vehicles[start : start + _PROGRESS_STEP]
        ]
    by_coverage = subtotals(vehicles, None if is_moved else previous)
    whole = sum(by_coverage.values(), Subtotal())
    extras = rate_extras(
        quote, policy, self_propelled, whole, *vehicle_bases(quote, policy, vehicles)
    )
    result = quote_result(quote, policy, self_propelled, vehicles, extras, by_coverage)
    return replace(result, base_costs=costs)


def _as_typed(quote: Quote) -> list[str]:
    """1.5 equals 1.50, but a worksheet shows the multiplier that was typed."""
    return [str(quote.lcm), *(str(each.lcm) for each in quote.states if each.lcm is not None)]


def policy_and_count(
    quote: Quote, strict: bool, library: Library, rates_on: date | None = None
) -> tuple[Policy, int]:
    """The count is of self-propelled vehicles. The policy is yet to be `modified`.

    `rates_on` picks the company's rates in place of the effective date, and nothing else.
    """
    manual = library.manual_on(quote.manual, rates_on or quote.effective)
    self_propelled = self_propelled_on(quote, library)
    policy = policy_of(quote, manual, self_propelled, strict, library)
    if rates_on:
        then = policy_of(replace(quote, effective=rates_on), manual, 0, strict, library)
        policy = replace(policy, multiplier=then.multiplier, multipliers=then.multipliers)
        policy = replace(policy, steps=then.steps, company_coverages=then.company_coverages)
        policy = replace(policy, states=then.states)
    return with_state_counts(policy, quote), self_propelled


def rate_like(base: QuoteResult, quote: Quote, progress: Progress = unwatched) -> QuoteResult:
    """A quote made from that of `base`, under the same tables and mode."""
    strict, library = base.policy.strict, base.policy.library
    quote = carried(base.quote, quote, library)
    return rate_quote(quote, strict=strict, library=library, previous=base, progress=progress)


def rate_extras(
    quote: Quote,
    policy: Policy,
    self_propelled: int,
    vehicles: Subtotal,
    bases: Mapping[Base, Subtotal] | None = None,
    indicative: Collection[Base] = (),
) -> tuple[ExtraResult, ...]:
    """The lines after the vehicles'. `vehicles` is their sum, which a minimum premium reads.

    Without `bases`, a company's coverage that is a percentage of other lines is referred.
    """
    if not (
        quote.extras or policy.company.charges or policy.company.minimums or policy.has_advance
    ):
        return ()
    from engine.extras.charges import with_charges
    from engine.extras.rating import extra_lines
    from engine.premiums.advance import advance_lines

    advance = advance_lines(quote, policy)
    bases = None if bases is None else with_advance(bases, advance, policy)
    unsure = (x.extra.id for x in advance if x.line.status is Status.INDICATIVE)
    indicative = [*indicative, *((policy.manual.id, kind) for kind in unsure)]
    lines = [*extra_lines(quote.extras, policy, bases, indicative), *advance]
    return with_charges(lines, quote, policy, self_propelled, vehicles)


def quote_result(
    quote: Quote,
    policy: Policy,
    self_propelled: int,
    vehicles: Sequence[VehicleResult],
    extras: tuple[ExtraResult, ...],
    by_coverage: dict[Coverage, Subtotal] | None = None,
) -> QuoteResult:
    by_coverage = subtotals(vehicles, None) if by_coverage is None else by_coverage
    whole = sum(by_coverage.values(), Subtotal.of([found.line.premium for found in extras]))
    parts = (tuple(vehicles), extras, by_coverage)
    return QuoteResult(quote, policy, self_propelled, *parts, whole.premium, whole.referred)


def subtotals(
    vehicles: Sequence[VehicleResult], previous: QuoteResult | None
) -> dict[Coverage, Subtotal]:
    """Adjusts the previous subtotals for the rows that differ, wherever they stand."""
    earlier = previous.vehicles if previous else ()
    old, new = (dict(zip(map(id, rows), rows, strict=True)) for rows in (earlier, vehicles))
    has_repeats = len(old) + len(new) < len(earlier) + len(vehicles)
    if previous and not has_repeats:
        gone = coverage_sums(old[key] for key in old.keys() - new.keys())
        come = coverage_sums(new[key] for key in new.keys() - old.keys())
        before = previous.by_coverage
        sums = {c: before.get(c, Subtotal()) - gone[c] + come[c] for c in Coverage}
    else:
        sums = coverage_sums(vehicles)
    return {coverage: subtotal for coverage, subtotal in sums.items() if subtotal != Subtotal()}
