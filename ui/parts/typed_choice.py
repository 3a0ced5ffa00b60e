"""Finds the choice in a list that a typed number means."""

import re
from collections.abc import Sequence
from decimal import Decimal

_FIGURE = r"\d[\d,]*(?:\.\d+)?"
_IN_LABEL = re.compile(rf"{_FIGURE}(?:/\$?{_FIGURE})*", re.A)
_TYPED = re.compile(rf"\$?({_FIGURE})\.?([km]?)", re.A | re.I)
_SCALES = {"": 1, "k": 1_000, "m": 1_000_000}


def _amounts(text: str) -> list[Decimal]:
    parts = [_TYPED.fullmatch(part) for part in text.split("/")]
    if not all(parts):
        return []
    return [Decimal(p[1].replace(",", "")) * _SCALES[p[2].lower()] for p in parts if p]


def place_of_number(typed: str, labels: Sequence[str]) -> int | None:
    """Only the very number will do: the nearest limit would be a premium that nobody asked for."""
    wanted = _amounts(typed)
    if not wanted:
        return None
    # Split limits are spoken in thousands: 100/300.
    readings = [wanted, [amount * 1_000 for amount in wanted]] if wanted[1:] else [wanted]
    matches = []
    for at, label in enumerate(labels):
        found = _IN_LABEL.search("0" if label == "None" else label)
        if found and _amounts(found[0]) in readings:
            matches.append((found.start(), at))  # "$500" goes before "As the policy: $500"
    return min(matches)[1] if matches else None
