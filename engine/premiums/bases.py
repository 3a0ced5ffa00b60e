"""The premiums that a company's coverage is a percentage of."""

from collections.abc import Mapping, Sequence

from engine.lines.by_state import Base
from engine.lines.result import ExtraResult, Line, Status, Subtotal, VehicleResult
from engine.manuals.own_plan import OWN
from engine.plans.policy import Policy
from engine.quotes.quote import Quote


def reads_other_lines(quote: Quote) -> bool:
    return any(extra.kind.startswith(OWN) for extra in quote.extras)


def vehicle_bases(
    quote: Quote, policy: Policy, vehicles: Sequence[VehicleResult]
) -> tuple[dict[Base, Subtotal], set[Base]]:
    """The premiums that a coverage on the quote is a share of, and those that are indicative."""
    kinds = {extra.kind for extra in quote.extras}
    lines: dict[Base, list[Line]] = {
        (own.manual.id, kind): []
        for own in (policy.each if reads_other_lines(quote) else ())
        for coverage in own.company_coverages
        if coverage.line_kind in kinds
        for kind in coverage.of
    }
    for found in vehicles if lines else ():
        name = found.vehicle.manual or quote.manual
        for line in found.lines:
            if (name, line.coverage) in lines:
                lines[name, line.coverage].append(line)
    sums = {base: Subtotal.of([x.premium for x in own]) for base, own in lines.items()}
    return sums, {b for b, own in lines.items() if any(x.status is Status.INDICATIVE for x in own)}


def with_advance(
    bases: Mapping[Base, Subtotal], advance: Sequence[ExtraResult], policy: Policy
) -> dict[Base, Subtotal]:
    """A share of the liability premium is a share of its advance premium too."""
    sums = dict(bases)
    for found in advance:
        base = policy.manual.id, found.extra.id
        sums[base] = sums.get(base, Subtotal()) + Subtotal.of([found.line.premium])
    return sums
