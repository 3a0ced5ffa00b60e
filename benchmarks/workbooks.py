"""Time to bring a whole manual's workbook into a new state."""

import os
import subprocess
import sys
from itertools import count
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.timing import Measure, compile_sources, median_milliseconds, report


def workbook_measure(runs: int = 5) -> Measure:
    """The whole process, on the manual with the most cells."""
    with TemporaryDirectory() as folder:
        path, homes = Path(folder, "manual.xlsx"), count()

        def run(home: int, *arguments: str | Path) -> None:
            environment = os.environ | {"FLEETRATE_HOME": str(Path(folder, str(home)))}
            command = [sys.executable, "-m", "app.cli", *map(str, arguments)]
            subprocess.run(command, env=environment, check=True, stdout=subprocess.DEVNULL)

        def timed(home: int) -> float:
            run(home, "company", "add-manual", "CO-1", "--state", "Colorado", "--like", "WY-2022")
            return median_milliseconds(
                lambda: run(home, "tables", "import", "CO-1", "all", path), 1
            )

        run(next(homes), "tables", "export", "WY-2022", "all", path)
        taken = median(timed(next(homes)) for _ in range(runs))
    return "Import of a whole manual's workbook", taken, 3000, "ms"


if __name__ == "__main__":
    compile_sources()
    sys.exit(report([workbook_measure()]))
