"""Puts pages on the paper that the print dialog chose, in its order and number."""

from collections.abc import Sequence

from msgspec import Struct
from PySide6.QtCore import QMarginsF
from PySide6.QtGui import QPageLayout

from app.documents.layout import lay_out
from app.documents.page import MARGIN, Layout, Page
from engine.progress import Progress

_BLANK = QMarginsF(MARGIN, 16, MARGIN, 30)  # what a page leaves empty at each edge by itself
_SMALLEST = (560, 480)  # on less paper than this, a page is laid out larger and shrinks


class Copies(Struct, frozen=True):
    """Those that the printer does not make by itself."""

    count: int = 1
    is_collated: bool = True
    is_reversed: bool = False
    is_two_sided: bool = False

    def ordered(self, pages: Sequence[Page]) -> list[Page]:
        """Each copy starts on a sheet of its own, and a sheet's two sides stay together."""
        sides = 2 if self.is_two_sided else 1
        is_padded = len(pages) % sides and (self.count > 1 or self.is_reversed)
        pages = [*pages, *[Page()] * bool(is_padded)][:: -1 if self.is_reversed else 1]
        if self.is_collated:
            return pages * self.count
        sheets = (pages[at : at + sides] for at in range(0, len(pages), sides))
        return [page for sheet in sheets for page in sheet * self.count]


def printed_area(paper: QPageLayout) -> tuple[float, float, float, float]:
    """Left, top, width and height in points. It is the sheet, less any margins wider than ours."""
    sheet, asked = paper.fullRect(QPageLayout.Unit.Point), paper.margins(QPageLayout.Unit.Point)
    wider = asked - _BLANK
    edges = (max(edge, 0) for edge in (wider.left(), wider.top(), wider.right(), wider.bottom()))
    area = sheet.marginsRemoved(QMarginsF(*edges))
    return area.left(), area.top(), max(area.width(), 1), max(area.height(), 1)


def fitted(layout: Layout, width: float, height: float, progress: Progress) -> Layout:
    """Laid out again, if that is not the size that it has."""
    is_same = all(abs(a - b) < 2 for a, b in zip(layout.sheet, (width, height), strict=True))
    if is_same or layout.document is None:
        return layout
    larger = max(1, _SMALLEST[0] / width, _SMALLEST[1] / height)
    return lay_out(layout.document, layout.paper, progress, (width * larger, height * larger))
