"""Adds a layout's bookmarks and links to its PDF, as Qt writes neither."""

from io import BytesIO

from pypdf import PdfWriter
from pypdf.annotations import Link
from pypdf.generic import ArrayObject, Fit, NameObject

from app.documents.page import MARGIN, Layout

_ABOVE = 12  # points of the page that show over a bookmark's heading


def with_links(pdf: bytes, layout: Layout) -> bytes:
    writer = PdfWriter(clone_from=BytesIO(pdf))
    sheets, heading = list(writer.pages), None
    for each in layout.bookmarks:
        sheet = sheets[each.page - 1]
        fit = Fit.xyz(top=sheet.mediabox.height - each.top + _ABOVE)
        parent = None if each.is_heading else heading
        added = writer.add_outline_item(
            title=each.title, page_number=sheet, parent=parent, fit=fit, is_open=False
        )
        heading = added if each.is_heading else heading
    for sheet, page in zip(sheets, layout.pages, strict=True):
        width, height = sheet.mediabox.width, sheet.mediabox.height
        for top, strip in page.strips:
            if strip.link:
                box = (MARGIN, height - top - strip.height, width - MARGIN, height - top)
                link = writer.add_annotation(sheet, Link(rect=box, target_page_index=0))
                # pypdf gives the page by its number, where the standard wants the page itself.
                target = [sheets[strip.link - 1].indirect_reference, NameObject("/Fit")]
                link[NameObject("/Dest")] = ArrayObject(target)
    writer.page_mode = "/UseOutlines"
    linked = BytesIO()
    writer.write(linked)
    return linked.getvalue()
