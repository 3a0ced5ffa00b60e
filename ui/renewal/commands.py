"""Starts a new quote from an old one: its renewal, or a copy."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QWidget

from app.accounts.reading import copy_of
from app.company.current import current_library
from app.quote_files.saved_quote import read_saved
from app.renewals.renewing import as_saved, renewed
from app.system.errors import InputError
from engine.lines.result import QuoteResult
from engine.premiums.rating import rate_quote
from engine.progress import Progress
from engine.quotes.quote import Quote
from engine.terms.term import TermError
from ui.open_quote.document import Document
from ui.open_quote.file_commands import FileCommands
from ui.parts.dialogs import warn
from ui.parts.entries import entries_settled
from ui.parts.progress import run_with_progress


class NextQuote:
    def __init__(self, document: Document, files: FileCommands, window: QWidget) -> None:
        self._document, self._files, self._window = document, files, window

    def renew(self, path: Path | None = None) -> bool:
        """A file or, with none, the open quote as its file has it. Returns whether it did."""
        document = self._document
        if not entries_settled(self._window):
            return False
        seen = document.result

        def make(progress: Progress) -> Quote:
            source = path or document.path
            policy = as_saved(read_saved(source), progress) if source else seen
            return renewed(policy, progress=progress)

        return self._start(
            "Renewing…", make, "This is the renewal. The expiring file is unchanged."
        )

    def copy(self, path: Path) -> None:
        said = f"This is a new quote, copied from {path.name}."
        self._start("Copying…", lambda _: copy_of(read_saved(path).quote), said)

    def _start(self, doing: str, make: Callable[[Progress], Quote], said: str) -> bool:
        """Asks first, as a save may be to the very file that is then read."""
        strict = self._document.strict

        def work(progress: Progress) -> QuoteResult:
            quote, library = make(progress), current_library()
            return rate_quote(quote, strict=strict, library=library, progress=progress)

        if not self._files.may_leave():
            return False
        try:
            result = run_with_progress(self._window, doing, work)
        except (InputError, TermError) as error:
            warn(self._window, str(error))
            return False
        if result:
            self._document.replace(result, None, is_saved=False)
            self._document.remarked.emit(said)
        return result is not None
