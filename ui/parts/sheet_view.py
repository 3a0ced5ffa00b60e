"""A table whose cells are moved through and selected as in a spreadsheet."""

from collections.abc import Iterable
from itertools import groupby

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QPoint, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen

from ui.parts.cell_model import CellModel, CellView
from ui.parts.overrides import called_by_qt
from ui.parts.theme import colour

Place = tuple[int, int]  # a row and a column

_KEY, _HELD, _SELECT = Qt.Key, Qt.KeyboardModifier, QItemSelectionModel.SelectionFlag
_ARROWS: dict[int, Place] = {
    _KEY.Key_Up: (-1, 0),
    _KEY.Key_Down: (1, 0),
    _KEY.Key_Left: (0, -1),
    _KEY.Key_Right: (0, 1),
}
_BY_TAB = (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason)
ENTERS = (_KEY.Key_Return, _KEY.Key_Enter)
TABS = (_KEY.Key_Tab, _KEY.Key_Backtab)


def is_typing(event: QKeyEvent) -> bool:
    """AltGr, which some keyboards type with, counts as Ctrl and Alt together."""
    held, keys = event.modifiers(), Qt.KeyboardModifier
    is_command = bool(held & keys.ControlModifier) != bool(held & keys.AltModifier)
    return bool(event.text().strip()) and event.text().isprintable() and not is_command


def _runs(numbers: Iterable[int]) -> list[tuple[int, int]]:
    groups = groupby(enumerate(sorted(numbers)), key=lambda pair: pair[1] - pair[0])
    return [(run[0][1], run[-1][1]) for run in (list(each) for _, each in groups)]


