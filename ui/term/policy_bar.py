"""The strip that says that a policy is bound, with the ways to change it."""

from PySide6.QtWidgets import QFrame, QWidget

from app.words import wording
from ui.open_quote.as_quoted import Differences
from ui.open_quote.document import Document
from ui.parts.widgets import OneLineLabel, button, row
from ui.term.policy_commands import PolicyCommands

_ALTERED = (
    "This policy was edited outside FleetRate after it was bound. The window shows it rated "
    "afresh, and its account waits for a correction."
)


class PolicyBar(QFrame):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, commands = document, PolicyCommands(document, self)
        self.setObjectName("offer")
        self.message = OneLineLabel()
        self.why = button("See what differs…", self._show_differences)
        self.correct = button("Correct the inception…", lambda: commands.ask_correction())
        self.change = button("Mid-term change…", lambda: commands.ask_change(), "primary")
        layout = row(self.message, self.why, self.correct, self.change, margins=(12, 5, 12, 5))
        layout.setStretch(0, 1)
        self.setLayout(layout)
        document.changed.connect(self._refresh)
        document.refused.connect(self._explain)
        self._refresh()

    def _refresh(self) -> None:
        document, ledger = self._document, self._document.quote.ledger
        self.setVisible(ledger is not None)
        if ledger is None:
            return
        said = f"Bound on {wording.us_date(ledger.about.saved)}. The window shows it as written."
        if cancellation := document.quote.cancellation:
            said = f"Cancelled on {wording.us_date(cancellation.on)}. {said}"
        if document.is_held:
            said += f" Today's rates would give {wording.subtotal_amount(document.now.subtotal)}."
        self.message.setText(said if document.as_quoted else _ALTERED)
        self.why.setVisible(document.is_held)

    def _explain(self) -> None:
        self.message.setText(
            "The policy is bound, so that edit was not made. Is it a change or a correction?"
        )

    def _show_differences(self) -> None:
        if self._document.as_quoted:
            Differences(self._document.as_quoted, self._document.now, self).open()
