"""The window with 10,000 vehicles: time from a key or a click to the repainted window."""

import time
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from statistics import median

from msgspec.structs import replace
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.quote_files.quote_writer import write_quote
from benchmarks.edits import cell_edit_time, open_window, vehicle_edit_time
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
        table.go_to(0, section)
        table.select_column(section)
        QApplication.processEvents()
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

    def longest_pause(act: Callable[[], object]) -> float:
        """Between the ticks of a timer, from the command until the new total is painted."""
        before, ticks, timer = document.result.total, [time.perf_counter()], QTimer(interval=2)
        timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
        timer.start()
        act()
        while document.is_rating:
            QApplication.processEvents()
            time.sleep(0.002)
        QApplication.processEvents()
        ticks.append(time.perf_counter())
        timer.stop()
        if document.result.total == before:
            raise RuntimeError("nothing changed, so the time means nothing")
        return max(b - a for a, b in pairwise(ticks)) * 1000

    def pauses_on_every_row(turn: int) -> list[float]:
        table.setFocus()
        table.go_to_cell(0, "cost_new")
        costs = (str(20_000 + turn + 7 * row) for row in range(_SIZE))
        QApplication.clipboard().setText("\n".join(costs))
        pasted = longest_pause(screen.commands.paste.trigger)
        table.select_column(table.place[1])
        filled = longest_pause(screen.commands.fill_down.trigger)
        return [pasted, filled, longest_pause(document.undo)]

    one, in_cell = vehicle_edit_time(window), cell_edit_time(window)
    table.setFocus()
    QTest.keyClick(table, Qt.Key.Key_PageDown)
    scroll = median(page_down() for _ in range(30))
    sections = range(header.count())
    slowest_sort = max(median(sort(section) for _ in range(3)) for section in reversed(sections))
    table.go_to(0, 1)
    added = median(duplicate() for _ in range(9))
    keys = [Qt.Key.Key_Backspace, Qt.Key.Key_5] * 3
    QTest.keyClick(screen.policy.fields["lcm"], Qt.Key.Key_End)
    whole, pauses = zip(*map(type_multiplier, keys), strict=True)
    pasted, filled, undone = map(median, zip(*map(pauses_on_every_row, range(3)), strict=True))
    window.autosave.discard()
    window.hide()
    return [
        ("Page down through 10,000", scroll, 33, "ms"),
        ("Sort 10,000 by the slowest column", slowest_sort, 200, "ms"),
        ("Edit one vehicle of 10,000", one, 50, "ms"),
        ("Enter one cell of 10,000", in_cell, 50, "ms"),
        ("Longest pause in a paste over 10,000", pasted, 200, "ms"),
        ("Longest pause in a fill down of 10,000", filled, 200, "ms"),
        ("Longest pause in its undo", undone, 200, "ms"),
        ("Add a vehicle to 10,000", added, 100, "ms"),
        ("Longest pause while 10,000 are re-rated", max(pauses), 200, "ms"),
        ("New total after a change of their multiplier", median(whole), 1500, "ms"),
    ]
