"""The `fleetrate-desktop` command."""

import argparse
import gc
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from app import __version__
from app.system.streams import stand_in_for_closed_streams

if TYPE_CHECKING:
    from ui.window.faults import FaultGuard

NO_DISPLAY = (
    "There is no display, so the window cannot open. The command line needs none:\n"
    "  fleetrate rate QUOTE"
)
_ERROR_ICON = 0x10
_INTERRUPTED = 130


def has_display() -> bool:
    wanted = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform != "linux" or any(os.environ.get(name) for name in wanted)


def _uses_x11() -> bool:
    usual = "wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb"
    return sys.platform == "linux" and (os.environ.get("QT_QPA_PLATFORM") or usual) == "xcb"


def _lacking_libraries() -> str:
    """All of them, with the line that installs them. Qt would name one, and abort."""
    from app.system.system_libraries import advice, missing

    return advice(needs) if sys.platform == "linux" and (needs := missing()) else ""


def _check_x11() -> None:
    """Qt is about to load this same library, so the trial costs no time."""
    from PySide6.QtCore import QLibrary, QLibraryInfo

    folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.LibrariesPath)
    library = QLibrary(str(path := Path(folder, "libQt6XcbQpa.so.6")))
    if path.exists() and not library.load():
        raise ImportError(library.errorString())


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="fleetrate-desktop", description="Opens FleetRate.")
    parser.add_argument(
        "quote", metavar="QUOTE", nargs="?", type=Path, help="a quote or a company set-up to open"
    )
    parser.add_argument("--version", action="version", version=f"FleetRate {__version__}")
    parser.add_argument(
        "--check", action="store_true", help="exit once the window is drawn: 0 if all went well"
    )
    return parser


def _report_failed_start(error: Exception, is_watched: bool) -> None:
    from app.system.fault_log import log_fault

    widgets = sys.modules.get("PySide6.QtWidgets")
    cause = "FleetRate could not start. Installing it again may mend that."
    if not widgets and isinstance(error, ImportError):
        cause = f"Qt cannot start. {_lacking_libraries() or f'{error}. {cause}'}"
    text = f"{cause}\n\n{log_fault(error)}"
    print(text, file=sys.stderr)
    if is_watched and widgets and widgets.QApplication.instance():
        widgets.QMessageBox.critical(None, "FleetRate", text)
    elif sys.platform == "win32" and is_watched:
        import ctypes

        ctypes.windll.user32.MessageBoxW(None, text, "FleetRate", _ERROR_ICON)


def _open_window(quote: Path | None) -> "FaultGuard":
    if _uses_x11():
        _check_x11()
    from PySide6.QtWidgets import QApplication

    from ui.parts.theme import QT_ARGUMENTS, app_icon, apply_palette, apply_theme

    application = QApplication(QT_ARGUMENTS)
    application.setApplicationName("FleetRate")
    application.setWindowIcon(app_icon())

    from app.system.settings import load_settings
    from ui.window.faults import FaultGuard
    from ui.window.main_window import MainWindow

    # Colours go first and the sheet last: Qt restyles a widget each time it gets a new parent.
    theme = load_settings().theme
    apply_palette(theme)
    window = MainWindow()
    guard = FaultGuard(window, window.document, window.autosave)
    guard.install()
    apply_theme(theme)
    application.styleHints().colorSchemeChanged.connect(lambda: apply_theme(load_settings().theme))
    if quote:
        try:
            window.start_with(quote)
        except Exception as error:
            guard.catch(error)
    window.show()
    return guard


def main(argv: Sequence[str] | None = None) -> int:
    stand_in_for_closed_streams()
    arguments = _parser().parse_args(argv)
    if not has_display():
        print(NO_DISPLAY, file=sys.stderr)
        return 1
    # Start-up makes many objects and no garbage, so collecting during it only costs time.
    gc.disable()
    try:
        guard = _open_window(arguments.quote)
    except KeyboardInterrupt:
        return _INTERRUPTED
    except Exception as error:
        _report_failed_start(error, is_watched=not arguments.check)
        return 1
    finally:
        gc.freeze()
        gc.enable()
    from PySide6.QtWidgets import QApplication

    application = QApplication.instance()
    assert application
    if not arguments.check:
        return application.exec()
    while not any(window.isExposed() for window in QApplication.topLevelWindows()):
        QApplication.processEvents()
    QApplication.processEvents()
    os._exit(guard.has_caught)


if __name__ == "__main__":
    sys.exit(main())
