"""What goes into the reading of a schedule, and what comes out."""

from collections.abc import Sequence

from msgspec import Struct

from app.sheets import Sheet, column_name
from engine.quotes.quote import Vehicle


class Layout(Struct, frozen=True):
    """`header_row` is as a spreadsheet shows it, or 0. A column that is not used has field ""."""

    sheet: Sheet
    header_row: int
    headings: tuple[str, ...]
    fields: tuple[str, ...]
    notes: tuple[str, ...] = ()

    def column_of(self, field: str) -> str:
        return column_name(self.fields.index(field)) if field in self.fields else ""


class Answers(Struct, frozen=True):
    """For the rows that do not say. `borderline` is "lighter" or "heavier"."""

    use: str | None = None
    radius: str | None = None
    industry: str | None = None
    borderline: str | None = None
    skip_equipment: bool = False


class Remark(Struct, frozen=True, gc=False):
    """A problem or a guess."""

    row: int
    field: str
    message: str


class Skipped(Struct, frozen=True, gc=False):
    row: int
    reason: str


class Reading(Struct, frozen=True):
    """`rows` has each vehicle's row, and `questions` the answers that some row has a use for."""

    layout: Layout
    vehicles: Sequence[Vehicle]
    rows: Sequence[int]
    skipped: Sequence[Skipped]
    problems: Sequence[Remark]
    guesses: Sequence[Remark]
    notes: Sequence[str]
    questions: frozenset[str]
