"""Turns the credit that meets a price into schedule items."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from msgspec.structs import replace

from app.editing.history import Draft
from app.editing.merit_edits import item_of, set_on_item
from app.editing.scenario_edits import default_name, put_scenario
from engine.merits.schedule import total_percent
from engine.quotes.merit_changes import merit_changes
from engine.quotes.merits import SIDES, ScheduleItem
from engine.quotes.quote import Quote, Scenario
from engine.working.modifications import Allowance


def items_for(quote: Quote, categories: Sequence[Allowance], total: Decimal) -> list[ScheduleItem]:
    """Those that must move, with no reasons. Credits deepen first, and debits go last."""
    moved = []
    for side in SIDES:
        wanted = total_percent(quote.schedule, side) - total
        held = [(item_of(quote, each.name, side), each) for each in categories]
        for item, allowed in sorted(held, key=lambda pair: pair[0].percent):
            if (step := min(wanted, item.percent + allowed.credit)) > 0:
                wanted, percent = wanted - step, item.percent - step
                plain = int(percent) if percent == int(percent) else percent
                moved.append(replace(item, percent=plain, reason=""))
    return moved


def add_credit(draft: Draft, items: Sequence[ScheduleItem], reasons: Mapping[str, str]) -> Draft:
    """As a scenario. `reasons` has one for each category."""
    edited = draft
    for item in items:
        for field, value in (("percent", item.percent), ("reason", reasons[item.category])):
            edited = set_on_item(item.category, item.applies_to, field, edited, value)
    changes = tuple(merit_changes(draft.quote, edited.quote))
    return put_scenario(draft, Scenario(default_name(changes, draft.quote), changes))
