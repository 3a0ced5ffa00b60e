"""The base of experience rating: the vehicles' annual loss cost, before all that a company adds."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from msgspec.structs import replace

from engine.lines.pricing import SIDE_OF
from engine.lines.result import BaseCosts, BasePart
from engine.merits.experience import FACTOR, FIELD
from engine.merits.losses import BASIC_LIMIT
from engine.plans.policy import Policy
from engine.premiums.reuse import COVERAGE_INPUTS, stale_coverages
from engine.premiums.vehicle_rating import rate_vehicle
from engine.progress import Progress, tracked, unwatched
from engine.quotes.coverage import Coverage
from engine.quotes.merits import SIDES
from engine.quotes.quote import CoverageValue, Vehicle
from engine.working.expression import Figure, Gap, Origin, exact_sum
from engine.working.modifications import Modifications

Group = tuple[Coverage, ...]
_Terms = tuple[tuple[str, CoverageValue], ...]
GROUPS = {side: [g for g in COVERAGE_INPUTS if SIDE_OF.get(g[0]) == side] for side in SIDES}
_BASE_NEEDS = "The experience base needs"
_STANDS_IN = "The base of the experience factor has stand-in or inferred figures."
_AT_BASIC: dict[str, CoverageValue] = {
    "liability_limit": BASIC_LIMIT,
    "liability_deductible": 0,
    "liability_deductible_basis": "combined",
}
_PROGRESS_STEP = 250


def _at_basic_limit(terms: _Terms) -> _Terms:
    return tuple((key, None if own is None else _AT_BASIC.get(key, own)) for key, own in terms)


def base_policy(policy: Policy) -> Policy:
    bought = tuple((key, getattr(policy.coverages, key)) for key in _AT_BASIC)
    bare = {"multiplier": None, "multipliers": (), "steps": (), "company_coverages": ()}
    return replace(
        policy,
        coverages=replace(policy.coverages, **dict(_at_basic_limit(bought))),
        states=tuple(
            replace(each, overrides=_at_basic_limit(each.overrides), **bare)
            for each in policy.states
        ),
        short_term=None,
        factors=(),
        facts=(),
        modifications=Modifications(),
        has_advance=False,
        **bare,
    )


def base_vehicle(vehicle: Vehicle) -> Vehicle:
    if not (vehicle.overrides or vehicle.factors):
        return vehicle
    return replace(vehicle, overrides=_at_basic_limit(vehicle.overrides), factors=())


def base_part(vehicle: Vehicle, bare: Policy, group: Group) -> BasePart:
    """`bare` is a `base_policy`."""
    amounts, is_indicative = [], False
    for line in rate_vehicle(base_vehicle(vehicle), bare, group).lines:
        entry = vehicle.judgment(Coverage(line.coverage)) if vehicle.judgments else None
        is_entered = entry is not None and entry.premium is not None
        if is_entered or line.premium is None or line.expression.value is None:
            name = f"unit {vehicle.id[:40]}'s {Coverage(line.coverage).label.lower()}"
            fault = "has an entered premium" if is_entered else "is referred"
            return BasePart(lacking=f"{name}, which {fault}")
        amounts.append(line.expression.value)
        is_indicative = is_indicative or line.expression.indicative
    return BasePart(amounts[0] if len(amounts) == 1 else exact_sum(amounts), is_indicative)


def summed(parts: Sequence[BasePart]) -> BasePart:
    lacking = next((part.lacking for part in parts if part.lacking), "")
    is_indicative = any(part.is_indicative for part in parts)
    return BasePart(exact_sum([part.amount for part in parts]), is_indicative, lacking)


def waits_on_base(gap: Gap) -> bool:
    """Whether it only follows from what some vehicle lacks."""
    return gap.reason.startswith(_BASE_NEEDS)


def base_figure(whole: BasePart, side: str) -> Figure | Gap:
    if whole.lacking:
        reason = f"{_BASE_NEEDS} {whole.lacking}."
        return Gap(FACTOR, reason, f"Resolve that, or enter the {SIDES[side].lower()} base.", FIELD)
    notes = (_STANDS_IN,) if whole.is_indicative else ()
    return Figure("Base", Decimal(whole.amount), Origin.MANUAL, None, notes, whole.is_indicative)


def base_costs(
    vehicles: tuple[Vehicle, ...],
    policy: Policy,
    groups: Iterable[Group],
    previous: BaseCosts | None = None,
    progress: Progress = unwatched,
) -> BaseCosts:
    """`previous` only saves time: what an edit left alone is kept."""
    bare, parts = base_policy(policy), dict[Group, list[BasePart]]()
    stale = stale_coverages(previous.policy, bare) if previous else None
    for group in groups:
        known: dict[int, BasePart] = {}
        if previous and stale is not None and group[0] not in stale and group in previous.parts:
            known = dict(zip(map(id, previous.vehicles), previous.parts[group], strict=True))
        parts[group] = [
            known.get(id(vehicle)) or base_part(vehicle, bare, group)
            for start in tracked(range(0, len(vehicles), _PROGRESS_STEP), progress)
            for vehicle in vehicles[start : start + _PROGRESS_STEP]
        ]
    return BaseCosts(bare, vehicles, parts)
