"""Typing in the schedule's cells, and clearing and filling them. Each is one undo step."""

from functools import partial

from msgspec.structs import replace
from PySide6.QtCore import QObject, QSignalBlocker, Qt
from PySide6.QtGui import QKeyEvent

from app.editing.history import Draft
from app.schedule.cell_entries import class_entry
from app.schedule.class_offers import class_offers
from app.schedule.range_edits import Texts, enter_cells
from app.words.values import MOST_VEHICLES
from engine.lines.notices import counted
from engine.lines.result import QuoteResult
from engine.premiums.rating import rate_like
from engine.progress import Progress
from ui.open_quote.document import Document
from ui.parts.progress import run_with_progress
from ui.parts.sheet_view import ENTERS
from ui.quote.cell_editor import CellEditor, Suggestions
from ui.quote.schedule_columns import every_column
from ui.quote.schedule_view import ScheduleView

_MOST_AT_ONCE = 20  # rows; more may take a while, if each has a VIN to decode
_PATIENCE_SECONDS = 0.04
_LEAST_WIDTH = 130
_ONE_EACH = ("id", "vin")
_WORKED_OUT = "That cell is worked out. To enter a premium by judgment, press Ctrl+J."


class ScheduleEditing(QObject):
    def __init__(self, document: Document, table: ScheduleView) -> None:
        super().__init__(table)
        self._document, self._table, self._cells = document, table, table.schedule
        self._began_on: object = None  # the vehicles
        self._place = (0, 0)
        self.editor = CellEditor(table.viewport())
        self.editor.ended.connect(self._finish)
        self.editor.cancelled.connect(self._close)
        table.entry_wanted.connect(self._finish)
        table.overtaken.connect(self._give_up)

    def begin(self, typed: str | None = None) -> None:
        """With nothing typed, it opens on what the cell holds."""
        table, editor = self._table, self.editor
        if not table.may_move():
            return
        line, at = self._place = table.place
        row, column = self._cells.row_at(line), self._cells.columns[at]
        if not column.name:
            if typed is not None:
                self._document.remarked.emit(_WORKED_OUT)
            elif table.selected_rows:
                table.column_opened.emit(column)
            return
        self._began_on, table.is_typed_in = self._document.quote.vehicles, True
        table.shown.emit()
        table.bring_into_sight(line, at)
        area = table.visualRect(table.currentIndex())
        area.setWidth(max(area.width(), _LEAST_WIDTH))
        area.moveRight(min(area.right(), table.viewport().width() - 1))
        editor.setGeometry(area)
        editor.setAccessibleName(column.label)
        suggest = partial(self._classes, row) if column.name == "class_code" else None
        text = self._cells.text(row, column) if typed is None else typed
        editor.start(text, typed is None, suggest)

    def press(self, event: QKeyEvent) -> None:
        if event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier:
            return  # Ctrl+Backspace and the like clear nothing in a spreadsheet
        if event.key() == Qt.Key.Key_Delete:
            self.clear()
        elif event.key() == Qt.Key.Key_Escape:
            self._discard(event)
        else:
            self.begin("" if event.key() == Qt.Key.Key_Backspace else None)

    def selected(self) -> dict[int, list[str]]:
        """The names of the selected input cells, by vehicle."""
        found: dict[int, list[str]] = {}
        for lines, ats in self._table.ranges():
            names = [name for at in ats if (name := self._cells.columns[at].name)]
            for row in self._cells.rows[lines.start : lines.stop] if names else ():
                found.setdefault(row, []).extend(names)
        return found

    def clear(self) -> None:
        if not self._table.may_move():
            return
        texts = {row: dict.fromkeys(names, "") for row, names in self.selected().items()}
        if not self.enter("clearing", texts, "Cleared"):
            self._document.remarked.emit("Nothing to clear. To remove a vehicle, press Ctrl+-.")

    def fill_down(self) -> None:
        """From the top of each selected block, or from the row above a single row."""
        if not self._table.may_move():
            return
        cells, texts = self._cells, dict[int, dict[str, str]]()
        for lines, ats in self._table.ranges():
            top = lines.start - (len(lines) == 1)
            columns = [cells.columns[at] for at in ats if cells.columns[at].name]
            for row in cells.rows[top + 1 : lines.stop] if top >= 0 else ():
                texts.setdefault(row, {}).update(
                    (column.name, cells.text(cells.rows[top], column))
                    for column in columns
                    if column.name not in _ONE_EACH
                )
        if not self.enter("fill down", texts, "Filled"):
            advice = "To duplicate a vehicle, press Ctrl+Shift+D."
            self._document.remarked.emit(f"Nothing to fill down. {advice}")

    def enter(self, label: str, texts: Texts, done: str = "", note: str = "") -> bool:
        """Returns whether there was anything to enter. `done` starts a report, as "Pasted".

        Where it reports, a cell that holds the same text is left as it is, with any guess.
        """
        document, before, now = self._document, self._document.history.draft, self._document.now
        had, columns = len(before.quote.vehicles), {c.name: c for c in every_column(now) if c.name}
        if max(texts, default=0) >= MOST_VEHICLES:
            document.remarked.emit(f"A quote holds at most {MOST_VEHICLES:,} vehicles.")
            return True
        more = {name: column.enter for name, column in columns.items() if column.enter}
        if not done:  # typed, under the list of classes
            more["class_code"] = partial(class_entry, is_chosen=True)

        def differing(row: int) -> dict[str, str]:
            given = texts[row]
            news = {n: t for n, t in given.items() if t != self._cells.text(row, columns[n])}
            is_renamed = news.keys() & {"make_model", "make", "model", "vin"}
            # A class that comes with a new name outranks the one that the name suggests.
            return news | {n: t for n, t in given.items() if is_renamed and n == "class_code" and t}

        def work(progress: Progress) -> tuple[Texts, Draft, QuoteResult | None]:
            news = {row: new for row in texts if (new := differing(row))} if done else texts
            draft = enter_cells(before, news, now.policy, more, progress)
            return news, draft, rate_like(now, draft.quote, progress) if is_large else None

        is_large = len(texts) > _MOST_AT_ONCE
        title, window = f"Changing {counted(len(texts), 'vehicle')}…", self._table.window()
        made = (
            run_with_progress(window, title, work, _PATIENCE_SECONDS)
            if is_large
            else work(lambda done, total: None)
        )
        if made is None:
            document.remarked.emit("Cancelled. Nothing was changed.")
            return True
        news, draft, result = made
        if draft.quote == before.quote and draft.unread == (before.unread or {}):
            return False
        if len(draft.quote.vehicles) == had:
            draft = replace(draft, rows=self._table.selected_rows or draft.rows)
        document.remarked.emit(f"{_report(done, news, draft, had)} {note}".strip())
        if result:
            document.edit_rated(label, draft, result)
        else:
            document.edit(label, lambda _: draft)
        return True

    def _finish(self, key: QKeyEvent | None = None) -> None:
        if not self._table.is_typed_in:
            return
        line, at = self._place
        column, text = self._cells.columns[at], self.editor.entry
        texts = {self._cells.row_at(line): {column.name: text}}
        fills = (
            key and key.key() in ENTERS and key.modifiers() & Qt.KeyboardModifier.ControlModifier
        )
        if fills:
            texts = {row: dict.fromkeys(n, text) for row, n in self.selected().items()} | texts
        is_changed = self.editor.isModified() or fills
        self._close(is_done=False)
        table, is_new = self._table, line >= len(self._cells.rows)
        move = None if fills else key
        if move and not is_new:  # first, so that the window follows the edit and the move at once
            with QSignalBlocker(table):
                table.move_by_key(move)
        if is_changed:
            self.enter(f"change of {column.label.lower()}", texts)
        if move and is_new:
            table.move_by_key(move)
        table.moved.emit()

    def _close(self, is_done: bool = True) -> None:
        self._table.is_typed_in = False
        if self.editor.window().focusWidget() is self.editor:
            self._table.setFocus()
        self.editor.put_away()
        if is_done:
            self._table.shown.emit()

    def _give_up(self) -> None:
        if self._document.quote.vehicles is not self._began_on:
            self._close(is_done=False)
            self._document.remarked.emit("The schedule changed, so that entry was not used.")

    def _discard(self, event: QKeyEvent) -> None:
        gone = {(row, name) for row, names in self.selected().items() for name in names}
        kept = {place: cell for place, cell in self._cells.unread.items() if place not in gone}
        self._document.edit("discarding of entries", lambda draft: replace(draft, unread=kept))

    def _classes(self, row: int, query: str) -> Suggestions:
        """The grid's own columns answer the search's questions. A remark enters what was typed."""
        result = self._document.result
        offers = class_offers(result, [row] * (row < len(result.vehicles)), query, show_all=True)
        return [
            (
                f"{each.text}   {each.aside}".rstrip(),
                each.chosen.own_code
                if each.chosen and not each.keeps_type
                else each.query or query.strip(),
            )
            for each in offers
            if not each.question
        ]


def _report(done: str, news: Texts, draft: Draft, had: int) -> str:
    vehicles, unread = draft.quote.vehicles, draft.unread or {}
    said = [f"{done} {counted(sum(map(len, news.values())), 'cell')}."] if done else []
    if added := len(vehicles) - had:
        said.append(f"Added {counted(added, 'vehicle')}.")
    stated = [
        row
        for row, given in news.items()
        if row < had and vehicles[row].stated_amount is not None and (row, "cost_new") not in unread
        if given.get("cost_new", "")[:1] not in ("", "S", "s")
    ]
    if stated:
        more = f" and {len(stated) - 1:,} more" if stated[1:] else ""
        said.append(f"A stated amount still rates unit {vehicles[stated[0]].id}{more}.")
    return " ".join(said)
