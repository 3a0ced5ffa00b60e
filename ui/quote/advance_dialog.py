"""Asks for the figures of an advance premium, in a scenario or a change as on the quote."""

from functools import partial

from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from app.editing.edits import change_quote
from app.quote_files.quote_fields import AUDIT_FIELDS
from app.system.errors import InputError
from app.words import typed
from engine.premiums.receipts import TITLES, title
from ui.open_quote.document import Document
from ui.parts.entry_dialog import Answers, Entry, EntryDialog

_ABOUT = "The premiums are for the policy's liability limit and deductible as they now stand."
_OPTIONAL = ("long_term_hire_premium", "basic_limit_premium")


def ask_for_advance(document: Document, parent: QWidget) -> None:
    terms = document.quote.audit
    assert terms

    def submit(answers: Answers) -> None:
        audit = replace(terms, **answers, made_for=())
        if not document.edit("entry of the advance premium", partial(change_quote, audit=audit)):
            raise InputError(
                "The premiums stand as quoted or bound, so the figures were not taken."
            )

    entries = [
        Entry(
            name,
            title(name, terms.basis),
            getattr(terms, name),
            typed.number(AUDIT_FIELDS[name], "1,500,000"),
            "{:,}".format,
            is_required=name not in _OPTIONAL,
        )
        for name in TITLES
        if name != "audited"
    ]
    entries.append(Entry("written", "Write the policy on this basis", True))
    EntryDialog(parent, "Advance premium", entries, submit, about=_ABOUT).open()
