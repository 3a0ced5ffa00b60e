"""The vehicle schedule, with a row of totals that stays in sight beneath it."""

from collections.abc import Sequence
from itertools import groupby

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QModelIndex, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QHeaderView

from app.editing import edits
from engine.lines.result import QuoteResult, VehicleResult
from ui.open_quote.document import Document
from ui.parts.cell_model import Cell, CellModel, CellView, GridModel
from ui.parts.overrides import called_by_qt
from ui.quote.schedule_columns import Column, columns_for, total_cell
from ui.quote.vehicle_panel import may_select_others

_PADDING = 12
_SELECT = QItemSelectionModel.SelectionFlag


class ScheduleModel(CellModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.columns: Sequence[Column] = ()
        self._vehicles: Sequence[VehicleResult] = ()

    def cell(self, row: int, column: int) -> Cell:
        return self.columns[column].cell(self._vehicles[row])

    def show(self, result: QuoteResult) -> None:
        columns, before = columns_for(result), self._vehicles
        if columns != self.columns or len(result.vehicles) != len(before):
            self.beginResetModel()
            self.columns, self.headings = columns, [column.heading for column in columns]
            self._vehicles, self.row_count = result.vehicles, len(result.vehicles)
            self.endResetModel()
            return
        self._vehicles = result.vehicles
        if result.vehicles is before:
            return
        if changed := [
            row for row, found in enumerate(result.vehicles) if found is not before[row]
        ]:
            self.rows_changed(changed[0], changed[-1])


class TotalsRow(CellView):
    def __init__(self) -> None:
        super().__init__("Totals by coverage")
        self.cells = GridModel(self)
        self.setModel(self.cells)
        self.setObjectName("totals")
        self.horizontalHeader().hide()
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setSelectionMode(CellView.SelectionMode.NoSelection)
        self.setWordWrap(False)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFixedHeight(self.row_height + 1)
        bold = self.font()
        bold.setBold(True)
        self.setFont(bold)


class ScheduleTable(CellView):
    column_chosen = Signal(object)
    column_opened = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__("Vehicle schedule")
        self._document = document
        self._following = False
        self._room = 0
        self._sorted: tuple[Column, bool] | None = None
        self.schedule = ScheduleModel(self)
        self.totals = TotalsRow()
        self.setModel(self.schedule)
        self.setWordWrap(False)
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header.sectionClicked.connect(self.sort_by)
        self.horizontalScrollBar().valueChanged.connect(self.totals.horizontalScrollBar().setValue)
        self.selectionModel().selectionChanged.connect(self._report_selection)
        self.selectionModel().currentChanged.connect(self._report_current)
        self.doubleClicked.connect(self._open)

    def refresh(self) -> None:
        result, scrolled_to = self._document.result, self.verticalScrollBar().value()
        column = max(self.currentIndex().column(), 0)
        self._following = True
        self.schedule.show(result)
        totals = [total_cell(each, result) for each in self.schedule.columns]
        if self.totals.cells.show(self.schedule.headings, [totals]):
            self.totals.setSpan(0, 1, 1, 2)  # the note on referred lines needs both text columns
            self._fit_columns()
        if self._selected_rows() != self._document.rows:
            self.updateGeometries()
            self.verticalScrollBar().setValue(scrolled_to)
            self._select(self._document.rows, min(column, len(totals) - 1))
        self._following = False

    def may_move(self) -> bool:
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

        self._document.edit("sort", lambda draft: edits.sort_vehicles(draft, key, descending))
        order = "descending" if descending else "ascending"
        self._document.remarked.emit(f"Sorted by {column.title.strip()}, {order}.")

    @called_by_qt
    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_F2):
            self._open(self.currentIndex())
        else:
            super().keyPressEvent(event)

    @called_by_qt
    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._room = event.size().width()
        self._fit_columns()

    def _fit_columns(self) -> None:
        """No figure is ever cut short: a column is at least as wide as its total."""
        columns, metrics = self.schedule.columns, self.fontMetrics()
        if self.totals.cells.headings != self.schedule.headings:
            return  # resized between the two resets; the second fits them
        widths = [metrics.horizontalAdvance(column.widest) + _PADDING for column in columns]
        for at, column in enumerate(columns):
            if column.is_money:
                total = self.totals.fontMetrics().horizontalAdvance(
                    self.totals.cells.cell(0, at).text
                )
                widths[at] = max(widths[at], total + _PADDING)
        spare = max(self._room - sum(widths), 0)
        shares = sum(column.share for column in columns)
        for at, column in enumerate(columns):
            for view in (self, self.totals):
                view.setColumnWidth(at, widths[at] + spare * column.share // shares)
        self.totals.setViewportMargins(0, 0, max(self.width() - self._room, 0), 0)

    def _selected_rows(self) -> tuple[int, ...]:
        ranges = self.selectionModel().selection()
        spans = (ranges.at(at) for at in range(ranges.size()))
        rows = sorted({row for span in spans for row in range(span.top(), span.bottom() + 1)})
        current = self.currentIndex().row()
        return tuple(sorted(rows, key=lambda row: row != current))

    def _select(self, rows: tuple[int, ...], column: int) -> None:
        selection, last = QItemSelection(), len(self.schedule.columns) - 1
        for _, run in groupby(enumerate(sorted(rows)), key=lambda pair: pair[1] - pair[0]):
            span = [row for _, row in run]
            selection.select(self.schedule.index(span[0], 0), self.schedule.index(span[-1], last))
        if rows:
            current = self.schedule.index(rows[0], column)
            self.selectionModel().setCurrentIndex(current, _SELECT.NoUpdate)
            self.scrollTo(current)
        self.selectionModel().select(selection, _SELECT.ClearAndSelect)

    def _report_selection(self) -> None:
        if self._following:
            return
        rows = self._selected_rows()
        if rows and (rows == self._document.rows or self.may_move()):
            self._document.select(rows)
        else:  # the form and the worksheet always have a vehicle to show
            self.refresh()

    def _report_current(self, current: QModelIndex) -> None:
        if not self._following and current.isValid():
            if current.row() in self._document.rows:
                self._report_selection()
            self.column_chosen.emit(self.schedule.columns[current.column()])

    def _open(self, index: QModelIndex) -> None:
        if index.isValid():
            self.column_opened.emit(self.schedule.columns[index.column()])
