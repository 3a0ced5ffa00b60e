"""The row beneath the schedule: its totals, or under a filter the subtotals of what is in sight."""

from collections.abc import Sequence

from msgspec.structs import replace
from PySide6.QtCore import Qt

from engine.lines.result import QuoteResult
from engine.premiums.rating import subtotals
from ui.parts.cell_model import CellView, GridModel
from ui.quote.column import Column
from ui.quote.schedule_columns import total_cell
from ui.quote.schedule_model import ScheduleModel

_PADDING = 12


class TotalsRow(CellView):
    def __init__(self) -> None:
        super().__init__("Totals by coverage")
        self._shown: tuple[object, ...] = (None, None, None)
        self.cells = GridModel(self)
        self.setModel(self.cells)
        self.setObjectName("totals")
        self.horizontalHeader().hide()
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setSelectionMode(CellView.SelectionMode.NoSelection)
        self.setWordWrap(False)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.verticalScrollBar().setStyleSheet("::handle { background: transparent; }")
        self.setFixedHeight(self.row_height + 1)
        bold = self.font()
        bold.setBold(True)
        self.setFont(bold)

    def show_totals(self, result: QuoteResult, schedule: ScheduleModel, is_filtered: bool) -> bool:
        """Returns whether anything changed."""
        was, self._shown = self._shown, (result, schedule.headings, is_filtered)
        if all(old is new for old, new in zip(was, self._shown, strict=True)):
            return False
        rows = [result.vehicles[row] for row in schedule.rows] if is_filtered else None
        if rows is not None:
            result = replace(result, by_coverage=subtotals(rows, None))
        columns = schedule.columns
        self.setAccessibleName("Subtotals of those shown" if is_filtered else "Totals by coverage")
        if not self.cells.show(schedule.headings, [[total_cell(c, result, rows) for c in columns]]):
            return False
        self.clearSpans()
        if columns[2:] and not any(each.is_money for each in columns[1:3]):
            self.setSpan(0, 1, 1, 2)  # the note on referred lines needs both text columns
        return True

    def widths(self, columns: Sequence[Column], table: CellView, room: int) -> list[int]:
        """No figure is ever cut short: a column is at least as wide as its total."""
        least = [table.fontMetrics().horizontalAdvance(column.widest) for column in columns]
        for at, column in enumerate(columns):
            if column.is_money or not at:
                total = self.fontMetrics().horizontalAdvance(self.cells.cell(0, at).text)
                least[at] = max(least[at], total)
        spare = room - sum(least) - _PADDING * len(columns)
        shares = sum(column.share for column in columns) or 1
        names = [at for at, column in enumerate(columns) if column.name == "make_model"]
        if names and 0 < -spare <= table.fontMetrics().horizontalAdvance(" F-250"):
            least[names[0]] += spare  # the model gives way before the table scrolls
            spare = 0
        if spare < 0:  # it scrolls in any case, so the names may as well be read
            spare = shares * table.fontMetrics().horizontalAdvance("Ford")
        return [
            width + _PADDING + spare * column.share // shares
            for width, column in zip(least, columns, strict=True)
        ]
