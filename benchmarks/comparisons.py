"""Time to fill a grid, and how long the window stalls while a large one fills."""

import time
from itertools import pairwise
from statistics import median

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication

from benchmarks.fleets import varied_quote
from engine.premiums.rating import rate_quote
from ui.window.main_window import MainWindow


def _fill(window: MainWindow, vehicles: int, across: str, repaint: bool) -> list[float]:
    """Opens the Grid tab on a new quote. Returns when the window had a turn, first to last."""
    screen = window.screens.compare
    tab, loop = screen.grid, QEventLoop()
    screen.tabs.setCurrentWidget(screen.scenarios)
    tab.axes[1].edited.emit(across)
    tab.background.stop()
    window.document.replace(rate_quote(varied_quote(vehicles)), None)
    window.screens.go_to("Compare")
    QApplication.processEvents()

    def take_turn() -> None:
        if repaint:
            window.repaint()
        turns.append(time.perf_counter())
        if not tab.background.is_busy:
            loop.quit()

    timer = QTimer(interval=5)
    timer.timeout.connect(take_turn)
    turns = [time.perf_counter()]
    screen.tabs.setCurrentWidget(tab)
    timer.start()
    loop.exec()
    timer.stop()
    QApplication.processEvents()
    if len(tab.outcomes) < 21 * 10:
        raise RuntimeError("the grid did not fill")
    return [*turns, time.perf_counter()]


def grid_times(window: MainWindow) -> tuple[float, float]:
    """The median time to a painted grid on 100 vehicles, and the longest pause on 1,000."""
    # Each fleet differs, so that no run can use what another rated.
    runs = [
        _fill(window, size, "other_than_collision_deductible", False) for size in range(100, 105)
    ]
    large = _fill(window, 1000, "liability_deductible", repaint=True)
    longest = max(later - earlier for earlier, later in pairwise(large))
    return median(turns[-1] - turns[0] for turns in runs) * 1000, longest * 1000
