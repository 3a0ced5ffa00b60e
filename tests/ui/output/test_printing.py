"""Each choice of the print dialog, and each way that printing can fail."""

import errno
import re

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QMarginsF, QTimer
from PySide6.QtGui import QPageLayout, QPageSize
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QApplication, QProgressDialog

from app.cli import main
from app.documents.blocks import Document, Section, Text
from app.documents.layout import lay_out
from app.documents.print_job import Copies
from app.documents.type_setting import Face, Ruler
from tests.pdfs import page_texts
from tests.quotes import ROOT
from ui.output import printing

NO_FONT = "\U00016a40"  # a letter of Mro
PROSE = "Words that run on from one line to the next. " * 40


@pytest.fixture
def printed(user, tmp_path, monkeypatch):
    """Prints three pages to a file, with the dialog's choices made by `choose`."""
    path = tmp_path / "printed.pdf"

    def print_with(choose=lambda printer: None):
        def accept(dialog):
            dialog.printer().setOutputFileName(str(path))
            choose(dialog.printer())
            return True

        monkeypatch.setattr(QPrintDialog, "exec", accept)
        sections = [Section([Text(PROSE)], ("Head", "Subject"), "Foot")] * 3
        return printing.print_layout(user.window, lay_out(Document("T", sections), "letter"))

    print_with.path = path
    return print_with


@pytest.mark.parametrize(
    ("copies", "is_collated", "is_reversed", "order"),
    [
        (1, True, True, "321"),
        (2, False, False, "112233"),
        (2, True, False, "123123"),
        (2, False, True, "332211"),
    ],
)
def test_order_and_copies(printed, copies, is_collated, is_reversed, order):
    def choose(printer):
        printer.setCopyCount(copies)
        printer.setCollateCopies(is_collated)
        printer.setPageOrder(QPrinter.PageOrder(int(is_reversed)))

    assert printed(choose)
    assert "".join(re.search(r"Page (\d)", page)[1] for page in page_texts(printed.path)) == order


def test_two_sided_copies_keep_each_sheet_whole():
    def order(**choices):
        pages = Copies(2, is_two_sided=True, **choices).ordered("123")
        return "".join(page if isinstance(page, str) else "-" for page in pages)

    assert (order(), order(is_collated=False)) == ("123-123-", "12123-3-")


def test_landscape_is_laid_out_again(printed):
    printed()
    upright = max(PdfReader(printed.path).pages[0].extract_text().splitlines(), key=len)
    printed(lambda printer: printer.setPageOrientation(QPageLayout.Orientation.Landscape))
    page = PdfReader(printed.path).pages[0]
    assert (page.mediabox.width, page.mediabox.height) == (792, 612)
    assert len(max(page.extract_text().splitlines(), key=len)) > 1.25 * len(upright)


def test_other_paper_and_wide_margins_hold_all_the_text(printed):
    def longest():
        lines = PdfReader(printed.path).pages[0].extract_text().splitlines()
        assert " ".join(" ".join(lines).split()).count("to the next.") == 40
        return max(map(len, lines))

    def tabloid(printer, margin=0):
        printer.setPageSize(QPageSize(QPageSize.PageSizeId.Tabloid))
        printer.setPageMargins(QMarginsF(*[margin] * 4), QPageLayout.Unit.Point)

    printed(tabloid)
    wide = longest()
    printed(lambda printer: tabloid(printer, 144))
    assert longest() < 0.8 * wide
    printed(lambda printer: printer.setPageSize(QPageSize(QPageSize.PageSizeId.A6)))
    assert longest() > 80


def test_a_full_disk_is_reported_and_the_old_file_stays(user, printed, monkeypatch):
    def fail(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    printed()
    before = printed.path.read_bytes()
    monkeypatch.setattr("os.fsync", fail)
    with user.answering("OK") as said:
        assert not printed(lambda printer: printer.setCopyCount(2))
    assert "Nothing was printed" in said[0]
    assert "cannot be saved" in said[0]
    assert printed.path.read_bytes() == before


def test_cancelling_leaves_no_file(user, printed):
    def cancel():
        if isinstance(dialog := QApplication.activeModalWidget(), QProgressDialog):
            dialog.reject()

    timer = QTimer(interval=20, timeout=cancel)
    timer.start()
    assert not printed(lambda printer: printer.setCopyCount(999))
    timer.stop()
    assert not printed.path.exists()


def test_a_page_that_is_not_there_is_reported(user, printed):
    with user.answering("OK") as said:
        assert not printed(lambda printer: printer.setFromTo(7, 8))
    assert "no page 7: it takes 3 pages" in said[0]


def test_arabic_is_joined(qapp):
    ruler, face, name = Ruler(), Face(10), "\u0634\u0633\u0634\u0633\u0634"
    assert ruler.width(name, face) < 0.9 * sum(ruler.width(letter, face) for letter in name)


def test_letters_that_no_font_has_are_named(mixed, tmp_path, capsys):
    mixed.press("Ctrl+P")
    preview = QApplication.activeModalWidget()
    assert not preview.lacking.isVisible()
    preview.legend.insert(NO_FONT)
    preview.legend.settle()
    assert preview.lacking.isVisible()
    assert "(U+16A40)" in preview.lacking.text()
    mixed.click_button("Close", preview)
    command = ["rate", str(ROOT / "examples/contractor.json"), "--pdf", str(tmp_path / "q.pdf")]
    for legend, is_warned in (("Café", False), (NO_FONT, True)):
        assert main([*command, "--legend", legend]) == 0
        assert ("No font on this computer has" in capsys.readouterr().err) == is_warned


def test_a_printer_gets_the_pages_or_its_failure_is_reported(user, printed, monkeypatch):
    """Qt's own engine for files stands in for a printer's."""
    monkeypatch.setattr(printing, "_is_pdf_file", lambda printer: False)
    assert printed()
    assert len(page_texts(printed.path)) == 3
    monkeypatch.setattr(QPrinter, "printerState", lambda printer: QPrinter.PrinterState.Error)
    with user.answering("OK") as said:
        assert not printed()
    assert "The printer reported a failure" in said[0]
