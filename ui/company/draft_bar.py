"""Says that there is a draft and what it would do, or that the set-up is locked."""

from PySide6.QtWidgets import QFrame

from app.company import publishing
from app.company.current import current_library, draft_library, published_history
from app.company.draft_effect import quote_effect
from app.company.lock import NO_SECURITY, is_locked
from app.system.errors import FileError
from engine.lines.notices import counted
from ui.company.tab import CompanyTab
from ui.open_quote.document import Document
from ui.parts.dialogs import ask_to_discard
from ui.parts.entries import end_typing
from ui.parts.widgets import button, column, frame, label, row

_MOST_RATED_AT_ONCE = 500  # vehicles; Publish shows a larger quote's effect, with progress


class DraftBar(CompanyTab):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.message = label(wrap=True)
        self.publish = button("Publish…", self._publish, "primary")
        self.discard = button("Discard the draft", self._discard)
        self.unlock = button("Unlock", lambda: self.attempt(lambda: publishing.set_lock(False)))
        parts = row(self.message, self.unlock, self.discard, self.publish, margins=(10, 4, 8, 4))
        parts.setStretch(0, 1)
        bar: QFrame = frame(parts, "offer")
        self.setLayout(column(bar))
        self.hide()

    def refresh(self) -> None:
        company = current_library().company
        if company.problem or company.is_sample:  # another bar says so
            self.hide()
            return
        said, count, has_draft, locked = [], 0, False, False
        try:
            locked = is_locked(published_history())
            count = len(publishing.drafted())
        except FileError as error:
            said, has_draft = [f"{error}."], True
        if count:
            said.append(f"The draft has {counted(count, 'change')}, which no quote uses yet.")
            if len(self.document.quote.vehicles) <= _MOST_RATED_AT_ONCE:
                said.append(quote_effect(self.document.quote, draft_library()))
        if locked:
            said.append(f"The set-up is locked. {NO_SECURITY}")
        self.message.setText(" ".join(filter(None, said)))
        self.publish.setVisible(bool(count))
        self.discard.setVisible(bool(count) or has_draft)
        self.unlock.setVisible(locked)
        self.setVisible(bool(said))

    def _publish(self) -> None:
        from ui.company.publish_dialog import PublishDialog

        end_typing(self.window())
        self.attempt(lambda: PublishDialog(self.document, self).open(), is_drafted=False)

    def _discard(self) -> None:
        question = "Discard every change in the draft? The published rates stay as they are."
        if ask_to_discard(self, question, "Keep the draft") and self.attempt(publishing.discard):
            self.document.remarked.emit("The draft is discarded.")
