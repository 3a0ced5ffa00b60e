"""Small building blocks. None of them reads users' text as markup."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from ui.parts.overrides import called_by_qt

Margins = tuple[int, int, int, int]
STRETCH = None


def label(text: str = "", style: str = "", wrap: bool = False) -> QLabel:
    """`style` is a name in style.qss."""
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setObjectName(style)
    widget.setWordWrap(wrap)
    widget.setText(text)
    return widget


class OneLineLabel(QLabel):
    """Takes the room that it is given, and ends in an ellipsis where that is too little."""

    def __init__(self, style: str = "") -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setObjectName(style)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    @called_by_qt
    def sizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height())

    @called_by_qt
    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    @called_by_qt
    def paintEvent(self, event: QPaintEvent) -> None:
        line = " ".join(self.text().split())
        fitted = self.fontMetrics().elidedText(line, Qt.TextElideMode.ElideRight, self.width())
        with QPainter(self) as painter:
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, fitted)


class _Button(QPushButton):
    @called_by_qt
    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter presses the button that has the focus, but not by being held down."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif not event.isAutoRepeat():
            self.click()


def button(text: str, pressed: Callable[[], object], style: str = "") -> QPushButton:
    widget = _Button(text)
    widget.setObjectName(style)
    widget.setAutoDefault(False)  # Enter in a field must not press it
    widget.clicked.connect(lambda: pressed())
    return widget


def _filled(
    layout: QBoxLayout, items: tuple[QWidget | QLayout | None, ...], margins: Margins, spacing: int
) -> QBoxLayout:
    layout.setContentsMargins(*margins)
    layout.setSpacing(spacing)
    for item in items:
        if item is STRETCH:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item)
        else:
            layout.addWidget(item)
    return layout


def row(
    *items: QWidget | QLayout | None, margins: Margins = (0, 0, 0, 0), spacing: int = 6
) -> QBoxLayout:
    return _filled(QHBoxLayout(), items, margins, spacing)


def column(
    *items: QWidget | QLayout | None, margins: Margins = (0, 0, 0, 0), spacing: int = 6
) -> QBoxLayout:
    return _filled(QVBoxLayout(), items, margins, spacing)


def frame(layout: QLayout, style: str = "") -> QFrame:
    widget = QFrame()
    widget.setObjectName(style)
    widget.setLayout(layout)
    return widget


def scrolled(content: QWidget | None = None) -> QScrollArea:
    area = QScrollArea()
    area.setWidgetResizable(True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    if content:
        area.setWidget(content)
    return area


def splitter(name: str, way: Qt.Orientation, sizes: dict[QWidget, int]) -> QSplitter:
    made = QSplitter(way, childrenCollapsible=False, handleWidth=8)
    made.setObjectName(name)
    for part in sizes:
        made.addWidget(part)
    made.setSizes(list(sizes.values()))
    return made


def tooltip(text: str) -> str:
    """Qt reads a tooltip as markup if it looks like markup, so always give it some."""
    return f"<p>{text.replace('&', '&amp;').replace('<', '&lt;')}</p>" if text else ""
