"""Tells the lines of another state from those of the quote's own."""

from msgspec.structs import replace

from engine.lines.result import ExtraResult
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
