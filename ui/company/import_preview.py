"""Shows what an import would change, before it does."""

from datetime import date

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QWidget

from app.company.table_changes import import_outline, table_difference
from app.documents.table_page import table_title
from engine.manuals.manual import Manual
from engine.manuals.table import Table
from ui.parts.grid_view import GridView
from ui.parts.widgets import STRETCH, button, column, frame, label, row

_OUTCOME = (
    "The whole table becomes the company's, so lines that use it no longer count it as a stand-in "
    "or as inferred. The History tab can take the import back."
)


class ImportPreview(QDialog):
    def __init__(self, manual: Manual, table: Table, start: date | None, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Import a table")
        difference = table_difference(manual.table(table.layout.id), table)
        self.changes = GridView("Cells that change")
        self.changes.show_grid(difference)
        self.summary = label(f"{manual.id}, {import_outline(difference, start)}.", wrap=True)
        self.apply = button("Import", self.accept, "primary")
        self.apply.setDefault(True)
        self.setLayout(
            column(
                label(table_title(table), "title", wrap=True),
                self.summary,
                frame(column(self.changes, margins=(6, 6, 6, 6)), "card"),
                label(_OUTCOME, "muted", wrap=True),
                row(STRETCH, self.apply, button("Cancel", self.reject)),
                margins=(14, 12, 14, 12),
            )
        )
        self.resize(900, 560)
