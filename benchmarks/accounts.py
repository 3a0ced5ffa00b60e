"""Times the Accounts screen on 5,000 quotes: the first scan, and opening it once indexed."""

import time
from itertools import pairwise
from pathlib import Path
from statistics import median

from msgspec.structs import replace
from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication

from app.accounts.index import add_folder, remove_folder
from app.quote_files.saved_quote import saved_bytes
from app.renewals.renewing import renewed
from benchmarks.fleets import varied_quote
from benchmarks.timing import Measure
from engine.premiums.rating import rate_quote
from ui.window.main_window import MainWindow

QUOTES = 5_000
_KINDS = 50  # the files differ only by name beyond these
_NAME = "Insured"


def _write_book(folder: Path) -> None:
    """Fleets of 1 to 20, saved with their premiums. One in five is a renewal."""
    folder.mkdir()
    files = []
    for kind in range(_KINDS):
        result = rate_quote(replace(varied_quote(kind % 20 + 1), insured=_NAME))
        files.append(saved_bytes(folder, result if kind % 5 else rate_quote(renewed(result))))
    for number in range(QUOTES):
        named = files[number % _KINDS].replace(_NAME.encode(), f"{_NAME} {number}".encode(), 1)
        (folder / f"{number}.json").write_bytes(named)


def _open(window: MainWindow) -> list[float]:
    """When the window had a turn, from the key press until every file had been looked at."""
    turns, loop = [time.perf_counter()], QEventLoop()
    window.screens.go_to("Accounts")

    def take_turn() -> None:
        window.repaint()
        turns.append(time.perf_counter())
        if not window.screens.accounts.reading.is_busy:
            loop.quit()

    timer = QTimer(interval=50)
    timer.timeout.connect(take_turn)
    timer.start()
    loop.exec()
    timer.stop()
    if len(window.screens.accounts.table.listings) != QUOTES:
        raise RuntimeError("the list did not fill")
    return turns


def account_measures(home: Path) -> list[Measure]:
    folder, runs = (home / "accounts").resolve(), []
    _write_book(folder)
    add_folder(folder)
    for _ in range(6):
        window = MainWindow()
        window.show()
        QApplication.processEvents()
        runs.append(_open(window))
        window.autosave.discard()
        window.hide()
    remove_folder(str(folder))
    first, *indexed = runs
    pause = max(later - earlier for earlier, later in pairwise(first[1:]))
    opening = median(turns[-1] - turns[0] for turns in indexed)
    scan = f"Longest pause in a first scan of 5,000 ({first[-1] - first[0]:.0f} s)"
    return [
        ("Accounts, 5,000 indexed", opening * 1000, 1000, "ms"),
        (scan, pause * 1000, 200, "ms"),
    ]
