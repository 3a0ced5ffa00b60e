"""Rates a quote."""

from collections.abc import Callable, Iterable

from engine.class_catalog import class_catalog
from engine.coverage import Coverage
from engine.expression import Gap
from engine.library import Library, shipped_library
from engine.policy import policy_of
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
    progress: Callable[[int, int], None] | None = None,
) -> QuoteResult:
    """`previous` only saves time: the vehicles that an edit left alone keep their lines.

    `progress` is told the vehicles done and their total, and may raise to stop the work.
    """
    manual = (library or shipped_library()).manual(quote.manual)
    self_propelled = class_catalog(manual).self_propelled(quote.vehicles)
    policy = policy_of(quote, manual, self_propelled, strict)
    reusable = {}
    # 1.5 equals 1.50, but a worksheet shows the one that was typed.
    if previous and previous.policy == policy and str(previous.quote.lcm) == str(quote.lcm):
        reusable = {id(result.vehicle): result for result in previous.vehicles}

    vehicles: list[VehicleResult] = []
    for start in range(0, len(quote.vehicles), _PROGRESS_STEP):
        if progress:
            progress(start, len(quote.vehicles))
        vehicles += [
            reusable.get(id(vehicle)) or rate_vehicle(vehicle, policy)
            for vehicle in quote.vehicles[start : start + _PROGRESS_STEP]
        ]
    extras = tuple(_refer_extra(extra) for extra in quote.extras)
    by_coverage = _by_coverage(vehicles)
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


def _by_coverage(vehicles: Iterable[VehicleResult]) -> dict[Coverage, Subtotal]:
    premiums: dict[str, list[int | None]] = {coverage: [] for coverage in Coverage}
    for vehicle in vehicles:
        for line in vehicle.lines:
            premiums[line.coverage].append(line.premium)
    subtotals = {}
    for coverage in Coverage:
        if found := premiums[coverage]:
            referred = found.count(None)
            subtotals[coverage] = Subtotal(
                sum(filter(None, found)), len(found) - referred, referred
            )
    return subtotals


def _refer_extra(extra: Extra) -> ExtraResult:
    reason = "This version of FleetRate does not rate additional coverages."
    gap = Gap("Additional coverage", reason, "Price it outside the quote.")
    return ExtraResult(extra, Line(extra.coverage, Status.REFERRED, None, gap))
