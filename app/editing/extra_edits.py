"""Adds, changes and removes a quote's additional coverages."""

from itertools import chain, count

from msgspec.structs import replace

from app.editing.edits import change_quote, manual_of
from app.editing.history import Draft
from engine.extras.catalog import EXTRAS
from engine.extras.implied import IMPLIED_KINDS
from engine.extras.scope import scoped
from engine.quotes.quote import Extra


def add_extra(draft: Draft, coverage: str, manual: str | None = None) -> Draft:
    """Its counts and amounts are never guessed."""
    extras = draft.quote.extras
    taken = {extra.id for extra in extras}
    # A line that the quote implied keeps its id, so that comparisons see one line and not two.
    implied = (scoped(kind, manual, draft.quote.manual) for kind in IMPLIED_KINDS & {coverage})
    names = chain(implied, (f"x{n}" for n in count(len(extras) + 1)))
    name = next(name for name in names if name not in taken)
    inputs = EXTRAS[coverage].inputs if coverage in EXTRAS else ()
    usual = {each.name: each.usual for each in inputs if each.usual is not None}
    return change_quote(draft, extras=(*extras, Extra(name, coverage, usual, manual)))


def remove_extra(draft: Draft, at: int) -> Draft:
    extras = draft.quote.extras
    return change_quote(draft, extras=extras[:at] + extras[at + 1 :])


def set_on_line(
    draft: Draft, at: int, coverage: str, field: str, value: object, manual: str | None = None
) -> Draft:
    """As `set_on_extra`, but a line that the quote only implies first becomes one of its own."""
    if at >= len(draft.quote.extras):
        home = draft.quote.manual
        listed = [(extra.kind, extra.manual or home) for extra in draft.quote.extras]
        wanted = (coverage, manual or home)
        if wanted not in listed:
            draft = add_extra(draft, coverage, manual)
        at = [*listed, wanted].index(wanted)
    return set_on_extra(draft, at, field, value)


def set_on_extra(draft: Draft, at: int, field: str, value: object) -> Draft:
    """Fields that no longer apply go, and so do those that the form cannot show."""
    extras = list(draft.quote.extras)
    manual = manual_of(draft.quote, extras[at].manual)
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


def change_extras_manual(draft: Draft, at: int, manual_id: str) -> Draft:
    extras = list(draft.quote.extras)
    extras[at] = replace(extras[at], manual=None if manual_id == draft.quote.manual else manual_id)
    return change_quote(draft, extras=tuple(extras))
