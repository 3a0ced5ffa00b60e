"""Paints laid-out pages: on screen, on a printer or into a PDF."""

from collections.abc import Sequence

from PySide6.QtCore import QBuffer, QMarginsF, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QImage,
    QPagedPaintDevice,
    QPageSize,
    QPainter,
    QPdfWriter,
    QPen,
)

from app import __version__
from app.documents.lettering import needs_shaping
from app.documents.page import PAPER_SIZES, Layout, Page, Picture, Run, Stroke
from app.documents.type_setting import SCALE, Face, font
from app.system.errors import InputError
from app.system.settings import Paper
from engine.progress import Progress, tracked, unwatched

DOTS_PER_INCH = 300
_POINTS_PER_INCH = 72
_DOT, _LINE = 2.2, 1.2
TONES = {
    "": "#000000",
    "ink": "#000000",
    "muted": "#505a68",
    "accent": "#1f5fbf",
    "head": "#e3e9f2",
    "band": "#edf1f7",
    "stripe": "#f6f7f9",
    "rule": "#d0d6df",
    "rated": "#000000",
    "rise": "#c9701a",
    "saving": "#1d7a45",
    "indicative": "#7a4f00",
    "judgment": "#5f35a5",
    "referred": "#b3261e",
}


def page_size(paper: Paper) -> QPageSize:
    return QPageSize(QPageSize.PageSizeId.A4 if paper == "a4" else QPageSize.PageSizeId.Letter)


def paint_stroke(
    painter: QPainter, stroke: Stroke, colour: QColor, top: float = 0, scale: float = 1
) -> None:
    points = [QPointF(x * scale, (top + y) * scale) for x, y in stroke.points]
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    if stroke.style == "dots":
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        for point in points:
            painter.drawEllipse(point, _DOT * scale, _DOT * scale)
    else:
        style = Qt.PenStyle.DashLine if stroke.style == "dashes" else Qt.PenStyle.SolidLine
        painter.setPen(QPen(colour, _LINE * scale, style))
        painter.drawPolyline(points)
    painter.restore()


def paint_page(painter: QPainter, page: Page, dots_per_point: float) -> None:
    colours = {tone: QColor(colour) for tone, colour in TONES.items()}
    fonts: dict[Face, QFont] = {}
    face, tone = None, None
    painter.save()
    painter.scale(dots_per_point / SCALE, dots_per_point / SCALE)
    for top, strip in page.strips:
        for mark in strip.marks:
            if isinstance(mark, Stroke):
                paint_stroke(painter, mark, colours[mark.tone], top, SCALE)
                continue
            if not isinstance(mark, Run):
                box = QRectF(*(n * SCALE for n in (mark.x, top + mark.y, mark.width, mark.height)))
                if isinstance(mark, Picture):
                    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
                    painter.drawImage(box, QImage.fromData(mark.data))
                else:
                    painter.fillRect(box, colours[mark.tone])
                continue
            if needs_shaping(mark.text):
                face = None
                painter.setFont(font(mark.face, is_shaped=True))
            elif mark.face != face:
                face = mark.face
                painter.setFont(fonts.get(face) or fonts.setdefault(face, font(face)))
            if mark.tone != tone:
                tone = mark.tone
                painter.setPen(colours[tone])
            painter.drawText(QPointF(mark.x * SCALE, (top + mark.baseline) * SCALE), mark.text)
    painter.restore()


def paint_sheets(
    device: QPagedPaintDevice,
    size: tuple[float, float],
    pages: Sequence[Page],
    progress: Progress = unwatched,
    area: tuple[float, float, float, float] | None = None,
) -> None:
    """Pages of that `size` shrink to fit the paper, or an `area` of it. Both are in points."""
    painter = QPainter()
    if not painter.begin(device):
        raise InputError("The printer, or the file that it prints to, is not available.")
    try:
        dots = device.logicalDpiX() / _POINTS_PER_INCH
        whole = (0, 0, device.width(), device.height())
        left, top, width, height = (side * dots for side in area) if area else whole
        painter.translate(left, top)
        for number, page in enumerate(tracked(pages, progress)):
            if number and not device.newPage():
                raise InputError(f"The printer stopped after page {number:,} of {len(pages):,}.")
            paint_page(painter, page, min(width / size[0], height / size[1]))
    finally:
        is_ended = painter.end()
    if not is_ended:
        raise InputError("The printer did not take the last page.")


def paint_pages(
    device: QPagedPaintDevice, paper: Paper, pages: Sequence[Page], progress: Progress = unwatched
) -> None:
    paint_sheets(device, PAPER_SIZES[paper], pages, progress)


def pdf_writer(buffer: QBuffer, title: str) -> QPdfWriter:
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(title)
    writer.setCreator(f"FleetRate {__version__}")
    writer.setResolution(DOTS_PER_INCH)
    return writer


def pdf_bytes(layout: Layout, progress: Progress = unwatched) -> bytes:
    buffer = QBuffer()
    writer = pdf_writer(buffer, layout.title)
    writer.setPageSize(page_size(layout.paper))
    writer.setPageMargins(QMarginsF())
    paint_pages(writer, layout.paper, layout.pages, progress)
    data = bytes(buffer.data().data())
    if layout.bookmarks:
        from app.documents.pdf_links import with_links

        return with_links(data, layout)
    return data
