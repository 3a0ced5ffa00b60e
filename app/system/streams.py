"""The standard streams, which a program may be started without."""

import io
import os
import sys


def stand_in_for_closed_streams() -> None:
    """A windowed program on Windows has none, nor has `fleetrate >&-`."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            nowhere = open(os.devnull, "w", encoding="utf-8", errors="replace")  # noqa: PTH123, SIM115
            setattr(sys, name, nowhere)


def redirect_as_unicode() -> None:
    """Windows would write to a file or a pipe in a code page, which lacks most names' letters."""
    if sys.platform == "win32" and "PYTHONIOENCODING" not in os.environ:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper) and not stream.isatty():
                stream.reconfigure(encoding="utf-8", errors=stream.errors)
