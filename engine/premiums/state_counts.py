"""Each state's count of vehicles, which its charges and the company's own coverages read."""

from msgspec.structs import replace

from engine.classes.class_catalog import class_catalog
from engine.manuals.manual import Manual
from engine.plans.policy import Policy
from engine.quotes.quote import Quote


def with_state_counts(policy: Policy, quote: Quote) -> Policy:
    if not policy.states:
        return policy

    def counts(manual: Manual) -> tuple[int, int]:
        ours = [each for each in quote.vehicles if (each.manual or quote.manual) == manual.id]
        return len(ours), class_catalog(manual).self_propelled(ours)

    states = tuple(replace(each, vehicle_counts=counts(each.manual)) for each in policy.states)
    return replace(policy, vehicle_counts=counts(policy.manual), states=states)
