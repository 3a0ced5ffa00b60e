"""The lines that a quote's coverages call for, though it does not list them.

Each is referred until the quote lists it, so that a coverage that is bought never vanishes.
"""

from collections.abc import Iterator, Sequence

from msgspec import Struct

from engine.extras import uninsured
from engine.extras.catalog import terms_of, title_of
from engine.extras.dealers import MEDICAL_PAYMENTS
from engine.lines.pricing import priced
from engine.lines.result import ExtraResult
from engine.manuals.library import rule_on
from engine.plans.policy import DEALER_LIABILITY, Policy
from engine.quotes.coverage import Coverage
from engine.quotes.quote import Extra
from engine.working.expression import Gap


class _Implied(Struct, frozen=True):
    kind: str
    bought: Coverage
    by: tuple[str, ...]
    reason: str
    remedy: str


_IMPLIED = (
    _Implied(
        MEDICAL_PAYMENTS,
        Coverage.MEDICAL_PAYMENTS,
        (DEALER_LIABILITY,),
        "A dealer's medical payments follows {dealers_rule}, which is not on hand.",
        "Enter a premium by judgment",
    ),
    _Implied(
        uninsured.PLATES,
        Coverage.UNINSURED_MOTORISTS,
        (DEALER_LIABILITY,),
        "A dealer's uninsured motorists is charged by sets of plates, which are not counted.",
        "Enter their count, which may be 0",
    ),
    _Implied(
        uninsured.SNOWMOBILES,
        Coverage.UNINSURED_MOTORISTS,
        ("snowmobile_liability", "snowmobile_medical_payments", "snowmobile_damage"),
        "No snowmobile uninsured motorists loss cost is on hand.",
        "Enter a premium by judgment",
    ),
)
IMPLIED_KINDS = {each.kind for each in _IMPLIED}


def implied_lines(extras: Sequence[Extra], policy: Policy) -> Iterator[ExtraResult]:
    listed = {extra.kind for extra in extras}
    for each in _IMPLIED:
        is_bought = getattr(policy.coverages, each.bought) is not None
        if is_bought and each.kind not in listed and listed.intersection(each.by):
            remedy = f"{each.remedy} (in a quote file, add the coverage {each.kind})."
            field = "count" if each.kind == uninsured.PLATES else None
            reason = each.reason.format(dealers_rule=rule_on(policy.manual.entry.plan, "49"))
            line = priced(each.kind, Gap("Premium", reason, remedy, field), policy.strict)
            extra = Extra(each.kind, each.kind)
            yield ExtraResult(extra, line, title_of(extra), terms_of(extra, policy), is_charge=True)


def is_implied(found: ExtraResult) -> bool:
    """Like a charge it is not among the quote's own, but unlike one it is a coverage."""
    return found.is_charge and found.extra.kind in IMPLIED_KINDS
