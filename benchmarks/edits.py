"""Time from a key press to the repainted window."""

import time
from collections.abc import Iterable
from pathlib import Path
from statistics import median

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from ui.parts.theme import apply_theme
from ui.window.main_window import MainWindow

_REPEATS = 15


def _median_time(window: MainWindow, field: QWidget, keys: Iterable[Qt.Key]) -> float:
    field.setFocus()
    QTest.qWait(100)
    total, times = window.screens.header.total, []
    for key in keys:
        before, start = total.text(), time.perf_counter()
        QTest.keyClick(field, key)
        QApplication.processEvents()
        times.append((time.perf_counter() - start) * 1000)
        if total.text() == before:
            raise RuntimeError("the key press did not change the total, so its time means nothing")
    return median(times)


def open_window(quote: Path) -> MainWindow:
    window = MainWindow()
    apply_theme("light")
    window.files.open(quote)
    window.show()
    window.activateWindow()
    QTest.qWaitForWindowExposed(window)
    return window


def vehicle_edit_time(window: MainWindow, cost: str = "48000") -> float:
    """The median for one vehicle's cost new, to ten times `cost` and back."""
    screen = window.quote_screen
    cost_new = screen.vehicle.details.fields["cost_new"]
    screen.go_to_field("cost_new")
    QTest.keyClicks(cost_new, cost)
    return _median_time(window, cost_new, [Qt.Key.Key_0, Qt.Key.Key_Backspace] * _REPEATS)


def cell_edit_time(window: MainWindow) -> float:
    """The median from Enter in a Cost new cell to the repainted window, on the next row."""
    table, total, times = window.quote_screen.table, window.screens.header.total, []
    table.setFocus()
    table.go_to_cell(0, "cost_new")
    for turn in range(2 * _REPEATS):
        QTest.keyClick(table, Qt.Key.Key_1)
        QTest.keyClicks(table.editing.editor, "5000" + "0" * (turn % 2))
        QApplication.processEvents()
        before, start = total.text(), time.perf_counter()
        QTest.keyClick(table.editing.editor, Qt.Key.Key_Return)
        QApplication.processEvents()
        times.append((time.perf_counter() - start) * 1000)
        if total.text() == before:
            raise RuntimeError("the entry did not change the total, so its time means nothing")
        QTest.keyClick(table, Qt.Key.Key_Up)
    return median(times)


def edit_times(window: MainWindow) -> tuple[float, float]:
    """The medians for one vehicle's cost new and for the policy's liability limit."""
    one, limit = vehicle_edit_time(window), window.quote_screen.coverages.fields["liability_limit"]
    every = _median_time(window, limit, [Qt.Key.Key_Down, Qt.Key.Key_Up] * _REPEATS)
    window.autosave.discard()
    return one, every
