"""A remark beside a control, with the one action that settles it."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from ui.parts.widgets import button, label, row


class HintLine(QWidget):
    def __init__(self, action: str, name: str, pressed: Callable[[], object]) -> None:
        """`name` tells the action from others with the same text, for a screen reader."""
        super().__init__()
        self.remark = label(style="hint", wrap=True)
        self.action = button(action, pressed, "link")
        self.action.setAccessibleName(name)
        layout = row(self.remark, self.action, spacing=2)
        layout.setStretch(0, 1)
        layout.setAlignment(self.action, Qt.AlignmentFlag.AlignTop)
        self.setLayout(layout)
        self.hide()

    def say(self, remark: str) -> None:
        """With nothing to say, it is out of sight."""
        self.remark.setText(remark)
        self.action.setAccessibleDescription(remark)
        self.setVisible(bool(remark))
