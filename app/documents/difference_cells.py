"""A change in premium as cells and sentences. One that leaves out referred lines says so."""

from decimal import ROUND_HALF_UP, Decimal

from app.documents.blocks import Cell
from app.words import wording
from engine.lines.notices import counted
from engine.lines.result import Status
from engine.what_ifs.difference import Difference

LIKE_WITH_LIKE = (
    f"{wording.PARTIAL} Leaves out referred lines. A change compares only the lines that both "
    "sides price, so a missing premium never counts as a saving."
)


def amount_cell(change: int) -> Cell:
    text = f"{'+' if change > 0 else '−' if change else ''}{wording.dollars(abs(change))}"
    return Cell(text, "rise" if change > 0 else "saving" if change else "muted", amount=change)


def change_cell(difference: Difference) -> Cell:
    cell = amount_cell(difference.change)
    if difference.unmatched and not difference.compared:
        return Cell(wording.REFERRED, Status.REFERRED)
    if difference.unmatched:
        return Cell(cell.text, Status.REFERRED, wording.PARTIAL, amount=cell.amount)
    return cell if difference.compared else Cell("–", "muted")


def percent_cell(difference: Difference) -> Cell:
    if difference.percent is None:
        return Cell()
    percent = difference.percent.quantize(Decimal("0.1"), ROUND_HALF_UP)
    text = f"{percent:+}%".replace("-", "−") if percent else "0.0%"
    return Cell(text, change_cell(difference).tone, amount=percent)


def unmatched_lines(difference: Difference) -> str:
    """Empty where both sides refer the same lines."""
    parts = []
    if difference.now_referred:
        parts.append(f"refers {counted(difference.now_referred, 'more line')}")
    if difference.was_referred:
        parts.append(f"resolves or drops {counted(difference.was_referred, 'referred line')}")
    return " and ".join(parts)


def change_summary(difference: Difference) -> str:
    """For a list of choices: "+$120", or "refers 3 more lines"."""
    amount = amount_cell(difference.change).text
    if not difference.unmatched:
        return amount
    return (
        f"{amount}, {unmatched_lines(difference)}"
        if difference.change
        else unmatched_lines(difference)
    )
