"""The commands of the Vehicle menu."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QAction, QActionGroup, QKeySequence, QShortcut
from PySide6.QtWidgets import QMenu

from app.editing import edits
from app.editing.guess_edits import confirm_guesses
from app.editing.history import Draft, Edit
from app.words.values import MOST_VEHICLES
from engine.lines.notices import counted
from ui.open_quote.document import Document
from ui.parts.actions import action
from ui.parts.entries import entries_settled
from ui.quote.schedule_table import ScheduleTable
from ui.quote.worksheet import Worksheet

_KEY = QKeySequence.StandardKey
_REMOVE_KEY = "Ctrl+-"


class VehicleActions(QObject):
    field_wanted = Signal(str)
    search_wanted = Signal()
    other_pane_wanted = Signal()
    added = Signal()
    judgment_wanted = Signal()
    referred_wanted = Signal()

    def __init__(
        self, document: Document, table: ScheduleTable, worksheet: Worksheet, parent: QObject
    ) -> None:
        super().__init__(parent)
        self._document, self._table, self._worksheet = document, table, worksheet
        self.add = action(self, "&Add vehicle", self._add, "Ctrl+Return", "Ctrl+Enter", "Ins")
        self.duplicate = action(self, "&Duplicate", self._duplicate, "Ctrl+Shift+D")
        self.remove = action(self, f"&Remove\t{_REMOVE_KEY}", self._remove)
        self.copy = action(self, "&Copy", self._copy, _KEY.Copy, _KEY.Cut)
        self.copy_headed = action(
            self, "Copy with &headings", partial(self._copy, True), "Ctrl+Shift+C"
        )
        self.paste = action(self, "&Paste", self._paste, _KEY.Paste, "Ctrl+Shift+V")
        self.fill_down = action(self, "Fi&ll down", lambda: table.editing.fill_down(), "Ctrl+D")
        self.confirm = action(self, "Confirm &guesses", self._confirm, "Ctrl+K")
        self.find_vehicle = action(
            self, "&Find or filter", self.search_wanted.emit, _KEY.Find, "Ctrl+Shift+L"
        )
        self.find_class = action(
            self, "F&ind a class", lambda: self.field_wanted.emit("class_code"), "Ctrl+Shift+F"
        )
        self.move = action(
            self, "In another s&tate…", lambda: self.field_wanted.emit("garaging_state")
        )
        self.judge = action(self, "Enter by &judgment…", self.judgment_wanted.emit, "Ctrl+J")
        self.next_referred = action(self, "&Next referred line", self.referred_wanted.emit, "F8")
        self.to_schedule = action(self, "Schedule &or details", self.other_pane_wanted.emit, "F6")
        self._on_cells = [self.copy, self.copy_headed, self.fill_down]
        self._on_rows = [self.duplicate, self.remove, self.move, self.confirm]
        self._finding = [self.find_vehicle, self.find_class, self.judge, self.next_referred]
        self.group = QActionGroup(self)
        self.group.setExclusive(False)
        for command in (*self._on_cells, *self._on_rows, *self._finding):
            self.group.addAction(command)
        for command in (self.add, self.paste, self.to_schedule):
            self.group.addAction(command)
        for command in self._on_cells:
            command.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        key = QShortcut(QKeySequence(_REMOVE_KEY), table, self._remove_whole_rows)
        key.setContext(Qt.ShortcutContext.WidgetShortcut)
        table.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        table.addActions([*self._on_cells, self.paste, *self._on_rows, self.judge])
        table.shown.connect(self.refresh)
        self.layout_commands: list[QAction] = []
        self.is_on_extras = False

    def fill(self, menu: QMenu) -> None:
        menu.addActions([self.add, *self._on_rows])
        menu.addSeparator()
        menu.addActions([*self._on_cells, self.paste])
        menu.addSeparator()
        self._sort_menu = menu.addMenu("&Sort by")
        self._sort_menu.aboutToShow.connect(self._list_columns)
        menu.addActions(self.layout_commands)
        menu.addSeparator()
        menu.addActions([*self._finding, self.to_schedule])

    def set_in_sight(self, in_sight: bool) -> None:
        """No key changes a vehicle while another screen hides it."""
        self.group.setEnabled(in_sight)
        self._sort_menu.setEnabled(in_sight)

    def refresh(self) -> None:
        """No command reaches a vehicle that is not selected in sight."""
        rows, vehicles = self._table.selected_rows, self._table.schedule.vehicles
        for command in (*self._on_cells, self.duplicate, self.remove, self.move, self.find_class):
            command.setEnabled(bool(rows))
        for command in (self.find_vehicle, self.to_schedule):
            command.setEnabled(bool(vehicles))
        self.confirm.setEnabled(any(vehicles[row].vehicle.guesses for row in rows))
        if self._document.is_rating:
            return
        result, has_line = self._document.result, bool(rows) and self._worksheet.line is not None
        self.judge.setEnabled(bool(result.extras) if self.is_on_extras else has_line)
        self.next_referred.setEnabled(bool(result.referred))

    def import_schedule(self, path: Path | None = None) -> None:
        from ui.importing.commands import import_file

        if entries_settled(self._table):
            import_file(self._table, self._document, path)

    def export_schedule(self, kind: str, is_template: bool = False) -> None:
        from ui.importing.commands import export_schedule

        export_schedule(self._table, self._document, kind, is_template)

    def _copy(self, with_headings: bool = False) -> None:
        from ui.quote.schedule_clipboard import copy_cells

        copy_cells(self._document, self._table, with_headings)

    def _paste(self) -> None:
        from ui.quote.schedule_clipboard import paste_cells

        paste_cells(self._document, self._table)

    def _confirm(self) -> None:
        if self._table.may_move():
            self._document.edit("confirmation of guesses", confirm_guesses)

    def _list_columns(self) -> None:
        self._sort_menu.clear()
        for section, column in enumerate(self._table.schedule.columns):
            title = column.coverage.label if column.coverage else column.label
            sort = partial(self._table.sort_by, section)
            self._sort_menu.addAction(action(self._sort_menu, title, sort))

    def _grow(self, count: int, label: str, edit: Edit) -> None:
        if len(self._document.quote.vehicles) + count > MOST_VEHICLES:
            self._document.remarked.emit(f"A quote holds at most {MOST_VEHICLES:,} vehicles.")
        else:
            self._document.edit(label, edit)

    def _add(self) -> None:
        if self._table.may_move():
            self._grow(1, "new vehicle", edits.add_vehicle)
            self.added.emit()

    def _duplicate(self) -> None:
        if self._table.may_move():
            self._grow(len(self._document.rows), "duplication", edits.duplicate_vehicles)

    def _remove(self) -> None:
        if not self._table.may_move():
            return
        removed = counted(len(self._document.rows), "vehicle")
        gone = set(self._document.rows)
        first, staying = min(gone), [row for row in self._table.schedule.rows if row not in gone]

        def remove(draft: Draft) -> Draft:
            """The selection moves to the nearest vehicle in sight."""
            left = edits.remove_vehicles(draft)
            near = [row for row in staying if row > first][:1] or staying[-1:]
            rows = tuple(row - sum(each < row for each in gone) for row in near)
            return Draft(left.quote, rows or left.rows)

        if self._document.edit(f"removal of {removed}", remove):
            self._document.remarked.emit(f"Removed {removed}. Undo is in the Edit menu.")

    def _remove_whole_rows(self) -> None:
        """A spreadsheet asks first too, unless whole rows are selected."""
        table, every = self._table, range(len(self._table.schedule.columns))
        if table.selected_rows and all(columns == every for _, columns in table.ranges()):
            self._remove()
        elif rows := table.selected_rows:
            table.select_cells(table.extent()[0], every, table.place)
            removed = counted(len(rows), "vehicle")
            self._document.remarked.emit(f"Press {_REMOVE_KEY} again to remove {removed}.")
