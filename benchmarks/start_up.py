"""Whole-process time to a painted window: FleetRate against a bare Qt window.

`python -m benchmarks.start_up` measures it from source and, if one is built, from the bundle.
"""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from compileall import compile_dir
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from app.quote_files.quote_writer import write_quote
from benchmarks.fleets import varied_quote
from installer import contents
from installer.bootstrap import ROOT

BUDGET = 3
# It ends as `fleetrate-desktop --check` does.
_BARE = """
import os
from PySide6.QtWidgets import QApplication, QLabel, QMainWindow
application = QApplication([])
window = QMainWindow()
window.setCentralWidget(QLabel("Bare"))
window.resize(1366, 768)
window.show()
while not any(each.isExposed() for each in QApplication.topLevelWindows()):
    QApplication.processEvents()
QApplication.processEvents()
os._exit(0)
"""
_FLEETRATE = "from ui.desktop import main; raise SystemExit(main())"

Command = Sequence[str | Path]
Summary = Callable[[list[float]], float]


def _milliseconds(command: Command) -> float:
    start = time.perf_counter()
    subprocess.run(command, cwd=ROOT, check=True)
    return (time.perf_counter() - start) * 1000


def _turn_about(bare: Command, ours: Command, runs: int, summary: Summary) -> tuple[float, float]:
    pairs = [(_milliseconds(bare), _milliseconds(ours)) for _ in range(runs)]
    return summary([pair[0] for pair in pairs]), summary([pair[1] for pair in pairs])


def start_up_times(quote: Path, runs: int = 21, summary: Summary = median) -> tuple[float, float]:
    """The medians for a bare window and for FleetRate, both from source."""
    python = (sys.executable, "-c")
    return _turn_about([*python, _BARE], [*python, _FLEETRATE, "--check", quote], runs, summary)


def _bundled_bare_window() -> Path:
    """One folder, with the same Qt plug-ins as FleetRate's. It is kept, as it is slow to make."""
    work = contents.WORK / "bare"
    program = work / "bare" / ("bare.exe" if sys.platform == "win32" else "bare")
    if not program.exists() or program.stat().st_mtime < contents.BUNDLE.stat().st_mtime:
        work.mkdir(parents=True, exist_ok=True)
        (work / "bare.py").write_text(_BARE, encoding="utf-8")
        options = [
            *("--noconfirm", "--log-level=ERROR", "--distpath=."),
            f"--additional-hooks-dir={ROOT / 'installer' / 'hooks'}",
            *(f"--exclude-module={module}" for module in contents.LEFT_OUT),
        ]
        command = [sys.executable, "-m", "PyInstaller", *options, "bare.py"]
        subprocess.run(command, cwd=work, check=True, capture_output=True)
    return program


def bundle_start_up_times(
    quote: Path, runs: int = 21, summary: Summary = median
) -> tuple[float, float]:
    """The medians for a bare window and for FleetRate, both bundled by PyInstaller."""
    ours = [contents.BUNDLE / "fleetrate-desktop", "--check", str(quote)]
    return _turn_about([_bundled_bare_window()], list(map(str, ours)), runs, summary)


def main() -> int:
    for package in contents.packages():  # as an installation does
        compile_dir(ROOT / package, quiet=1)
    summary: Summary = min if "--least" in sys.argv else median  # the least, on a busy machine
    with TemporaryDirectory() as folder:
        os.environ["FLEETRATE_HOME"] = folder
        quote = Path(folder, "30.json")
        write_quote(quote, varied_quote(30))
        times = {"source": start_up_times(quote, summary=summary)}
        if contents.BUNDLE.exists():
            times["the bundle"] = bundle_start_up_times(quote, summary=summary)
    for origin, (bare, ours) in times.items():
        print(f"From {origin}: {ours:.0f} ms, bare window {bare:.0f} ms, {ours / bare:.2f}x")
    return any(ours > BUDGET * bare for bare, ours in times.values())


if __name__ == "__main__":
    sys.exit(main())
