"""Runs long work off the GUI thread, with progress and Cancel."""

import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from threading import main_thread
from typing import Generic, TypeVar

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QProgressDialog, QWidget

from engine.progress import Progress
from ui.parts.widgets import label

T = TypeVar("T")
_PATIENCE_SECONDS = 0.15  # quicker work needs no dialog
# Painting a table calls into Python hundreds of times, and each call waits this long for its turn.
_THREAD_TURN_SECONDS = 0.0001


class _CancelledError(Exception):
    pass


class Job(Generic[T]):
    """Work on a thread of its own. Cancelled, it stops when it next reports progress."""

    def __init__(self, work: Callable[[Progress], T]) -> None:
        self.done = self.total = 0
        self._is_cancelled = False
        sys.setswitchinterval(_THREAD_TURN_SECONDS)
        pool = ThreadPoolExecutor(max_workers=1)
        self._future = pool.submit(work, self._report)
        pool.shutdown(wait=False)

    def finishes_within(self, seconds: float) -> bool:
        return bool(wait([self._future], seconds).done)

    def result(self) -> T:
        return self._future.result()

    def cancel(self) -> None:
        self._is_cancelled = True

    def _report(self, done: int, total: int) -> None:
        if self._is_cancelled or not main_thread().is_alive():
            raise _CancelledError
        self.done, self.total = done, total


def run_with_progress(
    parent: QWidget, text: str, work: Callable[[Progress], T], patience: float = _PATIENCE_SECONDS
) -> T | None:
    """None if the user cancels. The work's errors pass on."""
    job = Job(work)
    if job.finishes_within(patience):
        return job.result()
    dialog = QProgressDialog("", "Cancel", 0, 0, parent)
    dialog.setLabel(label(text))
    dialog.setWindowTitle("FleetRate")
    dialog.setWindowModality(Qt.WindowModality.WindowModal)

    def poll() -> None:
        if job.finishes_within(0):
            dialog.accept()
        elif job.done < job.total:
            dialog.setMaximum(job.total)
            dialog.setValue(job.done)

    timer = QTimer(dialog, interval=30)
    timer.timeout.connect(poll)
    timer.start()
    finished = dialog.exec()
    timer.stop()
    job.cancel()
    dialog.deleteLater()
    return job.result() if finished else None
