"""Checks of what the company's own steps and coverages make of a quote."""

from collections.abc import Iterator

from engine.checks.check import Finding, Subject
from engine.extras.scope import states_left_out
from engine.lines.own_steps import key_field
from engine.lines.step_doubts import group_labels, is_doubtful, row_doubts


def doubtful_step(subject: Subject) -> Iterator[Finding]:
    quote = subject.quote
    # Premiums that a file keeps were worked on other steps than today's, perhaps.
    for policy in () if subject.result.as_quoted else subject.policy.each:
        for step in filter(is_doubtful, policy.steps):
            groups, field = list(group_labels(step)), key_field(step.keys[0])
            for row, found in enumerate(subject.result.vehicles):
                is_ours = (found.vehicle.manual or quote.manual) == policy.manual.id
                if is_ours and any(line.coverage in step.coverages for line in found.lines):
                    for said in row_doubts(step, groups, found.vehicle, policy):
                        yield Finding(said, field, [row])
            ours = (x for x in quote.extras if (x.manual or quote.manual) == policy.manual.id)
            if any(extra.kind in step.coverages for extra in ours):
                yield from (Finding(said, field) for said in row_doubts(step, groups, None, policy))


def coverage_lacks_state(subject: Subject) -> Iterator[Finding]:
    for name, states in states_left_out(subject.result).items():
        said = f"{name} does not cover or charge for the vehicles in {' or '.join(states)}."
        yield Finding(f"{said} Add a line of it for each state that needs it.", "extras")
