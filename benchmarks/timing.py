"""Times a piece of work, and holds the measures against their budgets."""

import time
from collections.abc import Callable
from compileall import compile_dir
from pathlib import Path
from statistics import median

# Its name, its value, the most that it may be, and the unit of both.
Measure = tuple[str, float, float, str]


def compile_sources() -> None:
    """As an installation does."""
    for package in ("app", "engine", "ui"):
        compile_dir(Path(__file__).parent.parent / package, quiet=1)


def median_milliseconds(work: Callable[[], object], runs: int = 5) -> float:
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        work()
        times.append((time.perf_counter() - start) * 1000)
    return median(times)


def report(measures: list[Measure]) -> bool:
    """Returns whether any is over its budget."""
    for name, value, budget, unit in measures:
        verdict = "within" if value <= budget else "OVER"
        print(f"{name:<56}{value:8.2f} {unit:<3}{verdict} {budget} {unit}")
    return any(value > budget for _, value, budget, _ in measures)
