"""Time to fill a grid, and how long the window stalls while a large one fills."""

import time
from itertools import count, pairwise

from msgspec.structs import replace
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from benchmarks.fleets import varied_quote
from benchmarks.timing import median_milliseconds
from engine.rating import rate_quote
from ui.main_window import MainWindow


def grid_times(window: MainWindow) -> tuple[float, float]:
    """The median time to a painted grid on 100 vehicles, and the longest pause on 1,000."""
    screen = window.screens.compare
    tab, quote, fleet_sizes = screen.grid, varied_quote(100), count(100)
    screen.tabs.setCurrentWidget(tab)
    tab.axes[1].edited.emit("other_than_collision_deductible")

    def fill() -> None:
        # A new fleet size each time, so that nothing rated before can be used again.
        window.document.replace(rate_quote(replace(quote, fleet_size=next(fleet_sizes))), None)
        window.screens.go_to("Compare")
        while tab.background.is_busy:
            QTest.qWait(1)
        QApplication.processEvents()
        if tab.grid.cells.rowCount() * (tab.grid.cells.columnCount() - 1) < 21 * 10:
            raise RuntimeError("the grid did not fill")

    filled = median_milliseconds(fill)
    window.document.replace(rate_quote(varied_quote(1000)), None)
    window.screens.go_to("Compare")
    ticks = [time.perf_counter()]
    tab.axes[1].edited.emit("liability_deductible")
    while tab.background.is_busy:
        window.repaint()
        QTest.qWait(5)
        ticks.append(time.perf_counter())
    return filled, max(later - earlier for earlier, later in pairwise(ticks)) * 1000
