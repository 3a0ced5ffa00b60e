"""Checks that bear on the quote and on no one vehicle."""

from collections.abc import Iterator

from engine.checks.check import Finding, Subject
from engine.lines.by_state import state_names, state_results
from engine.merits.losses import staleness
from engine.premiums.own_multiplier import hidden_multipliers
from engine.quotes.carried_over import to_review
from engine.quotes.quote import Quote
from engine.quotes.states import state_field

# Physical damage, and the lines for the liability and uninsured motorists that go with it.
_EXPOSURES = {
    "antique": ("An antique auto", "antique_liability", "antique_uninsured_motorists"),
    "motorcycle_damage": ("A motorcycle", "motorcycle_liability", "motorcycle_uninsured_motorists"),
}


def exposure_without_line(subject: Subject) -> Iterator[Finding]:
    for state in state_results(subject.result) if subject.quote.extras else ():
        yield from _without_line(state.quote)


def _without_line(quote: Quote) -> Iterator[Finding]:
    kinds, bought = {extra.kind for extra in quote.extras}, quote.coverages
    for damage, (name, liability, uninsured) in _EXPOSURES.items():
        wanted = (
            ("liability", liability, bought.liability_limit),
            ("uninsured motorists", uninsured, bought.uninsured_motorists),
        )
        lacking = [title for title, kind, limit in wanted if limit and kind not in kinds]
        if damage in kinds and lacking:
            message = (
                f"{name} has physical damage, and no line for the policy's {' or '.join(lacking)}. "
                "Add what it needs under Additional coverages."
            )
            yield Finding(message, "extras")


def before_edition(subject: Subject) -> Iterator[Finding]:
    effective = subject.quote.effective
    for entry in (manual.entry for manual in subject.policy.manuals):
        if entry.starts and effective and effective < entry.starts:
            start = f"{entry.starts:%m/%d/%Y}"
            yield Finding(
                f"The effective date is before {entry.id} starts, on {start}.", "effective"
            )


def carried_over(subject: Subject) -> Iterator[Finding]:
    return (Finding(*each) for each in to_review(subject.quote))


def stale_losses(subject: Subject) -> Iterator[Finding]:
    experience = subject.quote.experience
    is_worked = experience and experience.expiring_factors is None
    valued_on = experience.latest_valuation if experience and is_worked else None
    if said := staleness(subject.quote.effective, valued_on):
        yield Finding(f"{said} Import a later loss run.", "experience")


def own_multiplier(subject: Subject) -> Iterator[Finding]:
    quote, names = subject.quote, state_names(subject.policy)
    for name, state in names.items():
        if hidden := hidden_multipliers(subject.result, name):
            where = f" in {state}" if len(names) > 1 else ""
            entered = f"The quote's multiplier of {quote.lcm_in(name):f}"
            field = "lcm" if quote.terms_in(name).lcm is None else state_field(name, "lcm")
            yield Finding(f"{entered} replaces the company's {hidden}{where}.", field)
