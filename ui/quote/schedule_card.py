"""The schedule with its tools, and the lines that speak of its selection and its marked cells."""

from functools import cached_property, partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QFrame, QMenu, QWidget

from app.words import wording
from engine.lines.notices import counted
from ui.open_quote.document import Document
from ui.parts.widgets import STRETCH, OneLineLabel, button, column, label, row, tooltip
from ui.parts.wrapping_row import WrappingRow
from ui.quote.column import Column
from ui.quote.input_columns import UNIT
from ui.quote.schedule_columns import TOTAL, every_column
from ui.quote.schedule_model import guesses_in
from ui.quote.schedule_table import ScheduleTable

if TYPE_CHECKING:
    from ui.quote.schedule_filter import FilterBar

_MOST_SUMS = 3


class ScheduleCard(QFrame):
    def __init__(self, document: Document, table: ScheduleTable) -> None:
        super().__init__()
        self._document, self._table = document, table
        self.setObjectName("card")
        self.title, self.summary = label("Vehicles", "heading"), OneLineLabel("muted")
        self.summary.setAccessibleName("About the selection")
        self.problem = OneLineLabel("problem")
        show = self._next = button("Next", table.point_at_entry, "link")
        show.setAccessibleName("Go to the next cell that cannot be read")
        self.columns = QMenu("&Columns", self)
        self.columns.aboutToShow.connect(self._list_columns)
        table.shown.connect(self._refresh)

    def lay_out(self, tools: list[QWidget], find: QWidget, fold: QWidget) -> None:
        self._choose = button("Columns", self._offer_columns, "link")
        lead = row(self.title, find, self._choose, STRETCH, margins=(3, 0, 0, 0))
        top = WrappingRow(lead, row(STRETCH, *tools, margins=(0, 0, 0, 3)), spacing=0)
        foot = row(self.problem, self._next, self.summary, fold, margins=(3, 0, 0, 0))
        foot.setStretch(0, 1)
        foot.setStretch(2, 1)
        parts = (top, self._table, self._table.totals, foot)
        self._layout = column(*parts, margins=(8, 5, 8, 1), spacing=0)
        self.setLayout(self._layout)

    @cached_property
    def filters(self) -> "FilterBar":
        """Built on first use, to keep it out of start-up."""
        from ui.quote.schedule_filter import FilterBar

        bar = FilterBar(self._document, self._table)
        self._layout.insertWidget(1, bar)
        return bar

    def _offer_columns(self) -> None:
        self.columns.popup(self._choose.mapToGlobal(self._choose.rect().bottomLeft()))

    def _list_columns(self) -> None:
        self.columns.clear()
        shown = {each.label for each in self._table.schedule.columns}
        for each in every_column(self._document.result):
            choice = self.columns.addAction(each.label.replace("&", "&&"))
            choice.setCheckable(True)
            choice.setChecked(each.label in shown)
            choice.setEnabled(each is not UNIT)
            choice.toggled.connect(partial(self._table.choose_column, each.label))

    def _refresh(self) -> None:
        table, cells = self._table, self._table.schedule
        shown = f"{len(cells.rows):,} of {counted(len(cells.vehicles), 'vehicle')}"
        self.title.setText(shown if table.sight else "Vehicles")
        line, at = table.place
        here, current = cells.row_at(line), cells.columns[at]
        rows = table.selected_rows
        said = guesses_in(current, cells.vehicles[here]) if rows == (here,) else []
        self.summary.setText(self._sums(rows) if rows[1:] else " ".join(said))
        self.summary.setToolTip(tooltip(self.summary.text()))
        self.problem.setVisible(bool(cells.unread))
        self._next.setVisible(bool(cells.unread))
        self.summary.setVisible(not cells.unread or len(rows) > 1)
        if unread := cells.unread.get((here, current.name)):
            advice = "The quote keeps the earlier value. Esc discards it."
            self.problem.setText(f"{current.label} {unread.problem}. {advice}")
        else:
            self.problem.setText(f"{counted(len(cells.unread), 'cell')} cannot be read.")

    def _sums(self, rows: tuple[int, ...]) -> str:
        """Of each column apart, as a premium and a cost do not add up."""
        cells, ranges = self._table.schedule, self._table.ranges()

        def added(at: int, each: Column) -> str:
            spans = (cells.rows[lines.start : lines.stop] for lines, ats in ranges if at in ats)
            found = [cells.vehicles[row] for row in set().union(*spans)]
            assert each.amount
            amount = wording.dollars(sum(filter(None, map(each.amount, found))))
            lines = (v.line(each.coverage) for v in found if v.referred and each.coverage)
            is_partial = any(line and line.premium is None for line in lines) or (
                each is TOTAL and any(v.referred for v in found)
            )
            return f"{each.label} {wording.PARTIAL * is_partial}{amount}"

        ats = {at for _, span in ranges for at in span}
        summed = [(at, c) for at, c in enumerate(cells.columns) if at in ats and c.amount]
        if summed[_MOST_SUMS:]:
            summed = [summed[0], summed[-1]]
        return " · ".join([f"{len(rows):,} selected", *(added(*each) for each in summed)])
