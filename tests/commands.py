import os
import subprocess
import sys

from tests.quotes import ROOT


def fleetrate(*arguments, python=(), **environment):
    """Runs the command line with no display."""
    screens = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    inherited = {name: value for name, value in os.environ.items() if name not in screens}
    return subprocess.run(
        [sys.executable, *python, "-m", "app.cli", *map(str, arguments)],
        cwd=ROOT,
        env=inherited | {"PYTHONIOENCODING": "utf-8"} | environment,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
