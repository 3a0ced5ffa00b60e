"""Time from a change of assumption to the repainted exhibit. `python -m benchmarks.review`."""

import os
import sys
from itertools import cycle
from tempfile import TemporaryDirectory

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from benchmarks.timing import median_milliseconds
from ui.parts.theme import QT_ARGUMENTS, apply_theme
from ui.window.main_window import MainWindow

BUDGET_MS = 200
# The longest exhibits, each with an assumption that moves it and two digits to give that.
_CASES = (
    ("A1", "bodily_injury.loss_trend", "27"),
    ("A2", "truck_other_than_collision.change", "27"),
    ("B2", "physical_damage.expense", "12"),
    ("C12", "truck_bodily_injury.constant_15", "27"),
)


def assumption_change_time(window: MainWindow) -> float:
    """From a key press to the repaint: the median of 15, on the slowest of four exhibits."""
    window.screens.go_to("Review")
    while not window.screens.review.desk:
        QTest.qWait(20)
    desk = window.screens.review.desk

    def time_on(exhibit: str, name: str, digits: str) -> float:
        desk.exhibits.edited.emit(exhibit)
        field, keys = desk.panel.lines[name].field, cycle(digits)
        field.setFocus()
        QTest.qWait(50)

        def change() -> None:
            before = desk.state.study
            field.selectAll()
            QTest.keyClicks(field, next(keys))
            for _ in range(3):  # layout, and then the painting that follows from it
                QApplication.processEvents()
            if desk.state.study is before:
                raise RuntimeError("the key press did not change the review")

        return median_milliseconds(change, runs=15)

    return max(time_on(*case) for case in _CASES)


def main() -> int:
    with TemporaryDirectory() as folder:
        os.environ["FLEETRATE_HOME"] = folder
        application = QApplication(QT_ARGUMENTS)
        window = MainWindow()
        apply_theme("light")
        window.show()
        time = assumption_change_time(window)
        window.autosave.discard()
        application.quit()
    print(f"Change of an assumption: {time:.0f} ms, against a budget of {BUDGET_MS} ms")
    return time > BUDGET_MS


if __name__ == "__main__":
    sys.exit(main())
