"""The losses and the schedule items as a scenario names them, one by one.

A loss is "loss.2024-03-04.liability.A-17", by its claim number or else its amount, and a category
is "schedule.liability.safety_program". The value of each is all the entries of that name.
"""

from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from typing import Any, TypeVar

from msgspec.structs import replace

from engine.quotes.merits import Loss, ScheduleItem
from engine.quotes.quote import Quote, SetField, folded

EXPERIENCE, SCHEDULE = "experience", "schedule"
SETTING, LOSS, ITEM = "experience.", "loss.", "schedule."
MERIT_PARTS = (SETTING, LOSS, ITEM)
_SETTINGS = ("years", "liability_base", "physical_damage_base", "expiring_factors")
T = TypeVar("T")


def is_merit(field: str) -> bool:
    return field in (EXPERIENCE, SCHEDULE) or field.startswith(MERIT_PARTS)


def loss_field(loss: Loss) -> str:
    amount = f"${Decimal(loss.indemnity):,.2f}".removesuffix(".00")
    return f"{LOSS}{loss.date}.{loss.coverage}.{loss.claim or amount}"


def item_field(item: ScheduleItem) -> str:
    return f"{ITEM}{item.applies_to}.{folded(item.category)}"


def _by_field(entries: Iterable[T], name: Callable[[T], str]) -> dict[str, tuple[T, ...]]:
    found: dict[str, list[T]] = {}
    for entry in entries:
        found.setdefault(name(entry), []).append(entry)
    return {field: tuple(each) for field, each in found.items()}


def _losses(quote: Quote) -> tuple[Loss, ...]:
    return (quote.experience and quote.experience.losses) or ()


def merit_value(quote: Quote, field: str) -> object:
    if field.startswith(ITEM):
        return tuple(item for item in quote.schedule if item_field(item) == field)
    if field.startswith(LOSS):
        return tuple(loss for loss in _losses(quote) if loss_field(loss) == field)
    return quote.experience and getattr(quote.experience, field.removeprefix(SETTING))


def _put(
    entries: Iterable[T], name: Callable[[T], str], field: str, new: tuple[T, ...]
) -> tuple[T, ...]:
    return tuple(
        each for same in (_by_field(entries, name) | {field: new}).values() for each in same
    )


def with_merit_value(quote: Quote, field: str, value: Any) -> Quote:  # noqa: ANN401
    """A change to an experience that the quote no longer has does nothing."""
    experience = quote.experience
    if field.startswith(ITEM):
        return replace(quote, schedule=_put(quote.schedule, item_field, field, value))
    if experience is None or (field.startswith(LOSS) and experience.losses is None):
        return quote
    if field.startswith(LOSS):
        changed = {"losses": _put(_losses(quote), loss_field, field, value)}
    else:
        changed = {field.removeprefix(SETTING): value}
    return replace(quote, experience=replace(experience, **changed))


def _differing(old: Iterable[T], new: Iterable[T], name: Callable[[T], str]) -> Iterator[SetField]:
    before, after = _by_field(old, name), _by_field(new, name)
    for field in before | after:
        if before.get(field) != after.get(field):
            yield SetField(field, after.get(field, ()))


def merit_changes(base: Quote, edited: Quote) -> Iterator[SetField]:
    old, new = base.experience, edited.experience
    if old != new and (not old or not new or old.losses is None or new.losses is None):
        yield SetField(EXPERIENCE, new)
    elif old != new:
        for name in _SETTINGS:
            if getattr(old, name) != getattr(new, name):
                yield SetField(SETTING + name, getattr(new, name))
        yield from _differing(_losses(base), _losses(edited), loss_field)
    yield from _differing(base.schedule, edited.schedule, item_field)
