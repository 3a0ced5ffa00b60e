"""Whole-process times of `fleetrate rate --schedule --csv` and of `fleetrate impact`.

python -m benchmarks.books runs these alone, and needs no display.
"""

import csv
import json
import os
import sys
from collections.abc import Mapping, Sequence
from operator import attrgetter
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory

from msgspec.structs import replace

from app.company.sample import load_sample, remove_sample
from app.exports.premium_csv import csv_bytes
from app.quote_files.quote_writer import write_quote
from app.quote_files.saved_quote import save_quote
from benchmarks.flat_tables import write_flat_tables
from benchmarks.fleets import in_two_states, varied_quote, varied_terms, varied_vehicles
from benchmarks.merits import merited_quote
from benchmarks.processes import FLEETRATE, ROOT, Command, clock, in_turn, peak_megabytes, timed
from benchmarks.timing import Measure, compile_sources, report
from engine.premiums.rating import rate_quote
from engine.quotes.quote import Quote

_COLUMNS = ("id", "class_code", "model_year", "cost_new", "territory")
_COVERAGES = ("liability", "medical_payments", "collision", "other_than_collision")
_DEDUCTIBLES = {
    "collision_deductible": (250, 500, 1_000, 2_000, 5_000),
    "other_than_collision_deductible": (100, 250, 500, 1_000, 2_000),
}
_SIZE = 100_000


def _rating(
    folder: Path, name: str, terms: Quote, own: Mapping[str, Sequence[object]], size: int = _SIZE
) -> Command:
    """Writes the quote and its book, in which each vehicle has one of the values of `own`."""
    quote, book, random = folder / f"{name}.quote", folder / f"{name}.csv", Random(0)
    rows = (
        (*row, *map(random.choice, own.values()))
        for row in map(attrgetter(*_COLUMNS), varied_vehicles(terms, size))
    )
    write_quote(quote, terms)
    book.write_bytes(csv_bytes([(*_COLUMNS, *own), *rows]))
    return (*FLEETRATE, "rate", quote, "--schedule", book, "--csv", folder / f"{name}-rated.csv")


def _check_alike(ours: Path, theirs: Path) -> None:
    """Floats may be a dollar out. Any more, and the two have not done the same work."""
    with ours.open(encoding="utf-8") as first, theirs.open(encoding="utf-8") as second:
        for exact, rough in zip(csv.DictReader(first), csv.DictReader(second), strict=True):
            for coverage in _COVERAGES:
                amounts = [row[coverage] for row in (exact, rough) if row[coverage].isdigit()]
                if len(amounts) == 1 or (amounts and abs(int(amounts[0]) - int(amounts[1])) > 1):
                    raise RuntimeError(f"unit {exact['id']} differs from the yardstick: {coverage}")


def schedule_measures(folder: Path, runs: int = 7) -> list[Measure]:
    terms, theirs = varied_quote(0), folder / "theirs.csv"
    write_flat_tables(folder, rate_quote(replace(terms, fleet_size=_SIZE)).policy)
    script = ROOT / "benchmarks" / "plain_pandas.py"
    commands = {
        "2022 plan": _rating(folder, "plain", terms, {}),
        "legacy plan": _rating(folder, "legacy", replace(terms, manual="WY-2020"), {}),
        "own deductibles": _rating(folder, "own", terms, _DEDUCTIBLES),
        "pandas": (sys.executable, script, folder, folder / "plain.csv", theirs),
    }
    times = in_turn(commands, runs)
    _check_alike(folder / "plain-rated.csv", theirs)
    rough = times.pop("pandas")
    measures: list[Measure] = [
        (f"100,000, {name}: {own:.2f} s, pandas {rough:.2f} s", own / rough, budget, "x")
        for (name, own), budget in zip(times.items(), (1.3, 1.5, 1.5), strict=True)
    ]
    million, start = _rating(folder, "million", terms, {}, 10 * _SIZE), clock()
    peak = peak_megabytes(million)
    growth = (clock() - start if peak else timed(million)[0]) / times["2022 plan"]
    measures.append(("1,000,000 vehicles, to 100,000", growth, 11, "x"))
    return [*measures, *([("Peak memory on 1,000,000", peak, 2000, "MB")] if peak else [])]


def company_measures(folder: Path, runs: int = 3) -> list[Measure]:
    """On the sample company, which has own steps. A vehicle at a time would be ten times slower."""
    terms = replace(merited_quote(1000), vehicles=())
    unmodified = replace(terms, experience=None, schedule=())
    states = replace(in_two_states(terms), experience=None)
    commands = {
        "own steps": _rating(folder, "steps", unmodified, {"years_in_business": range(40)}),
        "both modifications": _rating(folder, "merits", terms, {}),
        "two states": _rating(folder, "states", states, {"garaging_state": ("WY", "MI")}),
    }
    plain = in_turn({"plain": _rating(folder, "plain", varied_quote(0), {})}, runs)["plain"]
    load_sample()
    times = in_turn(commands, runs)
    remove_sample()
    return [(f"100,000 with {x}, to none", own / plain, 2, "x") for x, own in times.items()]


def impact_measure(folder: Path, runs: int = 3) -> Measure:
    quotes, random = folder / "quotes", Random(0)
    quotes.mkdir()
    for number in range(1000):
        terms = varied_terms(random, "WY-2020")
        quote = replace(terms, vehicles=tuple(varied_vehicles(terms, 20, seed=number)))
        save_quote(quotes / f"{number}.json", rate_quote(quote))
    command: Command = (*FLEETRATE, "impact", quotes, "--after", "WY-2022", "--json")
    done = [timed(command) for _ in range(runs)]
    if json.loads(done[0][1])["vehicles"] != 20_000:
        raise RuntimeError("some quotes were left out, so the time means nothing")
    return "Book impact of 1,000 quotes of 20 vehicles", median(t for t, _ in done), 5, "s"


def book_measures(folder: Path) -> list[Measure]:
    return [impact_measure(folder), *schedule_measures(folder), *company_measures(folder)]


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        compile_sources()
        os.environ["FLEETRATE_HOME"] = scratch
        sys.exit(report(book_measures(Path(scratch))))
