"""The list of a manual's rules and pages, or of those that a search found."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QLineEdit, QTreeWidget, QTreeWidgetItem, QWidget

from app.documents.company_pages import OWN_PLAN
from app.documents.manual_book import PageKey, every_key, page_title, rule_of
from app.documents.manual_page import STAND_IN
from app.documents.manual_search import Hit, found_words, search_edition
from engine.manuals.manual import Manual
from engine.rules.edition import Edition
from ui.parts.widgets import column, label, tooltip

_PLACE = Qt.ItemDataRole.UserRole


class Contents(QWidget):
    chosen = Signal(object)

    def __init__(self, manual: Manual) -> None:
        super().__init__()
        self._edition = Edition(manual)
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
        self.tree.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        hint = label("To print several, hold Ctrl or Shift and choose them.", "muted", wrap=True)
        self.setLayout(column(self.search, self.nothing, self.tree, hint))
        self.search.textChanged.connect(self._list)
        self.search.returnPressed.connect(self._open_first)
        self.tree.currentItemChanged.connect(self._report)
        self._list()

    def show_manual(self, manual: Manual) -> None:
        self.show_edition(Edition(manual))

    def show_edition(self, edition: Edition) -> None:
        if edition != self._edition:
            self._edition = edition
            self._list()

    def selected(self) -> list[PageKey]:
        """A heading that is no page stands for all that is under it."""
        return [
            key
            for key, item in self._items.items()
            if item.isSelected()
            or self._is_quotation_chosen(item)
            or ((group := item.parent()) and group.isSelected() and group.data(0, _PLACE) is None)
        ]

    @staticmethod
    def _is_quotation_chosen(item: QTreeWidgetItem) -> bool:
        """The words that a search found stand for their rule."""
        first = item.child(0)
        return bool(first and first.isSelected() and first.data(0, _PLACE) == item.data(0, _PLACE))

    def point_at(self, key: PageKey) -> None:
        current = self.tree.currentItem()
        at = current.data(0, _PLACE) if current else None
        if key in self._items and (at is None or self._hits[at].page != key):
            with QSignalBlocker(self.tree):
                self.tree.setCurrentItem(self._items[key])
            self.tree.scrollToItem(self._items[key])

    def _list(self) -> None:
        edition, query = self._edition, self.search.text().strip()
        self._hits = search_edition(edition, query) if query else list(map(Hit, every_key(edition)))
        self._items = {}
        groups: dict[str, QTreeWidgetItem] = {}
        with QSignalBlocker(self.tree):
            self.tree.clear()
            for at, key in enumerate([hit.page for hit in self._hits]):
                rule, title = rule_of(edition.manual, key), page_title(edition.manual, key)
                group = rule.heading if rule else OWN_PLAN if key.own else "Territories"
                if group not in groups:
                    groups[group] = QTreeWidgetItem(self.tree, [group])
                    if rule and not key.rule:  # it was not found, but its heading still opens it
                        groups[group].setData(0, _PLACE, len(self._hits))
                        self._hits.append(Hit(PageKey(rule=rule.number)))
                        self._items[self._hits[-1].page] = groups[group]
                    groups[group].setExpanded(bool(query or key.territory))
                item = groups[group]
                if not key.rule:
                    stands_in = key.table and edition.manual.sources[key.table].stand_in
                    mark = f"{STAND_IN} " if stands_in else ""
                    item = QTreeWidgetItem(item, [mark + title.removeprefix("Table ")])
                item.setToolTip(0, tooltip(title))
                item.setData(0, _PLACE, at)
                self._items[key] = item
                if key.rule and query and (words := found_words(edition, key.rule, query)):
                    quoted = QTreeWidgetItem(item, [f"“{words}”"])
                    quoted.setData(0, _PLACE, at)
        self.nothing.setVisible(not self._hits)

    def _open_first(self) -> None:
        if self._hits:
            self.chosen.emit(self._hits[0])

    def _report(self, item: QTreeWidgetItem | None) -> None:
        if item and (at := item.data(0, _PLACE)) is not None:
            self.chosen.emit(self._hits[at])
