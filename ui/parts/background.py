"""Work that fills in a view while the window stays usable."""

from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QWidget

from engine.progress import Progress
from ui.parts.progress import Job
from ui.parts.widgets import button, label, row

T = TypeVar("T")
_PATIENCE_SECONDS = 0.05


class Background(QWidget):
    """Shows progress and Cancel while there is work. New work cancels the old."""

    def __init__(
        self, parent: QWidget | None = None, doing: str = "Rating…", resume: str = "Rate it"
    ) -> None:
        super().__init__(parent)
        self._doing, self._resume = doing, resume
        self._job: Job[Any] | None = None
        self._task: tuple[Callable[[Progress], Any], Callable[[Any], None]] | None = None
        self._bar = QProgressBar(textVisible=False)
        self._state = label(style="muted")
        self.button = button("", self._cancel_or_resume)
        self.setLayout(row(self._state, self._bar, self.button))
        self._timer = QTimer(self, interval=30)
        self._timer.timeout.connect(self._poll)
        self.hide()

    @property
    def is_busy(self) -> bool:
        return self._job is not None

    def run(self, work: Callable[[Progress], T], done: Callable[[T], None]) -> bool:
        """Returns whether the work was quick enough to be done already."""
        self.stop()
        self._job, self._task = Job(work), (work, done)
        if self._job.finishes_within(_PATIENCE_SECONDS):
            self._poll()
            return True
        self._timer.start()
        self._show(self._doing, "Cancel")
        return False

    def stop(self) -> None:
        if self._job:
            self._job.cancel()
        self._job = None
        self._timer.stop()
        self.hide()

    def _cancel_or_resume(self) -> None:
        if self._job:
            self.stop()
            self._show("Cancelled.", self._resume)
        elif self._task:
            self.run(*self._task)

    def _show(self, state: str, command: str) -> None:
        self._state.setText(state)
        self.button.setText(command)
        self._bar.setVisible(self.is_busy)
        self.setVisible(self.parentWidget() is not None)

    def _poll(self) -> None:
        job = self._job
        if job and self._task and job.finishes_within(0):
            self.stop()
            self._task[1](job.result())
        elif job:
            self._bar.setMaximum(job.total)
            self._bar.setValue(job.done)
