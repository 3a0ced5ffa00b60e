"""Adds, changes and removes a quote's additional coverages."""

from itertools import chain, count

from msgspec.structs import replace

from app.editing.edits import change_quote, manual_of
from app.editing.history import Draft
from engine.extras.catalog import EXTRAS
from engine.extras.implied import IMPLIED_KINDS
from engine.quotes.quote import Extra


def add_extra(draft: Draft, coverage: str) -> Draft:
    """Its counts and amounts are never guessed."""
    extras = draft.quote.extras
    taken = {extra.id for extra in extras}
    # A line that the quote implied keeps its id, so that comparisons see one line and not two.
    names = chain(IMPLIED_KINDS & {coverage}, (f"x{n}" for n in count(len(extras) + 1)))
    name = next(name for name in names if name not in taken)
    inputs = EXTRAS[coverage].inputs if coverage in EXTRAS else ()
    usual = {each.name: each.usual for each in inputs if each.usual is not None}
    return change_quote(draft, extras=(*extras, Extra(name, coverage, usual)))


def remove_extra(draft: Draft, at: int) -> Draft:
    extras = draft.quote.extras
    return change_quote(draft, extras=extras[:at] + extras[at + 1 :])


def set_on_line(draft: Draft, at: int, coverage: str, field: str, value: object) -> Draft:
    """As `set_on_extra`, but a line that the quote only implies first becomes one of its own."""
    if at >= len(draft.quote.extras):
        if all(extra.kind != coverage for extra in draft.quote.extras):
            draft = add_extra(draft, coverage)
        at = [extra.kind for extra in draft.quote.extras].index(coverage)
    return set_on_extra(draft, at, field, value)


def set_on_extra(draft: Draft, at: int, field: str, value: object) -> Draft:
    """Fields that no longer apply go, and so do those that the form cannot show."""
    extras, manual = list(draft.quote.extras), manual_of(draft.quote)
    fields = {**extras[at].fields, field: value}
    extra = replace(extras[at], fields={k: v for k, v in fields.items() if v is not None})
    if field != "judgment" and extra.kind in EXTRAS:
        described = EXTRAS[extra.kind]
        usable = described.read(extra)[0]
        shown = described.applying(manual, usable)
        kept = {each.name: usable[each.name] for each in shown if each.name in usable}
        extra = replace(
            extra, fields=kept | ({"judgment": extra.judgment} if extra.judgment else {})
        )
    extras[at] = extra
    return change_quote(draft, extras=tuple(extras))
