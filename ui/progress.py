"""Runs long work off the GUI thread, with progress and Cancel."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from threading import Event
from typing import TypeVar

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QProgressDialog, QWidget

from app.progress import Progress
from ui.widgets import label

T = TypeVar("T")
_PATIENCE_SECONDS = 0.15  # quicker work needs no dialog


class _CancelledError(Exception):
    pass


def run_with_progress(parent: QWidget, text: str, work: Callable[[Progress], T]) -> T | None:
    """None if the user cancels. `work` reports steps done and their total; its errors pass on."""
    cancelled, state = Event(), [0, 0]

    def report(done: int, total: int) -> None:
        if cancelled.is_set():
            raise _CancelledError
        state[:] = done, total

    pool = ThreadPoolExecutor(max_workers=1)
    future = pool.submit(work, report)
    pool.shutdown(wait=False)
    if wait([future], _PATIENCE_SECONDS).done:
        return future.result()
    dialog = QProgressDialog("", "Cancel", 0, 0, parent)
    dialog.setLabel(label(text))
    dialog.setWindowTitle("FleetRate")
    dialog.setWindowModality(Qt.WindowModality.WindowModal)

    def poll() -> None:
        if future.done():
            dialog.accept()
        elif state[1]:
            dialog.setMaximum(state[1])
            dialog.setValue(state[0])

    timer = QTimer(dialog, interval=30)
    timer.timeout.connect(poll)
    timer.start()
    finished = dialog.exec()
    timer.stop()
    cancelled.set()
    dialog.deleteLater()
    return future.result() if finished else None
