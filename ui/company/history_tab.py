"""Every change to the company's set-up, any of which can be taken back."""

from msgspec.structs import replace

from app.company.changes import reverted
from app.company.current import current_library, draft_history, published_history
from app.company.lists import history_grid
from app.company.setting_changes import revert
from app.system.errors import FileError
from ui.company.tab import CompanyTab
from ui.open_quote.document import Document
from ui.parts.grid_view import GridView
from ui.parts.widgets import button, column, label, row

_ABOUT = "Reverting takes back one change and keeps the others. A revert can be reverted too."


class HistoryTab(CompanyTab):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._count, self._reverted = 0, set[int]()
        self.table = GridView("History")
        self.table.shares_width = True
        self.table.choose_by_row()
        self.revert = button(
            "Revert this change", lambda: self.attempt(lambda: revert(self._number))
        )
        self.table.selectionModel().currentRowChanged.connect(self._follow)
        tools = row(label(_ABOUT, "muted", wrap=True), self.revert)
        tools.setStretch(0, 1)
        self.setLayout(column(tools, self.table, margins=(14, 10, 14, 8)))

    @property
    def _number(self) -> int:
        return self._count - self.table.currentIndex().row()

    def refresh(self) -> None:
        try:
            company = current_library().company
            has_none = company.problem or company.is_sample
            records = [] if has_none else published_history()
            draft = [] if has_none else draft_history()[len(records) :]
            records += [replace(each, summary=f"Draft: {each.summary}") for each in draft]
        except FileError:  # the screen says why
            records = []
        self._count, self._reverted = len(records), reverted(records)
        self.table.show_grid(history_grid(records))
        self.table.highlight(0, 0)
        self._follow()

    def _follow(self) -> None:
        self.revert.setEnabled(
            0 < self._number <= self._count and self._number not in self._reverted
        )
