"""A long PDF is written another way, and reads and looks the same."""

from io import BytesIO
from random import Random

import numpy as np
import pypdfium2
import pytest
from msgspec.structs import replace
from pypdf import PdfReader
from PySide6.QtCore import QBuffer
from PySide6.QtGui import QImage

from app.documents import long_sections, pdf_file, plain_type
from app.documents.layout import lay_out
from app.documents.painting import pdf_bytes
from app.documents.quote_document import quote_document
from engine.premiums.rating import rate_quote
from tests.engine.book.test_value_parts import with_own_deductibles

pytestmark = pytest.mark.usefixtures("qapp")


@pytest.fixture(autouse=True)
def every_pdf_is_long(monkeypatch):
    monkeypatch.setattr(pdf_file, "MOST_PAINTED_PAGES", 1)


def logo():
    image, buffer = QImage(60, 20, QImage.Format.Format_RGB32), QBuffer()
    image.fill("#cc2200")
    image.save(buffer, "PNG")
    return bytes(buffer.data().data())


def document_of(seed, insured="Añejo (Freight) \\ Co"):
    quote, pick = with_own_deductibles(seed, 5), Random(seed).choice
    vehicles = tuple(replace(v, make=pick(("Škoda", "Ford", "КамАЗ"))) for v in quote.vehicles)
    result = rate_quote(replace(quote, insured=insured, vehicles=vehicles))
    return replace(quote_document(result, "both", "A legend"), company="Acme", logo=logo())


def seen(data):
    """Each page's letters with their places, and its picture."""
    pdf = pypdfium2.PdfDocument(data)
    for page in pdf:
        text = page.get_textpage()
        letters = [(text.get_text_range(at, 1), at) for at in range(text.count_chars())]
        boxes = [(c, text.get_charbox(at)) for c, at in letters if c.strip()]
        yield boxes, page.render(scale=3, grayscale=True).to_numpy().astype(int)
    pdf.close()


def assert_alike(document, paper):
    long, painted = pdf_file.document_pdf(document, paper), pdf_bytes(lay_out(document, paper))
    for (ours, picture), (qts, wanted) in zip(seen(long), seen(painted), strict=True):
        assert sorted(c for c, _ in ours) == sorted(c for c, _ in qts)
        for letter in {c for c, _ in ours}:
            here, there = (np.array([box for c, box in x if c == letter]) for x in (ours, qts))
            assert abs(here[:, None] - there).max(axis=2).min(axis=1).max() < 0.5
        # By squares, as the edge of a letter may fall on the next dot.
        squares = (picture - wanted)[:2340, :1740].reshape(39, 60, 29, 60)
        assert abs(squares.mean(axis=(1, 3))).max() < 8
    assert PdfReader(BytesIO(long), strict=True).metadata.title == document.title
    return long


@pytest.mark.parametrize(("seed", "paper"), [(0, "letter"), (1, "a4")])
def test_each_letter_stands_where_qt_would_paint_it(seed, paper):
    pages = PdfReader(BytesIO(assert_alike(document_of(seed), paper))).pages
    assert f"Page 2 of {len(pages)}" in pages[1].extract_text()
    assert "/Plain" in pages[1]["/Resources"]["/Font"]
    assert len(pages[0].images) == 1


def test_vehicles_that_are_drafted_as_they_are_laid_out_make_the_same_pages(monkeypatch):
    held = document_of(0)
    monkeypatch.setattr(long_sections, "MOST_HELD", 1)
    drafted = document_of(0)
    assert lay_out(drafted, "a4").pages == lay_out(held, "a4").pages
    blocks, wanted = drafted.sections[-1].blocks, held.sections[-1].blocks
    assert not isinstance(blocks, list)
    assert (blocks[-1], blocks[2:]) == (wanted[-1], wanted[2:])
    around = long_sections.blocks_around(["a"], [1, 2], str, ["y", "z"], None)
    assert list(around) == ["a", "1", "2", "y", "z"]


def test_another_alphabet_may_head_every_page():
    assert_alike(document_of(2, "Грузовики Ltd"), "letter")


def test_with_fonts_that_are_not_as_expected_qt_paints_all_the_text(monkeypatch):
    monkeypatch.setattr(plain_type, "_shown", lambda sheet: {})
    assert_alike(document_of(0), "letter")
