"""Sizes a window so that all of it is on the screen."""

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QWidget

# The title bar and borders, which the system does not measure until the window shows.
_FRAME = QSize(16, 40)


def fit_screen(window: QWidget, wanted: QSize) -> None:
    """A dialog is no wider than its window either, which may be beside an e-mail."""
    room = window.screen().availableGeometry()
    size = wanted.boundedTo(room.size() - _FRAME)
    if parent := window.parentWidget():
        size.setWidth(min(size.width(), parent.window().width()))
    else:  # the system would set it down from the top, with its foot off the screen
        spare = (room.size() - _FRAME - size) / 2
        window.move(room.left() + spare.width(), room.top() + spare.height())
    window.resize(size)
