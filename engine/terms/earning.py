"""What a mid-term change charges or returns on each line.

Every amount is earned evenly from its own start to the expiration, so a line's account is its
premium, the days that this is for, and what it has been charged.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import floor

from msgspec.structs import replace

from engine.extras.catalog import EXTRAS
from engine.extras.description import Description
from engine.extras.scope import unscoped
from engine.lines.result import ExtraResult
from engine.quotes.quote import Extra
from engine.working.ledger import Earning, LineKey, Portion, Posting, Pricing, Standing, Treatment

# The fields that state how much use there is in the whole period.
COUNTS = ("trailers", "days", "cost_of_hire", "driver_trips", "car_trips")


def described_as(found: ExtraResult) -> Description | None:
    """The balance to a coverage's minimum premium earns as that coverage does."""
    if not found.is_charge:
        return EXTRAS.get(found.extra.kind)
    name = unscoped(found.extra)
    subjects = (x for x in EXTRAS.values() if x.minimum and x.minimum.name.lower() == name)
    return next(subjects, None)


def earning_of(found: ExtraResult | None) -> Earning:
    described = found and described_as(found)
    if not described:
        return "by_day"
    if not described.is_returnable:
        return "flat"
    return "by_day" if described.is_prorated else "by_count"


def with_new_counts(before: Sequence[Extra], after: Sequence[Extra]) -> tuple[Extra, ...]:
    """Halfway through a change: its counts and its new lines, on the terms that there were."""
    coming = {(each.kind, each.id): each for each in after}
    halfway = []
    for extra in before:
        new = coming.pop((extra.kind, extra.id), extra)
        counts = {name: new.fields[name] for name in COUNTS if name in new.fields}
        halfway.append(replace(extra, fields={**extra.fields, **counts}))
    return (*halfway, *coming.values())


def opened(earning: Earning, premium: int | None, days: int) -> Standing:
    """A line that is charged for the whole of its `days`. A referred one is charged nothing."""
    if premium is None:
        return Standing(earning, 0, days, Fraction(0), days)
    return Standing(earning, premium, days, Fraction(premium))


def unearned(line: Standing, days_left: int) -> Portion:
    """What dropping the line returns, which is never more than it was charged."""
    if line.earning == "flat":
        return Portion(0)
    share = Portion(line.premium, min(days_left, line.days), line.days)
    return share if share.exact <= line.charged else Portion(floor(line.charged))


def dropped(key: LineKey, line: Standing, days_left: int) -> Posting:
    back = unearned(line, days_left)
    if line.earning == "flat":
        return Posting(key, "Not returned", (), None)
    treatment: Treatment = "Pro rata" if line.earning == "by_day" else "Unearned share"
    return Posting(key, treatment, (replace(back, amount=-back.amount),), None)


def referred(key: LineKey, line: Standing, days_left: int) -> Posting:
    """It stays as it was charged, until an entry prices it from this day."""
    if (was := line.pricing) and was.days_left == days_left:  # priced and unpriced on one day
        back = tuple(replace(each, amount=-each.amount) for each in was.portions)
        charged = line.charged + sum(each.exact for each in back)
        standing = Standing(line.earning, was.premium, line.days, charged, was.referred_days)
        return Posting(key, "From its start", back, standing)
    since = days_left if line.referred_days is None else line.referred_days
    return Posting(key, "Referred", (), replace(line, referred_days=since))


def repriced(key: LineKey, line: Standing, premium: int, days_left: int, halfway: int) -> Posting:
    """`halfway` is a counted line's premium with its new count and its old terms."""
    days = days_left if line.referred_days is None else line.referred_days
    treatment: Treatment = "Pro rata" if days == days_left else "From its start"
    portions = [Portion(premium - line.premium, days, line.days)]
    if line.earning == "flat":
        treatment = "In full" if premium > line.premium else "Not returned"
        premium = max(premium, line.premium)
        portions = [Portion(premium - line.premium)]
    elif line.earning == "by_count":
        treatment = "In full" if halfway != line.premium else "Unearned share"
        portions = [Portion(halfway - line.premium), Portion(premium - halfway, days, line.days)]
    charged = line.charged + sum(each.exact for each in portions)
    if charged < 0:
        portions, charged = [Portion(-floor(line.charged))], line.charged % 1
    moved, pricing = tuple(each for each in portions if each.amount), None
    if line.referred_days is not None:
        pricing = Pricing(days_left, line.premium, line.referred_days, moved)
    standing = Standing(line.earning, premium, line.days, charged, pricing=pricing)
    return Posting(key, treatment, moved, standing)
