"""What `--json`, `--xlsx` and `--pdf` cost on a large quote, against `--csv`.

python -m benchmarks.outputs runs these alone, and needs no display.
"""

import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from msgspec.structs import replace

from app.quote_files.quote_writer import write_quote
from benchmarks.fleets import varied_quote, varied_vehicles
from benchmarks.processes import FLEETRATE, Command, in_turn, peak_megabytes
from benchmarks.timing import Measure, compile_sources, report

_BUDGETS = {"json": 2, "xlsx": 12, "pdf": 14}


def _commands(folder: Path, size: int) -> dict[str, Command]:
    quote, terms = folder / f"fleet-{size}.json", varied_quote(0)
    write_quote(quote, replace(terms, vehicles=tuple(varied_vehicles(terms, size))))
    rate: Command = (*FLEETRATE, "rate", quote)
    files = {x: folder / f"rated-{size}.{x}" for x in ("csv", "xlsx", "pdf")}
    return {"json": (*rate, "--json"), **{x: (*rate, f"--{x}", out) for x, out in files.items()}}


def output_measures(folder: Path, runs: int = 3) -> list[Measure]:
    small, large = _commands(folder, 3_000), _commands(folder, 10_000)
    times = in_turn({**small, **{f"large {kind}": large[kind] for kind in _BUDGETS}}, runs)
    measures: list[Measure] = []
    for kind, budget in _BUDGETS.items():
        name = f"--{kind} on 3,000: {times[kind]:.2f} s, --csv {times['csv']:.2f} s"
        growth = (times[f"large {kind}"] / 10_000) / (times[kind] / 3_000)
        measures.append((name, times[kind] / times["csv"], budget, "x"))
        measures.append((f"--{kind} on 10,000: time a vehicle, to 3,000", growth, 1.1, "x"))
        if peak := peak_megabytes(large[kind]):
            measures.append((f"--{kind} on 10,000: peak memory", peak, 300, "MB"))
    return measures


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        compile_sources()
        os.environ["FLEETRATE_HOME"] = scratch
        sys.exit(report(output_measures(Path(scratch))))
