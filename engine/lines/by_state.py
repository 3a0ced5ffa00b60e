"""A rated quote, a state at a time."""

from collections.abc import Iterable, Sequence

from msgspec.structs import replace

from engine.lines.result import QuoteResult, Subtotal, VehicleResult, coverage_sums
from engine.manuals.manual import Manual
from engine.plans.policy import Policy
from engine.quotes.states import manual_id_of

Base = tuple[str, str]  # a manual and a coverage, whose premium another line may be a share of


def is_several(result: QuoteResult) -> bool:
    return len(result.policy.manuals) > 1


def subtotals_by_manual(result: QuoteResult) -> dict[str, Subtotal]:
    """The quote's own comes first. They add up to the total."""
    if not is_several(result):
        return {result.quote.manual: result.subtotal}
    sums = {manual.id: [0, 0, 0] for manual in result.policy.manuals}
    home = result.quote.manual
    for found in result.vehicles:
        own = sums[found.vehicle.manual or home]
        own[0] += found.total
        own[1] += len(found.lines) - found.referred
        own[2] += found.referred
    subtotals = {manual_id: Subtotal(*own) for manual_id, own in sums.items()}
    for extra in result.extras:
        subtotals[extra.extra.manual or home] += Subtotal.of([extra.line.premium])
    return subtotals


def vehicles_by_manual(result: QuoteResult) -> dict[Manual, Sequence[VehicleResult]]:
    """Far quicker than `state_results`, for what is worked out after every key press."""
    manuals, home = result.policy.manuals, result.quote.manual
    if len(manuals) == 1:
        return {manuals[0]: result.vehicles}
    return {m: [v for v in result.vehicles if (v.vehicle.manual or home) == m.id] for m in manuals}


def state_result(result: QuoteResult, manual_id: str | None) -> QuoteResult:
    """One of `state_results`. None is the quote's manual."""
    return _in_state(result, result.policy.of(manual_id)) if result.policy.states else result


def state_results(result: QuoteResult) -> list[QuoteResult]:
    """Each manual's lines as a one-state result, for what reads them. The quote's comes first."""
    if not result.policy.states:
        return [result]
    return [_in_state(result, policy) for policy in result.policy.each]


def _in_state(result: QuoteResult, policy: Policy) -> QuoteResult:
    whole, manual_id = result.quote, policy.manual.id
    vehicles = tuple(v for v in result.vehicles if manual_id_of(whole, v.vehicle) == manual_id)
    extras = tuple(x for x in result.extras if manual_id_of(whole, x.extra) == manual_id)
    quote = replace(
        whole,
        manual=manual_id,
        territory=policy.territory,
        lcm=whole.lcm_in(manual_id),
        coverages=policy.coverages,
        vehicles=tuple(found.vehicle for found in vehicles),
        extras=tuple(x for x in whole.extras if manual_id_of(whole, x) == manual_id),
        states=(),
    )
    sums = coverage_sums(vehicles)
    by_coverage = {coverage: each for coverage, each in sums.items() if each != Subtotal()}
    total = sum(by_coverage.values(), Subtotal.of([found.line.premium for found in extras]))
    parts = (vehicles, extras, by_coverage, total.premium, total.referred)
    return QuoteResult(quote, policy, _self_propelled(vehicles), *parts, result.as_quoted)


def _self_propelled(vehicles: Iterable[VehicleResult]) -> int:
    return sum(not (each.vehicle_class and each.vehicle_class.is_trailer) for each in vehicles)


def state_names(policy: Policy) -> dict[str, str]:
    """By manual. Two editions of one state are told apart."""
    states = [manual.entry.state for manual in policy.manuals]
    return {
        manual.id: state if states.count(state) == 1 else f"{state} ({manual.id})"
        for manual, state in zip(policy.manuals, states, strict=True)
    }
