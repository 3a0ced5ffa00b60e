"""A plot on screen, from the same marks as on paper."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from app.documents.blocks import Plot
from app.documents.page import Picture, Run, Stroke
from app.documents.painting import paint_stroke
from app.documents.plot_layout import plot_marks
from app.documents.type_setting import Face
from ui.parts.overrides import called_by_qt
from ui.parts.theme import colour

_HEIGHT, _WIDEST = 210, 860
_SCALE = 1.5  # pixels to the point, for lines and dots
_COLOURS = {"": "text", "rule": "border", "accent": "focus"}


class PlotView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.plot = Plot("", [""], [])
        self.setFixedHeight(_HEIGHT)

    def show_plot(self, plot: Plot) -> None:
        self.plot = plot
        self.setAccessibleName(f"Chart: {plot.caption}")
        self.update()

    @called_by_qt
    def paintEvent(self, event: QPaintEvent) -> None:
        metrics, room = self.fontMetrics(), min(self.width(), _WIDEST) - 4
        face = Face(metrics.ascent())
        with QPainter(self) as painter:
            for mark in plot_marks(self.plot, 2, room, _HEIGHT, face, metrics.horizontalAdvance):
                assert not isinstance(mark, Picture)
                ink = colour(_COLOURS.get(mark.tone, mark.tone))
                if isinstance(mark, Run):
                    painter.setPen(ink)
                    painter.drawText(QPointF(mark.x, mark.baseline), mark.text)
                elif isinstance(mark, Stroke):
                    points = [(x / _SCALE, y / _SCALE) for x, y in mark.points]
                    paint_stroke(painter, Stroke(points, mark.tone, mark.style), ink, 0, _SCALE)
                else:
                    painter.fillRect(QRectF(mark.x, mark.y, mark.width, max(mark.height, 1)), ink)
