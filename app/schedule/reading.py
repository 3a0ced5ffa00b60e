"""What goes into the reading of a schedule, and what comes out."""

from collections.abc import Iterable, Mapping, Sequence

from msgspec import Struct
from msgspec.structs import replace

from app.schedule.acord import Application
from app.sheets import Sheet, column_name
from engine.quotes.quote import Vehicle

# A table's name and a row's number, as a spreadsheet shows it.
RowKey = tuple[str, int]

# Why a row that lists a vehicle was skipped. Any other skipped row has no cause.
REMOVED, STRUCK, HIDDEN, EQUIPMENT = "removed", "struck", "hidden", "equipment"
DROPPED, REPEATED, UNREAD = "dropped", "repeated", "unread"

# Why a vehicle has its class, where no evidence was weighed.
AS_ENTERED = "It is as it was entered."


def by_code(code: str | None) -> str:
    return f"Its class code is {code}."


class Layout(Struct, frozen=True):
    """`header_row` is as a spreadsheet shows it, or 0. A column that is not used has field "".

    `span` has the columns of a table that shares its rows with those `beside` it. `doubts` are
    problems of the whole table. `source` names the file, where there are several. `unread_sheets`
    are those of its file that list vehicles and are passed over.
    """

    sheet: Sheet
    header_row: int
    headings: tuple[str, ...]
    fields: tuple[str, ...]
    notes: tuple[str, ...] = ()
    span: tuple[int, int] | None = None
    beside: tuple["Layout", ...] = ()
    doubts: tuple[str, ...] = ()
    source: str = ""
    lists_removed: bool = False
    unread_sheets: tuple[str, ...] = ()

    def column_of(self, field: str) -> str:
        return column_name(self.fields.index(field)) if field in self.fields else ""

    @property
    def table(self) -> str:
        """Tables that stand one under another share a name, as their rows differ."""
        is_named = self.sheet.name != self.source.rpartition(".")[0]
        side = f"from column {column_name(self.span[0])}" if self.span and self.span[0] else ""
        return ", ".join(filter(None, (self.source, self.sheet.name * is_named, side)))


class Answers(Struct, frozen=True):
    """For the rows that do not say. `borderline` is "lighter" or "heavier"."""

    use: str | None = None
    radius: str | None = None
    industry: str | None = None
    borderline: str | None = None
    skip_equipment: bool = False
    keep_removed: bool = False
    industry_guess: str = ""  # why, where `industry` is only the likeliest for a trade's name
    are_settled: bool = False  # they were given with the rows in sight, so they are no guess


class Corrections(Struct, frozen=True):
    """What the user changed in a preview. `typed` has each row's fields, spelled as in a cell."""

    typed: Mapping[RowKey, Mapping[str, str]] = {}
    dropped: frozenset[RowKey] = frozenset()
    restored: frozenset[RowKey] = frozenset()

    def typing(self, rows: Iterable[RowKey], field: str, text: str) -> "Corrections":
        """For one row, or as the one answer for a group's. The file need have no such column."""
        changed = {row: {**self.typed.get(row, {}), field: text} for row in rows}
        return replace(self, typed={**self.typed, **changed})

    def dropping(self, rows: Iterable[RowKey]) -> "Corrections":
        keys = frozenset(rows)
        return replace(self, dropped=self.dropped | keys, restored=self.restored - keys)

    def restoring(self, rows: Iterable[RowKey]) -> "Corrections":
        """A row that was dropped here, or that the reading skipped."""
        keys = frozenset(rows)
        return replace(self, dropped=self.dropped - keys, restored=self.restored | keys)


class Remark(Struct, frozen=True, gc=False):
    """A problem or a guess. Remarks with one `cause` are grouped, as are those with one message."""

    row: int
    field: str
    message: str
    sheet: str = ""
    table: str = ""
    column: str = ""
    cause: str = ""


class Skipped(Struct, frozen=True, gc=False):
    """`vehicle` has the unit, VIN, year, make and model of a row that is marked as removed."""

    row: int
    reason: str
    sheet: str = ""
    table: str = ""
    cause: str = ""
    vehicle: Vehicle | None = None


class Reading(Struct, frozen=True):
    """`rows` has each vehicle's row, and `questions` the answers that some row has a use for.

    `layout` is the first table's. `origins` has each vehicle's table, and `reasons` why it got its
    class. `numbered` has the places of the vehicles whose unit numbers are not the file's.
    """

    layout: Layout
    vehicles: Sequence[Vehicle]
    rows: Sequence[int]
    skipped: Sequence[Skipped]
    problems: Sequence[Remark]
    guesses: Sequence[Remark]
    notes: Sequence[str]
    questions: frozenset[str]
    origins: Sequence[Layout] = ()
    reasons: Sequence[str] = ()
    numbered: frozenset[int] = frozenset()
    layouts: Sequence[Layout] = ()
    typed: Mapping[RowKey, Mapping[str, str]] = {}  # the cells that stand in for the file's
    application: Application | None = None  # what its forms say of the policy

    def origin(self, place: int) -> Layout:
        return self.origins[place] if self.origins else self.layout

    def key(self, place: int) -> RowKey:
        return self.origin(place).table, self.rows[place]

    @property
    def is_clean(self) -> bool:
        """Whether nothing that could move a premium was guessed, passed over or not understood."""
        is_passed_over = any(row.cause not in ("", DROPPED, REPEATED) for row in self.skipped)
        has_unread = any(layout.unread_sheets for layout in (self.layout, *self.layouts))
        return not (self.problems or self.guesses or is_passed_over or has_unread)
