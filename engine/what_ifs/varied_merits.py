"""The experience and schedule factors across variations of one quote.

The physical damage base moves with either deductible, and so both coverages' lines do. Each
coverage's part of the base is still worked out once, and its lines only take the new factor.
"""

from collections.abc import Callable, Iterable

from msgspec.structs import replace

from engine.lines.result import BasePart, VehicleResult
from engine.plans.policy import Policy
from engine.premiums.experience_base import GROUPS, Group, base_costs, base_policy, summed
from engine.premiums.modifying import based_sides, modifications_of
from engine.premiums.refactoring import Refactoring
from engine.premiums.reuse import COVERAGE_INPUTS
from engine.premiums.vehicle_rating import rate_vehicle
from engine.quotes.merits import PHYSICAL_DAMAGE
from engine.quotes.quote import Quote
from engine.working.modifications import Modifications


class VariedMerits:
    def __init__(self, working: Callable[[], None]) -> None:
        """`working` is called now and then, and may raise to stop the work."""
        self._working = working
        self._parts: dict[object, BasePart] = {}
        self._merits: object = None  # those that `_worked` is for
        self._worked: dict[object, Modifications] = {}
        self._rated: dict[object, tuple[Modifications, list[VehicleResult]]] = {}

    def modified(self, quote: Quote, policy: Policy, shared: object) -> Policy:
        """`shared` tells apart all but the quote's coverages."""
        if not (quote.experience or quote.schedule):
            return policy
        bought = base_policy(policy).coverages
        bases = {
            side: summed(
                [
                    self._part(quote, policy, g, (shared, g, COVERAGE_INPUTS[g](bought)))
                    for g in GROUPS[side]
                ]
            )
            for side in based_sides(quote)
        }
        if (quote.experience, quote.schedule) != self._merits:
            self._merits, self._worked = (quote.experience, quote.schedule), {}
        key = (shared, *bases.items())
        if key not in self._worked:
            self._worked[key] = modifications_of(quote, policy, bases)
        return replace(policy, modifications=self._worked[key])

    def vehicles(
        self, quote: Quote, policy: Policy, group: Group, terms: object
    ) -> Iterable[VehicleResult]:
        """With the lines of one group. `terms` tells apart all but their factors."""
        rated = (rate_vehicle(vehicle, policy, only=group) for vehicle in quote.vehicles)
        if PHYSICAL_DAMAGE not in based_sides(quote) or group not in GROUPS[PHYSICAL_DAMAGE]:
            return rated
        if known := self._rated.get(terms):
            refactoring = Refactoring(known[0], policy.modifications)
            return rated if group[0] in refactoring.stale else map(refactoring.vehicle, known[1])
        self._rated[terms] = policy.modifications, list(rated)
        return self._rated[terms][1]

    def _part(self, quote: Quote, policy: Policy, group: Group, key: object) -> BasePart:
        if key not in self._parts:
            costs = base_costs(quote.vehicles, policy, [group], None, lambda *_: self._working())
            self._parts[key] = summed(costs.parts[group])
        return self._parts[key]
