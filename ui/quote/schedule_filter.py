"""The bar that finds a vehicle, and filters the schedule."""

from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from engine.checks.catalog import checks_of
from engine.lines.result import QuoteResult, Status, VehicleResult
from ui.open_quote.document import Document
from ui.parts.fields import ChoiceField, in_toolbar
from ui.parts.overrides import called_by_qt
from ui.parts.widgets import button, row
from ui.quote.schedule_columns import status_word
from ui.quote.schedule_table import ScheduleTable

_GUESSES, _CHECKS, _UNREAD = "With guesses", "With checks", "With unread cells"
_NO_CLASS = "No class"


def _class_name(found: VehicleResult) -> str:
    return found.vehicle_class.short_name.split(",")[0] if found.vehicle_class else _NO_CLASS


def _matching(result: QuoteResult, query: str, rows: Iterable[int]) -> list[int]:
    """Every word is somewhere in the row. A unit that is the whole query comes first."""
    words = query.casefold().replace("-", "").replace("$", "").replace(",", "").split()

    def has_all(found: VehicleResult) -> bool:
        v = found.vehicle
        parts = (v.id, v.description, v.vin, found.class_code, _class_name(found), v.territory)
        text = " ".join(str(each) for each in (*parts, v.cost_new, v.stated_amount) if each)
        return all(map(text.casefold().replace("-", "").replace(",", "").__contains__, words))

    found = [row for row in rows if has_all(result.vehicles[row])]
    unit = query.strip().casefold()
    return sorted(found, key=lambda row: result.vehicles[row].vehicle.id.casefold() != unit)


class FilterBar(QWidget):
    def __init__(self, document: Document, table: ScheduleTable) -> None:
        super().__init__()
        self._document, self._table = document, table
        self._status: object = None
        self._class: object = None
        self._was_found = False
        self.words = QLineEdit(placeholderText="Find a unit, name, VIN or class", maxLength=100)
        self.words.setAccessibleName("Find a vehicle")
        self.only = QCheckBox("Only those found")
        self.statuses = in_toolbar(ChoiceField(), "Filter by status", 150)
        self.classes = in_toolbar(ChoiceField(), "Filter by class", 170)
        statuses = [(status_word(status), status) for status in Status]
        self.statuses.offer([_GUESSES, _CHECKS, _UNREAD], [("Any status", None), *statuses])
        close = button("Close", self._close, "link")
        close.setAccessibleName("Close the filter, and show every vehicle")
        parts = (self.words, self.only, self.statuses, self.classes, close)
        self.setLayout(row(*parts, margins=(3, 0, 0, 3), spacing=8))
        self.words.textEdited.connect(self._typed)
        self.only.clicked.connect(self._filter)
        self.statuses.edited.connect(lambda status: self._choose(status, self._class))
        self.classes.edited.connect(lambda name: self._choose(self._status, name))
        self.classes.opening.connect(self._show_choices)
        table.filter_dropped.connect(self._drop)

    def start(self) -> None:
        self._show_choices()
        self.show()
        self.words.setFocus()
        self.words.selectAll()

    @called_by_qt
    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.words.hasFocus():
            self._find(-1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1)
        elif event.key() == Qt.Key.Key_Escape:
            self._table.setFocus()
            self.setVisible(bool(self._table.sight))
        else:
            super().keyPressEvent(event)

    def _find(self, step: int) -> None:
        query, document = self.words.text().strip(), self._document
        if not (query and self._table.may_move()):
            return
        rows = _matching(document.result, query, self._table.schedule.rows)
        if not rows:
            where = " among those shown" if self._table.sight else ""
            document.remarked.emit(f"No vehicle has “{query}”{where}.")
            return
        here = document.rows[0]
        turn = (rows.index(here) + step) % len(rows) if self._was_found and here in rows else 0
        self._was_found = True
        self._table.go_to_cell(rows[turn], "make_model")
        unit = document.quote.vehicles[rows[turn]].id
        document.remarked.emit(f"Unit {unit}, {turn + 1:,} of {len(rows):,}. Esc goes to it.")

    def _typed(self) -> None:
        self._was_found = False
        if self.only.isChecked():
            self._filter()

    def _choose(self, status: object, name: object) -> None:
        if self._table.may_move():
            self._status, self._class = status, name
            self._filter()
        self._show_choices()

    def _show_choices(self) -> None:
        names = sorted(set(map(_class_name, self._document.result.vehicles)))
        self.classes.offer(names, [("Any class", None)])
        self.classes.show_value(self._class, afresh=False)
        self.statuses.show_value(self._status, afresh=False)

    def _filter(self) -> None:
        has_words = self.only.isChecked() and self.words.text().strip()
        if self._table.may_move():
            is_on = has_words or self._status or self._class
            self._table.filter_by(self._passing if is_on else None)

    def _passing(self, result: QuoteResult) -> list[int]:
        found, status = result.vehicles, self._status
        rows: Iterable[int] = range(len(found))
        if status == _CHECKS:
            rows = {row for check in checks_of(result) for row in check.rows}
        elif status == _UNREAD:
            rows = {row for row, _ in self._document.history.draft.unread or ()}
        elif status == _GUESSES:
            rows = [row for row in rows if found[row].vehicle.guesses]
        elif status:
            rows = [row for row in rows if found[row].status == status]
        rows = [row for row in rows if self._class in (None, _class_name(found[row]))]
        return _matching(result, self.words.text(), rows) if self.only.isChecked() else rows

    def _drop(self) -> None:
        self._status = self._class = None
        self.only.setChecked(False)
        self._show_choices()

    def _close(self) -> None:
        if self._table.may_move():
            self._drop()
            self._table.filter_by(None)
            self._table.setFocus()
            self.hide()
