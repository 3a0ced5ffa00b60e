"""Opens again the editor that was in use at a crash. Nothing goes on the quote until it is kept."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from app.quote_files.unfinished import Unfinished, read_unfinished
from app.system.errors import FileError
from ui.compare.scenario_editor import ScenarioEditor
from ui.open_quote.document import Document
from ui.parts.dialogs import warn
from ui.quote.editor import QuoteEditor
from ui.quote.tabs import CHANGES
from ui.term.changes_page import ChangesPage
from ui.window.screens import Screens


def resume(window: QWidget, document: Document, path: Path) -> bool:
    try:
        work = read_unfinished(path)
        _open_editor(window, document, work)
        editor = next((e for e in window.findChildren(QuoteEditor) if e.isVisible()), None)
        if editor is None:
            raise FileError(path, f"holds a {work.subject} that cannot be made here")
        editor.resume(work, path)
    except FileError as error:
        outcome = "The quote is recovered, but not the change or scenario that was being made."
        warn(window, f"{outcome} Its copy has been kept.\n\n{error}")
        return False
    return True


def _open_editor(window: QWidget, document: Document, work: Unfinished) -> None:
    screens = window.findChild(Screens)
    assert screens
    if work.subject == "scenario":
        screens.go_to("Compare")
        if work.at is None or 0 <= work.at < len(document.quote.scenarios):
            ScenarioEditor(document, work.at, screens.compare).open()
    else:
        screens.quote.sections.go_to(CHANGES)
        page = screens.quote.sections.page
        assert isinstance(page, ChangesPage)
        if work.subject == "change":
            page.change.click()
        elif document.is_bound:
            page.commands.ask_correction()
