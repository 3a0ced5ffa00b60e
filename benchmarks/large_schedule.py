"""The window with 10,000 vehicles: time from a key or a click to the repainted window."""

import time
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from statistics import median

from msgspec.structs import replace
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.quote_files.quote_writer import write_quote
from benchmarks.edits import open_window, vehicle_edit_time
from benchmarks.fleets import varied_quote, varied_vehicles
from benchmarks.timing import Measure

_SIZE = 10_000


def _milliseconds(act: Callable[[], None], state: Callable[[], object]) -> float:
    before, start = state(), time.perf_counter()
    act()
    QApplication.processEvents()
    elapsed = time.perf_counter() - start
    if state() == before:
        raise RuntimeError("nothing changed, so the time means nothing")
    return elapsed * 1000


def large_schedule_measures(folder: Path) -> list[Measure]:
    terms, path = varied_quote(0), folder / "10000.json"
    write_quote(path, replace(terms, vehicles=tuple(varied_vehicles(terms, _SIZE))))
    window = open_window(path)
    screen, document = window.quote_screen, window.document
    table, header = screen.table, screen.table.horizontalHeader()

    def page_down() -> float:
        key = Qt.Key.Key_PageDown
        return _milliseconds(lambda: QTest.keyClick(table, key), table.verticalScrollBar().value)

    def sort(section: int) -> float:
        spot = QPoint(header.sectionViewportPosition(section) + 15, 8)
        return _milliseconds(
            lambda: QTest.mouseClick(header.viewport(), Qt.MouseButton.LeftButton, pos=spot),
            lambda: document.quote.vehicles,
        )

    def duplicate() -> float:
        return _milliseconds(screen.commands.duplicate.trigger, lambda: document.result.total)

    def type_multiplier(key: Qt.Key) -> tuple[float, float]:
        """The time to the new total, and the longest that the window was held up meanwhile."""
        before, times = document.result.total, [time.perf_counter()]
        QTest.keyClick(screen.policy.fields["lcm"], key)
        while len(times) == 1 or document.is_rating:
            QApplication.processEvents()
            time.sleep(0.002)
            times.append(time.perf_counter())
        if document.result.total == before:
            raise RuntimeError("nothing changed, so the time means nothing")
        return (times[-1] - times[0]) * 1000, max(b - a for a, b in pairwise(times)) * 1000

    one = vehicle_edit_time(window)
    table.setFocus()
    QTest.keyClick(table, Qt.Key.Key_PageDown)
    scroll = median(page_down() for _ in range(30))
    sections = range(header.count())
    slowest_sort = max(median(sort(section) for _ in range(3)) for section in reversed(sections))
    added = median(duplicate() for _ in range(9))
    keys = [Qt.Key.Key_Backspace, Qt.Key.Key_5] * 3
    QTest.keyClick(screen.policy.fields["lcm"], Qt.Key.Key_End)
    whole, pauses = zip(*map(type_multiplier, keys), strict=True)
    window.autosave.discard()
    window.hide()
    return [
        ("Page down through 10,000", scroll, 33, "ms"),
        ("Sort 10,000 by the slowest column", slowest_sort, 200, "ms"),
        ("Edit one vehicle of 10,000", one, 50, "ms"),
        ("Add a vehicle to 10,000", added, 100, "ms"),
        ("Longest pause while 10,000 are re-rated", max(pauses), 200, "ms"),
        ("New total after a change of their multiplier", median(whole), 1500, "ms"),
    ]
