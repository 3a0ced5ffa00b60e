"""The window with 10,000 vehicles: time from a key or a click to the repainted window."""

import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

from msgspec.structs import replace
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.quote_writer import write_quote
from benchmarks.edits import edit_times, open_window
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

    def type_multiplier(key: Qt.Key) -> float:
        field = screen.policy.fields["lcm"]
        return _milliseconds(lambda: QTest.keyClick(field, key), lambda: document.result.total)

    one, every = edit_times(window)
    table.setFocus()
    QTest.keyClick(table, Qt.Key.Key_PageDown)
    scroll = median(page_down() for _ in range(30))
    sections = range(header.count())
    slowest_sort = max(median(sort(section) for _ in range(3)) for section in reversed(sections))
    added = median(duplicate() for _ in range(9))
    keys = [Qt.Key.Key_Backspace, Qt.Key.Key_5] * 3
    QTest.keyClick(screen.policy.fields["lcm"], Qt.Key.Key_End)
    whole = median(map(type_multiplier, keys))
    window.autosave.discard()
    window.hide()
    return [
        ("Page down through 10,000", scroll, 33, "ms"),
        ("Sort 10,000 by the slowest column", slowest_sort, 200, "ms"),
        ("Edit one vehicle of 10,000", one, 50, "ms"),
        ("Add a vehicle to 10,000", added, 100, "ms"),
        ("Change the liability limit of 10,000", every, 300, "ms"),
        ("Change the multiplier of 10,000", whole, 1000, "ms"),
    ]
