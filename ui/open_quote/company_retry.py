"""Tries the company's file again for as long as it cannot be read."""

from PySide6.QtCore import QTimer

from app.company.current import current_library
from ui.open_quote.document import Document

_PAUSE_MS = 500


class CompanyRetry(QTimer):
    def __init__(self, document: Document) -> None:
        super().__init__(document, singleShot=True, interval=_PAUSE_MS)
        self._document = document
        self.timeout.connect(self._try_again)
        document.changed.connect(self._watch)
        self._watch()

    def _watch(self) -> None:
        if self._document.now.policy.company.problem and not self.isActive():
            self.start()

    def _try_again(self) -> None:
        self._document.follow_company()
        if current_library().company.problem:
            self.start()
