"""A book under two sets of rates: what is compared, and what comes of it."""

from collections.abc import Sequence
from datetime import date
from heapq import nlargest

from msgspec import Struct

from engine.manuals.company import Company
from engine.what_ifs.difference import Difference

CUTS = CLASS, CLASS_CODE, TERRITORY, COVERAGE = "Class", "Class code", "Territory", "Coverage"
MOST_MOVERS = 20
_STEPS = (1, 2, 5, 10, 20, 50, 100)  # the widths of a histogram's bars, in percent
_BARS_EACH_WAY = 6  # and one more, which has no end
_SHARE_ON_SCALE = 0.95


class Side(Struct, frozen=True):
    """What is not given is each quote's own. `day` picks only the tables and multipliers."""

    manual: str | None = None
    day: date | None = None


class Part(Struct, frozen=True, gc=False):
    """A quote, a vehicle or a row of a cut. `referred` counts lines that either side refers."""

    name: str
    difference: Difference
    referred: int
    detail: str = ""


class LeftOut(Struct, frozen=True):
    name: str
    reason: str


class Bin(Struct, frozen=True):
    """Percents of change. It includes its end that is further from 0. From 0 to 0 is no change."""

    low: int | None
    high: int | None
    count: int


class Impact(Struct, frozen=True):
    """`units` are quotes or, as `unit` says, vehicles. Each cut adds up to `overall`."""

    before: Side
    after: Side
    unit: str
    vehicles: int
    overall: Part
    units: Sequence[Part]
    cuts: dict[str, list[Part]]
    histogram: list[Bin]
    by_dollars: list[Part]
    by_percent: list[Part]
    left_out: Sequence[LeftOut]
    cautions: Sequence[str]  # without which the overall change would mislead
    notes: Sequence[str]
    company: Company


def _size(part: Part) -> float:
    """Of the change, in percent. It only ranks: what is shown or counted is exact."""
    return abs(part.difference.change) * 100 / part.difference.before


def movers(units: Sequence[Part]) -> tuple[list[Part], list[Part]]:
    """Those that move most, up or down: in dollars, and in percent."""
    moved = [part for part in units if part.difference.change]
    return (
        nlargest(MOST_MOVERS, moved, key=lambda part: abs(part.difference.change)),
        nlargest(MOST_MOVERS, (part for part in moved if part.difference.before), key=_size),
    )


def histogram(units: Sequence[Part]) -> list[Bin]:
    """A unit with no premium to compare has no percent, and is in no bar."""
    measured = [part for part in units if part.difference.before]
    if not measured:
        return []
    usual = sorted(map(_size, measured))[int(len(measured) * _SHARE_ON_SCALE)]
    step = next((step for step in _STEPS if usual <= step * _BARS_EACH_WAY), _STEPS[-1])
    counts = dict.fromkeys(range(-_BARS_EACH_WAY - 1, _BARS_EACH_WAY + 2), 0)
    for part in measured:
        change, before = part.difference.change, part.difference.before
        steps = min(-(-abs(change) * 100 // (before * step)), _BARS_EACH_WAY + 1)
        counts[steps if change > 0 else -steps] += 1
    used = [0, *(steps for steps, count in counts.items() if count)]
    return [_bin(steps, step, counts[steps]) for steps in range(min(used), max(used) + 1)]


def _bin(steps: int, step: int, count: int) -> Bin:
    near = max(abs(steps) - 1, 0) * step
    far = None if abs(steps) > _BARS_EACH_WAY else steps * step
    return Bin(near, far, count) if steps >= 0 else Bin(far, -near, count)
