import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from tests.quotes import CASES
from tests.ui.user import User
from ui.parts.theme import apply_theme
from ui.window.main_window import MainWindow


@pytest.fixture
def launch(qtbot):
    """Opens windows as the desktop command does, and checks that no dialog is left open."""
    windows = []

    def open_window():
        window = MainWindow()
        windows.append(window)
        apply_theme("light")
        window.resize(1366, 728)
        with qtbot.waitActive(window):
            window.show()
            window.activateWindow()
        return User(qtbot, window)

    yield open_window
    for window in windows:
        window.autosave.discard()
        window.recovery.withdraw()
        window.hide()
    left_open = [widget for widget in QApplication.topLevelWidgets() if widget.isVisible()]
    for window in windows:
        window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert not left_open


@pytest.fixture
def user(launch):
    return launch()


@pytest.fixture
def mixed(user, tmp_path):
    """A plumber's truck, a trailer, a car and a school bus: $3,207 in all."""
    path = tmp_path / "mixed.json"
    path.write_bytes((CASES / "wy-2022-mixed.json").read_bytes())
    user.window.files.open(path)
    return user
