"""Time to preview a schedule, and to read a large one."""

from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from PySide6.QtWidgets import QApplication

from app.exports.premium_csv import csv_bytes
from app.schedule.reader import read_schedule
from app.words.typed import vin_fault
from benchmarks.fleets import varied_quote
from benchmarks.pdf_schedule import ROWS_A_PAGE, write_schedule_pdf
from benchmarks.timing import median_milliseconds
from ui.importing.dialog import ImportDialog
from ui.window.main_window import MainWindow

# The first eight characters of a pickup's, a car's, a van's and two trucks' VINs.
_VIN_STARTS = ("1FTFW1ET", "4T1BF1FK", "1FTYR2CM", "1HTMMAAN", "1FUJGLDR")


def _vin(random: Random) -> str:
    start = random.choice(_VIN_STARTS)
    end = (
        random.choice("BCDEFGHJKL")
        + random.choice("ABCDEFGHKL")
        + str(random.randint(10**5, 999_999))
    )
    return next(vin for digit in "0123456789X" if not vin_fault(vin := start + digit + end))


def preview_time(window: MainWindow) -> float:
    """From the file's name to the painted preview of 1,000 VINs. One run, so loading counts."""
    random = Random(1)
    rows: list[list[object]] = [["Unit", "VIN", "Use", "Radius", "Cost new"]]
    rows += [[n, _vin(random), "Service", 50, random.randint(20_000, 90_000)] for n in range(1000)]

    with TemporaryDirectory() as folder:
        path = Path(folder, "vins.csv")
        path.write_bytes(csv_bytes(rows))
        return _preview_time(window, path, len(rows) - 1)


def pdf_preview_time(window: MainWindow, pages: int = 50) -> float:
    """The same for a ruled table in a PDF."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "fleet.pdf")
        write_schedule_pdf(path, pages)
        return _preview_time(window, path, pages * ROWS_A_PAGE)


def _preview_time(window: MainWindow, path: Path, vehicles: int) -> float:
    def preview() -> None:
        window.quote_screen.commands.import_schedule(path)
        dialog = window.findChildren(ImportDialog)[-1]
        QApplication.processEvents()
        dialog.repaint()
        if sum(bool(vehicle.make) for vehicle in dialog.reading.vehicles) != vehicles:
            raise RuntimeError("not every vehicle was read, with its make")
        dialog.reject()

    return median_milliseconds(preview, runs=1)


def reading_time(size: int = 100_000) -> float:
    """From a CSV file of varied vehicles with class codes to the vehicles."""
    fields = ("id", "class_code", "model_year", "cost_new", "make", "model")
    rows = [[getattr(each, field) for field in fields] for each in varied_quote(size).vehicles]
    with TemporaryDirectory() as folder:
        path = Path(folder, "book.csv")
        path.write_bytes(csv_bytes([[*fields], *rows]))
        return median_milliseconds(lambda: read_schedule(path))
