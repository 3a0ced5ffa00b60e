"""Sizes a window so that all of it is on the screen."""

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QWidget

# The title bar and borders, which the system does not measure until the window shows.
_FRAME = QSize(16, 40)


def fit_screen(window: QWidget, wanted: QSize) -> None:
    """A dialog is no wider than its window either, which may be beside an e-mail."""
    size = wanted.boundedTo(window.screen().availableSize() - _FRAME)
    if parent := window.parentWidget():
        size.setWidth(min(size.width(), parent.window().width()))
    window.resize(size)
