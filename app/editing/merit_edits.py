"""Changes to a quote's losses and schedule items."""

from collections.abc import Callable, Container, Iterable

from msgspec.structs import replace

from app.editing.edits import change_quote
from app.editing.history import Draft
from app.editing.scenario_edits import put_scenario
from app.words.scenario_names import default_name
from engine.quotes.merit_changes import item_field, loss_field, merit_changes
from engine.quotes.merits import Experience, Loss, ScheduleItem, with_losses
from engine.quotes.quote import Change, Quote, Scenario, SetField


def set_on_experience(field: str, draft: Draft, value: object) -> Draft:
    experience = replace(draft.quote.experience or Experience(), **{field: value})
    return change_quote(draft, experience=experience)


def set_losses(draft: Draft, losses: Iterable[Loss] | None) -> Draft:
    """With none at all, it states that there were none."""
    return change_quote(draft, experience=with_losses(draft.quote.experience, losses))


def _losses(quote: Quote) -> list[Loss]:
    return list((quote.experience and quote.experience.losses) or ())


def confirm_losses(draft: Draft) -> Draft:
    return set_losses(draft, _losses(draft.quote))


def following_losses(
    draft: Draft, successor: Callable[[Loss], Loss | None], kept: Container[Loss] = ()
) -> Draft:
    """A scenario names a loss by its date and its number or amount, any of which can change."""
    quote = draft.quote
    gone = {loss_field(loss): loss for loss in _losses(quote) if loss not in kept}

    def followed(change: Change) -> Change:
        if not (isinstance(change, SetField) and change.field in gone):
            return change
        if (new := successor(gone[change.field])) is None:
            return change
        assert isinstance(change.value, tuple)
        named = {"date": new.date, "coverage": new.coverage, "claim": new.claim}
        return SetField(loss_field(new), tuple(replace(each, **named) for each in change.value))

    for at, old in enumerate(quote.scenarios):
        if (changes := tuple(map(followed, old.changes))) != old.changes:
            is_named = old.name != default_name(old.changes, quote)
            name = old.name if is_named else default_name(changes, quote)
            draft = put_scenario(draft, Scenario(name, changes), at)
    return draft


def put_loss(draft: Draft, loss: Loss, at: int | None = None) -> Draft:
    """An edited loss keeps what a later run knows it by."""
    losses = _losses(draft.quote)
    if at is not None:
        old = losses[at]
        loss = replace(loss, occurrence=old.occurrence, claimants=old.claimants)
        draft = following_losses(draft, lambda _: loss, set(losses) - {old})
    losses[slice(len(losses), None) if at is None else slice(at, at + 1)] = [loss]
    return set_losses(draft, losses)


def remove_loss(draft: Draft, at: int) -> Draft:
    """Taking off the last one does not state that there were none."""
    losses = _losses(draft.quote)
    return set_losses(draft, losses[:at] + losses[at + 1 :] or None)


def without_loss(quote: Quote, at: int) -> Scenario:
    assert quote.experience
    losses = _losses(quote)
    rest = replace(quote.experience, losses=(*losses[:at], *losses[at + 1 :]))
    changes = tuple(merit_changes(quote, replace(quote, experience=rest)))
    return Scenario(default_name(changes, quote), changes)


def add_without_loss(draft: Draft, at: int) -> Draft:
    return put_scenario(draft, without_loss(draft.quote, at))


def item_of(quote: Quote, category: str, side: str) -> ScheduleItem:
    """A file may have several of one category, which the form shows as one."""
    blank = ScheduleItem(category, side, 0)
    same = [each for each in quote.schedule if item_field(each) == item_field(blank)]
    reason = "; ".join(each.reason for each in same if each.reason)
    return replace(blank, percent=sum(each.percent for each in same), reason=reason)


def set_on_item(category: str, side: str, field: str, draft: Draft, value: object) -> Draft:
    """An item with no percent and no reason goes."""
    blank = ScheduleItem(category, side, 0)
    item = replace(item_of(draft.quote, category, side), **{field: value or getattr(blank, field)})
    items = list(draft.quote.schedule)
    fields = [item_field(each) for each in items]
    at = fields.index(item_field(item)) if item_field(item) in fields else len(items)
    items = [each for each in items if item_field(each) != item_field(item)]
    items[at:at] = [] if item == blank else [item]
    return change_quote(draft, schedule=tuple(items))
