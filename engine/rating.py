"""Rates a quote."""

from collections.abc import Iterable, Sequence

from engine.class_catalog import class_catalog
from engine.coverage import Coverage
from engine.expression import Gap
from engine.library import Library, shipped_library
from engine.policy import policy_of
from engine.progress import Progress, unwatched
from engine.quote import Extra, Quote
from engine.result import ExtraResult, Line, QuoteResult, Status, Subtotal, VehicleResult
from engine.vehicle_rating import rate_vehicle

_PROGRESS_STEP = 250


def rate_quote(
    quote: Quote,
    *,
    strict: bool = False,
    library: Library | None = None,
    previous: QuoteResult | None = None,
    progress: Progress = unwatched,
) -> QuoteResult:
    """`previous` only saves time: the vehicles that an edit left alone keep their lines.

    `progress` is told the vehicles done and their total, and may raise to stop the work.
    """
    manual = (library or shipped_library()).manual(quote.manual)
    self_propelled = class_catalog(manual).self_propelled(quote.vehicles)
    policy = policy_of(quote, manual, self_propelled, strict)
    # 1.5 equals 1.50, but a worksheet shows the one that was typed.
    if previous and (previous.policy != policy or str(previous.quote.lcm) != str(quote.lcm)):
        previous = None
    reusable = {id(result.vehicle): result for result in previous.vehicles} if previous else {}

    vehicles: list[VehicleResult] = []
    for start in range(0, len(quote.vehicles), _PROGRESS_STEP):
        progress(start, len(quote.vehicles))
        vehicles += [
            reusable.get(id(vehicle)) or rate_vehicle(vehicle, policy)
            for vehicle in quote.vehicles[start : start + _PROGRESS_STEP]
        ]
    extras = tuple(_refer_extra(extra) for extra in quote.extras)
    by_coverage = _by_coverage(vehicles, previous)
    return QuoteResult(
        quote,
        policy,
        self_propelled,
        tuple(vehicles),
        extras,
        by_coverage,
        total=sum(subtotal.premium for subtotal in by_coverage.values()),
        referred=sum(subtotal.referred for subtotal in by_coverage.values()) + len(extras),
    )


def _by_coverage(
    vehicles: Sequence[VehicleResult], previous: QuoteResult | None
) -> dict[Coverage, Subtotal]:
    """With as many vehicles as before, adjusts the previous subtotals for the rows that differ."""
    if previous and len(previous.vehicles) == len(vehicles):
        pairs = [(a, b) for a, b in zip(previous.vehicles, vehicles, strict=True) if a is not b]
        gone, come = _add_up(pair[0] for pair in pairs), _add_up(pair[1] for pair in pairs)
        before = previous.by_coverage
        subtotals = {c: before.get(c, Subtotal()) - gone[c] + come[c] for c in Coverage}
    else:
        subtotals = _add_up(vehicles)
    return {
        coverage: subtotal for coverage, subtotal in subtotals.items() if subtotal != Subtotal()
    }


def _add_up(vehicles: Iterable[VehicleResult]) -> dict[Coverage, Subtotal]:
    premiums: dict[str, list[int | None]] = {coverage: [] for coverage in Coverage}
    for vehicle in vehicles:
        for line in vehicle.lines:
            premiums[line.coverage].append(line.premium)
    return {coverage: Subtotal.of(premiums[coverage]) for coverage in Coverage}


def _refer_extra(extra: Extra) -> ExtraResult:
    reason = "This version of FleetRate does not rate additional coverages."
    gap = Gap("Additional coverage", reason, "Price it outside the quote.")
    return ExtraResult(extra, Line(extra.coverage, Status.REFERRED, None, gap))
