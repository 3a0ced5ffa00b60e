"""Shows the schedule, and keeps its selection, filter and columns in step with the quote."""

from bisect import bisect_left
from collections.abc import Sequence
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFocusEvent, QResizeEvent
from PySide6.QtWidgets import QHeaderView

from app.editing import edits
from app.editing.history import Draft
from app.system.settings import load_settings, update_settings
from ui.open_quote.document import Document
from ui.parts.overrides import called_by_qt
from ui.parts.sheet_view import SheetView
from ui.quote.column import Column
from ui.quote.schedule_columns import columns_for
from ui.quote.schedule_model import ScheduleModel
from ui.quote.schedule_sight import Filter, Sight
from ui.quote.schedule_totals import TotalsRow
from ui.quote.vehicle_panel import may_select_others

if TYPE_CHECKING:
    from ui.parts.frozen_column import FrozenColumn

_LEAVING = (Qt.FocusReason.TabFocusReason, Qt.FocusReason.MouseFocusReason)


class ScheduleView(SheetView):
    column_chosen = Signal(object)
    column_opened = Signal(object)
    shown = Signal()  # other cells, or another selection
    filter_dropped = Signal()
    entry_wanted = Signal()  # of the cell that is being typed in
    overtaken = Signal()  # the vehicles have changed beneath that cell

    def __init__(self, document: Document) -> None:
        super().__init__("Vehicle schedule")
        self._document = document
        self._room = 0
        self._sorted: tuple[Column, bool] | None = None
        self._heading_in_use: int | None = None  # it has just sorted, and a click reverses that
        self._followed: tuple[int, ...] | None = None  # the document's rows, as last selected here
        self._frozen: list[FrozenColumn] = []
        self._chosen = dict(load_settings().columns)
        self.sight: Sight | None = None
        self.is_typed_in = False
        self.schedule = ScheduleModel(self)
        self.totals = TotalsRow()
        self.show_cells(self.schedule)
        self.setAccessibleDescription("Type in a cell to change it. F6 goes to the details.")
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header.sectionClicked.connect(self._take_heading)
        self.horizontalScrollBar().valueChanged.connect(self._scroll_across)
        self.moved.connect(self._report_selection)
        document.opened.connect(self._start_afresh)

    @property
    def selected_rows(self) -> tuple[int, ...]:
        """The vehicles whose cells are selected, the current one first."""
        rows, current = self.schedule.rows, self.schedule.row_at(self.place[0])
        found = [rows[line] for line in self.extent()[0] if line < len(rows)]
        at = bisect_left(found, current)
        return (*found[at : at + 1], *found[:at], *found[at + 1 :])

    def tab_stops(self) -> list[int]:
        return [at for at, column in enumerate(self.schedule.columns) if column.name]

    def refresh(self) -> None:
        document, cells = self._document, self.schedule
        result, unread = document.result, document.history.draft.unread or {}
        if self.is_typed_in and result.vehicles is not cells.vehicles:
            self.overtaken.emit()
        is_reselected, self._followed = document.rows != self._followed, document.rows
        if self.sight:
            self.sight.follow(result, document.rows)
            if is_reselected and not set(self.sight.rows).issuperset(document.rows):
                self.sight = None
                self.filter_dropped.emit()
        (line, at), (lines, ats), old = self.place, self.extent(), cells.columns
        was_on_empty = bool(old) and line >= len(cells.rows) and not is_reselected
        scrolled = self.verticalScrollBar().value()
        columns = columns_for(result, self._chosen, {name for _, name in unread})
        is_afresh = cells.show(result, columns, self.sight.rows if self.sight else None, unread)
        if self.totals.show_totals(result, cells, is_filtered=bool(self.sight)):
            self._fit_columns()
        if is_afresh or is_reselected:
            self.updateGeometries()
            self.verticalScrollBar().setValue(scrolled)
            places = {column.label: place for place, column in enumerate(columns)}
            at = places.get(old[at].label, min(at, len(columns) - 1)) if old else 1
            ats = [places[old[each].label] for each in ats if old[each].label in places]
            in_sight = map(cells.line_of, () if was_on_empty else document.rows)
            lines = [each for each in in_sight if each is not None] or [len(cells.rows)]
            self.select_cells(lines, {at, *ats}, (lines[0], at))
            self.bring_into_sight(lines[0], at)
        self.shown.emit()

    def filter_by(self, passing: Filter | None) -> None:
        """Only vehicles in sight stay selected, so that no command reaches the others."""
        document = self._document
        self.sight = Sight(passing, document.result) if passing else None
        if self.sight and self.sight.rows:
            within = set(self.sight.rows)
            document.select((*filter(within.__contains__, document.rows),) or (self.sight.rows[0],))
        self.refresh()
        if self.schedule.rows and not self.selected_rows:
            self._return_to_selected()

    def choose_column(self, label: str, is_shown: bool) -> None:
        self._chosen[label] = is_shown
        update_settings(columns=self._chosen)
        self.refresh()

    def go_to_cell(self, row: int, name: str) -> None:
        self._document.select((row,))
        names, line = [each.name for each in self.schedule.columns], self.schedule.line_of(row)
        if line is None and self.sight:
            self._followed = None
            self.refresh()
            line = self.schedule.line_of(row)
        self.go_to(line or 0, names.index(name) if name in names else self.place[1])

    def may_move(self) -> bool:
        """Before a command on the vehicles: the cell is entered, and the rows are the quote's."""
        self.end_typing()
        if self._document.is_rating:
            self.refresh()
        return may_select_others(self)

    def sort_by(self, section: int) -> None:
        """Sorting reorders the quote itself, so that rows hold still while they are edited."""
        if not self.may_move():
            return
        column, vehicles = self.schedule.columns[section], self._document.result.vehicles
        descending = self._sorted == (column, False)
        self._sorted = (column, descending)

        def key(row: int) -> object:
            return column.sort_key(vehicles[row])

        def sort(draft: Draft) -> Draft:
            """Where every row was selected, the top one is."""
            made = edits.sort_vehicles(draft, key, descending)
            return Draft(made.quote, (0,)) if len(draft.rows) == len(vehicles) else made

        self._document.edit("sort", sort)
        order = "descending" if descending else "ascending"
        self._document.remarked.emit(f"Sorted by {column.label}, {order}.")

    def end_typing(self) -> None:
        if self.is_typed_in:
            self.entry_wanted.emit()

    @called_by_qt
    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() in _LEAVING and not self.is_typed_in and not self.selected_rows:
            self._return_to_selected()

    @called_by_qt
    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._room = event.size().width()
        self._fit_columns()

    def _take_heading(self, section: int) -> None:
        """A click on a heading is how a spreadsheet's column is copied, so it takes two to sort."""
        if not self.may_move():
            return
        self.setFocus()
        is_selected = self.extent() == (list(range(len(self.schedule.rows))), [section])
        if is_selected or section == self._heading_in_use:
            self.sort_by(section)
            self.go_to(0, section)
            self._heading_in_use = section
        else:
            self._document.remarked.emit("Click the heading again to sort by it.")
            self.select_column(section)

    def _start_afresh(self) -> None:
        self._followed = None
        if self.sight:
            self.sight = None
            self.filter_dropped.emit()
        self.refresh()
        self.go_to(0, 1)

    def _return_to_selected(self) -> None:
        """From the empty row, to the vehicle that the details are still showing."""
        rows: Sequence[int] = self._document.rows
        if rows and self.schedule.line_of(rows[0]) is not None:
            self._followed = None
            self.refresh()

    def _fit_columns(self) -> None:
        if self.totals.cells.headings != self.schedule.headings:
            return  # resized between the two resets; the second fits them
        for at, width in enumerate(self.totals.widths(self.schedule.columns, self, self._room)):
            for view in (self, self.totals):
                view.setColumnWidth(at, width)
        # An unseen bar of its own keeps the totals under their columns at the far right.
        bars = Qt.ScrollBarPolicy
        has_bar = self.width() > self._room
        self.totals.setVerticalScrollBarPolicy(
            bars.ScrollBarAlwaysOn if has_bar else bars.ScrollBarAlwaysOff
        )
        for frozen in self._frozen:
            frozen.follow()

    def _scroll_across(self, value: int) -> None:
        self.totals.horizontalScrollBar().setValue(value)
        if not self._frozen:
            from ui.parts.frozen_column import FrozenColumn

            self._frozen = [FrozenColumn(self), FrozenColumn(self.totals)]
            self._fit_columns()

    def _report_selection(self) -> None:
        document, rows, self._heading_in_use = self._document, self.selected_rows, None
        is_behind = len(self.schedule.vehicles) != len(document.quote.vehicles)  # while rating
        if rows != document.rows and (is_behind or not may_select_others(self)):
            self._followed = None
            if not is_behind:
                self.refresh()
            return
        if rows and rows != document.rows:
            self._followed = rows
            document.select(rows)
        else:
            self.shown.emit()
        self.column_chosen.emit(self.schedule.columns[self.place[1]])
