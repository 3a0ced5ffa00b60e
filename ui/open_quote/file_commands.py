"""New, open and save, with the prompts that keep work from being lost."""

from contextlib import suppress
from datetime import date
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from app.company.current import current_library
from app.company.sample import SAMPLE_QUOTE, load_sample
from app.editing.edits import new_quote
from app.quote_files.examples import SAMPLE_EXAMPLES, example_path
from app.quote_files.recovery import RecoveryCopy
from app.system.errors import FileError
from app.system.files import file_version, write_atomically
from app.system.settings import remember_file
from engine.lines.result import QuoteResult
from engine.premiums.rating import rate_quote
from ui.open_quote.document import Document
from ui.parts.entries import entries_settled

if TYPE_CHECKING:
    from app.policies.opening import Opened

_BACKGROUND_BYTES = 250_000  # about 1,500 vehicles, which take 200 ms to read and rate
_OVERTAKEN = ("overtaken",)  # no version of any file


def blank_result() -> QuoteResult:
    return rate_quote(new_quote(date.today()), library=current_library())


class FileCommands:
    def __init__(self, document: Document, window: QWidget) -> None:
        self._document, self._window = document, window
        self._on_disk: object = None  # the version of the quote's file that was opened or saved

    def version_opened(self) -> object:
        """Of the quote's file, as it was last opened or saved here."""
        return self._on_disk

    def new(self) -> None:
        if self.may_leave():
            self._document.replace(blank_result(), None)

    def open(self, path: Path | None = None) -> None:
        if path is None:
            from ui.parts.dialogs import ask_open_path

            path = ask_open_path(self._window, "json")
        if path and self.load(path, path.absolute()):
            remember_file(path)

    def open_example(self, name: str) -> None:
        """As a new quote, so that saving it leaves the example as it was."""
        if name in SAMPLE_EXAMPLES:
            self.open_sample(example_path(name))
        else:
            self.load(example_path(name), None)

    def open_sample(self, quote: Path = SAMPLE_QUOTE) -> None:
        """Loads the sample company, and opens a quote as a new one."""
        if not self.may_leave():
            return
        try:
            said = load_sample()
        except FileError as error:
            self._report("The sample company could not be loaded.", error)
            return
        if opened := self._read_and_rate(quote):
            self._on_disk = None
            self._document.replace(opened.now, None)
            self._document.remarked.emit(f"{said}.")

    def recover(self, copy: RecoveryCopy) -> bool:
        if not self.load(copy.path, copy.origin(), is_saved=False):
            return False
        if copy.is_overtaken():
            self._on_disk = _OVERTAKEN
        return True

    def load(self, path: Path, belongs_at: Path | None, is_saved: bool = True) -> bool:
        """Reads before it asks, so a file that cannot be used leaves the open quote alone."""
        try:
            result, was_modified = self._read_and_rate(path), self._document.is_modified
            if result is None or not self.may_leave():
                return False
            if was_modified and not self._document.is_modified:
                result = self._read_and_rate(path)  # the save may have been to this very file
        except FileError as error:
            self._report("The quote could not be opened.", error)
            return False
        if result:
            self._on_disk = file_version(belongs_at) if belongs_at else None
            self._document.replace(result.now, belongs_at, is_saved, result.as_quoted)
            if result.warning:
                from ui.parts.dialogs import warn

                warn(self._window, result.warning)
        return result is not None

    def save(self) -> bool:
        if not entries_settled(self._window):
            return False
        path = self._document.path
        return self.save_as() if path is None else self._save_to(path)

    def save_as(self) -> bool:
        from ui.parts.dialogs import ask_save_path

        if not entries_settled(self._window):
            return False
        path = ask_save_path(self._window, self._document.name, "json")
        return path is not None and self._save_to(path)

    def may_leave(self) -> bool:
        """Whether the open quote may go: it is unchanged, or the user saved or gave it up."""
        if not entries_settled(self._window):
            return False
        if not self._document.is_modified:
            return True
        from ui.parts.dialogs import ask_to_save

        path = self._document.path
        answer = ask_to_save(self._window, path.name if path else "this quote")
        return self.save() if answer == "save" else answer == "discard"

    def _read_and_rate(self, path: Path) -> "Opened | None":
        from app.policies.opening import open_quote

        work = partial(open_quote, path, self._document.strict)
        size = 0
        with suppress(OSError):  # the reader says why
            size = path.stat().st_size
        if size < _BACKGROUND_BYTES:
            return work()
        from ui.parts.progress import run_with_progress

        return run_with_progress(self._window, f"Opening {path.name}…", work)

    def _save_to(self, path: Path) -> bool:
        from app.quote_files.saved_quote import saved_bytes
        from app.saving.outputs import check_replaceable
        from ui.parts.progress import run_with_progress

        result = self._document.result
        try:
            data = run_with_progress(self._window, "Saving…", lambda _: saved_bytes(path, result))
            if data is None:
                return False
            if path != self._document.path or file_version(path) != self._on_disk:
                check_replaceable(path, data)
                if not self._may_replace(path, data):
                    return False
            write_atomically(path, data)
        except FileError as error:
            self._report("The quote was not saved. It is still open: try Save as.", error)
            return False
        self._on_disk = file_version(path)
        self._document.mark_saved(path)
        self._document.remarked.emit(f"Saved {path}")
        remember_file(path)
        return True

    def _may_replace(self, path: Path, data: bytes) -> bool:
        """Asks where the file holds work that this window has not seen."""
        from app.saving.replaced_policy import lost_entries
        from ui.parts.dialogs import confirm

        lost = lost_entries(path, data)
        loses = f" It would lose {lost}." if lost else ""
        if path != self._document.path:
            return not lost or confirm(self._window, f"{path.name} is a policy.{loses} Replace it?")
        if file_version(path) is None:
            return True
        why = "has been changed since it was opened here, perhaps in another window"
        if self._on_disk is _OVERTAKEN:
            why = "is newer: it has been changed since the recovered work was begun"
        question = "Save over those changes? To keep both, choose Cancel and then Save as."
        return confirm(self._window, f"{path.name} {why}.{loses}\n\n{question}")

    def _report(self, outcome: str, error: FileError) -> None:
        from ui.parts.dialogs import warn

        warn(self._window, f"{outcome}\n\n{error}")
