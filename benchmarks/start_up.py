"""Whole-process time to a painted window: FleetRate's own entry point against a bare one."""

import subprocess
import sys
import time
from pathlib import Path
from statistics import median

# Both programs end in QApplication.exec(). This makes it exit once a window has been painted.
_EXIT_WHEN_PAINTED = """
import os, sys
from PySide6.QtWidgets import QApplication

def until_painted(*_):
    while not any(window.isExposed() for window in QApplication.topLevelWindows()):
        QApplication.processEvents()
    QApplication.processEvents()
    os._exit(0)

QApplication.exec = until_painted
"""
_BARE = """
from PySide6.QtWidgets import QLabel, QMainWindow
application = QApplication([])
window = QMainWindow()
window.setCentralWidget(QLabel("Bare"))
window.resize(1366, 768)
window.show()
application.exec()
"""
_FLEETRATE = """
from ui.desktop import main
main(sys.argv[1:])
"""


def _milliseconds(program: str, quote: Path) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, "-c", _EXIT_WHEN_PAINTED + program, quote], check=True)
    return (time.perf_counter() - start) * 1000


def start_up_times(quote: Path, runs: int = 21) -> tuple[float, float]:
    """The medians for a bare window and for FleetRate, run turn about."""
    pairs = [(_milliseconds(_BARE, quote), _milliseconds(_FLEETRATE, quote)) for _ in range(runs)]
    return median(pair[0] for pair in pairs), median(pair[1] for pair in pairs)
