"""The list of a manual's pages, or of those that a search found."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QLineEdit, QTreeWidget, QTreeWidgetItem, QWidget

from app.documents.manual_book import PageKey, page_keys, page_title
from app.documents.manual_page import STAND_IN, rule_heading, rule_number
from app.documents.manual_search import Hit, search_manual
from engine.manuals.manual import Manual
from ui.parts.widgets import column, label, tooltip

_PLACE = Qt.ItemDataRole.UserRole


class Contents(QWidget):
    chosen = Signal(object)

    def __init__(self, manual: Manual) -> None:
        super().__init__()
        self._manual = manual
        self._hits: list[Hit] = []
        self._items: dict[PageKey, QTreeWidgetItem] = {}
        self.search = QLineEdit(maxLength=100, clearButtonEnabled=True)
        self.search.setPlaceholderText("Words, a rule number or a class code")
        self.search.setAccessibleName("Search the manual")
        self.nothing = label("Nothing in this manual matches.", "muted")
        self.tree = QTreeWidget()
        self.tree.setHeaderHidden(True)
        self.tree.setIndentation(12)
        self.tree.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.tree.setAccessibleName("Pages of the manual")
        self.setLayout(column(self.search, self.nothing, self.tree))
        self.search.textChanged.connect(self._list)
        self.search.returnPressed.connect(self._open_first)
        self.tree.currentItemChanged.connect(self._report)
        self._list()

    def show_manual(self, manual: Manual) -> None:
        if manual is not self._manual:
            self._manual = manual
            self._list()

    def point_at(self, key: PageKey) -> None:
        current = self.tree.currentItem()
        at = current.data(0, _PLACE) if current else None
        if key in self._items and (at is None or self._hits[at].page != key):
            with QSignalBlocker(self.tree):
                self.tree.setCurrentItem(self._items[key])
            self.tree.scrollToItem(self._items[key])

    def _list(self) -> None:
        manual, query = self._manual, self.search.text().strip()
        self._hits = search_manual(manual, query) if query else list(map(Hit, page_keys(manual)))
        self._items, groups = {}, {}
        with QSignalBlocker(self.tree):
            self.tree.clear()
            for at, hit in enumerate(self._hits):
                table = hit.page.table
                group = rule_heading(rule_number(table)) if table else "Territories"
                if group not in groups:
                    groups[group] = QTreeWidgetItem(self.tree, [group])
                    groups[group].setExpanded(bool(query) or not table)
                title = page_title(manual, hit.page)
                mark = f"{STAND_IN} " if table and manual.sources[table].stand_in else ""
                item = QTreeWidgetItem(groups[group], [mark + title.removeprefix("Table ")])
                item.setToolTip(0, tooltip(title))
                item.setData(0, _PLACE, at)
                self._items[hit.page] = item
        self.nothing.setVisible(not self._hits)

    def _open_first(self) -> None:
        if self._hits:
            self.chosen.emit(self._hits[0])

    def _report(self, item: QTreeWidgetItem | None) -> None:
        if item and (at := item.data(0, _PLACE)) is not None:
            self.chosen.emit(self._hits[at])
