"""Shows what an import would change, before it does."""

from collections.abc import Sequence
from datetime import date

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QTabWidget, QWidget

from app.company.table_changes import import_outline, table_difference
from app.company.workbook_changes import WorkbookImport
from app.company.workbook_import import WorkbookError
from app.documents.blocks import Column, Grid, row_of
from app.documents.table_page import table_title
from engine.manuals.manual import Manual
from engine.manuals.table import Table
from ui.parts.dialogs import confirm
from ui.parts.grid_view import GridView
from ui.parts.screen_fit import fit_screen
from ui.parts.widgets import STRETCH, button, column, frame, label, row, scrolled

_OUTCOME = (
    "The whole table becomes the company's, so lines that use it no longer count it as a stand-in "
    "or as inferred. The History tab can take the import back."
)
_DRAFTED = "It goes into the draft as one change, which Undo takes back."
_KEEP = "To keep the dated rates, cancel, and fill in “Changes hold from”. Import all the same?"
_SIZE, _REMARKS_HEIGHT = QSize(900, 560), 130
_MOST_ASKED = 10


def _view(name: str, grid: Grid) -> GridView:
    view = GridView(name)
    view.show_grid(grid)
    return view


class _Preview(QDialog):
    def __init__(self, parent: QWidget, title: str, summary: str, body: QWidget, foot: str) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Import")
        self._losses: Sequence[str] = ()
        self.summary = label(f"{summary}.", wrap=True)
        self.warnings, self.notes = label("", "hint", True), label("", "muted", True)
        self._remarks = scrolled(frame(column(self.warnings, self.notes, STRETCH)))
        self._remarks.setAccessibleName("Warnings and notes")
        self._remarks.setMaximumHeight(_REMARKS_HEIGHT)
        self._remarks.hide()
        self.apply = button("Import", self._apply, "primary")
        self.apply.setDefault(True)
        card = frame(column(body, margins=(6, 6, 6, 6)), "card")
        buttons = row(STRETCH, self.apply, button("Cancel", self.reject))
        heading, footing = label(title, "title", wrap=True), label(foot, "muted", wrap=True)
        parts = (heading, self.summary, self._remarks, card, footing, buttons)
        layout = column(*parts, margins=(14, 12, 14, 12))
        layout.setStretchFactor(card, 1)
        self.setLayout(layout)
        fit_screen(self, _SIZE)

    def remark(self, losses: Sequence[str], warnings: Sequence[str], notes: Sequence[str]) -> None:
        """The user is asked before `losses`, which are dated versions that would go."""
        self._losses = losses
        for shown, lines in ((self.warnings, [*losses, *warnings]), (self.notes, notes)):
            shown.setText("\n".join(lines))
            shown.setVisible(bool(lines))
        self._remarks.setVisible(bool(losses or warnings or notes))

    def _apply(self) -> None:
        more = ["…"] if self._losses[_MOST_ASKED:] else []
        question = "\n".join([*self._losses[:_MOST_ASKED], *more, "", _KEEP])
        if not self._losses or confirm(self, question):
            self.accept()


class ImportPreview(_Preview):
    def __init__(self, manual: Manual, table: Table, start: date | None, parent: QWidget) -> None:
        difference = table_difference(manual.table(table.layout.id), table)
        changes = _view("Cells that change", difference)
        summary = f"{manual.id}, {import_outline(difference, start)}"
        super().__init__(parent, table_title(table), summary, changes, _OUTCOME)
        self.changes = changes


class WorkbookPreview(_Preview):
    def __init__(self, name: str, found: WorkbookImport, parent: QWidget) -> None:
        tables = _view("Tables that change", found.tables_grid())
        changes = _view("Cells that change", found.cells_grid())
        tabs = QTabWidget()
        tabs.tabBar().setAccessibleName("What changes")
        tabs.addTab(tables, "Tables")
        tabs.addTab(changes, "Cells")
        super().__init__(parent, name, found.outline, tabs, _DRAFTED)
        self.tables, self.changes = tables, changes
        self.remark(found.losses, found.warnings, found.notes)


class WorkbookProblems(QDialog):
    def __init__(self, name: str, error: WorkbookError, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Import")
        self.problems = GridView("Problems")
        self.problems.shares_width = True
        rows = [row_of(sheet, fault[:1].upper() + fault[1:]) for sheet, fault in error.problems]
        self.problems.show_grid(Grid([Column("Sheet"), Column("Problem")], rows))
        self.summary = label(f"{name} {error.cause}.", "title", wrap=True)
        advice = label("Mend them in the workbook, save it, and import it again.", "muted", True)
        card = frame(column(self.problems, margins=(6, 6, 6, 6)), "card")
        copy = button("Copy the list", self.problems.copy_all)
        close = button("Close", self.accept, "primary")
        close.setDefault(True)
        parts = (self.summary, advice, card, row(copy, STRETCH, close))
        self.setLayout(column(*parts, margins=(14, 12, 14, 12)))
        fit_screen(self, _SIZE)
