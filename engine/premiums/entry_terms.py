"""What an entry on an additional coverage is made for, with the premiums that it is a share of."""

from engine.extras.rating import extra_lines, state_premiums
from engine.extras.terms import extra_terms, is_on_a_base
from engine.manuals.own_plan import OWN
from engine.plans.policy import Policy
from engine.premiums.advance import advance_lines
from engine.premiums.bases import vehicle_bases, with_advance
from engine.premiums.modifying import modified
from engine.premiums.vehicle_rating import rate_vehicle
from engine.quotes.quote import Extra, Quote, Terms


def entry_terms(extra: Extra, quote: Quote, policy: Policy) -> Terms:
    """`quote` has the extra. Only a percentage coverage needs its other lines rated."""
    own = policy.of(extra.manual)
    if not is_on_a_base(extra, own):
        return extra_terms(extra, own)
    policy, name = modified(quote, policy, None)[0], own.manual.id
    sums = vehicle_bases(quote, policy, [rate_vehicle(each, policy) for each in quote.vehicles])[0]
    sums = with_advance(sums, advance_lines(quote, policy), policy)
    filed = extra_lines([x for x in quote.extras if not x.kind.startswith(OWN)], policy)
    ours = [found for found in filed if (found.extra.manual or quote.manual) == name]
    return extra_terms(extra, own, state_premiums(name, ours, sums, ()))
