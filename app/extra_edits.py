"""Adds, changes and removes a quote's additional coverages."""

from itertools import count

from msgspec.structs import replace

from app.edits import change_quote, manual_of
from app.history import Draft
from engine.extras.catalog import EXTRAS
from engine.quote import Extra


def add_extra(draft: Draft, coverage: str) -> Draft:
    """Its counts and amounts are never guessed."""
    extras = draft.quote.extras
    taken = {extra.id for extra in extras}
    name = next(f"x{n}" for n in count(len(extras) + 1) if f"x{n}" not in taken)
    usual = {each.name: each.usual for each in EXTRAS[coverage].inputs if each.usual is not None}
    return change_quote(draft, extras=(*extras, Extra(name, coverage, usual)))


def remove_extra(draft: Draft, at: int) -> Draft:
    extras = draft.quote.extras
    return change_quote(draft, extras=extras[:at] + extras[at + 1 :])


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
