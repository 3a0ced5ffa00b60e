"""The commands of the Vehicle menu."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu

from app.editing import edits
from app.editing.history import Edit
from app.words.values import MOST_VEHICLES
from engine.lines.notices import counted
from engine.quotes.coverage import Coverage
from ui.open_quote.document import Document
from ui.parts.actions import action
from ui.parts.entries import entries_settled
from ui.quote.schedule_table import ScheduleTable
from ui.quote.worksheet import Worksheet


class VehicleActions(QObject):
    field_wanted = Signal(str)

    def __init__(
        self, document: Document, table: ScheduleTable, worksheet: Worksheet, parent: QObject
    ) -> None:
        super().__init__(parent)
        self._document, self._table, self._worksheet = document, table, worksheet
        self.add = action(self, "&Add vehicle", self._add, "Ctrl+Return", "Ctrl+Enter", "Ins")
        self.duplicate = action(self, "&Duplicate", self._duplicate, "Ctrl+D")
        self.remove = action(self, "&Remove", self._remove, "Del", "Ctrl+Backspace")
        self.remove.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.find_class = action(
            self,
            "&Find a class",
            lambda: self.field_wanted.emit("class_code"),
            QKeySequence.StandardKey.Find,
        )
        self.judge = action(self, "Enter by &judgment…", worksheet.enter_judgment, "Ctrl+J")
        self.next_referred = action(self, "&Next referred line", self._next_referred, "F8")
        self.to_schedule = action(self, "&Go to the schedule", table.setFocus, "F6")
        self.paste = action(
            self, "&Paste rows from Excel…", self._paste, QKeySequence.StandardKey.Paste
        )
        self.group = QActionGroup(self)
        self.group.setExclusive(False)
        for command in (
            *(self.add, self.duplicate, self.remove, self.find_class),
            *(self.judge, self.next_referred, self.to_schedule, self.paste),
        ):
            self.group.addAction(command)
        table.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        table.addActions([self.duplicate, self.remove, self.paste, self.judge])

    def fill(self, menu: QMenu) -> None:
        menu.addActions([self.add, self.duplicate, self.remove, self.paste])
        self._sort_menu = menu.addMenu("&Sort by")
        self._sort_menu.aboutToShow.connect(self._list_columns)
        menu.addSeparator()
        menu.addActions([self.find_class, self.judge, self.next_referred, self.to_schedule])

    def set_in_sight(self, in_sight: bool) -> None:
        """No key changes a vehicle while another screen hides it."""
        self.group.setEnabled(in_sight)
        self._sort_menu.setEnabled(in_sight)

    def refresh(self) -> None:
        for command in (self.duplicate, self.remove, self.find_class, self.to_schedule):
            command.setEnabled(bool(self._document.rows))
        self.judge.setEnabled(self._worksheet.line is not None)
        subtotals = self._document.result.by_coverage.values()
        self.next_referred.setEnabled(any(subtotal.referred for subtotal in subtotals))

    def import_schedule(self, path: Path | None = None) -> None:
        from ui.importing.commands import import_file

        if entries_settled(self._table):
            import_file(self._table, self._document, path)

    def export_schedule(self, kind: str, is_template: bool = False) -> None:
        from ui.importing.commands import export_schedule

        export_schedule(self._table, self._document, kind, is_template)

    def _paste(self) -> None:
        from ui.importing.commands import import_clipboard

        if entries_settled(self._table):
            import_clipboard(self._table, self._document)

    def _list_columns(self) -> None:
        self._sort_menu.clear()
        for section, column in enumerate(self._table.schedule.columns):
            title = column.coverage.label if column.coverage else column.title.strip()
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
            self.field_wanted.emit("class_code")

    def _duplicate(self) -> None:
        if self._table.may_move():
            self._grow(len(self._document.rows), "duplication", edits.duplicate_vehicles)

    def _remove(self) -> None:
        if not self._table.may_move():
            return
        removed = counted(len(self._document.rows), "vehicle")
        if self._document.edit(f"removal of {removed}", edits.remove_vehicles):
            self._document.remarked.emit(f"Removed {removed}. Undo is in the Edit menu.")

    def _next_referred(self) -> None:
        referred = [
            (row, place)
            for row, found in enumerate(self._document.result.vehicles)
            for place, line in enumerate(found.lines)
            if line.premium is None
        ]
        here = (self._document.rows[0], self._worksheet.tabs.currentIndex())
        row, place = next((at for at in referred if at > here), referred[0])
        if (row,) != self._document.rows and not self._table.may_move():
            return
        self._document.select((row,))
        self._worksheet.show_coverage(Coverage(self._document.selected[0].lines[place].coverage))
