"""A rated quote, a state at a time."""

from collections.abc import Iterable, Sequence
from itertools import chain
from operator import attrgetter

from msgspec.structs import replace

from engine.lines.garaging import manuals_of_state, state_name, state_of
from engine.lines.result import QuoteResult, Subtotal, VehicleResult, coverage_sums
from engine.manuals.manual import Manual
from engine.plans.policy import Policy
from engine.quotes.states import manual_id_of

Base = tuple[str, str]  # a manual and a coverage, whose premium another line may be a share of
_LINES, _TOTAL, _REFERRED = attrgetter("lines"), attrgetter("total"), attrgetter("referred")


def is_several(result: QuoteResult) -> bool:
    return len(result.policy.manuals) > 1


def subtotals_by_manual(result: QuoteResult) -> dict[str, Subtotal]:
    """The quote's own comes first. They add up to the total."""
    if not is_several(result):
        return {result.quote.manual: result.subtotal}
    others = {}
    for manual in result.policy.manuals[1:]:
        name = manual.id
        ours = [found for found in result.vehicles if found.vehicle.manual == name]
        lines, referred = sum(map(len, map(_LINES, ours))), sum(map(_REFERRED, ours))
        extras = Subtotal.of([x.line.premium for x in result.extras if x.extra.manual == name])
        others[name] = Subtotal(sum(map(_TOTAL, ours)), lines - referred, referred) + extras
    return {result.quote.manual: result.subtotal - sum(others.values(), Subtotal()), **others}


def astray(result: QuoteResult) -> dict[str, list[VehicleResult]]:
    """The vehicles that are garaged outside their manual's state, by a name for where they are."""
    policy, found = result.policy, dict[str, list[VehicleResult]]()
    states: dict[str | None, str] = {manual.id: state_of(manual) for manual in policy.manuals}
    states[None] = states[policy.manuals[0].id]
    for each in result.vehicles:
        code = each.vehicle.garaging_state
        if code and code != states.get(each.vehicle.manual):
            found.setdefault(code, []).append(each)
    return {
        f"{state_name(code)} ({'not on its' if known else 'no'} manual)": vehicles
        for code, vehicles in found.items()
        for known in [manuals_of_state(code, policy.library)]
    }


def subtotal_of(vehicles: Iterable[VehicleResult]) -> Subtotal:
    return sum((each.subtotal for each in vehicles), Subtotal())


def subtotals_by_state(result: QuoteResult) -> dict[str, Subtotal]:
    """By name. A vehicle that is `astray` counts where it is garaged, and not under its manual."""
    subtotals, away = subtotals_by_manual(result), astray(result)
    for each in chain.from_iterable(away.values()):
        subtotals[manual_id_of(result.quote, each.vehicle)] -= each.subtotal
    names = state_names(result.policy)
    named = {names[manual_id]: subtotal for manual_id, subtotal in subtotals.items()}
    return named | {name: subtotal_of(vehicles) for name, vehicles in away.items()}


def garaged_results(result: QuoteResult) -> list[QuoteResult]:
    """`state_results`, without the vehicles that are `astray`."""
    away = {id(each) for vehicles in astray(result).values() for each in vehicles}
    kept = tuple(each for each in result.vehicles if id(each) not in away)
    return [_in_state(replace(result, vehicles=kept), own) for own in result.policy.each]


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
