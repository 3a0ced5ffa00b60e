"""Time to show a manual page, and to make PDFs."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.documents.layout import lay_out
from app.documents.manual_book import manual_document
from app.documents.painting import pdf_bytes
from app.documents.quote_document import quote_document
from benchmarks.fleets import varied_quote
from benchmarks.timing import median_milliseconds
from engine.manuals.library import shipped_library
from engine.premiums.rating import rate_quote
from ui.window.main_window import MainWindow


def territory_page_time(window: MainWindow) -> float:
    """From a key press in Michigan's list of territories to the repainted page."""
    window.screens.go_to("Manual")
    screen = window.screens.manual
    screen.manuals.edited.emit("MI-2020")

    def next_page() -> None:
        before = screen.caption.text()
        QTest.keyClick(screen.contents.tree, Qt.Key.Key_Down)
        QApplication.processEvents()
        if screen.caption.text() == before:
            raise RuntimeError("the key press did not turn the page")

    return median_milliseconds(next_page, runs=15)


def worksheet_time() -> float:
    quote = varied_quote(100)
    return median_milliseconds(
        lambda: pdf_bytes(lay_out(quote_document(rate_quote(quote), "worksheet"), "letter"))
    )


def manual_time() -> float:
    """The 2022 manual is the longest."""
    manual = shipped_library().manual("WY-2022")
    return median_milliseconds(lambda: pdf_bytes(lay_out(manual_document(manual), "letter")))
