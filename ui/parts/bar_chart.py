"""A chart of horizontal bars on screen: a row a bar, with its figure."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from app.documents.blocks import Chart
from ui.parts.overrides import called_by_qt
from ui.parts.theme import colour

_TALLEST_ROW = 30
_GAP = 10


class Histogram(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.chart = Chart("", [])

    def show_chart(self, chart: Chart) -> None:
        self.chart = chart
        self.setMinimumHeight(len(chart.bars) * self.fontMetrics().height())
        self.setAccessibleName(chart.caption)
        self.setAccessibleDescription("; ".join(f"{b.label}: {b.figure.text}" for b in chart.bars))
        self.update()

    @called_by_qt
    def paintEvent(self, event: QPaintEvent) -> None:
        bars, measure = self.chart.bars, self.fontMetrics().horizontalAdvance
        if not bars:
            return
        height = min(self.height() // len(bars), _TALLEST_ROW)
        left = max(measure(bar.label) for bar in bars) + _GAP
        room = self.width() - left - max(measure(bar.figure.text) for bar in bars) - _GAP
        middle = Qt.AlignmentFlag.AlignVCenter
        with QPainter(self) as painter:
            painter.fillRect(left - 1, 0, 1, height * len(bars), colour("outline"))
            for at, bar in enumerate(bars):
                top, length = at * height, max(bar.end * room, 2) if bar.end else 0
                painter.fillRect(QRectF(left, top + 2, length, height - 4), colour(bar.tone))
                painter.setPen(colour("text" if bar.end else "muted"))
                name = QRectF(0, top, left - _GAP + 2, height)
                painter.drawText(name, middle | Qt.AlignmentFlag.AlignRight, bar.label)
                count = QRectF(left + length + 5, top, self.width(), height)
                painter.drawText(count, middle, bar.figure.text)
