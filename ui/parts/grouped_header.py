"""A table header with a line above its titles for the names of groups of columns."""

from itertools import groupby

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView

from ui.parts.overrides import called_by_qt
from ui.parts.theme import colour


class GroupedHeader(QHeaderView):
    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.groups: list[str] = []
        self.setSectionsClickable(True)
        self.setHighlightSections(False)

    @called_by_qt
    def sizeHint(self) -> QSize:
        return super().sizeHint() + QSize(0, self._group_height())

    @called_by_qt
    def paintSection(self, painter: QPainter, area: QRect, section: int) -> None:
        height = self._group_height()
        super().paintSection(painter, area.adjusted(0, height, 0, 0), section)

    @called_by_qt
    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        height = self._group_height()
        with QPainter(self.viewport()) as painter:
            for group, run in groupby(range(len(self.groups)), self.groups.__getitem__):
                sections = list(run)
                left = self.sectionViewportPosition(sections[0])
                span = QRect(left + 12, 0, sum(map(self.sectionSize, sections)) - 14, height)
                span = span.intersected(self.rect())
                if group and span.isValid():
                    name = self.fontMetrics().elidedText(
                        group, Qt.TextElideMode.ElideRight, span.width()
                    )
                    painter.setPen(colour("text"))
                    painter.drawText(span, Qt.AlignmentFlag.AlignCenter, name)
                    painter.setPen(colour("outline"))
                    painter.drawLine(span.bottomLeft(), span.bottomRight())

    def _group_height(self) -> int:
        return self.fontMetrics().height() + 6 if any(self.groups) else 0
