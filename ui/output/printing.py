"""Sends laid-out pages to the system's print dialog, and prints them as it says."""

from pathlib import Path

from PySide6.QtCore import QBuffer
from PySide6.QtGui import QPagedPaintDevice, QPageLayout, QPdfWriter
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QWidget

from app.documents.page import Layout
from app.documents.painting import DOTS_PER_INCH, page_size, paint_sheets, pdf_writer
from app.documents.print_job import Copies, fitted, printed_area
from app.saving.outputs import check_replaceable, write_output
from app.system.errors import InputError
from engine.lines.notices import counted
from engine.progress import Progress, stretch
from ui.parts.dialogs import warn
from ui.parts.entries import may_output
from ui.parts.progress import run_with_progress


def _copies(printer: QPrinter) -> Copies:
    is_file = _is_pdf_file(printer)
    return Copies(
        printer.copyCount() if is_file or not printer.supportsMultipleCopies() else 1,
        printer.collateCopies(),
        printer.pageOrder() == QPrinter.PageOrder.LastPageFirst,
        not is_file and printer.duplex() != QPrinter.DuplexMode.DuplexNone,
    )


def _is_pdf_file(printer: QPrinter) -> bool:
    is_pdf = printer.outputFormat() == QPrinter.OutputFormat.PdfFormat
    return is_pdf and bool(printer.outputFileName())


def _paint(
    device: QPagedPaintDevice, printer: QPrinter, layout: Layout, progress: Progress
) -> None:
    left, top, width, height = printed_area(printer.pageLayout())
    layout = fitted(layout, width, height, stretch(progress, 0, 20))
    ranges, numbered = printer.pageRanges(), enumerate(layout.pages, start=1)
    pages = [page for number, page in numbered if ranges.isEmpty() or ranges.contains(number)]
    if not pages:
        count = counted(len(layout.pages), "page")
        raise InputError(f"On that paper there is no page {ranges.firstPage()}: it takes {count}.")
    pages = _copies(printer).ordered(pages)
    paint_sheets(
        device, layout.sheet, pages, stretch(progress, 20, 100), (left, top, width, height)
    )


def _as_pdf(printer: QPrinter, layout: Layout, progress: Progress) -> bytes:
    """Made in memory, as Qt neither reports a failed write nor removes a cancelled file."""
    buffer = QBuffer()
    writer = pdf_writer(buffer, layout.title)
    paper = printer.pageLayout()
    paper.setMode(QPageLayout.Mode.FullPageMode)
    writer.setPageLayout(paper)
    if printer.colorMode() == QPrinter.ColorMode.GrayScale:
        writer.setColorModel(QPdfWriter.ColorModel.Grayscale)
    _paint(writer, printer, layout, progress)
    return bytes(buffer.data().data())


def _send(printer: QPrinter, layout: Layout, progress: Progress) -> bool:
    def watched(done: int, total: int) -> None:
        try:
            progress(done, total)
        except Exception:
            if printer.printerState() == QPrinter.PrinterState.Active:
                printer.abort()  # or the pages so far would still be printed
            raise

    _paint(printer, printer, layout, watched)
    if printer.printerState() in (QPrinter.PrinterState.Error, QPrinter.PrinterState.Aborted):
        raise InputError("The printer reported a failure, or the job was stopped there.")
    return True


def print_layout(parent: QWidget, layout: Layout) -> bool:
    """Returns whether the pages were sent."""
    if not may_output(parent):
        return False
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setResolution(DOTS_PER_INCH)
    printer.setDocName(layout.title)
    printer.setPageSize(page_size(layout.paper))
    printer.setFullPage(True)
    printer.setCollateCopies(True)
    dialog = QPrintDialog(printer, parent)
    dialog.setMinMax(1, len(layout.pages))
    is_accepted = dialog.exec()
    dialog.deleteLater()
    if not is_accepted:
        return False
    try:
        if not _is_pdf_file(printer):
            return bool(run_with_progress(parent, "Printing…", lambda p: _send(printer, layout, p)))
        path = Path(printer.outputFileName())
        check_replaceable(path, b"%PDF")
        if data := run_with_progress(parent, "Printing…", lambda p: _as_pdf(printer, layout, p)):
            write_output(path, data)
        return bool(data)
    except InputError as error:
        lead = "Nothing was printed." if _is_pdf_file(printer) else "The printing did not finish."
        warn(parent, f"{lead}\n\n{error}")
        return False
