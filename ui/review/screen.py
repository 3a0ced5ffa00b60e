"""The Review screen. It shows at once, and loads the review and pandas off the GUI thread."""

from importlib import import_module
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QWidget

from engine.lines.notices import counted
from engine.progress import Progress
from engine.working.expression import Citation
from ui.open_quote.undo import Steps
from ui.parts.entries import point_at
from ui.parts.progress import Job
from ui.parts.widgets import column, label

if TYPE_CHECKING:
    from ui.review.desk import Desk


def _load(progress: Progress) -> None:
    import_module("app.review.exhibits.catalog").filed_study()


class ReviewScreen(QWidget):
    """`edition_wanted` carries a `WhatIfEdition`, and `draft_wanted` a study."""

    edition_wanted = Signal(object)
    draft_wanted = Signal(object)
    returned = Signal()
    remarked = Signal(str)
    steps_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.desk: Desk | None = None
        self._wanted: Citation | None = None
        self._waiting = label("Working out the review…", "muted")
        self._waiting.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._layout = column(self._waiting)
        self.setLayout(self._layout)
        self._job = Job(_load)
        self._timer = QTimer(self, interval=15)
        self._timer.timeout.connect(self._poll)
        self._timer.start()

    @property
    def steps(self) -> Steps | None:
        return self.desk.panel if self.desk else None

    def may_close(self) -> bool:
        """Assumptions are in no file, unless they have been exported."""
        if self.desk is None:
            return True
        study = self.desk.state.study
        changed = len(study.changes)
        if not changed or study is self.desk.files.exported:
            return True
        from ui.parts.dialogs import ask_to_discard

        point_at(self.desk.exhibits)
        question = (
            f"The review has {counted(changed, 'changed assumption')}, which closing discards."
            "\n\nTo keep a record of your assumptions, go back and choose Export to Excel."
        )
        return ask_to_discard(self, question, "Go back")

    def focus_start(self) -> None:
        if self.desk:
            self.desk.exhibits.setFocus()

    def open_derivation(self, cell: Citation) -> None:
        self._wanted = cell
        if self.desk:
            self.desk.open_derivation(cell)

    def print(self) -> None:
        if self.desk:
            self.desk.files.print()

    def _poll(self) -> None:
        if not self._job.finishes_within(0):
            return
        self._timer.stop()
        self._job.result()
        from ui.review.desk import Desk

        self.desk = Desk()
        self.desk.returned.connect(self.returned)
        self.desk.files.edition_wanted.connect(self.edition_wanted)
        self.desk.files.draft_wanted.connect(self.draft_wanted)
        self.desk.files.remarked.connect(self.remarked)
        self.desk.panel.steps_changed.connect(self.steps_changed)
        self._waiting.hide()
        self._layout.addWidget(self.desk)
        self.desk.show()
        if self.isVisible():
            self.focus_start()
        if self._wanted:
            self.desk.open_derivation(self._wanted)
