"""A manual's tables: what is missing, and each table to edit, export and import."""

from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtWidgets import QLineEdit, QTabBar

from app.company import table_changes
from app.company.current import draft_library
from app.company.lists import table_list
from app.company.table_files import table_bytes, table_or_blank
from app.documents.table_page import table_page
from app.system.errors import InputError
from app.words import typed, wording
from app.words.values import BadValueError
from engine.manuals.manual import Manual
from engine.manuals.table import Table
from engine.set_up.wanted import blank, wanted
from ui.company.editable_grid import EditableGrid
from ui.company.manual_dialog import ask_manual
from ui.company.tab import CompanyTab, draft_change, show_draft
from ui.open_quote.document import Document
from ui.output.exporting import export
from ui.parts.dialogs import ask_open_path
from ui.parts.fields import ChoiceField, TextField, in_toolbar
from ui.parts.grid_view import GridView
from ui.parts.progress import run_with_progress
from ui.parts.widgets import STRETCH, button, column, frame, label, row, splitter

_HOW_TO_EDIT = "Type over a figure to make it the company's. Enter keeps it."
_HOW_TO_LEAVE = " Esc leaves the cell as it was."
_HOW_TO_SUPPLY = (
    "This table is absent. Save the blank template, fill it in and import it. Type N/A where "
    "there is no figure, and add or delete rows of territories, limits, zones or ZIP codes."
)


class TablesTab(CompanyTab):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.manual_id, self.table_id = document.quote.manual, ""
        self._start: date | None = None
        self._ids: list[str] = []
        self._typed_in = (self.manual_id, self.table_id)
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
        self.list, self.grid = GridView("Tables"), EditableGrid("Table")
        self.list.shares_width = True
        self.list.choose_by_row()
        self.caption, self.problem = (
            label(style="title", wrap=True),
            label(style="problem", wrap=True),
        )
        self.notes = label(style="muted", wrap=True)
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
        self.grid.committed.connect(self._note_table)
        self.grid.typed.connect(self._edit)

    @property
    def manual(self) -> Manual:
        return draft_library().manual_on(self.manual_id, self._start or date.today())

    @property
    def table(self) -> Table:
        return table_or_blank(self.manual, self.table_id)

    @property
    def refusal(self) -> str:
        """Why the entry in the open cell was not taken."""
        is_refused = self.grid.is_editing and not self.problem.isHidden()
        return self.problem.text().removesuffix(_HOW_TO_LEAVE) if is_refused else ""

    def open_manual(self, manual_id: str) -> None:
        self.manual_id = manual_id
        show_draft(self.document)

    def refresh(self) -> None:
        on_hand = draft_library().on_hand
        if all(manual.id != self.manual_id for manual in on_hand):
            self.manual_id = on_hand[0].id
        self.manuals.offer([], [(f"{m.id} · {m.entry.title}", m.id) for m in on_hand])
        self.manuals.show_value(self.manual_id, afresh=True)
        lacking = wanted(self.manual)
        self.kinds.setTabText(0, f"What is missing ({len(lacking)})")
        grid = table_list(self.manual, lacking, bool(self.kinds.currentIndex()), self.search.text())
        self._ids = [line.cells[0].text for line in grid.rows]
        self.list.show_grid(grid)
        self.list.highlight(self._ids.index(self.table_id) if self.table_id in self._ids else 0, 0)
        self._page.setVisible(bool(self._ids))

    def _row_chosen(self, current: QModelIndex) -> None:
        if not current.isValid():
            return
        is_same, place = self.table_id == self._ids[current.row()], self.grid.currentIndex()
        self.table_id = self._ids[current.row()]
        is_held = self.table_id in self.manual.sources
        page = table_page(self.manual, self.table)
        self.caption.setText(page.grid.caption)
        notes = [_HOW_TO_EDIT, *page.notes, f"{page.source}."] if is_held else [_HOW_TO_SUPPLY]
        self.notes.setText("\n".join(notes))
        self.problem.hide()
        row_and_column = (place.row(), place.column())
        self.grid.set_editable(is_held)
        self.grid.show_grid(page.grid)
        if is_same and place.isValid():
            self.grid.highlight(*row_and_column)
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

    def _note_table(self) -> None:
        self._typed_in = (self.manual_id, self.table_id)

    def _edit(self, row: int, column: int, text: str) -> None:
        """The click that ended the entry may have opened another table since."""
        manual_id, table_id = self._typed_in
        manual = draft_library().manual_on(manual_id, self._start or date.today())
        table = table_or_blank(manual, table_id)
        try:
            place = (row, column - len(table.layout.labels))
            edit = (manual, table, *place, text, self._checked_start())
            draft_change(self.document, lambda: table_changes.edit_cell(*edit))
        except (BadValueError, InputError) as error:
            if self._typed_in != (self.manual_id, self.table_id):
                self.manual_id, self.table_id = self._typed_in
                self.refresh()
            lead = "The entry " if isinstance(error, BadValueError) else ""
            self.problem.setText(f"{lead}{error}.{_HOW_TO_LEAVE}")
            self.problem.show()
            if lead:
                self.grid.retype(self.grid.cells.index(row, column), text)
        else:
            self.problem.hide()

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
        side = frame(column(self.kinds, self.search, self.list))
        tools = row(STRETCH, *self.exports, self.template, self.importing)
        self._page = frame(
            column(tools, self.caption, self.problem, self.grid, self.notes, margins=(10, 0, 0, 0))
        )
        both = splitter("", Qt.Orientation.Horizontal, {side: 540, frame(column(self._page)): 780})
        layout = column(top, both, margins=(14, 10, 14, 8))
        layout.setStretch(1, 1)
        self.setLayout(layout)
