"""Starts a new state, edition or what-if."""

from collections.abc import Callable
from contextlib import suppress
from datetime import date
from itertools import count
from textwrap import shorten
from typing import TYPE_CHECKING, cast

from PySide6.QtWidgets import QCheckBox, QWidget

from app.company import checks
from app.company.current import draft_library, drafting
from app.company.new_manual import start_manual
from app.company.setting_changes import add_manual, used_names
from app.system.errors import FileError
from engine.lines.garaging import state_name
from engine.plans import PLANS
from engine.set_up.company_tables import OwnManual, TableImport
from ui.company.tab import draft_change
from ui.open_quote.document import Document
from ui.parts.entry_dialog import Answers, Entry, EntryDialog
from ui.parts.fields import ChoiceField

if TYPE_CHECKING:
    from app.review.edition import WhatIfEdition

_LONGEST_DESCRIPTION = 600
_ABOUT = (
    "A new edition of a state keeps the tables of the manual that it starts from, until you "
    "replace them. A new state borrows only factors, as stand-ins. Bring its loss costs in "
    "with Workbook, or a table at a time. It takes no multiplier, minimum, charge, step, "
    "coverage or form that is set for the other state alone."
)


def ask_manual(
    parent: QWidget, made: Callable[[str], None], like: str = "", code: str = ""
) -> None:
    """It starts from the manual `like`, unless the user chooses another. `code` is its state."""
    manuals = {manual.id: manual.entry for manual in draft_library().on_hand}
    usual = manuals.get(like) or next(iter(manuals.values()))
    starts = [(f"{each.id} · {each.title}", (each.id, each.plan)) for each in manuals.values()]
    starts += [(f"Blank templates, on the {plan} plan", ("", plan)) for plan in PLANS]
    entries = [
        Entry(
            "id",
            "Short name",
            f"{code}-{date.today().year}" if code else None,
            checks.manual_id,
            hint="Such as CO-2027",
        ),
        Entry(
            "state",
            "State",
            state_name(code) if code else None,
            checks.short_name,
            hint="Such as Colorado",
        ),
        Entry("title", "Title", None, checks.short_name, hint="Optional", is_required=False),
        Entry("start", "Start from", (usual.id, usual.plan), choices=starts),
        Entry("no_fault", "A no-fault state, with PIP and property protection", usual.no_fault),
    ]

    def submit(answers: Answers) -> None:
        based_on, plan = answers["start"]
        name, state, title = (answers[key] for key in ("id", "state", "title"))
        with drafting():
            start_manual(name, state, plan, based_on, answers["no_fault"], title)
        made(name)

    def follow(start: tuple[str, str]) -> None:
        if start[0]:
            no_fault.setChecked(manuals[start[0]].no_fault)

    dialog = EntryDialog(parent, "New state or edition", entries, submit, about=_ABOUT)
    no_fault = cast(QCheckBox, dialog.fields["no_fault"])
    cast(ChoiceField, dialog.fields["start"]).edited.connect(follow)
    dialog.open()


def ask_what_if(parent: QWidget, document: Document, edition: "WhatIfEdition") -> None:
    """Keeps a review's loss costs as a manual of their own, beside the filed ones."""
    state = draft_library().manual_or_absent(edition.like, None).entry.state
    models = [each.entry for each in draft_library().on_hand if each.entry.state == state]
    taken: set[str] = set()
    with drafting(), suppress(FileError):  # adding it says why
        taken = used_names()
    stem = f"{edition.like.partition('-')[0][:12]}-WHAT-IF"
    name = next(f"{stem}-{n}" for n in count(1) if f"{stem}-{n}" not in taken)
    changes = shorten(" ".join(edition.changes), _LONGEST_DESCRIPTION, placeholder=" …")
    choices = [(f"{each.id} · {each.title}", each.id) for each in models]
    entries = [
        Entry("id", "Short name", name, checks.manual_id),
        Entry("model", "With the factors of", edition.like, choices=choices),
    ]

    def submit(answers: Answers) -> None:
        model, name = draft_library().manual(answers["model"]).entry, answers["id"]
        tables = tuple(TableImport.of(name, table) for table in edition.tables)
        terms = (state, model.plan, model.no_fault, model.id)
        own = OwnManual(name, edition.title, *terms, changes, tables)
        draft_change(document, lambda: add_manual(own))
        document.remarked.emit(f"{name} is in the draft. Publish it on the Company screen.")

    about = f"They become a manual that is marked as a what-if wherever it is used. {changes}"
    EntryDialog(parent, "Use these loss costs", entries, submit, about=about).open()
