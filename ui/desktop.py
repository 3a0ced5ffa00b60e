"""The `fleetrate-desktop` command."""

import argparse
import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from app import __version__

NO_DISPLAY = (
    "There is no display, so the window cannot open. The command line needs none:\n"
    "  fleetrate rate QUOTE"
)
_WITHOUT_QT = (
    "app.class_edits",
    "app.field_names",
    "app.recovery",
    "app.settings",
    "engine.rating",
)


def has_display() -> bool:
    wanted = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform != "linux" or any(os.environ.get(name) for name in wanted)


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="fleetrate-desktop", description="Opens FleetRate.")
    parser.add_argument("quote", metavar="QUOTE", nargs="?", type=Path, help="a quote to open")
    parser.add_argument("--version", action="version", version=f"FleetRate {__version__}")
    arguments = parser.parse_args(argv)
    if not has_display():
        print(NO_DISPLAY, file=sys.stderr)
        return 1
    # Start-up makes many objects and no garbage, so collecting during it only costs time.
    gc.disable()
    # Once loaded, PySide reads the source of each module that is imported. So these go first.
    for module in _WITHOUT_QT:
        import_module(module)
    try:
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        advice = "On Linux, `python installer/bootstrap.py` installs the libraries that it needs."
        print(f"Qt cannot start: {error}\n{advice}", file=sys.stderr)
        return 1
    from app.settings import load_settings
    from ui.main_window import MainWindow
    from ui.theme import QT_ARGUMENTS, app_icon, apply_theme

    application = QApplication(QT_ARGUMENTS)
    application.setApplicationName("FleetRate")
    application.setWindowIcon(app_icon())
    window = MainWindow()
    # Styled once it is built: Qt restyles a widget each time that it gets a new parent.
    apply_theme(load_settings().theme)
    application.styleHints().colorSchemeChanged.connect(lambda: apply_theme(load_settings().theme))
    if arguments.quote:
        window.files.open(arguments.quote)
    window.show()
    gc.freeze()
    gc.enable()
    return application.exec()


if __name__ == "__main__":
    sys.exit(main())
