"""The Accounts screen: the quote files in the user's folders, to find, open, copy and renew."""

from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QKeySequence, QShowEvent
from PySide6.QtWidgets import QLineEdit, QMenu, QPushButton, QWidget

from app.accounts.index import Index, account_folders, add_folder, remove_folder
from app.accounts.listing import AccountStatus, Listing, narrowed
from app.accounts.table import COLUMNS, accounts_csv, accounts_document, book_summary, in_order
from app.exports.text_report import printable
from app.words.values import MOST_CHARACTERS
from ui.accounts.table import AccountsTable
from ui.parts.actions import action
from ui.parts.background import Background
from ui.parts.dialogs import ask_folder
from ui.parts.fields import ChoiceField, in_toolbar
from ui.parts.hint_line import HintLine
from ui.parts.overrides import called_by_qt
from ui.parts.widgets import STRETCH, OneLineLabel, button, column, frame, label, row
from ui.parts.wrapping_row import WrappingRow

_DAYS = (30, 60, 90)
_WHILE_READING_MS = 1000
_NO_FOLDERS = "Add the folder where you keep your quotes. Until then, this lists your recent ones."


class AccountsScreen(QWidget):
    open_wanted = Signal(Path)
    copy_wanted = Signal(Path)
    renewal_wanted = Signal(Path)
    remarked = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._index = Index()
        self._listings: list[Listing] = []
        self.table = AccountsTable()
        self.search = QLineEdit(maxLength=MOST_CHARACTERS, clearButtonEnabled=True)
        self.search.setPlaceholderText("Name, number or VIN")
        self.search.setAccessibleName("Search the accounts")
        self.search.setFixedWidth(200)
        self.expiry = in_toolbar(ChoiceField("Expiring in {} days".format), "Expiration", 165)
        self.expiry.offer(_DAYS, [("Any term", 0)])
        self.status = in_toolbar(ChoiceField(str.capitalize), "Status", 120)
        self.status.offer(list(AccountStatus), [("Any status", "")])
        self.order = in_toolbar(
            ChoiceField(lambda at: f"By {COLUMNS[at].title.lower()}"), "Sort", 135
        )
        self.order.offer(range(len(COLUMNS)))
        for field in (self.expiry, self.status, self.order):
            field.show_value("" if field is self.status else 0, afresh=True)
        self.folders = QPushButton("Folders")
        self._menu = QMenu(self.folders)
        self.folders.setMenu(self._menu)
        self._on_chosen = [
            button("Open", partial(self._ask, "open"), "primary"),
            button("Copy", partial(self._ask, "copy")),
            button("Renew", partial(self._ask, "renewal")),
        ]
        self.hint = HintLine("Add a folder…", "Add a folder", self._add_folder)
        self.reading = Background(self, "Reading the quote files…", "Go on")
        self.summary, self.place = label(style="heading", wrap=True), OneLineLabel("muted")
        self._timer = QTimer(self, interval=_WHILE_READING_MS)
        self._lay_out()
        self._connect()

    @called_by_qt
    def showEvent(self, event: QShowEvent) -> None:
        self._take_listings()
        if not self.reading.is_busy:
            self.refresh()

    def focus_start(self) -> None:
        self.search.setFocus()

    def refresh(self) -> None:
        """Reads the files that are new or have changed."""
        self.hint.say("" if account_folders() else _NO_FOLDERS)
        self.reading.run(self._index.scan, lambda _: self._take_listings())
        self._timer.start()

    def print(self) -> None:
        from ui.output.preview import Preview

        build = partial(accounts_document, self.table.listings, date.today())
        Preview(self, "Accounts", {"Accounts": lambda legend, _: build(legend)}).open_on("Accounts")

    def export(self) -> None:
        from app.exports.document_workbook import document_workbook
        from ui.output.exporting import export

        build = partial(accounts_document, self.table.listings, date.today(), for_workbook=True)
        if path := export(self, "Accounts", "xlsx", lambda _: document_workbook(build())):
            self.remarked.emit(f"Saved {path}")

    def export_csv(self) -> None:
        from ui.output.exporting import export

        build = partial(accounts_csv, self.table.listings, date.today())
        if path := export(self, "Accounts", "csv", lambda _: build()):
            self.remarked.emit(f"Saved {path}")

    def _lay_out(self) -> None:
        export, as_csv = button("Export the list…", self.export), button("As CSV…", self.export_csv)
        as_csv.setAccessibleName("Export the list as CSV")
        tools = WrappingRow(
            row(self.search, self.expiry, self.status, self.order, STRETCH),
            row(STRETCH, *self._on_chosen, export, as_csv, self.folders),
        )
        parts = (tools, self.hint, self.reading, self.table, self.summary, self.place)
        layout = column(*parts, margins=(12, 10, 12, 6))
        layout.setStretch(3, 1)
        self.setLayout(column(frame(layout, "card")))

    def _connect(self) -> None:
        header = self.table.horizontalHeader()
        self.search.textChanged.connect(self._show)
        self.search.returnPressed.connect(self.table.setFocus)
        self.expiry.edited.connect(self._show)
        self.status.edited.connect(self._show)
        self.order.edited.connect(
            lambda at: header.setSortIndicator(at, Qt.SortOrder.AscendingOrder)
        )
        header.sortIndicatorChanged.connect(self._show)
        self.table.activated.connect(lambda: self._ask("open"))
        self.table.selectionModel().currentChanged.connect(self._show_chosen)
        self._menu.aboutToShow.connect(self._list_folders)
        self._timer.timeout.connect(self._follow_reading)
        self.addAction(action(self, "Search", self.focus_start, QKeySequence.StandardKey.Find))
        self.addAction(action(self, "Look for changes", self.refresh, "F5"))

    def _follow_reading(self) -> None:
        if self.isVisible():
            self._take_listings()
        if not self.reading.is_busy and self.reading.isHidden():
            self._timer.stop()

    def _take_listings(self) -> None:
        if (listings := self._index.listings) != self._listings:
            self._listings = listings
            self.table.fit(listings)
        self._show()

    def _show(self) -> None:
        header, today = self.table.horizontalHeader(), date.today()
        status, days = (each.values[each.currentIndex()] for each in (self.status, self.expiry))
        found = narrowed(
            self._listings,
            today,
            self.search.text(),
            status if isinstance(status, AccountStatus) else None,
            days if isinstance(days, int) else None,
        )
        by = header.sortIndicatorSection()
        descending = header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
        self.order.show_value(by, afresh=False)
        self.table.show_listings(in_order(found, COLUMNS[by], descending, today), today)
        hidden = len(self._listings) - len(found)
        self.summary.setText(book_summary(found) + f" · {hidden:,} filtered out" * bool(hidden))
        self._show_chosen()

    def _show_chosen(self) -> None:
        chosen = self.table.chosen
        self.place.setText(
            " · ".join(filter(None, (chosen.note, printable(chosen.path)))) if chosen else ""
        )
        for control in self._on_chosen:
            control.setEnabled(chosen is not None)

    def _ask(self, what: str) -> None:
        if chosen := self.table.chosen:
            getattr(self, f"{what}_wanted").emit(Path(chosen.path))

    def _list_folders(self) -> None:
        menu = self._menu
        menu.clear()
        menu.addAction(action(menu, "&Add a folder…", self._add_folder))
        for folder in account_folders():
            title = f"Stop listing {folder}".replace("&", "&&")
            menu.addAction(action(menu, title, partial(self._remove_folder, folder)))
        menu.addSeparator()
        menu.addAction(action(menu, "&Look for changes\tF5", self.refresh))
        menu.addAction(action(menu, "&Read every file again", self._rebuild))

    def _add_folder(self) -> None:
        if folder := ask_folder(self, "A folder of quotes"):
            add_folder(folder)
            self.refresh()

    def _remove_folder(self, folder: str) -> None:
        remove_folder(folder)
        self.refresh()

    def _rebuild(self) -> None:
        self._index.rebuild()
        self.refresh()
