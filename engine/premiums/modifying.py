"""Gives a policy its experience and schedule factors."""

from collections.abc import Mapping

from msgspec.structs import replace

from engine.lines.result import BaseCosts, BasePart
from engine.merits.experience import experience_modification, needs_base
from engine.merits.schedule import schedule_modification
from engine.plans.policy import Policy
from engine.premiums.experience_base import GROUPS, base_costs, base_figure, summed
from engine.progress import Progress, unwatched
from engine.quotes.merits import SIDES
from engine.quotes.quote import Quote
from engine.working.modifications import Modifications


def based_sides(quote: Quote) -> list[str]:
    """Those whose factor reads the vehicles."""
    experience = quote.experience if quote.written_modifications is None else None
    return [side for side in SIDES if experience and needs_base(experience, side)]


def modifications_of(quote: Quote, policy: Policy, bases: Mapping[str, BasePart]) -> Modifications:
    """`bases` has each of the `based_sides`. The tables are those of the quote's own manual."""
    if quote.written_modifications is not None:
        return quote.written_modifications
    figures = {side: base_figure(whole, side) for side, whole in bases.items()}
    manual, experience, start = policy.manual, quote.experience, quote.effective
    sides = {item.applies_to for item in quote.schedule}
    return Modifications(
        tuple(
            experience_modification(experience, side, figures.get(side), manual, start)
            for side in SIDES
            if experience
        ),
        tuple(schedule_modification(quote.schedule, s, manual) for s in SIDES if s in sides),
    )


def modified(
    quote: Quote, policy: Policy, previous: BaseCosts | None = None, progress: Progress = unwatched
) -> tuple[Policy, BaseCosts | None]:
    """The costs are for the next call's `previous`."""
    costs, bases = None, {}
    if sides := based_sides(quote):
        groups = [group for side in sides for group in GROUPS[side]]
        costs = base_costs(quote.vehicles, policy, groups, previous, progress)
        bases = {s: summed([summed(costs.parts[group]) for group in GROUPS[s]]) for s in sides}
    return replace(policy, modifications=modifications_of(quote, policy, bases)), costs


def with_written(quote: Quote, factors: Modifications) -> Quote:
    """The quote keeps these factors, whatever becomes of its vehicles and terms."""
    return replace(quote, written_modifications=factors) if factors != Modifications() else quote
