"""Sets a chart of horizontal bars as strips, one a bar."""

from collections.abc import Iterator

from app.documents.blocks import Chart
from app.documents.grid_layout import BODY
from app.documents.page import MARGIN, Run, Shade, Strip
from app.documents.type_setting import Ruler

_LABEL_SHARE, _FIGURE_SHARE = 0.4, 0.14
_THINNEST = 0.8


def chart_strips(chart: Chart, ruler: Ruler, room: float) -> Iterator[Strip]:
    left, width = MARGIN + room * _LABEL_SHARE, room * (1 - _LABEL_SHARE - _FIGURE_SHARE)
    for bar in chart.bars:
        lines = ruler.wrap(bar.label, BODY, room * _LABEL_SHARE - 8)[:20]
        marks: list[Run | Shade] = [
            Run(MARGIN, 12 + at * BODY.line_height, line, BODY) for at, line in enumerate(lines)
        ]
        start, end = sorted((bar.start, bar.end))
        marks.append(
            Shade(left + start * width, 4, max((end - start) * width, _THINNEST), 11, bar.tone)
        )
        figure = bar.figure.marked
        marks.append(
            Run(MARGIN + room - ruler.width(figure, BODY), 12, figure, BODY, bar.figure.tone)
        )
        yield Strip(
            len(lines) * BODY.line_height + 6, marks, keep_with_next=bar is not chart.bars[-1]
        )
