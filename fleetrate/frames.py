"""Results as pandas DataFrames. A premium that is referred is missing, and never 0."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from engine.lines.result import Line, QuoteResult
from engine.working.expression import formula

if TYPE_CHECKING:
    from pandas import DataFrame


def frame(
    rows: Iterable[Sequence[object]],
    columns: Sequence[str],
    whole: Iterable[str] = (),
    warning: str = "",
) -> "DataFrame":
    """The `whole` columns stay whole numbers where a value is missing."""
    import pandas as pd

    table = pd.DataFrame(list(rows), columns=list(columns), dtype=object)
    if warning:
        table["warning"] = warning
    return table.astype(dict.fromkeys(whole, "Int64")).infer_objects()


def _of_line(line: Line) -> tuple[object, ...]:
    said = line.reason or " ".join(line.stand_ins)
    return str(line.coverage), str(line.status), line.premium, formula(line.expression), said


def lines(result: QuoteResult) -> "DataFrame":
    """A row for each coverage of each vehicle, and then for each additional coverage or charge."""
    rows = [(v.vehicle.id, v.class_code, *_of_line(x)) for v in result.vehicles for x in v.lines]
    rows += [(x.extra.id, None, *_of_line(x.line)) for x in result.extras]
    columns = ("id", "class_code", "coverage", "status", "premium", "formula", "reason")
    return frame(rows, columns, ["premium"], result.warning)


def vehicles(result: QuoteResult) -> "DataFrame":
    """A row a vehicle, and a column for each coverage that is bought."""
    coverages = list(result.by_coverage)
    rows = (
        (
            *(found.vehicle.id, found.vehicle.description, found.class_code),
            *(line.premium if (line := found.line(each)) else None for each in coverages),
            *(found.total, found.referred),
        )
        for found in result.vehicles
    )
    figures = (*map(str, coverages), "total", "referred_lines")
    return frame(rows, ("id", "description", "class_code", *figures), figures, result.warning)
