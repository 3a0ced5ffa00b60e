"""A progress bar on standard error, where that is a terminal."""

import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from engine.progress import Progress, stretch, unwatched

_PATIENCE_SECONDS = 0.3  # quicker work shows none
_REDRAW_SECONDS = 0.1
_LONGEST = 40


class ProgressBar:
    def __init__(self) -> None:
        self._is_shown = sys.stderr is not None and sys.stderr.isatty()
        self._next_drawing = time.monotonic() + _PATIENCE_SECONDS
        self._drawn = 0

    def stage(self, label: str, start: int = 0, end: int = 100) -> Progress:
        """For the work that takes the bar from `start` to `end` percent."""

        def report(percent: int, _: int) -> None:
            if time.monotonic() >= self._next_drawing:
                self._draw(label, percent)

        return stretch(report, start, end) if self._is_shown else unwatched

    def erase(self) -> None:
        if self._drawn:
            self._write(" " * self._drawn + "\r")
            self._drawn = 0

    def _draw(self, label: str, percent: int) -> None:
        length = min(max(shutil.get_terminal_size().columns - 20, 0), _LONGEST)
        line = f"{label:<8} [{'#' * (length * percent // 100):-<{length}}] {percent:3}%"
        self._drawn = max(len(line), self._drawn)  # first, as Ctrl-C may come while it is written
        self._write(line.ljust(self._drawn))
        self._next_drawing = time.monotonic() + _REDRAW_SECONDS

    def _write(self, text: str) -> None:
        sys.stderr.write(f"\r{text}")
        sys.stderr.flush()


@contextmanager
def progress_bar() -> Iterator[ProgressBar]:
    """Leaves the line clear, for the result or an error."""
    bar = ProgressBar()
    try:
        yield bar
    finally:
        bar.erase()


@contextmanager
def progress(label: str) -> Iterator[Progress]:
    """A bar for one piece of work."""
    with progress_bar() as bar:
        yield bar.stage(label)
