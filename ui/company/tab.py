"""What the Company screen's tabs have in common. Every change that they make goes to the draft.

A tab shows `draft_library()`, and makes a change with `attempt`. A dialog that words its own
errors uses `draft_change`. Neither follows the company inside the change: that is done for it.
"""

from collections.abc import Callable, Sequence
from datetime import date
from typing import TypeVar

from PySide6.QtWidgets import QWidget

from app.company.confirming import confirmation
from app.company.current import draft_library, drafting, record
from app.system.errors import InputError
from app.words.values import BadValueError
from ui.open_quote.document import Document
from ui.parts.dialogs import warn

T = TypeVar("T")


def draft_change(document: Document, change: Callable[[], T], is_drafted: bool = True) -> T:
    """Runs any of `app.company`'s changes against the draft, and has the screen show it."""
    with drafting(is_drafted):
        outcome = change()
    show_draft(document)
    return outcome


def show_draft(document: Document) -> None:
    document.follow_company()
    document.company_changed.emit()
    document.changed.emit(False)  # Undo has a new step


def confirm_tables(manual_id: str, table_ids: Sequence[str], start: date | None = None) -> str:
    """For `attempt`. With no `table_ids`, every stand-in factor table."""
    made = confirmation(draft_library(), manual_id, table_ids, start)
    if made.changes:
        record(made.summary, *made.changes)
    return made.summary


class CompanyTab(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document

    def refresh(self) -> None:
        raise NotImplementedError

    def attempt(self, change: Callable[[], object], is_drafted: bool = True) -> bool:
        """Makes a change to the draft, or says why it could not be made."""
        try:
            said = draft_change(self.document, change, is_drafted)
        except (InputError, BadValueError) as error:
            warn(self, f"Nothing was changed.\n\n{error}")
            return False
        if isinstance(said, str):
            self.document.remarked.emit(f"{said}.")
        return True
