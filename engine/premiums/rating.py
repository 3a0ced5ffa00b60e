"""Rates a quote."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date

from msgspec.structs import replace

from engine.classes.class_catalog import class_catalog
from engine.lines.result import ExtraResult, QuoteResult, Status, Subtotal, VehicleResult
from engine.manuals.library import Library, shipped_library
from engine.plans.policy import Policy, policy_of
from engine.premiums.judgments import carried
from engine.premiums.reuse import refreshed, stale_coverages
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
    stale = None
    # 1.5 equals 1.50, but a worksheet shows the one that was typed.
    if previous and not previous.as_quoted and str(previous.quote.lcm) == str(quote.lcm):
        stale = stale_coverages(previous.policy, policy)
    if stale is None:
        previous = None
    reusable = {id(result.vehicle): result for result in previous.vehicles} if previous else {}

    def rated_anew(vehicle: Vehicle) -> VehicleResult:
        if stale and (known := reusable.get(id(vehicle))):
            return refreshed(known, policy, stale)
        return rate_vehicle(vehicle, policy)

    vehicles: list[VehicleResult] = []
    unchanged = {} if stale else reusable
    for start in range(0, len(quote.vehicles), _PROGRESS_STEP):
        progress(start, len(quote.vehicles))
        vehicles += [
            unchanged.get(id(vehicle)) or rated_anew(vehicle)
            for vehicle in quote.vehicles[start : start + _PROGRESS_STEP]
        ]
    by_coverage = subtotals(vehicles, None if stale else previous)
    whole = sum(by_coverage.values(), Subtotal())
    indicative = _indicative_bases(quote, policy, vehicles)
    extras = rate_extras(quote, policy, self_propelled, whole, by_coverage, indicative)
    return quote_result(quote, policy, self_propelled, vehicles, extras, by_coverage)


def policy_and_count(
    quote: Quote, strict: bool, library: Library, rates_on: date | None = None
) -> tuple[Policy, int]:
    """The count is of self-propelled vehicles.

    `rates_on` picks the company's rates in place of the effective date, and nothing else.
    """
    manual = library.manual_on(quote.manual, rates_on or quote.effective)
    self_propelled = class_catalog(manual).self_propelled(quote.vehicles)
    policy = policy_of(quote, manual, self_propelled, strict, library)
    if rates_on:
        then = policy_of(replace(quote, effective=rates_on), manual, 0, strict, library)
        policy = replace(policy, multiplier=then.multiplier, multipliers=then.multipliers)
        policy = replace(policy, steps=then.steps, company_coverages=then.company_coverages)
    return policy, self_propelled


def rate_like(base: QuoteResult, quote: Quote, progress: Progress = unwatched) -> QuoteResult:
    """A quote made from that of `base`, under the same tables and mode."""
    strict, library = base.policy.strict, base.policy.library
    quote = carried(base.quote, quote, library)
    return rate_quote(quote, strict=strict, library=library, previous=base, progress=progress)


def _indicative_bases(quote: Quote, policy: Policy, vehicles: Sequence[VehicleResult]) -> set[str]:
    """The coverages with an indicative line, among those that one on the quote is a share of."""
    kinds = {extra.kind for extra in quote.extras}
    bases = {kind for own in policy.company_coverages if own.line_kind in kinds for kind in own.of}
    return {
        kind
        for kind in bases.intersection(Coverage)
        if any(
            x.coverage == kind and x.status is Status.INDICATIVE for v in vehicles for x in v.lines
        )
    }


def rate_extras(
    quote: Quote,
    policy: Policy,
    self_propelled: int,
    vehicles: Subtotal,
    by_coverage: Mapping[Coverage, Subtotal] | None = None,
    indicative: Collection[str] = (),
) -> tuple[ExtraResult, ...]:
    """The lines after the vehicles'. `vehicles` is their sum, which a minimum premium reads.

    Without `by_coverage`, a company's coverage that is a percentage of other lines is referred.
    """
    if not (quote.extras or policy.company.charges or policy.company.minimums):
        return ()
    from engine.extras.charges import with_charges
    from engine.extras.rating import extra_lines

    premiums = None if by_coverage is None else {c.value: s for c, s in by_coverage.items()}
    return with_charges(
        extra_lines(quote.extras, policy, premiums, indicative),
        quote,
        policy,
        self_propelled,
        vehicles,
    )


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
        gone = _add_up(old[key] for key in old.keys() - new.keys())
        come = _add_up(new[key] for key in new.keys() - old.keys())
        before = previous.by_coverage
        sums = {c: before.get(c, Subtotal()) - gone[c] + come[c] for c in Coverage}
    else:
        sums = _add_up(vehicles)
    return {coverage: subtotal for coverage, subtotal in sums.items() if subtotal != Subtotal()}


def _add_up(vehicles: Iterable[VehicleResult]) -> dict[Coverage, Subtotal]:
    premiums: dict[str, list[int | None]] = {coverage: [] for coverage in Coverage}
    for vehicle in vehicles:
        for line in vehicle.lines:
            premiums[line.coverage].append(line.premium)
    return {coverage: Subtotal.of(premiums[coverage]) for coverage in Coverage}
