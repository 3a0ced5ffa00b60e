"""What an own step may not mean as it is written. It is rated as written, and the user is told."""

from collections.abc import Iterator
from decimal import Decimal

from engine.lines.own_steps import key_value, step_row, step_title
from engine.manuals.own_plan import OwnStep
from engine.manuals.step_labels import ALL_OTHER, Labels, Span, comparable, meaning
from engine.manuals.table import MARKS, Row
from engine.plans.policy import Policy
from engine.quotes.facts import FactValue, fact_title
from engine.quotes.quote import Vehicle

_MANY_TIMES = 5
_CODE_DIGITS = {"naics": 6, "sic": 4, "garaging_zip": 5}  # fewer digits name a group of codes
_TO_COVER = "A row holds only the code or band that it gives"


def unlikely_factors(row: Row) -> list[str]:
    """Such as a percentage with no sign: 115 for 1.15."""
    factors = (text for text in row.cells if text not in MARKS)
    return [text for text in factors if not 1 < Decimal(text) * _MANY_TIMES < _MANY_TIMES**2]


def group_labels(step: OwnStep) -> Iterator[tuple[str, str, str]]:
    """Each label that is short of a whole code: its key, itself, and the band of its codes."""
    for at, key in enumerate(step.keys):
        digits = _CODE_DIGITS.get(key, 0)
        for label in dict.fromkeys(row.labels[at] for row in step.rows) if digits else ():
            held = meaning(label)
            ends = (held.low, held.high) if isinstance(held, Span) else (held, held)
            low, high = map(str, ends)
            if (low + high).isdigit() and len(high) < digits and not label.startswith("0"):
                yield key, label, f"{low:0<{digits}} to {high:9<{digits}}"


def is_doubtful(step: OwnStep) -> bool:
    return any(map(unlikely_factors, step.rows)) or any(group_labels(step))


def table_doubts(step: OwnStep) -> Iterator[str]:
    if odd := [text for row in step.rows for text in unlikely_factors(row)]:
        yield _times(step, odd[0])
    for key, label, band in list(group_labels(step))[:1]:
        yield (
            f"The {step_title(step)} has the row {label}, short of a whole {fact_title(key)}. "
            f"{_TO_COVER}: for every code under it, write {band}."
        )


def _times(step: OwnStep, text: str) -> str:
    said = f"The {step_title(step)} multiplies the premium by {Decimal(text).normalize():f}."
    return f"{said} A factor for 15% more is written 1.15, and for 15% less 0.85."


def row_doubts(
    step: OwnStep, groups: list[tuple[str, str, str]], vehicle: Vehicle | None, policy: Policy
) -> Iterator[str]:
    """Of the row that a risk takes. `groups` are the step's `group_labels`."""
    at = step_row(step, vehicle, policy)
    if not isinstance(at, int):
        return
    row = step.rows[at]
    yield from (_times(step, text) for text in unlikely_factors(row)[:1])
    for key, label, band in groups:
        code = key_value(key, vehicle, policy, "")
        is_under = isinstance(code, FactValue) and Labels([band]).find(comparable(code))
        if is_under and row.labels[step.keys.index(key)] == ALL_OTHER:
            yield (
                f"{fact_title(key)} {code} takes {ALL_OTHER} in the {step_title(step)}, and not "
                f"its row {label}. {_TO_COVER}: for every code under it, write {band}."
            )
