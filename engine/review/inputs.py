"""A review's data and its filed assumptions, as read from tables.db."""

import sqlite3
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from datetime import date
from decimal import Decimal
from functools import cache
from pathlib import Path

import pandas as pd
from msgspec.json import decode

from engine.manuals.library import read_only_uri
from engine.review.assumptions import Assumptions, Value, stored_value
from engine.review.derived import Pages
from engine.review.segments import EVERY_SEGMENT

WYOMING, MULTISTATE = "wy-2020", "multistate-2009"
TextGrid = Sequence[Sequence[str]]
# The headings that label a row, and what their cells are. Every other cell is a figure.
LABELS: dict[str, Callable[[str], object]] = {
    **dict.fromkeys(("class", "coverage", "territory", "name"), str),
    **dict.fromkeys(("year", "limit", "deductible"), int),
    "period": date.fromisoformat,
}


def cell_value(heading: str, text: str) -> object:
    return LABELS[heading](text) if heading in LABELS else Decimal(text) if text else None


def frame_of(grid: TextGrid) -> pd.DataFrame:
    """Headings that are numbers, such as a triangle's ages, become integers."""
    heading, *rows = grid
    columns = {
        int(name) if name.isdigit() else name: [cell_value(name, cell) for cell in cells]
        for name, *cells in zip(heading, *rows, strict=True)
    }
    labels = [name for name in heading if name in LABELS]
    return pd.DataFrame(columns, dtype=object).set_index(labels)


class Inputs:
    """`grids` are the tables as text. `prior` holds the trends of the review before.

    With a manual's `pages`, loss costs are derived as they are there, and not as in the filing.
    """

    def __init__(
        self, grids: Mapping[str, TextGrid], pages: Pages | None = None, no_fault: bool = False
    ) -> None:
        self.grids, self.pages, self.no_fault = dict(grids), pages, no_fault
        reviewed = {row[0] for row in grids.get("territories", ())}
        self.segments = tuple(each for each in EVERY_SEGMENT if each.key in reviewed)
        choices = grids["assumptions"][1:]
        self.filed = Assumptions({name: stored_value(filed) for name, filed, _ in choices})
        self.prior: dict[str, Value] = {n: stored_value(prior) for n, _, prior in choices if prior}
        self.totals = {name: Decimal(value) for name, value in grids["totals"][1:]}
        self._frames = {
            name: frame_of(grid)
            for name, grid in grids.items()
            if name not in ("assumptions", "totals")
        }
        self._groups: dict[tuple[str, str], pd.DataFrame] = {}

    def has(self, name: str) -> bool:
        return len(self.grids[name]) > 1

    def table(self, name: str) -> pd.DataFrame:
        return self._frames[name]

    def rows(self, name: str, group: str) -> pd.DataFrame:
        """The rows of one class or coverage, in order of their other label."""
        if (name, group) not in self._groups:
            frame = self._frames[name]
            chosen = frame[frame.index.get_level_values(0) == group]
            self._groups[name, group] = chosen.droplevel(0).sort_index()
        return self._groups[name, group]

    def replaced(
        self, grids: Mapping[str, TextGrid], pages: Pages | None = None, no_fault: bool = False
    ) -> "Inputs":
        """With other data. The filing's printed losses go only with the filing's wind losses."""
        merged = {**self.grids, **grids}
        if not frame_of(merged["wind"]).sort_index().equals(self.table("wind").sort_index()):
            merged["printed-paid"] = self.grids["printed-paid"][:1]
        return Inputs(merged, pages, no_fault)


@cache
def shipped_inputs(review: str) -> Inputs:
    package = Path(__file__).resolve().parent.parent
    path = next(p for p in (package / "tables.db", package.parent / "tables.db") if p.exists())
    grids: dict[str, list[list[str]]] = {}
    with closing(sqlite3.connect(read_only_uri(path), uri=True)) as database:
        query = "SELECT name, cells FROM review_rows WHERE review = ? ORDER BY name, position"
        for name, cells in database.execute(query, (review,)):
            grids.setdefault(name, []).append(decode(cells))
    return Inputs(grids)
