"""Checks that bear on the quote and on no one vehicle."""

from collections.abc import Iterator

from engine.checks.check import Finding, Subject
from engine.premiums.own_multiplier import hidden_multipliers
from engine.quotes.carried_over import to_review

# Physical damage, and the lines for the liability and uninsured motorists that go with it.
_EXPOSURES = {
    "antique": ("An antique auto", "antique_liability", "antique_uninsured_motorists"),
    "motorcycle_damage": ("A motorcycle", "motorcycle_liability", "motorcycle_uninsured_motorists"),
}


def exposure_without_line(subject: Subject) -> Iterator[Finding]:
    kinds, bought = {extra.kind for extra in subject.quote.extras}, subject.quote.coverages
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
    entry, effective = subject.policy.manual.entry, subject.quote.effective
    if entry.starts and effective and effective < entry.starts:
        message = f"The effective date is before {entry.id} starts, on {entry.starts:%m/%d/%Y}."
        yield Finding(message, "effective")


def carried_over(subject: Subject) -> Iterator[Finding]:
    return (Finding(*each) for each in to_review(subject.quote))


def own_multiplier(subject: Subject) -> Iterator[Finding]:
    if hidden := hidden_multipliers(subject.result):
        message = (
            f"The quote's multiplier of {subject.quote.lcm:f} replaces the company's {hidden}."
        )
        yield Finding(message, "lcm")
