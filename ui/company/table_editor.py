"""One table on the Company screen: its figures to type, paste or confirm, and its new rows."""

from collections.abc import Callable
from datetime import date

from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from app.company import table_entries
from app.company.current import draft_library
from app.company.pasted_block import placed, read_block
from app.company.table_entries import Cells, may_grow, row_headings, with_rows
from app.company.table_files import table_or_blank
from app.documents.table_page import table_page
from app.system.errors import InputError
from app.words.values import BadValueError
from engine.manuals.manual import Manual
from engine.manuals.table import COMPANY, LOST, Row, Table
from engine.set_up.needs import cell_at
from engine.working.expression import Place
from ui.company.editable_grid import EditableGrid
from ui.company.tab import CompanyTab, confirm_tables, draft_change
from ui.parts.entry_dialog import Answers, Entry, EntryDialog
from ui.parts.widgets import button, column, label, row

_HOW_TO_EDIT = "Type or paste over figures to make them the company's. Enter goes down."
_HOW_TO_LEAVE = " Esc leaves the cell as it was."
_HOW_TO_SUPPLY = (
    "This table is absent. Type or paste the figures that you have, or import the filled-in "
    "template. Type N/A where there is no figure. A line that reads an empty cell is referred."
)


def _with_empty_cells(table: Table) -> Table:
    """What the company has yet to supply is not lost, as a filing's figure may be."""
    if table.layout.filing != COMPANY:
        return table
    repairs = tuple(each for each in table.layout.repairs if each.kind != "lost")
    rows = [Row(r.labels, tuple("" if c == LOST else c for c in r.cells)) for r in table.rows]
    return Table(replace(table.layout, repairs=repairs), table.columns, rows)


class TableEditor(QWidget):
    def __init__(self, tab: CompanyTab, start: Callable[[], date | None]) -> None:
        """`start` gives the date that changes hold from, or refuses an unreadable one."""
        super().__init__()
        self._tab, self._start, self._day = tab, start, date.today()
        self._shown = self._typed_in = ("", "")  # a manual and a table
        self._warning = ""  # of an entry that was taken
        self.reopen: Callable[[str, str], None] = lambda manual_id, table_id: None
        self.grid = EditableGrid("Table")
        self.caption, self.notes = label("", "title", True), label("", "muted", True)
        self.problem = label("", "problem", True)
        self.add_row = button("Add a row…", self._ask_row, "link")
        self.confirm = button("Confirm this table", self._confirm, "link")
        self.confirm.setToolTip("Adopts every figure in it as the company's")
        top = row(self.caption, self.add_row, self.confirm)
        top.setStretch(0, 1)
        self.setLayout(column(top, self.problem, self.grid, self.notes))
        self.grid.committed.connect(self._note_table)
        self.grid.typed.connect(self._type)
        self.grid.pasted.connect(self._paste)

    @property
    def refusal(self) -> str:
        """Why the entry in the open cell was not taken."""
        is_refused = self.grid.is_editing and not self.problem.isHidden()
        is_refused = is_refused and self.problem.text() != self._warning
        return self.problem.text().removesuffix(_HOW_TO_LEAVE) if is_refused else ""

    def show_table(self, manual_id: str, table_id: str, day: date, is_unconfirmed: bool) -> None:
        is_same, at = self._shown == (manual_id, table_id), self.grid.currentIndex()
        cell, self._shown, self._day = (at.row(), at.column()), (manual_id, table_id), day
        manual, table = self._found(self._shown)
        page, is_held = table_page(manual, _with_empty_cells(table)), table_id in manual.sources
        self.caption.setText(page.grid.caption)
        notes = [_HOW_TO_EDIT, *page.notes, f"{page.source}."] if is_held else [_HOW_TO_SUPPLY]
        self.notes.setText("\n".join(notes))
        self.problem.hide()
        self.grid.show_grid(page.grid)
        if is_same and min(cell) >= 0:
            self.grid.highlight(*cell)
        self.confirm.setVisible(is_unconfirmed)
        self.add_row.setVisible(may_grow(manual, table_id) and table_entries.has_open_rows(table))

    def point_at(self, place: Place) -> None:
        table = self._found(self._shown)[1]
        row, column = cell_at(table, place)
        self.grid.setFocus()
        self.grid.highlight(row or 0, (column or 0) + len(table.layout.labels))
        if place.row is not None and row is None:
            self.grid.clearSelection()
            self.grid.selectionModel().clearCurrentIndex()
            how = "Add a row" if self.add_row.isVisible() else "Export it, add it and import it"
            self._say(f"The table has no row for {place.row_name}. {how}.")

    def _found(self, names: tuple[str, str]) -> tuple[Manual, Table]:
        manual = draft_library().manual_on(names[0], self._day)
        return manual, table_or_blank(manual, names[1])

    def _enter(self, manual: Manual, table: Table, cells: Cells) -> str:
        def change() -> tuple[str, str]:
            made = table_entries.entered(manual, table, cells, self._start(), self._day)
            return table_entries.keep(made), made.warning

        said, warning = draft_change(self._tab.document, change)
        if warning:
            self._say(warning)
        self._warning = warning
        return said

    def _say(self, problem: str) -> None:
        self.problem.setText(problem)
        self.problem.show()

    def _note_table(self) -> None:
        self._typed_in = self._shown

    def _type(self, row: int, column: int, text: str) -> None:
        """The click that ended the entry may have opened another table since."""
        manual, table = self._found(self._typed_in)
        try:
            self._enter(manual, table, {(row, column - len(table.layout.labels)): text})
        except (BadValueError, InputError) as error:
            if self._typed_in != self._shown:
                self.reopen(*self._typed_in)
            lead = "The entry " if isinstance(error, BadValueError) else ""
            self._say(f"{lead}{error}.{_HOW_TO_LEAVE}")
            if lead:
                self.grid.retype(self.grid.cells.index(row, column), text)

    def _paste(self, text: str) -> None:
        manual, table = self._found(self._shown)
        labels = len(table.layout.labels)
        chosen = [(at.row(), at.column() - labels) for at in self.grid.selectedIndexes()]
        try:
            table, cells = placed(table, read_block(text), chosen, may_grow(manual, self._shown[1]))
            said = self._enter(manual, table, cells)
        except (BadValueError, InputError) as error:
            lead = "The entry " if isinstance(error, BadValueError) else ""
            self._say(f"{lead}{error}. Nothing was pasted.")
        else:
            self._tab.document.remarked.emit(f"{said or 'The table has these figures already'}.")

    def _ask_row(self) -> None:
        manual, table = self._found(self._shown)
        headings = row_headings(table)

        def add(answers: Answers) -> None:
            self._enter(manual, with_rows(table, [[answers[name] for name in headings]]), {})

        entries = [Entry(name, name, read=str.strip) for name in headings]
        EntryDialog(self, f"Add a row to Table {table.layout.id}", entries, add).open()

    def _confirm(self) -> None:
        manual_id, table_id = self._shown
        self._tab.attempt(lambda: confirm_tables(manual_id, [table_id], self._start()))
