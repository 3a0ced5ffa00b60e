"""Writes thousands of pages, keeping only the compressed operators of each."""

import zlib
from collections.abc import Iterable, Mapping, Sequence
from io import BytesIO
from typing import cast

from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.generic import ArrayObject, DictionaryObject, NameObject, PdfObject, StreamObject

from app.documents.blocks import Section
from app.documents.layout import Pager
from app.documents.page import PAPER_SIZES, Layout, Mark, Page, Strip
from app.documents.painting import pdf_bytes
from app.documents.plain_type import PlainType, specimen
from engine.progress import Progress, tracked

_Left = list[tuple[float, Mark]]
_EFFORT = 3  # of zlib: more takes twice the time, and saves little
_BYTES_AROUND_A_BODY = 2_000
_CONTENTS, _RESOURCES, _FONT = map(NameObject, ("/Contents", "/Resources", "/Font"))


def long_pdf(pager: Pager, pages: Iterable[tuple[Page, Section]], progress: Progress) -> bytes:
    """What is not plain, such as a logo or another alphabet, Qt paints and this lays on top."""

    def painted(sheets: list[Page]) -> PdfReader:
        return PdfReader(BytesIO(pdf_bytes(Layout(pager.title, pager.paper, sheets))))

    width, height = PAPER_SIZES[pager.paper]
    fonts = painted([specimen()])
    plain, bodies = PlainType(fonts.pages[0], height), []
    for page, section in pages:
        operators, left = plain.operators(page.strips)
        bodies.append((zlib.compress(operators, _EFFORT), left, section))

    writer = PdfWriter()
    writer.pdf_header = fonts.pdf_header
    writer.metadata = fonts.metadata
    named = {NameObject(name): each.clone(writer) for name, each in plain.fonts.items()}
    for name, each in named.items():
        unicode_map = cast(DictionaryObject, each.get_object())["/ToUnicode"]
        cast(StreamObject, unicode_map).set_data(plain.unicode_map(name))
    resources = DictionaryObject({_FONT: DictionaryObject(named)})
    overlaid: dict[str, tuple[_Left, list[PageObject]]] = {}
    for number, (body, left, section) in enumerate(tracked(bodies, progress), start=1):
        foot, more = plain.operators([pager.foot(section, number, len(bodies))])
        sheet = writer.add_blank_page(width, height)
        packed_body = _stream(body)
        packed_body[NameObject("/Filter")] = NameObject("/FlateDecode")
        sheet.replace_contents(ArrayObject([packed_body, _stream(foot)]))
        sheet[_RESOURCES] = resources
        if left := left + more:
            overlaid.setdefault(repr(left), (left, []))[1].append(sheet)
    if overlaid:
        overlays = painted([_page_of(left) for left, _ in overlaid.values()]).pages
        for overlay, (_, sheets) in zip(overlays, overlaid.values(), strict=True):
            _lay_over(writer, overlay, sheets, named)
    return _written(writer, sum(len(body) + _BYTES_AROUND_A_BODY for body, _, _ in bodies))


def _written(writer: PdfWriter, room: int) -> bytes:
    """Given room at the start, as growing to it would take twice the memory."""
    whole = BytesIO(bytes(room))
    writer.write(whole)
    whole.truncate()
    return whole.getvalue()


def _stream(operators: bytes) -> StreamObject:
    stream = StreamObject()
    stream.set_data(operators)
    return stream


def _page_of(left: _Left) -> Page:
    return Page([(top, Strip(0, [mark])) for top, mark in left])


def _lay_over(
    writer: PdfWriter,
    overlay: PageObject,
    sheets: Sequence[PageObject],
    fonts: Mapping[NameObject, PdfObject],
) -> None:
    contents = overlay.raw_get(_CONTENTS).clone(writer)
    resources = cast(DictionaryObject, overlay[_RESOURCES].clone(writer))
    cast(DictionaryObject, resources[_FONT]).update(fonts)
    for sheet in sheets:
        sheet[_CONTENTS] = ArrayObject([*cast(ArrayObject, sheet[_CONTENTS]), contents])
        sheet[_RESOURCES] = resources
