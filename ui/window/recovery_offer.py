"""The strip that offers back a quote that a crash left unsaved."""

from PySide6.QtWidgets import QFrame

from app.words.wording import us_date
from ui.open_quote.autosave import Autosave, HeldCopy, next_abandoned
from ui.open_quote.file_commands import FileCommands
from ui.parts.widgets import OneLineLabel, button, row


class RecoveryOffer(QFrame):
    def __init__(self, files: FileCommands, autosave: Autosave) -> None:
        super().__init__()
        self._files, self._autosave = files, autosave
        self._held: HeldCopy | None = None
        self.setObjectName("offer")
        self.message = OneLineLabel()
        self.recover = button("Recover it", self._recover, "primary")
        self.discard = button("Discard it", self._discard)
        later = button("Later", self.withdraw)
        layout = row(self.message, self.recover, self.discard, later, margins=(12, 5, 12, 5))
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self._offer_next()

    def withdraw(self) -> None:
        """Leaves the copy for the next window."""
        if self._held:
            self._held.release()
        self.hide()

    def _offer_next(self) -> None:
        self._held = next_abandoned()
        if self._held is None:
            self.hide()
            return
        origin, saved = self._held.copy.origin(), self._held.copy.saved_at()
        what = f"changes to {origin.name}" if origin else "a new quote"
        when = f", from {us_date(saved)} at {saved:%H:%M}" if saved else ""
        kept = "A copy was kept"
        if self._held.copy.is_overtaken():
            kept += ", but the file is newer: it has been saved since"
        self.message.setText(f"FleetRate closed before {what} could be saved{when}. {kept}.")

    def _recover(self) -> None:
        if not self._held:
            return
        copy = self._held.copy
        if self._files.recover(copy):
            # The old copy goes only once this window has written its own.
            if self._resume(self._held) and self._autosave.write():
                self._discard()
            else:
                self.withdraw()

    def _resume(self, held: HeldCopy) -> bool:
        if not held.unfinished_path.exists():
            return True
        from ui.window.resuming import resume

        return resume(self.window(), self._autosave.document, held.unfinished_path)

    def _discard(self) -> None:
        if self._held:
            self._held.discard()
        self._offer_next()
