"""What an edit leaves as it was, so that only the rest is rated again."""

from collections.abc import Collection
from operator import attrgetter

from msgspec.structs import replace

from engine.lines.own_steps import FLEET_SIZE
from engine.lines.result import VehicleResult
from engine.plans import PLANS
from engine.plans.policy import Policy
from engine.premiums.vehicle_rating import rate_vehicle
from engine.quotes.coverage import Coverage

# Coverages that are bought together, and the keys of `Coverages` that their lines read.
COVERAGE_INPUTS = {
    (Coverage.LIABILITY, Coverage.PROPERTY_PROTECTION, Coverage.PERSONAL_INJURY_PROTECTION): (
        attrgetter("liability_limit", "liability_deductible", "liability_deductible_basis")
    ),
    (Coverage.MEDICAL_PAYMENTS,): attrgetter("medical_payments"),
    (Coverage.UNINSURED_MOTORISTS,): attrgetter("uninsured_motorists"),
    (Coverage.COLLISION,): attrgetter("collision_deductible"),
    (Coverage.OTHER_THAN_COLLISION,): attrgetter(
        "other_than_collision",
        "other_than_collision_deductible",
        "full_glass",
        "theft_only_deductible",
    ),
}
_ORDER: dict[str, int] = {coverage: at for at, coverage in enumerate(Coverage)}


def stale_coverages(old: Policy, new: Policy) -> set[Coverage] | None:
    """Those whose lines may differ between two policies. None if all may."""
    old = replace(old, vehicle_counts=new.vehicle_counts)
    if old.states or new.states:
        return _stale_in_any_state(old, new)
    if replace(old, coverages=new.coverages, fleet_size=new.fleet_size) != new:
        return None
    if old.fleet_size != new.fleet_size and fleet_rows(old) != fleet_rows(new):
        return None
    return {
        coverage
        for group, inputs in COVERAGE_INPUTS.items()
        if inputs(old.coverages) != inputs(new.coverages)
        for coverage in group
    }


def _stale_in_any_state(old: Policy, new: Policy) -> set[Coverage] | None:
    """A state that only one of them has rates no vehicle that is on both."""
    if old.manual.id != new.manual.id:
        return None
    before, stale = {policy.manual.id: policy for policy in old.each}, set[Coverage]()
    for policy in new.each:
        found = stale_coverages(before.get(policy.manual.id, policy), policy)
        if found is None:
            return None
        stale |= found
    return stale


def fleet_rows(policy: Policy) -> tuple[object, ...]:
    """All that a line takes from the fleet's size. Where a table lacks it, the line names it."""
    manual, size = policy.manual, policy.fleet_size
    tables = filter(None, map(manual.table, PLANS[manual.entry.plan].tables.fleet_sizes))
    rows = tuple(table.row_axis.find(size) for table in tables)
    is_read = None in rows or any(FLEET_SIZE in step.keys for step in policy.steps)
    return policy.is_fleet, rows, size if is_read else None


def refreshed(known: VehicleResult, policy: Policy, stale: Collection[Coverage]) -> VehicleResult:
    fresh = rate_vehicle(known.vehicle, policy, stale).lines
    lines = [line for line in known.lines if line.coverage not in stale]
    lines += fresh
    lines.sort(key=lambda line: _ORDER[line.coverage])
    premiums = [line.premium for line in lines]
    total, referred = sum(filter(None, premiums)), premiums.count(None)
    return replace(known, lines=tuple(lines), total=total, referred=referred)
