"""Tells the lines of another state from those of the quote's own."""

from collections.abc import Sequence

from msgspec.structs import replace

from engine.lines.result import ExtraResult, QuoteResult
from engine.plans.policy import Policy
from engine.quotes.quote import Extra


def scoped(name: str, manual_id: str | None, home: str) -> str:
    """The id of a charge, a balance or an implied line, which each state has for itself."""
    return name if manual_id in (None, home) else f"{name} ({manual_id})"


def unscoped(extra: Extra) -> str:
    return extra.id.removesuffix(f" ({extra.manual})")


def in_state(found: ExtraResult, own: Policy, home: str) -> ExtraResult:
    """`own` is the policy that rated it."""
    manual = own.manual
    if manual.id == home:
        return found
    extra = found.extra
    if found.is_charge:
        extra = replace(extra, id=scoped(extra.id, manual.id, home), manual=manual.id)
    return replace(found, extra=extra, name=f"{found.name} ({manual.entry.state})")


def bare_states(extra: Extra, extras: Sequence[Extra], policy: Policy) -> list[str]:
    """A company's coverage that goes by vehicles or premiums charges for its own state's alone."""
    ours = (own for own in policy.of(extra.manual).company_coverages if own.line_kind == extra.kind)
    if not any(own.basis in ("vehicle", "percent") for own in ours):
        return []
    listed = {x.manual or policy.manual.id for x in extras if x.kind == extra.kind}
    bare = (p for p in policy.each if p.manual.id not in listed and p.vehicle_counts[0])
    return [own.manual.entry.state for own in bare]


def states_left_out(result: QuoteResult) -> dict[str, list[str]]:
    """The states with vehicles and no line of such a coverage, by its name."""
    extras = result.quote.extras if result.policy.states else ()
    found = {x.coverage.partition(":")[2]: bare_states(x, extras, result.policy) for x in extras}
    return {name.strip(): states for name, states in found.items() if states}
