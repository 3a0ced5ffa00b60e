"""Says, over every screen, that the figures are the sample company's. Imported on first use."""

from PySide6.QtWidgets import QFrame, QWidget

from app.company.sample import remove_sample
from app.system.errors import FileError
from engine.manuals.company import INVENTED
from ui.open_quote.document import Document
from ui.parts.dialogs import warn
from ui.parts.widgets import OneLineLabel, button, row

_IN_USE = "The sample company is loaded, and its figures are invented."
_NOT_THIS_QUOTE = "The open quote keeps its own rates."


class SampleBar(QFrame):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document = document
        self.setObjectName("referral")
        self.message = OneLineLabel("heading")
        self.remove = button("Remove the sample company", self._remove)
        layout = row(self.message, self.remove, margins=(12, 3, 12, 3))
        layout.setStretch(0, 1)
        self.setLayout(layout)
        document.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        is_loaded = self._document.now.policy.company.is_sample
        is_invented = self._document.result.is_invented
        self.message.setText(INVENTED if is_invented else f"{_IN_USE} {_NOT_THIS_QUOTE}")
        self.remove.setVisible(is_loaded)
        self.setVisible(is_loaded or is_invented)

    def _remove(self) -> None:
        try:
            said = remove_sample()
        except FileError as error:
            warn(self, str(error))
        else:
            self._document.follow_company()
            self._document.remarked.emit(f"{said}.")
