"""The waterfall on screen: a row a bar, with its name and its amount."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from app.documents.blocks import Chart
from ui.parts.overrides import called_by_qt
from ui.parts.theme import colour

_ROW = 26
_LABEL_SHARE = 0.3
_FIGURE_WIDTH = 100


class WaterfallChart(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.chart = Chart("", [])
        self.setAccessibleName("Waterfall from the quote to the scenario")

    def show_chart(self, chart: Chart) -> None:
        self.chart = chart
        self.setMinimumHeight(len(chart.bars) * _ROW)
        self.setAccessibleDescription(
            "; ".join(f"{b.label}, {b.figure.marked}" for b in chart.bars)
        )
        self.update()

    @called_by_qt
    def paintEvent(self, event: QPaintEvent) -> None:
        label_width = int(self.width() * _LABEL_SHARE)
        left = label_width + _FIGURE_WIDTH + 14
        room, middle = self.width() - left - 4, Qt.AlignmentFlag.AlignVCenter
        with QPainter(self) as painter:
            for at, bar in enumerate(self.chart.bars):
                top, (start, end) = at * _ROW, sorted((bar.start, bar.end))
                name = self.fontMetrics().elidedText(
                    bar.label, Qt.TextElideMode.ElideRight, label_width
                )
                painter.setPen(colour("text"))
                painter.drawText(QRectF(0, top, label_width, _ROW), middle, name)
                painter.setPen(colour(bar.figure.tone or "text"))
                figure = QRectF(label_width, top, _FIGURE_WIDTH, _ROW)
                painter.drawText(figure, middle | Qt.AlignmentFlag.AlignRight, bar.figure.marked)
                box = QRectF(left + start * room, top + 4, max((end - start) * room, 1.5), _ROW - 8)
                painter.fillRect(box, colour(bar.tone))
                if at + 1 < len(self.chart.bars):  # the line down to the next bar
                    painter.fillRect(
                        QRectF(left + bar.end * room, box.bottom(), 1, 8), colour("muted")
                    )
