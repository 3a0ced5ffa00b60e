import openpyxl
from pypdf import PdfReader
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtWidgets import QApplication

from app.system.settings import load_settings
from tests.pdfs import page_texts


def test_the_preview_saves_the_pages_that_it_shows(mixed, tmp_path):
    mixed.press("Ctrl+P")
    preview = QApplication.activeModalWidget()
    assert preview.count.text() == "2 pages"
    mixed.choose(preview.documents, "Rating worksheet")
    mixed.choose(preview.paper, "A4")
    mixed.type(preview.legend, "Our legend")
    with mixed.answering(tmp_path / "file"):
        mixed.click_button("Save as PDF", preview)
    pages = page_texts(tmp_path / "file.pdf")
    assert len(pages) == len(preview.pages.shown.pages) > 1
    assert all("Rating worksheet" in page and "Our legend" in page for page in pages)
    assert round(PdfReader(tmp_path / "file.pdf").pages[0].mediabox.width) == 595
    assert (load_settings().paper, load_settings().page_legend) == ("a4", "Our legend")
    mixed.click_button("Close", preview)


def test_the_printer_gets_the_chosen_pages_of_the_same_layout(mixed, tmp_path, monkeypatch):
    def choose_pages(dialog):
        dialog.printer().setOutputFileName(str(tmp_path / "printed.pdf"))
        dialog.printer().setFromTo(2, 3)
        return True

    monkeypatch.setattr(QPrintDialog, "exec", choose_pages)
    mixed.press("Ctrl+3")
    mixed.press("Ctrl+P")
    preview = QApplication.activeModalWidget()
    mixed.choose(preview.documents, "Whole manual")
    mixed.click_button("Print…", preview)
    first, second = page_texts(tmp_path / "printed.pdf")
    assert "Page 2 of" in first
    assert "Page 3 of" in second
    mixed.click_button("Close", preview)


def test_export_to_excel_and_a_target_that_cannot_be_written(mixed, tmp_path):
    with mixed.answering(tmp_path / "book"):
        mixed.press("Ctrl+E")
    rows = openpyxl.load_workbook(tmp_path / "book.xlsx", data_only=True)["Quote"].values
    assert ("Total premium", 3207, None) in list(rows)

    (tmp_path / "book.xlsx").chmod(0o444)
    before = (tmp_path / "book.xlsx").read_bytes()
    mixed.type(mixed.policy["lcm"], "2")
    with mixed.answering(tmp_path / "book.xlsx", "Yes", "OK") as said:
        mixed.press("Ctrl+E")
    assert "Nothing was saved" in said[-1]
    assert (tmp_path / "book.xlsx").read_bytes() == before