class SheetView(CellView):
    """The last row is an empty one. The current cell stays where a selection began."""

    moved = Signal()

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._corner: Place = (0, 0)
        self._earlier = QItemSelection()  # the other ranges, where Ctrl adds one
        self._tabbed_from: int | None = None
        self._is_passed_through = False  # Tab brought the focus, and nothing was done since
        self.setSelectionBehavior(CellView.SelectionBehavior.SelectItems)
        self.setEditTriggers(CellView.EditTrigger.NoEditTriggers)
        self.setTabKeyNavigation(True)
        self.setAutoScroll(False)
        self.setWordWrap(False)
        self.row_height -= 2
        self.verticalHeader().setDefaultSectionSize(self.row_height)

    def show_cells(self, cells: CellModel) -> None:
        self._cells = cells
        self.setModel(cells)
        # Sharing the selection, a heading would walk its whole column each time it is painted.
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setSelectionModel(QItemSelectionModel(cells, self))
            header.sectionPressed.disconnect()
            header.sectionEntered.disconnect()

    def tab_stops(self) -> list[int]:
        return list(range(len(self._cells.headings)))

    @property
    def place(self) -> Place:
        return max(self.currentIndex().row(), 0), max(self.currentIndex().column(), 0)

    def ranges(self) -> list[tuple[range, range]]:
        """The rows and the columns of each selected block."""
        selection = self.selectionModel().selection()
        spans = (selection.at(at) for at in range(selection.size()))
        return [(range(s.top(), s.bottom() + 1), range(s.left(), s.right() + 1)) for s in spans]

    def extent(self) -> tuple[list[int], list[int]]:
        """The rows and the columns that the selection touches."""
        blocks = self.ranges()
        rows, columns = (sorted(set().union(*(each[side] for each in blocks))) for side in (0, 1))
        return rows, columns

    def select_cells(self, rows: Iterable[int], columns: Iterable[int], current: Place) -> None:
        """Quietly: `moved` is for the user's own moves."""
        selection, index, across = QItemSelection(), self._cells.index, _runs(columns)
        self._corner, self._earlier = current, QItemSelection()
        for top, bottom in _runs(rows):
            for left, right in across:
                selection.select(index(top, left), index(bottom, right))
                self._corner = bottom, right
        self.selectionModel().setCurrentIndex(index(*current), _SELECT.NoUpdate)
        self.selectionModel().select(selection, _SELECT.ClearAndSelect)

    def go_to(self, row: int, column: int) -> None:
        row, column = self._within(row, column)
        self.select_cells([row], [column], (row, column))
        self.bring_into_sight(row, column)
        self.moved.emit()

    def select_column(self, column: int) -> None:
        self.select_cells(range(max(self._cells.row_count - 1, 1)), [column], (0, column))
        self.moved.emit()

    def bring_into_sight(self, row: int, column: int) -> None:
        """Clear of the first column, which stays in sight."""
        self.scrollTo(self._cells.index(row, column))
        covered = self.columnWidth(0) - self.columnViewportPosition(column)
        if column and covered > 0:
            self.horizontalScrollBar().setValue(self.horizontalScrollBar().value() - covered)

    def move_by_key(self, event: QKeyEvent) -> bool:
        """Returns whether it was a key that moves."""
        key, held = event.key(), event.modifiers()
        is_far, is_shifted = bool(held & _HELD.ControlModifier), bool(held & _HELD.ShiftModifier)
        if key in TABS:
            return not is_far and self._tab(-1 if key == _KEY.Key_Backtab or is_shifted else 1)
        began, self._tabbed_from = self._tabbed_from, None
        row, column = self._corner if is_shifted and key not in ENTERS else self.place
        last, right = max(self._cells.row_count - 2, 0), len(self._cells.headings) - 1
        page = max(self.viewport().height() // self.row_height - 1, 1)
        if key in ENTERS:
            self._enter(-1 if is_shifted else 1, column if began is None else began)
            return True
        if key == _KEY.Key_Space and (is_far or is_shifted):
            rows, columns = self.extent()
            self._select(
                range(last + 1) if is_far else rows, range(right + 1) if is_shifted else columns
            )
            return True
        if key in _ARROWS:
            down, across = _ARROWS[key]
            edges = {-1: 0, 0: row, 1: max(last, row)}[down], {-1: 0, 0: column, 1: right}[across]
            row, column = edges if is_far else (row + down, column + across)
        elif key in (_KEY.Key_PageUp, _KEY.Key_PageDown):
            row += page if key == _KEY.Key_PageDown else -page
        elif key == _KEY.Key_Home:
            row, column = 0 if is_far else row, 0
        elif key == _KEY.Key_End:
            row, column = last if is_far else row, right
        else:
            self._tabbed_from = began
            return False
        (self._extend if is_shifted else self.go_to)(row, column)
        return True

    @called_by_qt
    def selectAll(self) -> None:
        self._select(range(max(self._cells.row_count - 1, 1)), range(len(self._cells.headings)))

    @called_by_qt
    def focusNextPrevChild(self, is_next: bool) -> bool:
        return False if self.hasFocus() else super().focusNextPrevChild(is_next)

    @called_by_qt
    def keyPressEvent(self, event: QKeyEvent) -> None:
        self._is_passed_through &= event.key() in (*TABS, _KEY.Key_Shift)
        if not self._is_passed_through and self.move_by_key(event):
            return
        if event.key() in TABS:
            self.window().focusNextPrevChild(event.key() == _KEY.Key_Tab)
        elif event.key() == _KEY.Key_A and event.modifiers() == _HELD.ControlModifier:
            self.selectAll()
        else:
            event.ignore()

    @called_by_qt
    def mousePressEvent(self, event: QMouseEvent) -> None:
        index, held = self.indexAt(event.position().toPoint()), event.modifiers()
        is_left, place = event.button() == Qt.MouseButton.LeftButton, (index.row(), index.column())
        self._tabbed_from, self._is_passed_through = None, False
        if not index.isValid() or (not is_left and self.selectionModel().isSelected(index)):
            return
        if held & _HELD.ShiftModifier:
            self._extend(*place)
        elif held & _HELD.ControlModifier:
            self._add(*place)
        else:
            self.go_to(*place)

    @called_by_qt
    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton:
            spot = event.position().toPoint()
            index = self.indexAt(QPoint(max(spot.x(), 0), spot.y()))
            if index.isValid() and (index.row(), index.column()) != self._corner:
                self._extend(index.row(), index.column())

    @called_by_qt
    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        event.accept()

    @called_by_qt
    def focusInEvent(self, event: QFocusEvent) -> None:
        """Qt would repaint every cell, as each entry ends."""
        self.update(self.currentIndex())
        self._is_passed_through = event.reason() in _BY_TAB

    @called_by_qt
    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.update(self.currentIndex())

    @called_by_qt
    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self.viewport()) as painter:
            painter.setPen(QPen(colour("focus" if self.hasFocus() else "outline"), 2))
            painter.drawRect(self.visualRect(self.currentIndex()).adjusted(1, 1, -1, -1))

    def _within(self, row: int, column: int) -> Place:
        cells = self._cells
        return max(min(row, cells.row_count - 1), 0), max(min(column, len(cells.headings) - 1), 0)

    def _select(self, rows: Iterable[int], columns: Iterable[int]) -> None:
        chosen, (row, column) = list(rows), self.place
        self.select_cells(chosen, columns, (min(row, chosen[-1]), column))
        self.moved.emit()

    def _extend(self, row: int, column: int) -> None:
        self._corner = row, column = self._within(row, column)
        (top, bottom), (left, right) = map(sorted, zip(self.place, self._corner, strict=True))
        selection = QItemSelection(self._cells.index(top, left), self._cells.index(bottom, right))
        selection.merge(self._earlier, _SELECT.Select)
        self.selectionModel().select(selection, _SELECT.ClearAndSelect)
        self.bring_into_sight(row, column)
        self.moved.emit()

    def _add(self, row: int, column: int) -> None:
        """Or takes the cell out, if it is one of several that are selected."""
        model, index = self.selectionModel(), self._cells.index(row, column)
        self._earlier, self._corner = model.selection(), (row, column)
        model.select(index, _SELECT.Toggle)
        if not model.hasSelection():
            model.select(index, _SELECT.Select)
        stays = index if model.isSelected(index) else model.selection().at(0).topLeft()
        model.setCurrentIndex(stays, _SELECT.NoUpdate)
        self.moved.emit()

    def _enter(self, step: int, column: int) -> None:
        """Within a selected block, it goes down each column in turn."""
        (rows, columns), (row, at) = self.extent(), self.place
        if len(rows) < 2 or len(self.ranges()) > 1 or row not in rows:
            self.go_to(row + step, column)
            return
        across, down = divmod(columns.index(at) * len(rows) + rows.index(row) + step, len(rows))
        self.select_cells(rows, columns, (rows[down], columns[across % len(columns)]))
        self.bring_into_sight(*self.place)
        self.moved.emit()

    def _tab(self, step: int) -> bool:
        """False past either end of the table, where the focus moves on."""
        (row, column), stops = self.place, self.tab_stops()[::step]
        ahead = next((at for at in stops if (at - column) * step > 0), None)
        if ahead is None and not 0 <= row + step < self._cells.row_count:
            return False
        began = column if self._tabbed_from is None else self._tabbed_from
        self.go_to(*((row + step, stops[0]) if ahead is None else (row, ahead)))
        self._tabbed_from = None if ahead is None else began
        return True
