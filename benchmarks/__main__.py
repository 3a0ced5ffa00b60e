"""python -m benchmarks: measures FleetRate against its budgets. It needs a display."""

import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtWidgets import QApplication

from app.quote_files.quote_writer import write_quote
from benchmarks import comparisons, documents, imports, review
from benchmarks.accounts import account_measures
from benchmarks.books import book_measures
from benchmarks.edits import cell_edit_time, edit_times, open_window
from benchmarks.fleets import in_two_states, varied_quote
from benchmarks.large_schedule import large_schedule_measures
from benchmarks.merits import merit_measures
from benchmarks.outputs import output_measures
from benchmarks.start_up import BUDGET, start_up_times
from benchmarks.timing import Measure, compile_sources, report
from benchmarks.workbooks import workbook_measure
from ui.parts.theme import QT_ARGUMENTS


def _peak_megabytes() -> float | None:
    if sys.platform == "win32":
        return None
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (1024 * 1024 if sys.platform == "darwin" else 1024)


def main() -> int:
    compile_sources()
    with TemporaryDirectory() as folder:
        os.environ["FLEETRATE_HOME"] = folder
        small, large = Path(folder, "30.json"), Path(folder, "1000.json")
        write_quote(small, varied_quote(30))
        write_quote(large, varied_quote(1000))
        bare, ours = start_up_times(small)
        application = QApplication(QT_ARGUMENTS)
        window = open_window(large)
        in_cell, (one, every) = cell_edit_time(window), edit_times(window)
        start = f"Start with 30 vehicles: {ours:.0f} ms, bare window {bare:.0f} ms"
        measures: list[Measure] = [
            (start, ours / bare, BUDGET, "x"),
            ("Edit one vehicle of 1,000", one, 16, "ms"),
            ("Enter one cell of 1,000", in_cell, 16, "ms"),
            ("Policy-wide edit of 1,000", every, 150, "ms"),
        ]
        if peak := _peak_megabytes():
            measures.append(("Peak memory over those edits", peak, 250, "MB"))
        measures += [
            ("Territory page on screen", documents.territory_page_time(window), 100, "ms"),
            ("Worksheet PDF of 100 vehicles", documents.worksheet_time(), 2000, "ms"),
            ("Whole manual as PDF", documents.manual_time(), 10_000, "ms"),
        ]
        grid, pause = comparisons.grid_times(window)
        measures += [
            ("Grid of 21 x 13 on 100 vehicles", grid, 300, "ms"),
            ("Longest pause during a grid on 1,000", pause, 200, "ms"),
            ("Preview of 1,000 rows with VINs", imports.preview_time(window), 2000, "ms"),
            ("Preview of a PDF of 50 pages", imports.pdf_preview_time(window), 10_000, "ms"),
            ("Reading a schedule of 100,000 rows", imports.reading_time(), 1000, "ms"),
            ("Change of a review's assumption", review.assumption_change_time(window), 200, "ms"),
        ]
        window.autosave.discard()
        window.hide()
        write_quote(large, in_two_states(varied_quote(1000)))
        window = open_window(large)
        one, every = edit_times(window)
        measures.append(("Edit one vehicle of 1,000 in two states", one, 16, "ms"))
        measures.append(("Policy-wide edit of 1,000 in two states", every, 150, "ms"))
        window.hide()
        measures += large_schedule_measures(Path(folder))
        measures += merit_measures(Path(folder))
        measures += account_measures(Path(folder))
        application.quit()
        measures += book_measures(Path(folder))
        measures += output_measures(Path(folder))
        measures.append(workbook_measure())
    return report(measures)


if __name__ == "__main__":
    sys.exit(main())
