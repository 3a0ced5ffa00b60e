"""The vehicle's form and worksheet. They fold away, to give the schedule the whole height."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QSplitter, QWidget

from ui.parts.actions import action
from ui.parts.overrides import called_by_qt
from ui.parts.widgets import button

_SHORT = 600  # a window's height, below which they fold by themselves
_KEY = "F7"


class DetailsFold(QSplitter):
    def __init__(self, sizes: dict[QWidget, int], schedule: QWidget, screen: QWidget) -> None:
        super().__init__(Qt.Orientation.Horizontal, childrenCollapsible=False, handleWidth=8)
        self._schedule, self._is_short = schedule, False
        self.setObjectName("detail")
        for part in sizes:
            self.addWidget(part)
        self.setSizes(list(sizes.values()))
        self.command = action(self, "Vehicle d&etails", self._toggle, _KEY)
        self.command.setCheckable(True)
        self.button = button("", self._toggle, "link")
        self._label(is_shown=True)
        screen.installEventFilter(self)

    @property
    def is_folded(self) -> bool:
        return not self._is_shown

    def reveal(self, part: QWidget) -> None:
        if self.isAncestorOf(part):
            self.unfold(True)

    def unfold(self, is_shown: bool) -> None:
        if not is_shown and self.isAncestorOf(self.window().focusWidget() or self._schedule):
            self._schedule.setFocus()
        self.setVisible(is_shown)
        self._label(is_shown)

    @called_by_qt
    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.Show):
            is_short = self.window().height() < _SHORT
            if is_short != self._is_short:
                self._is_short = is_short
                self.unfold(not is_short)
        return False

    def _toggle(self) -> None:
        self.unfold(self.is_folded)

    def _label(self, is_shown: bool) -> None:
        self._is_shown, verb = is_shown, "Hide" if is_shown else "Show"
        self.command.setChecked(is_shown)
        self.button.setText(f"{verb} details")
        self.button.setToolTip(f"{verb} the vehicle's form and worksheet ({_KEY})")
