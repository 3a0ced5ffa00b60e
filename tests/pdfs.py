from pypdf import PdfReader


def page_texts(path):
    """The selectable text of each page, with single spaces."""
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


def pdf_text(path):
    return " ".join(page_texts(path))
