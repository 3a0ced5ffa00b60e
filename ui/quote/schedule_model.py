"""The schedule's cells: the vehicles in sight, their marks, and the empty row that adds one."""

from bisect import bisect_left
from collections.abc import Sequence

from PySide6.QtCore import QObject

from app.editing.unread_cells import UnreadCells
from engine.lines.result import QuoteResult, Status, VehicleResult
from engine.quotes.marks import guessed_fields
from ui.parts.cell_model import Cell, CellModel
from ui.quote.column import Column
from ui.quote.schedule_columns import columns_for

GUESSED, UNREAD = "≈", "✕"
_INVITATION = Cell("Add: 2022 F-250, or a VIN", "muted", "Type here to add a vehicle.")


def guesses_in(column: Column, found: VehicleResult) -> list[str]:
    shown = {column.name, *column.also_shows}
    return [g.why for g in found.vehicle.guesses if shown.intersection(guessed_fields(g))]


class ScheduleModel(CellModel):
    """A line is a row of the table, and a row is a place in the quote. A filter parts them."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.columns: Sequence[Column] = ()
        self.rows: Sequence[int] = ()
        self.vehicles: Sequence[VehicleResult] = ()
        self.unread: UnreadCells = {}
        self._invites_at = 0

    def row_at(self, line: int) -> int:
        """The lines from the empty one on are rows that the quote has yet to have."""
        past = line - len(self.rows)
        return self.rows[line] if past < 0 else len(self.vehicles) + past

    def line_of(self, row: int) -> int | None:
        line = bisect_left(self.rows, row)
        return line if line < len(self.rows) and self.rows[line] == row else None

    def text(self, row: int, column: Column) -> str:
        """As it is edited and copied."""
        if unread := self.unread.get((row, column.name)):
            return unread.text
        return column.text_of(self.vehicles[row]) if row < len(self.vehicles) else ""

    def cell(self, row: int, column: int) -> Cell:
        if row >= len(self.rows):
            return _INVITATION if column == self._invites_at else Cell()
        found, shown = self.vehicles[self.rows[row]], self.columns[column]
        if self.unread and (unread := self.unread.get((self.rows[row], shown.name))):
            problem = f"{shown.label} {unread.problem}."
            return Cell(f"{UNREAD} {unread.text[:60]}", Status.REFERRED, problem)
        cell = shown.cell(found)
        if found.vehicle.guesses and (guesses := guesses_in(shown, found)):
            tip = " ".join(["A guess.", *guesses])
            return Cell(f"{GUESSED} {cell.text}", cell.colour or Status.INDICATIVE, tip)
        return cell

    def show(
        self,
        result: QuoteResult,
        columns: Sequence[Column] = (),
        rows: Sequence[int] | None = None,
        unread: UnreadCells | None = None,
    ) -> bool:
        """Returns whether it was laid out afresh, which loses the selection."""
        columns, before, marked = columns or columns_for(result), self.vehicles, self.unread
        rows = range(len(result.vehicles)) if rows is None else rows
        is_afresh = columns != self.columns or rows != self.rows
        if is_afresh:
            self.beginResetModel()
        self.columns, self.rows = columns, rows
        self.vehicles, self.unread = result.vehicles, unread or {}
        if is_afresh:
            self.headings, self.row_count = [column.heading for column in columns], len(rows) + 1
            names = [column.name for column in columns]
            self._invites_at = names.index("make_model") if "make_model" in names else -1
            self.endResetModel()
        elif marked != self.unread or len(before) != len(self.vehicles):
            self.rows_changed(0, len(rows))
        elif before is not self.vehicles:
            now = self.vehicles
            if changed := [line for line, row in enumerate(rows) if now[row] is not before[row]]:
                self.rows_changed(changed[0], changed[-1])
        return is_afresh
