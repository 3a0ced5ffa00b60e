"""Keeps a recovery copy of unsaved work, and finds the copies that a crash left."""

from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING, Protocol

from PySide6.QtCore import QLockFile, QObject, QTimer, SignalInstance

from app.quote_files.recovery import RecoveryCopy, recovery_copies
from app.system.errors import FileError
from ui.open_quote.document import Document

if TYPE_CHECKING:
    from app.quote_files.unfinished import Unfinished
    from ui.parts.progress import Job

_DELAY_MS = 1000
_MOST_AT_ONCE = 500  # vehicles; a larger quote's copy is written off the GUI thread
_KEPT_COST = 4  # a renewal's expiring vehicles are written with their worksheets


class Editor(Protocol):
    """A dialog whose work is not yet on the quote."""

    @property
    def has_work(self) -> bool: ...

    def unfinished(self) -> "Unfinished": ...


class HeldCopy:
    """A recovery copy is locked while its window lives, so no other window offers it."""

    def __init__(self, copy: RecoveryCopy) -> None:
        self.copy = copy
        self.unfinished_path = copy.path.with_suffix(".unfinished")
        self._lock = QLockFile(str(copy.lock_path))
        self._lock.setStaleLockTime(0)  # stale only when its process is gone

    def acquire(self) -> bool:
        if self._lock.isLocked() or self._lock.tryLock(0):
            return True
        # Qt leaves a lock that is empty or another host's. This removes none that a window holds.
        return self._lock.removeStaleLockFile() and self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def discard(self) -> None:
        self.copy.discard()
        self.discard_unfinished()
        self.release()

    def discard_unfinished(self) -> None:
        with suppress(OSError):
            self.unfinished_path.unlink(missing_ok=True)


def next_abandoned() -> HeldCopy | None:
    return next((held for held in map(HeldCopy, recovery_copies()) if held.acquire()), None)


class Autosave(QObject):
    def __init__(
        self, document: Document, parent: QObject, base: Callable[[], object] = lambda: None
    ) -> None:
        """`base` gives the version of the quote's file that the work started from."""
        super().__init__(parent)
        self._base = base
        self._document = document
        self._held = HeldCopy(RecoveryCopy())
        self._written: object = None
        self._job: Job[None] | None = None
        self._is_due = False  # an editor's work has changed since the last copy
        self._editor: Editor | None = None
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self._write_when_rated)
        document.changed.connect(self._follow)

    @property
    def document(self) -> Document:
        return self._document

    def watch(self, editor: Editor, worked_on: SignalInstance, finished: SignalInstance) -> None:
        """While it is open, the copy holds its work too."""
        self._editor = editor
        worked_on.connect(self._follow)
        finished.connect(self._forget_editor)

    def write(self, waits: bool = True) -> bool:
        from app.quote_files.saved_quote import beside_quote, rates_beside

        self._finish_writing()
        document, base = self._document, self._base()
        quote, result, path, is_held = (
            document.quote,
            document.result,
            document.path,
            document.is_held,
        )

        def write_copy(progress: object = None) -> None:
            is_on_file = path and not is_held
            beside = (
                rates_beside(result) if is_on_file else beside_quote(result, with_premiums=is_held)
            )
            self._held.copy.write(quote, path, beside, base)

        try:
            self._held.copy.make_folder()
            self._held.acquire()
            self._write_unfinished()
            if waits:
                write_copy()
            else:
                from ui.parts.progress import Job

                self._job = Job(write_copy)
                self._timer.start()  # to learn how it went
        except FileError as error:
            self._report(error)
            return False
        self._written = quote
        return True

    def discard(self) -> None:
        self._timer.stop()
        self._finish_writing()
        if self._written is not None:
            self._held.discard()
            self._written = None

    def _finish_writing(self) -> None:
        job, self._job = self._job, None
        try:
            if job:
                job.result()
        except FileError as error:
            self._report(error)

    def _report(self, error: FileError) -> None:
        self._document.remarked.emit(f"There is no recovery copy, so save soon. {error}")

    def _write_unfinished(self) -> None:
        if self._editor and self._editor.has_work:
            from app.quote_files.unfinished import write_unfinished

            write_unfinished(self._held.unfinished_path, self._editor.unfinished())
        else:
            self._held.discard_unfinished()

    def _forget_editor(self) -> None:
        self._editor, self._is_due = None, True
        if self._document.is_modified:
            self._timer.start()
        else:
            self.discard()

    def _write_when_rated(self) -> None:
        quote = self._document.quote
        if self._document.is_rating or (self._job and not self._job.finishes_within(0)):
            self._timer.start()
        elif self._job and quote is self._written and not self._is_due:
            self._finish_writing()
        else:
            self._is_due = False
            kept = quote.expiring.policy.vehicles if quote.expiring else ()
            self.write(waits=len(quote.vehicles) + _KEPT_COST * len(kept) <= _MOST_AT_ONCE)

    def _follow(self) -> None:
        if self._editor and (self._editor.has_work or self._document.is_modified):
            self._is_due = True
            if not self._timer.isActive():
                self._timer.start()
        elif not self._document.is_modified:
            self.discard()
        elif self._document.quote is not self._written and not self._timer.isActive():
            self._timer.start()
