"""What a company adds to the filed plan: steps, coverages and forms of its own."""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Literal, TypeVar

from msgspec import Struct

from engine.manuals.step_labels import ALL_OTHER, Labels, Span, Value, meaning
from engine.manuals.table import Row
from engine.quotes.coverage import Coverage
from engine.quotes.quote import folded

OWN = "company:"  # leads the name of a company's coverage in a quote
Basis = Literal["flat", "vehicle", "unit", "percent"]


class OwnStep(Struct, frozen=True, tag="step", tag_field="kind", dict=True, cache_hash=True):
    """A table of factors: a label for each of `keys` in a row, and a cell for each coverage."""

    name: str
    keys: tuple[str, ...]
    coverages: tuple[str, ...]
    rows: tuple[Row, ...]
    state: str = ""
    start: date | None = None
    is_withdrawn: bool = False  # from its start there is no such step

    @cached_property
    def labels(self) -> list[Labels]:
        """For each key."""
        return [Labels(row.labels[at] for row in self.rows) for at in range(len(self.keys))]

    @cached_property
    def groups(self) -> dict[Value | Span, tuple[Labels, dict[Value | Span, int]]]:
        """By the first key's label: the second's labels, which may differ, and their rows."""
        places: dict[Value | Span, dict[str, int]] = {}
        for at, row in enumerate(self.rows):
            second = row.labels[1] if row.labels[1:] else ALL_OTHER
            places.setdefault(meaning(row.labels[0]), {})[second] = at
        return {
            first: (Labels(rows), {meaning(label): at for label, at in rows.items()})
            for first, rows in places.items()
        }

    def row_for(self, values: Sequence[Sequence[Value]]) -> int | None:
        """Each key has one value, or several that mean the same. "All other" comes last."""
        for first in (*map(self.labels[0].find, values[0]), ALL_OTHER):
            if first is not None and first in self.groups:
                labels, rows = self.groups[first]
                for second in (*map(labels.find, values[1] if values[1:] else ()), ALL_OTHER):
                    if second is not None and second in rows:
                        return rows[second]
        return None


class CompanyCoverage(Struct, frozen=True, tag="coverage", tag_field="kind"):
    """`rate` is dollars a year, or a percentage of the premiums of the lines in `of`.

    With `rated_with`, the dollars are a loss cost, which takes that coverage's multiplier.
    """

    name: str
    basis: Basis
    rate: Decimal
    minimum: Decimal | None = None
    unit: str = ""
    of: tuple[str, ...] = ()
    on_trailers: bool = False
    rated_with: Coverage | None = None
    state: str = ""
    start: date | None = None
    is_withdrawn: bool = False

    @property
    def coverage(self) -> str:
        """As a quote names it."""
        return OWN + self.name

    @property
    def line_kind(self) -> str:
        return folded(self.coverage)


class CompanyForm(Struct, frozen=True, tag="form", tag_field="kind"):
    """With no `coverage`, every policy has it."""

    number: str
    title: str
    coverage: str = ""
    edition: str = ""
    state: str = ""
    start: date | None = None
    is_withdrawn: bool = False

    @property
    def name(self) -> str:
        return self.number

    @property
    def cited(self) -> str:
        return f"{self.number} (Ed. {self.edition})" if self.edition else self.number


OwnPart = OwnStep | CompanyCoverage | CompanyForm
P = TypeVar("P", OwnStep, CompanyCoverage, CompanyForm)


def in_force(parts: Iterable[P], state: str, day: date | None) -> tuple[P, ...]:
    """Of those with one name, a state's own comes first, and then the latest that has started."""
    started = [
        each
        for each in parts
        if each.state in ("", state) and (each.start is None or (day and each.start <= day))
    ]
    started.sort(key=lambda each: (bool(each.state), each.start or date.min))
    latest = {(folded(each.name), each.state): each for each in started}
    standing = {name: each for (name, _), each in latest.items() if not each.is_withdrawn}
    return tuple(standing[name] for name in sorted(standing))
