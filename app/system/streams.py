"""The standard streams, which a program may be started without."""

import os
import sys


def stand_in_for_closed_streams() -> None:
    """A windowed program on Windows has none, nor has `fleetrate >&-`."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            nowhere = open(os.devnull, "w", encoding="utf-8", errors="replace")  # noqa: PTH123, SIM115
            setattr(sys, name, nowhere)
