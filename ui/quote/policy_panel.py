"""The card of policy and coverage fields. It folds away, by itself in a narrow window."""

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QFrame, QLayout, QWidget

from ui.parts.actions import action
from ui.parts.overrides import called_by_qt
from ui.parts.widgets import button, column, frame, scrolled

_NARROW = 1100
_KEY = "F9"


class PolicyPanel(QFrame):
    def __init__(self, fields: QLayout, first: QWidget, screen: QWidget) -> None:
        """`first` takes the focus when the user unfolds it."""
        super().__init__()
        self._first, self._screen = first, screen
        self._is_narrow = False
        self.setObjectName("card")
        self.setLayout(column(scrolled(frame(fields))))
        self.setMinimumWidth(280)
        self.command = action(self, "&Policy panel", self._toggle, _KEY)
        self.command.setCheckable(True)
        self.button = button("", self._toggle, "link")
        self._label(is_shown=True)
        screen.addAction(self.command)
        screen.installEventFilter(self)

    def reveal(self, part: QWidget) -> None:
        if self.isAncestorOf(part):
            self._show(True)

    @called_by_qt
    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.Show):
            # Only crossing the line moves the panel, so the user's own choice stands meanwhile.
            is_narrow = self.window().width() < _NARROW
            if is_narrow != self._is_narrow:
                self._is_narrow = is_narrow
                self._show(not is_narrow)
        return False

    def _toggle(self) -> None:
        self._show(self.isHidden())
        if self.isVisible():
            self._first.setFocus()

    def _show(self, is_shown: bool) -> None:
        if not is_shown and self.isAncestorOf(self.window().focusWidget() or self._screen):
            self.button.setFocus()
        self.setVisible(is_shown)
        self._label(is_shown)

    def _label(self, is_shown: bool) -> None:
        name = f"{'Hide' if is_shown else 'Show'} the policy and coverages"
        self.command.setChecked(is_shown)
        self.button.setText("«" if is_shown else "Policy »")
        self.button.setAccessibleName(name)
        self.button.setToolTip(f"{name} ({_KEY})")
