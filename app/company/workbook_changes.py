"""What a manual's workbook would change, to be shown and then applied."""

from datetime import date

from msgspec import Struct

from app.company.current import record
from app.company.table_entries import since
from app.documents.blocks import Cell, Column, Grid, Row, row_of
from engine.lines.notices import counted
from engine.manuals.own_plan import OwnStep
from engine.set_up.company_tables import BorrowedTable, TableImport


class SheetChange(Struct, frozen=True):
    table_id: str
    change: TableImport | OwnStep
    cells: Grid  # those that change

    @property
    def outcome(self) -> str:
        if isinstance(self.change, BorrowedTable):
            return f"A stand-in: {self.change.state}'s, unchanged"
        is_step = isinstance(self.change, OwnStep)
        return "This state's own step" if is_step else "The company's"


class WorkbookImport(Struct, frozen=True):
    """`losses` name the dated versions that would go."""

    manual_id: str
    start: date | None
    sheets: tuple[SheetChange, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    losses: tuple[str, ...]

    @property
    def outline(self) -> str:
        return f"{self.manual_id}, {self._extent}"

    @property
    def summary(self) -> str:
        """Its line in the history."""
        if not self.sheets:
            return f"{self.manual_id}: the workbook changes nothing"
        return f"{self.manual_id}, workbook imported {self._extent}"

    @property
    def _extent(self) -> str:
        cells = counted(sum(len(sheet.cells.rows) for sheet in self.sheets), "cell")
        return f"{since(self.start)}: {counted(len(self.sheets), 'table')}, {cells} changed"

    def apply(self) -> str:
        """As one change, which is taken back as one."""
        if self.sheets:
            record(self.summary, *(sheet.change for sheet in self.sheets))
        return self.summary

    def tables_grid(self) -> Grid:
        titles = [Column("Table"), Column("Becomes"), Column("Cells changed", True)]
        rows = [row_of(s.table_id, s.outcome, f"{len(s.cells.rows):,}") for s in self.sheets]
        return Grid(titles, rows)

    def cells_grid(self) -> Grid:
        columns = [Column("Table"), *(self.sheets[0].cells.columns if self.sheets else ())]
        rows = [Row([Cell(s.table_id), *row.cells]) for s in self.sheets for row in s.cells.rows]
        return Grid(columns, rows)
