"""Times whole processes in turn, by processor time, which other work on the machine moves least."""

import os
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from statistics import median

Command = Sequence[str | Path]
ROOT = Path(__file__).resolve().parent.parent
FLEETRATE = (sys.executable, "-m", "app.cli")
# From a small process of its own, since a child's peak starts at its parent's size.
_WITH_PEAK = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(peak / (1024 * 1024 if sys.platform == "darwin" else 1024))
"""


def clock() -> float:
    """Windows does not count the time of children, so there it is the time of day."""
    times = os.times()
    used = times.children_user + times.children_system
    return time.perf_counter() if sys.platform == "win32" else used


def timed(command: Command) -> tuple[float, bytes]:
    """Its seconds, and what it printed."""
    start = clock()
    done = subprocess.run(command, check=True, capture_output=True, cwd=ROOT)
    return clock() - start, done.stdout


def in_turn(commands: Mapping[str, Command], runs: int) -> dict[str, float]:
    """The median seconds of each."""
    rounds = [{name: timed(each)[0] for name, each in commands.items()} for _ in range(runs)]
    return {name: median(times[name] for times in rounds) for name in commands}


def peak_megabytes(command: Command) -> float | None:
    """None on Windows."""
    if sys.platform == "win32":
        return None
    return float(timed((sys.executable, "-c", _WITH_PEAK, *command))[1])
