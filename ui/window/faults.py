"""What the window does about an unexpected error: keep the work, log it, and say so."""

import os
import sys
import threading
import time
import traceback
from contextlib import suppress
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication, QMainWindow, QWidget

from ui.open_quote.autosave import Autosave
from ui.open_quote.document import Document

_MOST_DIALOGS = 3
_REMINDER_SECONDS = 5
_INTERRUPTED = 130
_OPENING = "Something went wrong in FleetRate, and the last step may not have finished."
_ADVICE = "Save the quote and start FleetRate again before you rely on its figures."


class FaultGuard(QObject):
    """Takes every error that nothing else catches: in a slot, an event or a thread."""

    _caught = Signal(str)  # where the details are; empty for an error that was seen before

    def __init__(self, window: QMainWindow, document: Document, autosave: Autosave) -> None:
        super().__init__(window)
        self._window, self._document, self._autosave = window, document, autosave
        self._seen: set[tuple[object, ...]] = set()
        self._last_copy: tuple[object, bool] = (None, False)  # its quote, and whether it was kept
        self._dialog: QWidget | None = None
        self._dialogs_shown = 0
        self._remarked_at = -float("inf")
        self._is_responding = False
        # Queued: nothing may be shown from inside a paint event, or from another thread.
        self._caught.connect(self._respond, Qt.ConnectionType.QueuedConnection)
        document.changed.connect(lambda: setattr(self, "_last_copy", (None, False)))

    @property
    def has_caught(self) -> bool:
        return bool(self._seen)

    def install(self) -> None:
        sys.excepthook = self._hook
        threading.excepthook = lambda hooked: self.catch(hooked.exc_value)
        sys.unraisablehook = lambda hooked: self.catch(hooked.exc_value)

    def catch(self, error: BaseException | None) -> None:
        if error is None or isinstance(error, SystemExit):
            return
        if threading.current_thread() is threading.main_thread():
            self._keep_work()
        if isinstance(error, KeyboardInterrupt):
            os._exit(_INTERRUPTED)
        steps = list(traceback.walk_tb(error.__traceback__))
        kind = (type(error), *((frame.f_code, line) for frame, line in steps[-1:]))
        details = ""
        if kind not in self._seen:
            from app.system.fault_log import log_fault

            self._seen.add(kind)
            details = log_fault(error)
        # A QPainter that the traceback kept alive past its paint event would crash Qt.
        traceback.clear_frames(error.__traceback__)
        if details or not self._is_responding:  # or responding could set itself off for ever
            with suppress(RuntimeError):  # the window is gone
                self._caught.emit(details)

    def _hook(self, _: type[BaseException], error: BaseException, __: TracebackType | None) -> None:
        self.catch(error)

    def _respond(self, details: str) -> None:
        self._is_responding = True
        try:
            outcome = f"{self._take_back_unrated()} {self._keep_work()}".strip()
            is_telling = self._dialog is not None and self._dialog.isVisible()
            if details and not is_telling and self._dialogs_shown < _MOST_DIALOGS:
                self._tell(f"{_OPENING}\n\n{outcome} {_ADVICE}\n\n{details}")
            elif time.monotonic() - self._remarked_at > _REMINDER_SECONDS:
                self._remarked_at = time.monotonic()
                self._document.remarked.emit(f"Something went wrong again. {outcome} {_ADVICE}")
        except Exception as error:
            self.catch(error)
        finally:
            self._is_responding = False

    def _take_back_unrated(self) -> str:
        """An edit that could not be rated would stand beside the total of the quote before it."""
        document = self._document
        if document.result.quote == document.quote:
            return ""
        try:
            document.undo()
        except Exception as error:
            self.catch(error)
            return "The premiums shown are out of date."
        return "The last change could not be rated, so it was undone."

    def _keep_work(self) -> str:
        document = self._document
        if not document.is_modified:
            return "No work was lost."
        if self._last_copy[0] is not document.quote:
            self._last_copy = (document.quote, False)
            with suppress(Exception):  # the error may be in this very code
                self._last_copy = (document.quote, self._autosave.write())
        if self._last_copy[1]:
            return "Your quote is still open, and a recovery copy has been kept."
        return "Your quote is still open, but no recovery copy could be kept."

    def _tell(self, text: str) -> None:
        from PySide6.QtWidgets import QMessageBox

        if popup := QApplication.activePopupWidget():
            popup.close()  # it would keep the keyboard
        box = QMessageBox(QMessageBox.Icon.Warning, "FleetRate", "", parent=self._window)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        box.setText(text)
        box.show()
        self._dialog = box
        self._dialogs_shown += 1
