"""A manual's tables: what is missing, and each table to edit, export and import."""

from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtWidgets import QLineEdit, QTabBar

from app.company import table_changes
from app.company.current import draft_library, drafting
from app.company.lists import table_list
from app.company.table_entries import start_for
from app.company.table_files import table_bytes, table_or_blank
from app.system.errors import InputError
from app.words import typed, wording
from engine.lines.notices import counted
from engine.manuals.manual import Manual
from engine.manuals.table import Table, holds_loss_costs
from engine.set_up.needs import needs_of
from engine.set_up.wanted import blank, wanted
from engine.working.expression import Place
from ui.company.manual_dialog import ask_manual
from ui.company.tab import CompanyTab, confirm_tables, show_draft
from ui.company.table_editor import TableEditor
from ui.open_quote.document import Document
from ui.output.exporting import export
from ui.parts.dialogs import ask_open_path, confirm
from ui.parts.fields import ChoiceField, TextField, in_toolbar
from ui.parts.grid_view import GridView
from ui.parts.progress import run_with_progress
from ui.parts.widgets import STRETCH, button, column, frame, label, row, splitter


class TablesTab(CompanyTab):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.manual_id, self.table_id = document.quote.manual, ""
        self._start: date | None = None
        self._ids: list[str] = []
        self._doubtful: set[str] = set()
        self._needs: tuple[object, list[str]] = (None, [])
        self.manuals = in_toolbar(ChoiceField(), "Manual", 330)
        self.start = TextField(typed.us_date, wording.us_date, "Every date")
        in_toolbar(self.start, "Changes hold from", 110)
        self.start.show_value(None, afresh=True)
        self.kinds = QTabBar(drawBase=False, expanding=False)
        self.kinds.setAccessibleName("Tables to list")
        for title in ("What is missing", "All tables"):
            self.kinds.addTab(title)
        self.search = QLineEdit(placeholderText="Find a table", clearButtonEnabled=True)
        self.search.setAccessibleName("Find a table")
        self.list, self.editor = GridView("Tables"), TableEditor(self, self._checked_start)
        self.grid, self.problem = self.editor.grid, self.editor.problem
        self.caption, self.notes = self.editor.caption, self.editor.notes
        self.confirm_factors = button("Confirm all stand-in factors…", self._confirm_factors)
        self.list.shares_width = True
        self.list.choose_by_row()
        self.exports = [
            button("Export to Excel…", partial(self._export, "xlsx")),
            button("Export to CSV…", partial(self._export, "csv")),
        ]
        self.template = button("Blank template…", partial(self._export, "xlsx", is_blank=True))
        self.importing = button("Import…", self._import, "primary")
        self._lay_out()

        self.manuals.edited.connect(self.open_manual)
        self.start.edited.connect(self._take_start)
        self.kinds.currentChanged.connect(self.refresh)
        self.search.textChanged.connect(self.refresh)
        self.list.selectionModel().currentRowChanged.connect(self._row_chosen)
        self.editor.reopen = self._reopen

    @property
    def manual(self) -> Manual:
        return draft_library().manual_on(self.manual_id, self._start or date.today())

    @property
    def table(self) -> Table:
        return table_or_blank(self.manual, self.table_id)

    @property
    def refusal(self) -> str:
        """Why the entry in the open cell was not taken."""
        return self.editor.refusal

    def open_manual(self, manual_id: str) -> None:
        self.manual_id = manual_id
        show_draft(self.document)

    def open_place(self, place: Place) -> None:
        """Shows the cell as the open quote reads it, ready to be typed in."""
        quote = self.document.quote
        with drafting():
            self._start = start_for(quote.manual, place.table, quote.effective or date.today())
        self.start.show_value(self._start, afresh=True)
        self.search.clear()
        self.kinds.setCurrentIndex(0)
        self._reopen(quote.manual, place.table)
        if self.table_id != place.table:  # nothing is amiss with the table as a whole
            self.kinds.setCurrentIndex(1)
            self._reopen(quote.manual, place.table)
        if (self.manual_id, self.table_id) == (quote.manual, place.table):
            self.editor.point_at(place)

    def refresh(self) -> None:
        on_hand = draft_library().on_hand
        if all(manual.id != self.manual_id for manual in on_hand):
            self.manual_id = on_hand[0].id
        self.manuals.offer([], [(f"{m.id} · {m.entry.title}", m.id) for m in on_hand])
        self.manuals.show_value(self.manual_id, afresh=True)
        lacking = wanted(self.manual, self._needed())
        self._doubtful = {x.table_id for x in lacking if x.lack in ("Stand-in", "Inferred")}
        self.confirm_factors.setVisible(bool(self._stand_in_factors()))
        self.kinds.setTabText(0, f"What is missing ({len(lacking)})")
        grid = table_list(self.manual, lacking, bool(self.kinds.currentIndex()), self.search.text())
        self._ids = [line.cells[0].text for line in grid.rows]
        self.list.show_grid(grid)
        self.list.highlight(self._ids.index(self.table_id) if self.table_id in self._ids else 0, 0)
        self._page.setVisible(bool(self._ids))

    def _row_chosen(self, current: QModelIndex) -> None:
        if not current.isValid():
            return
        self.table_id = self._ids[current.row()]
        is_held, day = self.table_id in self.manual.sources, self._start or date.today()
        self.editor.show_table(self.manual_id, self.table_id, day, self.table_id in self._doubtful)
        for each in self.exports:
            each.setEnabled(is_held)

    def _take_start(self, start: date | None) -> None:
        self._start = start
        self.start.show_value(start, afresh=False)
        self.refresh()

    def _checked_start(self) -> date | None:
        if self.start.is_unreadable:
            raise InputError("The date that changes hold from must be a date, or empty")
        return self._start

    def _reopen(self, manual_id: str, table_id: str) -> None:
        self.manual_id, self.table_id = manual_id, table_id
        self.refresh()

    def _confirm_factors(self) -> None:
        question = (
            f"Adopt {counted(len(self._stand_in_factors()), 'stand-in factor table')} as the "
            f"company's own for {self.manual_id}?\n\nDo so only if yours are the same. "
            "No premium moves. Loss costs are confirmed a table at a time."
        )
        if confirm(self, question):
            self.attempt(lambda: confirm_tables(self.manual_id, (), self._checked_start()))

    def _stand_in_factors(self) -> list[str]:
        sources = self.manual.sources
        return [name for name in sources if sources[name].stand_in and not holds_loss_costs(name)]

    def _needed(self) -> list[str]:
        """The tables that hold the open quote back."""
        now = self.document.now
        if now.quote.manual != self.manual_id:
            return []
        if self._needs[0] is not now:
            self._needs = (now, needs_of(now.lines, now.policy.manual).table_ids)
        return self._needs[1]

    def _export(self, kind: str, is_blank: bool = False) -> None:
        table = blank(self.table) if is_blank else self.table
        name = f"{self.manual_id} {self.table_id}{' template' if is_blank else ''}"
        if path := export(self, name, kind, lambda _: table_bytes(table, kind)):
            self.document.remarked.emit(f"Saved {path}")

    def _import(self) -> None:
        if path := ask_open_path(self, "schedule", f"Import Table {self.table_id}"):
            self.attempt(lambda: self._preview(path))

    def _preview(self, path: Path) -> None:
        from app.company.table_import import read_table
        from ui.company.import_preview import ImportPreview

        manual, model, start = self.manual, self.table, self._checked_start()
        if table := run_with_progress(
            self, f"Checking {path.name}…", lambda _: read_table(path, model)
        ):
            preview = ImportPreview(manual, table, start, self)
            apply = partial(table_changes.import_table, manual, table, start)
            preview.accepted.connect(lambda: self.attempt(apply))
            preview.open()

    def _lay_out(self) -> None:
        new = button("New state or edition…", lambda: ask_manual(self, self.open_manual))
        top = row(
            self.manuals, new, STRETCH, label("Changes hold from", "muted"), self.start, spacing=8
        )
        side = frame(column(self.kinds, self.search, self.list, self.confirm_factors))
        tools = row(STRETCH, *self.exports, self.template, self.importing)
        self._page = frame(column(tools, self.editor, margins=(10, 0, 0, 0)))
        both = splitter("", Qt.Orientation.Horizontal, {side: 540, frame(column(self._page)): 780})
        layout = column(top, both, margins=(14, 10, 14, 8))
        layout.setStretch(1, 1)
        self.setLayout(layout)
