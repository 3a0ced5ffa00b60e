"""Losses, schedule items and changes to them, in an underwriter's words."""

from datetime import date
from decimal import Decimal
from typing import Any

from app.words import wording
from engine.lines.notices import counted
from engine.merits.schedule import percent_name
from engine.quotes.merit_changes import EXPERIENCE, ITEM, LOSS, SCHEDULE, SETTING
from engine.quotes.merits import LOSS_COVERAGES, SIDES
from engine.working.modifications import Allowance


def loss_name(field: str) -> str:
    _, day, coverage, mark = field.split(".", 3)
    kind, on = LOSS_COVERAGES[coverage].lower(), wording.us_date(date.fromisoformat(day))
    return f"{kind} loss of {on} ({mark})"


def merit_change_name(field: str, value: Any) -> str:  # noqa: ANN401
    if field.startswith(LOSS):
        loss = loss_name(field)
        return f"With the {loss} at {_incurred(value)}" if value else f"Leave out the {loss}"
    if field.startswith(ITEM):
        _, side, category = field.split(".", 2)
        name = value[0].category if value else category.replace("_", " ").capitalize()
        return f"{name}, {SIDES[side].lower()}: {percent_name(sum(x.percent for x in value))}"
    if field == SCHEDULE:
        return f"Schedule rating: {counted(len(value), 'item')}"
    if field == EXPERIENCE:
        return "With experience rating" if value else "No experience rating"
    name = field.removeprefix(SETTING)
    if name == "expiring_factors":
        return "Confirm the losses" if value is None else "Keep the expiring experience factors"
    if name == "years":
        return f"Experience period: {counted(value, 'year')}"
    base = "As worked out" if value is None else wording.dollars(value)
    return f"{name.replace('_', ' ').capitalize()}: {base}"


def _incurred(losses: Any) -> str:  # noqa: ANN401
    return wording.dollars(sum(loss.indemnity + loss.expense for loss in losses))


def signed_percent(percent: int | Decimal) -> str:
    return f"{Decimal(percent).normalize():+f}%".replace("-", "−") if percent else "0%"


def allowance_name(allowance: Allowance | None) -> str:
    if allowance is None:
        return "Not in the plan"
    return f"{signed_percent(-allowance.credit)} to {signed_percent(allowance.debit)}"


def effect_name(dollars: int) -> str:
    if not dollars:
        return "it changes no line"
    return f"it {'adds' if dollars > 0 else 'takes off'} {wording.dollars(abs(dollars))}"
