"""The Quote screen's tabs. Each page but the vehicles' is built on first use."""

from PySide6.QtCore import QMetaMethod, Qt, Signal
from PySide6.QtWidgets import QStackedWidget, QTabBar, QWidget

from engine.lines.result import Status
from ui.open_quote.document import Document
from ui.quote.page import Page
from ui.quote.schedule_columns import STATUS_MARKS

SECTIONS = ("Vehicles", "Additional coverages", "Forms", "Changes", "Audit", "Account")
VEHICLES, EXTRAS, FORMS, CHANGES, AUDIT, ACCOUNT = SECTIONS
MERITS = "Modifications"  # after the others, and only while it is used or open


class QuoteTabs(QStackedWidget):
    field_wanted = Signal(str)
    cell_opened = Signal(object)
    place_wanted = Signal(object)
    print_wanted = Signal()
    worksheet_wanted = Signal()

    def __init__(
        self, document: Document, vehicles: QWidget, names: tuple[str, ...] = SECTIONS[:3]
    ) -> None:
        super().__init__()
        self._document, self._vehicles = document, vehicles
        self._names = list(names)
        self._pages: dict[str, Page] = {}
        self.addWidget(vehicles)
        self.tabs = QTabBar()
        self.tabs.setAccessibleName("Parts of the quote")
        self.tabs.setDrawBase(False)
        self.tabs.setExpanding(False)
        self.tabs.setUsesScrollButtons(False)
        self.tabs.setElideMode(Qt.TextElideMode.ElideRight)
        for name in names:
            self.tabs.addTab(name)
        self.tabs.currentChanged.connect(lambda: self.refresh(afresh=True))
        document.opened.connect(self._show_first)

    @property
    def name(self) -> str:
        return self._names[self.tabs.currentIndex()]

    @property
    def page(self) -> Page | None:
        """None for the vehicles."""
        if self.name != VEHICLES and self.name not in self._pages:
            self._pages[self.name] = self._build(self.name)
            self.addWidget(self._pages[self.name])
        return self._pages.get(self.name)

    def go_to(self, name: str) -> None:
        if name == MERITS:
            self._offer_merits(True)
        if name in self._names:
            self.tabs.setCurrentIndex(self._names.index(name))

    def go_to_merits(self, field: str = "") -> None:
        from ui.quote.merits_page import MeritsPage

        self.go_to(MERITS)
        page = self.page
        assert isinstance(page, MeritsPage)
        if field:
            page.go_to_field(field)
        page.focus_start()

    def reveal(self, part: QWidget) -> None:
        holders = (name for name, page in self._pages.items() if page.isAncestorOf(part))
        self.go_to(next(holders, VEHICLES))

    def refresh(self, afresh: bool) -> None:
        result, quote, page = self._document.result, self._document.quote, self.page
        counts = {
            EXTRAS: len(result.extras),
            CHANGES: len(quote.mid_term_changes) + bool(quote.cancellation),
        }
        self._offer_merits(bool(quote.experience or quote.schedule) or self.name == MERITS)
        for at, name in enumerate(self._names):
            title = f"{name} ({counts[name]})" if counts.get(name) else name
            if name == EXTRAS and any(found.line.premium is None for found in result.extras):
                title += f" {STATUS_MARKS[Status.REFERRED]}"
            if title != self.tabs.tabText(at):
                self.tabs.setTabText(at, title)
        self.setCurrentWidget(page or self._vehicles)
        if page:
            page.refresh(afresh)

    def _offer_merits(self, is_wanted: bool) -> None:
        if is_wanted and MERITS not in self._names:
            self._names.append(MERITS)
            self.tabs.addTab(MERITS)
        elif MERITS in self._names and not is_wanted:
            self._names.pop()
            self.tabs.removeTab(len(self._names))

    def _show_first(self) -> None:
        quote = self._document.quote
        self.go_to(EXTRAS if quote.extras and not quote.vehicles else VEHICLES)

    def _build(self, name: str) -> Page:
        if name == EXTRAS:
            from ui.quote.extras_page import ExtrasPage

            page = ExtrasPage(self._document)
            page.field_wanted.connect(self.field_wanted)
            page.print_wanted.connect(self.print_wanted)
            page.worksheet.steps.opened.connect(self.cell_opened)
            if self.isSignalConnected(QMetaMethod.fromSignal(self.place_wanted)):
                page.worksheet.place_wanted.connect(self.place_wanted)
            return page
        if name == MERITS:
            from ui.quote.merits_page import MeritsPage

            return MeritsPage(self._document, self.worksheet_wanted.emit)
        if name == ACCOUNT:
            from ui.quote.account_page import AccountPage

            return AccountPage(self._document, self.print_wanted.emit)
        from ui.quote.forms_page import FormsPage

        return FormsPage(self._document)
