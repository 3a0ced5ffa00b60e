"""Prints and exports the open quote. Imported on first use."""

from functools import partial

from PySide6.QtWidgets import QWidget

from app.company.current import page_legend
from app.exports.premium_csv import premium_csv
from ui.open_quote.document import Document
from ui.output.exporting import export
from ui.quote.quote_preview import QuotePreview


def preview_quote(parent: QWidget, document: Document, choice: str) -> None:
    QuotePreview(parent, document).open_on(choice)


def export_quote(parent: QWidget, document: Document, kind: str) -> None:
    from app.exports.quote_workbook import quote_workbook

    result = document.result
    workbook = partial(quote_workbook, result, legend=page_legend())
    make = workbook if kind == "xlsx" else lambda _: premium_csv(result)
    if path := export(parent, document.name, kind, make):
        document.remarked.emit(f"Saved {path}")
