"""A company's percentage of lines that an advance premium has taken the place of."""

from collections.abc import Sequence

from msgspec.structs import replace

from engine.extras.catalog import described_in
from engine.lines.included import IN_THE_ADVANCE, INCLUDED_EXTRAS
from engine.lines.pricing import refused
from engine.lines.result import ExtraResult, Status
from engine.manuals.manual import ENTER_PREMIUM
from engine.plans.policy import Policy
from engine.quotes.coverage import Coverage
from engine.quotes.quote import Extra
from engine.working.expression import Gap

_STEP = "Share of the advance premium"


def with_advance_counted(
    found: ExtraResult, extras: Sequence[Extra], policy: Policy
) -> ExtraResult:
    """An included line is $0, so the share is referred unless one is taken of the advance."""
    extra, home = found.extra, policy.manual
    described = described_in(policy.of(extra.manual), extra.kind)
    of = set(described.own.of if described and described.own else ())
    if found.line.status is Status.JUDGMENT or found.line.premium is None:
        return found
    if Coverage.LIABILITY not in of and any(x.kind in of for x in extras if _is_included(x)):
        reason = "It is a percentage of a line that the advance premium includes."
        return replace(found, line=refused(found.line, Gap(_STEP, reason, ENTER_PREMIUM)))
    is_at_home = any(x.kind == extra.kind and x.manual in (None, home.id) for x in extras)
    if is_at_home or of.isdisjoint(IN_THE_ADVANCE):
        return found
    state = home.entry.state
    reason = f"The premium of this state's trucks is in the advance premium, which is {state}'s."
    remedy = f"Add this coverage in {state} too, or enter a premium by judgment."
    return replace(found, line=refused(found.line, Gap(_STEP, reason, remedy)))


def _is_included(extra: Extra) -> bool:
    return extra.kind in INCLUDED_EXTRAS
