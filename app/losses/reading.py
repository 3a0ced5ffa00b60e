"""What goes into the reading of loss runs, and what comes out."""

import datetime
from collections.abc import Mapping, Sequence
from decimal import Decimal

from msgspec import Struct

from app.schedule.reading import Corrections, Layout, Remark, RowKey, Skipped
from engine.quotes.merits import Loss

HAS_EXPENSE, IS_NET = "has_expense", "is_net"


class Answers(Struct, frozen=True):
    """For what the runs leave open. `coverages` has a coverage for each unclear code, as
    `words_of` spells it, and `columns` the fields of the tables with those headings.
    """

    coverages: Mapping[str, str] = {}
    has_expense: bool | None = None
    is_net: bool | None = None
    columns: Mapping[tuple[str, ...], tuple[str, ...]] = {}
    corrections: Corrections = Corrections()


class Claim(Struct, kw_only=True):
    """A row, or its share for one coverage. What is None is not known.

    `indemnity` is less recoveries, and may be under 0. `column_code` is the coverage that heads its
    amounts, and `code` the words that left its coverage unclear. `vehicle` is a hash of its
    driver and unit.
    """

    layout: Layout
    row: int
    run: int
    date: datetime.date | None
    coverage: str | None
    indemnity: Decimal | None
    expense: Decimal
    number: str = ""
    occurrence: str = ""
    valued_on: datetime.date | None = None
    paid: Decimal = Decimal(0)
    column_code: str = ""
    codes: frozenset[str] = frozenset()
    code: str = ""
    vehicle: int = 0
    stem: str = ""

    @property
    def key(self) -> RowKey:
        return self.layout.table, self.row

    @property
    def is_settled(self) -> bool:
        return None not in (self.date, self.coverage, self.indemnity)

    def remark(self, field: str, message: str, cause: str = "") -> Remark:
        return remark_on(self.layout, self.row, field, message, cause)


class Occurrence(Struct, frozen=True):
    loss: Loss
    claims: Sequence[Claim]


class Reading(Struct, frozen=True):
    """`claims` are the rows that count, or would once they are settled. `reaches` is the earliest
    day that the runs show they cover, and `questions` the answers that some table has a use for.
    """

    occurrences: Sequence[Occurrence]
    claims: Sequence[Claim]
    skipped: Sequence[Skipped]
    problems: Sequence[Remark]
    guesses: Sequence[Remark]
    notes: Sequence[str]
    layouts: Sequence[Layout]
    questions: frozenset[str]
    says_no_losses: bool
    reaches: datetime.date | None
    valued_on: datetime.date | None

    @property
    def losses(self) -> list[Loss]:
        return [each.loss for each in self.occurrences]

    @property
    def unsettled(self) -> list[Claim]:
        return [claim for claim in self.claims if not claim.is_settled]


class Remarks:
    """All that is said while the runs are read."""

    def __init__(self) -> None:
        self.skipped: list[Skipped] = []
        self.problems: list[Remark] = []
        self.guesses: list[Remark] = []
        self.notes: list[str] = []
        self.questions: set[str] = set()

    def skip(self, layout: Layout, row: int, reason: str, cause: str = "") -> None:
        self.skipped.append(Skipped(row, reason, layout.sheet.name, layout.table, cause))


def remark_on(layout: Layout, row: int, field: str, message: str, cause: str = "") -> Remark:
    column = layout.column_of(field) if field else ""
    return Remark(row, field, message, layout.sheet.name, layout.table, column, cause)
