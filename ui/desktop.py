"""The `fleetrate-desktop` command."""

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from app import __version__

NO_DISPLAY = (
    "There is no display, so the window cannot open. The command line needs none:\n"
    "  fleetrate rate QUOTE"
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
    try:
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        advice = "On Linux, `python installer/bootstrap.py` installs the libraries that it needs."
        print(f"Qt cannot start: {error}\n{advice}", file=sys.stderr)
        return 1
    from app.settings import load_settings
    from ui.main_window import MainWindow
    from ui.theme import app_icon, apply_theme

    application = QApplication(sys.argv[:1])
    application.setApplicationName("FleetRate")
    application.setWindowIcon(app_icon())
    apply_theme(load_settings().theme)
    application.styleHints().colorSchemeChanged.connect(lambda: apply_theme(load_settings().theme))
    window = MainWindow()
    if arguments.quote:
        window.files.open(arguments.quote)
    window.show()
    return application.exec()


if __name__ == "__main__":
    sys.exit(main())
