"""The vehicle schedule as a spreadsheet: its cells take typing, and keep what cannot be read."""

from functools import cached_property
from typing import TYPE_CHECKING

from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtGui import QInputMethodEvent, QKeyEvent, QMouseEvent

from ui.open_quote.document import Document
from ui.parts.entries import point_at
from ui.parts.overrides import called_by_qt
from ui.parts.sheet_view import is_typing
from ui.quote.schedule_columns import every_column
from ui.quote.schedule_model import ScheduleModel as ScheduleModel
from ui.quote.schedule_totals import TotalsRow as TotalsRow
from ui.quote.schedule_view import ScheduleView

if TYPE_CHECKING:
    from ui.quote.schedule_editing import ScheduleEditing


class ScheduleTable(ScheduleView):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.setAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled)

    @cached_property
    def editing(self) -> "ScheduleEditing":
        """Built on first use, to keep the import's readers out of start-up."""
        from ui.quote.schedule_editing import ScheduleEditing

        return ScheduleEditing(self._document, self)

    def complaints(self) -> list[str]:
        draft = self._document.history.draft
        if not draft.unread:
            return []
        labels = {each.name: each.label for each in every_column(self._document.result)}
        return [
            f"Unit {draft.quote.vehicles[row].id}: {labels.get(name, name)} {cell.problem}."
            for (row, name), cell in sorted(draft.unread.items(), key=lambda item: item[0])
        ]

    def point_at_entry(self) -> None:
        """The next cell that cannot be read."""
        line, at = self.place
        here = self.schedule.row_at(line), self.schedule.columns[at].name
        if marked := sorted(self._document.history.draft.unread or ()):
            point_at(self)
            self.go_to_cell(*next((each for each in marked if each > here), marked[0]))

    def drop_entries(self) -> None:
        if self._document.history.draft.unread:
            self._document.edit("discarding of entries", lambda draft: replace(draft, unread={}))

    @called_by_qt
    def keyPressEvent(self, event: QKeyEvent) -> None:
        own = (Qt.Key.Key_F2, Qt.Key.Key_Delete, Qt.Key.Key_Backspace)
        if is_typing(event):
            self.editing.begin(event.text())
        elif event.key() in own or (event.key() == Qt.Key.Key_Escape and self.schedule.unread):
            self.editing.press(event)
        else:
            super().keyPressEvent(event)

    @called_by_qt
    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        if event.commitString():
            self.editing.begin(event.commitString())

    @called_by_qt
    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)
        if self.indexAt(event.position().toPoint()) == self.currentIndex():
            self.editing.begin()
