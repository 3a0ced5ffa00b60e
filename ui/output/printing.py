"""Sends laid-out pages to the system's print dialog."""

from pathlib import Path

from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QWidget

from app.documents.page import Layout
from app.documents.painting import DOTS_PER_INCH, page_size, paint_pages
from app.saving.outputs import check_replaceable
from app.system.errors import InputError
from engine.progress import Progress
from ui.parts.dialogs import warn
from ui.parts.entries import may_output
from ui.parts.progress import run_with_progress


def print_layout(parent: QWidget, layout: Layout) -> bool:
    """Returns whether the pages were sent."""
    if not may_output(parent):
        return False
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setResolution(DOTS_PER_INCH)
    printer.setDocName(layout.title)
    printer.setPageSize(page_size(layout.paper))
    printer.setFullPage(True)
    dialog = QPrintDialog(printer, parent)
    dialog.setMinMax(1, len(layout.pages))
    is_accepted = dialog.exec()
    dialog.deleteLater()
    if not is_accepted:
        return False
    ranges = printer.pageRanges()
    numbered = enumerate(layout.pages, start=1)
    pages = [page for number, page in numbered if ranges.isEmpty() or ranges.contains(number)]
    if not printer.supportsMultipleCopies():
        pages *= printer.copyCount()

    def send(progress: Progress) -> bool:
        def watched(done: int, total: int) -> None:
            try:
                progress(done, total)
            except Exception:
                printer.abort()  # or the pages so far would still be printed
                raise

        paint_pages(printer, layout.paper, pages, watched)
        return True

    try:
        if file_name := printer.outputFileName():  # "Print to file"
            check_replaceable(Path(file_name), b"%PDF")
        return bool(run_with_progress(parent, "Printing…", send))
    except InputError as error:
        warn(parent, f"Nothing was printed.\n\n{error}")
        return False
