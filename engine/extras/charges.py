"""The lines that a company adds to a quote: per-vehicle charges and minimum premiums."""

from collections.abc import Iterator

from msgspec.structs import replace

from engine.extras.catalog import EXTRAS, MINIMUMS
from engine.extras.description import Minimum
from engine.extras.scope import in_state, scoped
from engine.lines.notices import counted
from engine.lines.pricing import priced, prorated
from engine.lines.result import ExtraResult, Subtotal
from engine.manuals.company import POLICY
from engine.plans.policy import Policy
from engine.quotes.quote import Extra, Quote
from engine.working.expression import Expression, Figure, Origin, given, minus, whole_dollars

VEHICLE_CHARGE, MINIMUM_PREMIUM = "vehicle_charge", "minimum_premium"
NO_MINIMUM = "The filing leaves a minimum premium to the company, which has set none."


def with_charges(
    extras: list[ExtraResult], quote: Quote, policy: Policy, self_propelled: int, vehicles: Subtotal
) -> tuple[ExtraResult, ...]:
    lines, home, charges = list(extras), policy.manual.id, []
    for own in policy.each:
        for minimum in MINIMUMS.values():
            places = [
                at
                for at, found in enumerate(extras)
                if _minimum_of(found) == minimum and (found.extra.manual or home) == own.manual.id
            ]
            least = _set_minimum(minimum, own) if places else None
            if least is None:
                for at in places:
                    lines[at] = replace(lines[at], note=NO_MINIMUM)
            elif not any("premium" in extras[at].extra.judgment for at in places):
                charged = Subtotal.of([extras[at].line.premium for at in places])
                balance = _balance(minimum.name.lower(), least, charged)
                lines += [in_state(found, own, home) for found in balance]
        counts = own.vehicle_counts if policy.states else (len(quote.vehicles), self_propelled)
        charges += [in_state(found, own, home) for found in _vehicle_charges(own, *counts)]
    if least := policy_minimum(policy):
        lines += _balance(POLICY, least, vehicles + Subtotal.of([x.line.premium for x in lines]))
    return (*lines, *charges)


def policy_minimum(policy: Policy) -> Figure | None:
    """A policy has one of its own: the highest of its states'."""
    floors = (policy.company.minimum(POLICY, manual.entry.state) for manual in policy.manuals)
    return max(filter(None, floors), key=lambda each: each.value, default=None)


def _minimum_of(found: ExtraResult) -> Minimum | None:
    described = EXTRAS.get(found.extra.kind)
    return described.minimum if described and not found.line.is_included else None


def minimum_id(found: ExtraResult, home: str) -> str | None:
    """That of the balance to the minimum which covers the line. `home` is the quote's manual."""
    minimum = None if found.is_charge else _minimum_of(found)
    return scoped(minimum.name.lower(), found.extra.manual, home) if minimum else None


def _set_minimum(minimum: Minimum, policy: Policy) -> Figure | None:
    """The company's setting, or else the figure that it has put in the table."""
    cell = policy.manual.figure("Minimum premium", minimum.table, minimum.name, "Minimum premium")
    setting = policy.company.minimum(minimum.name, policy.manual.entry.state)
    return setting or (cell if isinstance(cell, Figure) else None)


def _charge(kind: str, key: str, name: str, terms: str, expression: Expression) -> ExtraResult:
    line = priced(kind, expression, strict=False)
    return ExtraResult(Extra(key, kind), line, name, terms, is_charge=True)


def _balance(subject: str, least: Figure, charged: Subtotal) -> Iterator[ExtraResult]:
    """With a referred line among those that it covers, the shortfall is not known yet."""
    if charged.priced and not charged.referred and charged.premium < whole_dollars(least.value):
        shortfall = minus(least, given("Premium before the minimum", charged.premium))
        terms = f"Minimum ${least.value:,} for {'the ' if subject == POLICY else ''}{subject}"
        yield _charge(MINIMUM_PREMIUM, subject, "Balance to minimum premium", terms, shortfall)


def _vehicle_charges(policy: Policy, vehicles: int, self_propelled: int) -> Iterator[ExtraResult]:
    """A state's own charge takes the place of one with its name for all states."""
    state = policy.manual.entry.state
    ours = [each for each in policy.company.charges if each.state in ("", state)]
    for each in {c.name: c for c in sorted(ours, key=lambda c: bool(c.state))}.values():
        kind = "Vehicles" if each.on_trailers else "Self-propelled vehicles"
        if count := vehicles if each.on_trailers else self_propelled:
            note = each.state or "All states"
            amount = Figure("Charge for each", each.amount, Origin.COMPANY, None, (note,))
            expression = prorated((amount, given(kind, count)), policy.short_term)
            terms = f"${each.amount:,} × {counted(count, kind.lower().removesuffix('s'))}"
            yield _charge(VEHICLE_CHARGE, each.name, each.name, terms, expression)
