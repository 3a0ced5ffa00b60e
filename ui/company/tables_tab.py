"""A manual's tables: what is missing, and each table to edit, export and import."""

from datetime import date
from functools import partial

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtWidgets import QLineEdit, QMenu, QPushButton, QTabBar

from app.company.current import draft_library, drafting
from app.company.lists import table_list
from app.company.table_entries import start_for
from app.company.table_files import table_bytes, table_or_blank
from app.system.errors import InputError
from app.words import typed, wording
from engine.lines.by_state import state_results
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
from ui.parts.actions import action
from ui.parts.dialogs import ask_open_path, confirm
from ui.parts.fields import ChoiceField, TextField, in_toolbar
from ui.parts.grid_view import GridView
from ui.parts.widgets import STRETCH, button, column, frame, label, row, splitter
from ui.parts.wrapping_row import WrappingRow


class TablesTab(CompanyTab):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.manual_id, self.table_id = document.quote.manual, ""
        self._start: date | None = None
        self._ids: list[str] = []
        self._doubtful: set[str] = set()
        self._needs: tuple[object, dict[str, list[str]]] = (None, {})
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

    def open_place(self, place: Place, manual_id: str = "") -> None:
        """Shows the cell as the open quote reads it, ready to be typed in."""
        quote = self.document.quote
        manual_id = manual_id or quote.manual
        with drafting():
            self._start = start_for(manual_id, place.table, quote.effective or date.today())
        self.start.show_value(self._start, afresh=True)
        self.search.clear()
        self.kinds.setCurrentIndex(0)
        self._reopen(manual_id, place.table)
        if self.table_id != place.table:  # nothing is amiss with the table as a whole
            self.kinds.setCurrentIndex(1)
            self._reopen(manual_id, place.table)
        if (self.manual_id, self.table_id) == (manual_id, place.table):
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
        absent = sum(each.lack == "Absent" for each in lacking)
        self.kinds.setTabText(0, f"What is missing ({absent} absent)")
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
        if all(manual.id != self.manual_id for manual in now.policy.manuals):
            return []
        if self._needs[0] is not now:
            needs = {s.quote.manual: needs_of(s.lines, s.policy.manual) for s in state_results(now)}
            self._needs = (now, {name: each.table_ids for name, each in needs.items()})
        return self._needs[1][self.manual_id]

    def _export(self, kind: str, is_blank: bool = False) -> None:
        table = blank(self.table) if is_blank else self.table
        name = f"{self.manual_id} {self.table_id}{' template' if is_blank else ''}"
        if path := export(self, name, kind, lambda _: table_bytes(table, kind)):
            self.document.remarked.emit(f"Saved {path}")

    def _import(self) -> None:
        from ui.company.table_importing import preview_table

        if path := ask_open_path(self, "schedule", f"Import Table {self.table_id}"):
            preview = partial(preview_table, self, self.manual, self.table_id)
            self.attempt(lambda: preview(self._checked_start(), path))

    def _export_workbook(self) -> None:
        from app.company.workbook_export import workbook_bytes

        day = self._start or date.today()
        make = partial(workbook_bytes, draft_library(), self.manual_id, day, False)
        if path := export(self, f"{self.manual_id} tables", "xlsx", make):
            self.document.remarked.emit(f"Saved {path}")

    def _import_workbook(self) -> None:
        from ui.company.table_importing import preview_workbook

        if path := ask_open_path(self, "schedule", f"Import a workbook into {self.manual_id}"):
            self.attempt(
                lambda: preview_workbook(self, self.manual_id, self._checked_start(), path)
            )

    def _lay_out(self) -> None:
        new = button(
            "New state or edition…", lambda: ask_manual(self, self.open_manual, self.manual_id)
        )
        self.workbook = QPushButton("Workbook")
        menu = QMenu(self.workbook)
        menu.addAction(action(self, "&Export the whole manual…", self._export_workbook))
        menu.addAction(action(self, "&Import a whole manual…", self._import_workbook))
        self.workbook.setMenu(menu)
        dating = row(STRETCH, label("Changes hold from", "muted"), self.start, spacing=8)
        top = WrappingRow(row(self.manuals, new, self.workbook, spacing=8), dating)
        side = frame(column(self.kinds, self.search, self.list, self.confirm_factors))
        tools = row(STRETCH, *self.exports, self.template, self.importing)
        self._page = frame(column(tools, self.editor, margins=(10, 0, 0, 0)))
        both = splitter("", Qt.Orientation.Horizontal, {side: 540, frame(column(self._page)): 780})
        layout = column(top, both, margins=(14, 10, 14, 8))
        layout.setStretch(1, 1)
        self.setLayout(layout)
