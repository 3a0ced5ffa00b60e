"""The table of accounts. It works out only the cells in sight."""

from collections.abc import Sequence
from datetime import date
from heapq import nlargest

from PySide6.QtCore import QObject, Qt

from app.accounts.listing import Listing
from app.accounts.table import COLUMNS
from app.exports.text_report import printable
from ui.parts.cell_model import Cell, CellModel, CellView, Heading

_GAP = "   "  # between the last figure and the note
_ROWS_MEASURED = 200
_PADDING, _SORT_MARK, _WIDEST = 14, 10, 220


class _Accounts(CellModel):
    def __init__(self, parent: QObject) -> None:
        headings = [Heading(each.title, each.is_figure) for each in COLUMNS]
        super().__init__(parent, [*headings[:-1], Heading(_GAP + headings[-1].title)])
        self.listings: Sequence[Listing] = ()
        self.today = date.today()

    def cell(self, row: int, column: int) -> Cell:
        listing = self.listings[row]
        found = COLUMNS[column].cell(listing, self.today)
        text = _GAP + found.text if COLUMNS[column] is COLUMNS[-1] else found.marked
        return Cell(text, found.tone, f"{printable(listing.path)} {listing.note}".strip())


class AccountsTable(CellView):
    def __init__(self) -> None:
        super().__init__("Accounts")
        self._accounts = _Accounts(self)
        self.setModel(self._accounts)
        self.setWordWrap(False)
        self.setSelectionMode(CellView.SelectionMode.SingleSelection)
        header = self.horizontalHeader()
        header.setStretchLastSection(True)
        header.setSortIndicatorShown(True)
        header.setSortIndicator(0, Qt.SortOrder.AscendingOrder)

    @property
    def listings(self) -> Sequence[Listing]:
        return self._accounts.listings

    @property
    def chosen(self) -> Listing | None:
        at = self.currentIndex()
        return self.listings[at.row()] if at.isValid() else None

    def show_listings(self, listings: Sequence[Listing], today: date) -> None:
        """The chosen account stays chosen, if it is still there."""
        model, chosen, top = self._accounts, self.chosen, self.verticalScrollBar().value()
        if (listings, today) == (model.listings, model.today):
            return
        model.beginResetModel()
        model.listings, model.today, model.row_count = listings, today, len(listings)
        model.endResetModel()
        rows = (at for at, each in enumerate(listings) if chosen and each.path == chosen.path)
        self.setCurrentIndex(model.index(next(rows, 0), 0))
        self.verticalScrollBar().setValue(top)

    def fit(self, listings: Sequence[Listing]) -> None:
        measure, today = self.fontMetrics().horizontalAdvance, self._accounts.today
        sample = list(listings[:: len(listings) // _ROWS_MEASURED + 1])
        # The few rows that are unlike the rest are the ones that a sample misses.
        sample += {each.status_on(today): each for each in listings}.values()
        sample += nlargest(1, listings, key=lambda each: len(each.insured))
        sample += nlargest(1, listings, key=lambda each: len(each.number))
        sample += nlargest(1, listings, key=lambda each: len(each.broker))
        sample += nlargest(1, listings, key=lambda each: each.premium or 0)
        for at, column in enumerate(COLUMNS[:-1]):
            texts = {column.cell(each, today).marked for each in sample}
            width = max([measure(column.title) + _SORT_MARK, *map(measure, texts)])
            self.setColumnWidth(at, min(width + _PADDING, _WIDEST))
