"""Sets a plot as marks, which a page and the screen both paint."""

from collections.abc import Callable, Iterator
from math import ceil, floor, log10

from app.documents.blocks import Plot, Series
from app.documents.grid_layout import BODY
from app.documents.page import MARGIN, Mark, Run, Shade, Strip, Stroke
from app.documents.type_setting import Face, Ruler

_HEIGHT = 150
_STEPS = 4
_BARS_SHARE, _WIDEST_BAR = 0.7, 44


def _ticks(plot: Plot) -> dict[float, str]:
    """Round values that span the data, with their labels. Bars stand on zero."""
    values = [value for series in plot.series for value in series.values if value is not None]
    if not values or any(series.style == "bars" for series in plot.series):
        values.append(0)
    low, high = min(values), max(values)
    if high - low < 1e-9 * max(abs(high), 1):
        low, high = low - 1, high + 1
    rough = (high - low) / _STEPS
    power = 10.0 ** floor(log10(rough))
    step = next(times * power for times in (1, 2, 5, 10, 20) if times * power >= rough)
    places = max(-floor(log10(step) + 1e-9), 0)
    before, after = ("$", "") if plot.unit == "$" else ("", plot.unit)
    return {
        at * step: f"{before}{at * step:,.{places}f}{after}".replace("-", "−")
        for at in range(floor(low / step + 1e-9), ceil(high / step - 1e-9) + 1)
    }


def _key(series: Series, x: float, y: float) -> Mark:
    if series.style == "bars":
        return Shade(x + 4, y - 4, 9, 8, series.tone)
    points = [(x + 8, y)] if series.style == "dots" else [(x, y), (x + 14, y)]
    return Stroke(points, series.tone, series.style)


def plot_marks(
    plot: Plot, start: float, room: float, height: float, face: Face, width: Callable[[str], float]
) -> Iterator[Mark]:
    """The legend, the axes and then the series. `width` measures a text in `face`."""
    ticks, line = _ticks(plot), face.line_height
    left = start + max(map(width, ticks.values())) + 6
    top, bottom, right = 2 * line, height - 1.5 * line, start + room
    low, high, slot = min(ticks), max(ticks), (right - left) / len(plot.labels)

    def level(value: float) -> float:
        return bottom - (value - low) / (high - low) * (bottom - top)

    x = left
    for series in plot.series:
        yield _key(series, x, line - face.size * 0.35)
        yield Run(x + 18, line, series.name, face)
        x += 30 + width(series.name)
    for value, text in ticks.items():
        yield Shade(left, level(value), right - left, 0.5, "rule" if value else "muted")
        yield Run(left - 5 - width(text), level(value) + face.size * 0.35, text, face, "muted")
    every = ceil((max(map(width, plot.labels)) + 8) / slot)
    for at in range(0, len(plot.labels), every):
        text = plot.labels[at]
        x = min(left + (at + 0.5) * slot - width(text) / 2, right - width(text))
        yield Run(x, bottom + line * 1.1, text, face, "muted")

    bars = [series for series in plot.series if series.style == "bars"]
    bar = min(slot * _BARS_SHARE / max(len(bars), 1), _WIDEST_BAR)
    for series in plot.series:
        points = [
            (left + (at + 0.5) * slot, level(value))
            for at, value in enumerate(series.values)
            if value is not None
        ]
        if series.style != "bars":
            yield Stroke(points, series.tone, series.style)
            continue
        shift = (bars.index(series) - len(bars) / 2) * bar
        for x, y in points:
            tall = max(abs(y - level(0)), 1)
            yield Shade(x + shift, min(y, level(0)), bar * 0.9, tall, series.tone)


def plot_strip(plot: Plot, ruler: Ruler, room: float) -> Strip:
    marks = plot_marks(plot, MARGIN, room, _HEIGHT, BODY, lambda text: ruler.width(text, BODY))
    return Strip(_HEIGHT, list(marks))
