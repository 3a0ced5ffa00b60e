"""A row of controls that takes two lines in a narrow window, so that it never widens it."""

from PySide6.QtCore import QEvent, QSize
from PySide6.QtWidgets import QBoxLayout, QLayout, QSizePolicy, QWidget

from ui.parts.overrides import called_by_qt
from ui.parts.widgets import row

_ACROSS, _DOWN = QBoxLayout.Direction.LeftToRight, QBoxLayout.Direction.TopToBottom


class WrappingRow(QWidget):
    def __init__(self, first: QLayout, second: QLayout, spacing: int = 6) -> None:
        super().__init__()
        self._halves, self._spacing = (first, second), spacing
        self._box = row(first, second, spacing=spacing)
        self.setLayout(self._box)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)

    @called_by_qt
    def minimumSizeHint(self) -> QSize:
        return QSize(max(self._widths()), self._box.minimumSize().height())

    @called_by_qt
    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest):
            fits = sum(self._widths()) + self._spacing <= self.width()
            self._box.setDirection(_ACROSS if fits else _DOWN)
        return super().event(event)

    def _widths(self) -> list[int]:
        return [half.minimumSize().width() for half in self._halves]
