"""What the Company screen's tabs have in common."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from app.system.errors import InputError
from app.words.values import BadValueError
from ui.open_quote.document import Document
from ui.parts.dialogs import warn


class CompanyTab(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document

    def refresh(self) -> None:
        raise NotImplementedError

    def attempt(self, change: Callable[[], object]) -> bool:
        """Makes a change to the set-up, or says why it could not be made."""
        try:
            said = change()
        except (InputError, BadValueError) as error:
            warn(self, f"Nothing was changed.\n\n{error}")
            return False
        self.document.follow_company()
        if isinstance(said, str):
            self.document.remarked.emit(f"{said}.")
        return True
