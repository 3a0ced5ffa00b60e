"""Whole-process times of `fleetrate rate --schedule --csv` and of `fleetrate impact`.

python -m benchmarks.books runs these alone, and needs no display.
"""

import csv
import json
import os
import subprocess
import sys
import time
from operator import attrgetter
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory

from msgspec.structs import replace

from app.exports.premium_csv import csv_bytes
from app.quote_files.quote_writer import write_quote
from app.quote_files.saved_quote import save_quote
from benchmarks.flat_tables import write_flat_tables
from benchmarks.fleets import varied_quote, varied_terms, varied_vehicles
from benchmarks.timing import Measure, compile_sources, report
from engine.premiums.rating import rate_quote
from engine.quotes.quote import Quote

_FOLDER = Path(__file__).resolve().parent
_FLEETRATE = (sys.executable, "-m", "app.cli")
_COLUMNS = ("id", "class_code", "model_year", "cost_new", "territory")
_COVERAGES = ("liability", "medical_payments", "collision", "other_than_collision")
# From a small process of its own, since a child's peak starts at its parent's size.
_WITH_PEAK = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, capture_output=True)
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(peak / (1024 * 1024 if sys.platform == "darwin" else 1024))
"""


def _run(*command: str | Path) -> tuple[float, bytes]:
    """Its seconds, and what it printed."""
    start = time.perf_counter()
    done = subprocess.run(command, check=True, capture_output=True, cwd=_FOLDER.parent)
    return time.perf_counter() - start, done.stdout


def _write_book(path: Path, terms: Quote, size: int) -> None:
    rows = map(attrgetter(*_COLUMNS), varied_vehicles(terms, size))
    path.write_bytes(csv_bytes([_COLUMNS, *rows]))


def _check_alike(ours: Path, theirs: Path) -> None:
    """Floats may be a dollar out. Any more, and the two have not done the same work."""
    with ours.open(encoding="utf-8") as first, theirs.open(encoding="utf-8") as second:
        for exact, rough in zip(csv.DictReader(first), csv.DictReader(second), strict=True):
            for coverage in _COVERAGES:
                amounts = [row[coverage] for row in (exact, rough) if row[coverage].isdigit()]
                if len(amounts) == 1 or (amounts and abs(int(amounts[0]) - int(amounts[1])) > 1):
                    raise RuntimeError(f"unit {exact['id']} differs from the yardstick: {coverage}")


def schedule_measures(folder: Path, runs: int = 7) -> list[Measure]:
    quote, book = folder / "terms.quote", folder / "book.csv"
    ours, theirs, terms = folder / "ours.csv", folder / "theirs.csv", varied_quote(0)
    write_quote(quote, terms)
    write_flat_tables(folder, rate_quote(replace(terms, fleet_size=100_000)).policy)
    rate: tuple[str | Path, ...] = (*_FLEETRATE, "rate", quote, "--schedule", book, "--csv", ours)
    plain: tuple[str | Path, ...] = (sys.executable, _FOLDER / "plain_pandas.py", folder, book)

    _write_book(book, terms, 100_000)
    pairs = [(_run(*rate)[0], _run(*plain, theirs)[0]) for _ in range(runs)]
    _check_alike(ours, theirs)
    exact, rough = (median(times) for times in zip(*pairs, strict=True))
    measures = [(f"100,000 vehicles: {exact:.2f} s, pandas {rough:.2f} s", exact / rough, 2, "x")]

    _write_book(book, terms, 1_000_000)
    million = median(_run(*rate)[0] for _ in range(3))
    measures.append((f"1,000,000 vehicles: {million:.1f} s, to 100,000", million / exact, 11, "x"))
    if sys.platform != "win32":
        peak = float(_run(sys.executable, "-c", _WITH_PEAK, *rate)[1])
        measures.append(("Peak memory on 1,000,000", peak, 2000, "MB"))
    return measures


def impact_measure(folder: Path, runs: int = 3) -> Measure:
    quotes, random = folder / "quotes", Random(0)
    quotes.mkdir()
    for number in range(1000):
        terms = varied_terms(random, "WY-2020")
        quote = replace(terms, vehicles=tuple(varied_vehicles(terms, 20, seed=number)))
        save_quote(quotes / f"{number}.json", rate_quote(quote))
    timed = [
        _run(*_FLEETRATE, "impact", quotes, "--after", "WY-2022", "--json") for _ in range(runs)
    ]
    if json.loads(timed[0][1])["vehicles"] != 20_000:
        raise RuntimeError("some quotes were left out, so the time means nothing")
    return "Book impact of 1,000 quotes of 20 vehicles", median(t for t, _ in timed), 5, "s"


def book_measures(folder: Path) -> list[Measure]:
    return [impact_measure(folder), *schedule_measures(folder)]


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        compile_sources()
        os.environ["FLEETRATE_HOME"] = scratch
        sys.exit(report(book_measures(Path(scratch))))
