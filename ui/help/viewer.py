"""The guide's window: contents or search results on the left, and a page on the right."""

from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QWidget

from engine.lines.notices import counted
from ui.help.page_view import PageView
from ui.help.pages import Page, anchor, guide_folder, read_pages, search
from ui.parts.actions import action
from ui.parts.widgets import OneLineLabel, button, column, frame, row

_KEY = QKeySequence.StandardKey


class GuideWindow(QDialog):
    def __init__(self, parent: QWidget, folder: Path) -> None:
        super().__init__(parent)
        self.pages = read_pages(folder)
        self._places: list[tuple[Page, str]] = []  # each line of the list: its page and anchor
        self._trail: list[tuple[Page, int]] = []  # where the reader has been, and how far down
        self.setWindowTitle("FleetRate user guide")
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)

        self.query = QLineEdit(placeholderText="Search the guide", maxLength=100)
        self.query.setAccessibleName("Search the guide")
        self.contents = QListWidget()
        self.contents.setWordWrap(True)
        self.contents.setAccessibleName("Contents")
        self.contents.setFrameShape(QListWidget.Shape.NoFrame)
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.view, self.remark = PageView(folder), OneLineLabel("muted")
        self.back, close = button("Back", self._go_back), button("Close", self.reject)
        for each in (self.back, close):
            each.setAutoDefault(False)
        side = frame(column(self.query, self.contents, margins=(8, 8, 8, 8)), "card")
        side.setFixedWidth(260)
        foot = row(self.remark, self.back, close)
        foot.setStretch(0, 1)
        page = frame(column(self.view, margins=(3, 3, 3, 3)), "card")
        self.setLayout(column(row(side, page, spacing=8), foot, margins=(8, 8, 8, 8)))
        self.resize(min(1080, parent.width() - 40), parent.height() - 50)

        self.addAction(action(self, "Search", self._start_search, _KEY.Find))
        self.addAction(action(self, "Back", self._go_back, "Alt+Left"))
        self.query.textChanged.connect(self._list)
        self.query.returnPressed.connect(self.contents.setFocus)
        self.contents.currentRowChanged.connect(self._choose)
        self.contents.itemActivated.connect(lambda: self._choose(self.contents.currentRow()))
        self.view.anchorClicked.connect(self._follow)
        # The README is for whoever sets FleetRate up, so the guide opens past it.
        self._show(self.pages[:2][-1])
        self._list()

    def _start_search(self) -> None:
        self.query.setFocus()
        self.query.selectAll()

    def _list(self) -> None:
        query = self.query.text().strip()
        if query:
            found = search(self.pages, query)
            self._places = [(page, anchor(section.heading)) for page, section in found]
            titles = [": ".join(dict.fromkeys([page.title, s.heading])) for page, s in found]
        else:
            self._places = [(page, "") for page in self.pages]
            titles = [page.title for page in self.pages]
        self.contents.blockSignals(True)
        self.contents.clear()
        self.contents.addItems(titles)
        self.contents.blockSignals(False)
        self.view.mark([])
        if query and titles:
            self.contents.setCurrentRow(0)
        self._point_at_page()
        count = counted(len(titles), "section") if titles else "Nothing"
        self.remark.setText(f"{count} found for “{query}”." if query else "")

    def _choose(self, line: int) -> None:
        if line >= 0:
            self._show(*self._places[line])
            self.view.mark(self.query.text().split())

    def _follow(self, link: QUrl) -> None:
        page = self.view.page
        if page and link.isRelative() and not link.host():
            wanted = (page.path.parent / (link.path() or page.path.name)).resolve()
            if found := next((p for p in self.pages if p.path.resolve() == wanted), None):
                self._show(found, link.fragment())
                return
        self.remark.setText(f"That link leads outside the guide, to {link.toString()}")

    def _show(self, page: Page, heading: str = "") -> None:
        # Results pass by as a search is typed, and are not places to go back to.
        is_passing = self.query.hasFocus() and len(self.query.text()) > 1
        if self.view.page and not is_passing and (page is not self.view.page or heading):
            self._trail.append((self.view.page, self.view.verticalScrollBar().value()))
        self._open(page)
        self.view.go_to_heading(heading or anchor(page.title))

    def _go_back(self) -> None:
        if self._trail:
            page, height = self._trail.pop()
            self._open(page)
            self.view.scroll_to(height)

    def _open(self, page: Page) -> None:
        if page is not self.view.page:
            self.view.show_page(page)
        self.back.setEnabled(bool(self._trail))
        self._point_at_page()

    def _point_at_page(self) -> None:
        if self.view.page and not self.query.text().strip():
            self.remark.clear()
            self.contents.blockSignals(True)
            self.contents.setCurrentRow(self.pages.index(self.view.page))
            self.contents.blockSignals(False)


def open_guide(window: QWidget) -> GuideWindow:
    guide = window.findChild(GuideWindow) or GuideWindow(window, guide_folder())
    guide.show()
    guide.raise_()
    guide.activateWindow()
    return guide
