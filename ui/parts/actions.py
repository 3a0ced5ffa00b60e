"""Makes a command for the menus."""

from collections.abc import Callable

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence


def action(
    parent: QObject, text: str, run: Callable[[], object], *keys: QKeySequence.StandardKey | str
) -> QAction:
    command = QAction(text, parent)
    shortcuts: list[QKeySequence] = []
    for key in keys:
        wanted = [QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key)
        # A key given twice would be ambiguous, and do nothing.
        shortcuts += [shortcut for shortcut in wanted if shortcut not in shortcuts]
    command.setShortcuts(shortcuts)
    command.triggered.connect(lambda: run())
    return command
