"""A document as a PDF. A long one is written a page at a time, as it is laid out."""

from itertools import chain, islice

from app.documents.blocks import Document
from app.documents.layout import Pager, lay_out
from app.documents.painting import pdf_bytes
from app.system.settings import Paper
from engine.progress import Progress, stretch, unwatched

MOST_PAINTED_PAGES = 100


def document_pdf(document: Document, paper: Paper, progress: Progress = unwatched) -> bytes:
    if document.contents:
        return pdf_bytes(
            lay_out(document, paper, stretch(progress, 0, 30)), stretch(progress, 30, 100)
        )
    pager = Pager(document, paper, stretch(progress, 0, 90))
    pages = pager.pages()
    first = list(islice(pages, MOST_PAINTED_PAGES + 1))
    has_bookmarks = any(strip.entry for page, _ in first for _, strip in page.strips)
    if len(first) > MOST_PAINTED_PAGES and not has_bookmarks:
        from app.documents.long_pdf import long_pdf

        return long_pdf(pager, chain(first, pages), stretch(progress, 90, 100))
    return pdf_bytes(pager.layout([*first, *pages]))
