"""New, open and save, with the prompts that keep work from being lost."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date
from pathlib import Path

from PySide6.QtCore import QStandardPaths
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from app.edits import new_quote
from app.errors import FileError
from app.examples import example_path
from app.quote_reader import read_quote
from app.quote_writer import write_quote
from app.settings import load_settings, remember_file
from engine.rating import rate_quote
from engine.result import QuoteResult
from ui.document import Document
from ui.fields import TextField
from ui.widgets import message_box

_BACKGROUND_BYTES = 250_000  # about 1,500 vehicles, which take 200 ms to read and rate
_ANSWER = QMessageBox.StandardButton


class FileCommands:
    def __init__(self, document: Document, window: QWidget) -> None:
        self._document, self._window = document, window

    def new(self) -> None:
        if self.may_leave():
            self._document.replace(rate_quote(new_quote(date.today())), None)

    def open(self, path: Path | None = None) -> None:
        path = path or self._ask_path(QFileDialog.AcceptMode.AcceptOpen)
        if path and self.may_leave() and self.load(path, path.absolute()):
            remember_file(path)

    def open_example(self, name: str) -> None:
        """As a new quote, so that saving it leaves the example as it was."""
        if self.may_leave():
            self.load(example_path(name), None)

    def load(self, path: Path, belongs_at: Path | None, is_saved: bool = True) -> bool:
        """A file that cannot be used leaves the open quote alone."""
        try:
            result = self._read_and_rate(path)
        except FileError as error:
            self._report("The quote could not be opened.", error)
            return False
        if result:
            self._document.replace(result, belongs_at, is_saved)
        return result is not None

    def save(self) -> bool:
        return self._save_to(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        path = self._ask_path(QFileDialog.AcceptMode.AcceptSave)
        return path is not None and self._save_to(path)

    def may_leave(self) -> bool:
        """Whether the open quote may go: it is unchanged, or the user saved or gave it up."""
        self._settle_typing()
        if not self._document.is_modified:
            return True
        name = self._document.path.name if self._document.path else "this quote"
        box = message_box(self._window, QMessageBox.Icon.Question, f"Save the changes to {name}?")
        box.setStandardButtons(_ANSWER.Save | _ANSWER.Discard | _ANSWER.Cancel)
        box.setDefaultButton(_ANSWER.Save)
        answer = box.exec()
        box.deleteLater()
        return self.save() if answer == _ANSWER.Save else answer == _ANSWER.Discard

    def _read_and_rate(self, path: Path) -> QuoteResult | None:
        strict = self._document.strict

        def work(progress: Callable[[int, int], None] | None = None) -> QuoteResult:
            return rate_quote(read_quote(path), strict=strict, progress=progress)

        size = 0
        with suppress(OSError):  # the reader says why
            size = path.stat().st_size
        if size < _BACKGROUND_BYTES:
            return work()
        from ui.progress import run_with_progress

        return run_with_progress(self._window, f"Opening {path.name}…", work)

    def _save_to(self, path: Path) -> bool:
        self._settle_typing()
        try:
            write_quote(path, self._document.quote)
        except FileError as error:
            self._report("The quote was not saved. It is still open: try Save as.", error)
            return False
        self._document.mark_saved(path)
        self._document.remarked.emit(f"Saved {path}")
        remember_file(path)
        return True

    def _settle_typing(self) -> None:
        if isinstance(field := self._window.focusWidget(), TextField):
            field.settle()

    def _ask_path(self, mode: QFileDialog.AcceptMode) -> Path | None:
        is_saving, current = mode == QFileDialog.AcceptMode.AcceptSave, self._document.path
        known = [current] if current else list(map(Path, load_settings().recent_files))
        documents = QStandardPaths.writableLocation(
            QStandardPaths.StandardLocation.DocumentsLocation
        )
        dialog = QFileDialog(self._window, "Save the quote" if is_saving else "Open a quote")
        dialog.setDirectory(str(known[0].parent) if known else documents)
        dialog.setNameFilters(["FleetRate quotes (*.json)", "All files (*)"])
        dialog.setAcceptMode(mode)
        if is_saving:
            name = " ".join(re.findall(r"[\w&'-]+", self._document.quote.insured))[:80]
            dialog.setDefaultSuffix("json")
            dialog.selectFile(current.name if current else f"{name or 'Quote'}.json")
        else:
            dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        chosen = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
        dialog.deleteLater()
        return chosen

    def _report(self, outcome: str, error: FileError) -> None:
        box = message_box(self._window, QMessageBox.Icon.Warning, f"{outcome}\n\n{error}")
        box.exec()
        box.deleteLater()
