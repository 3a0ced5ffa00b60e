"""The screens, under one bar that always shows the quote's total."""

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QStackedWidget, QTabBar, QWidget

from engine.expression import Citation
from engine.manual import Manual
from ui.document import Document
from ui.header import Header
from ui.quote.screen import QuoteScreen
from ui.widgets import column, row

if TYPE_CHECKING:
    from ui.compare.screen import CompareScreen
    from ui.manual.screen import ManualScreen

SCREEN_NAMES = ("Quote", "Compare", "Manual")


class Screens(QWidget):
    """Each screen but the first is built on first use, to keep it out of start-up."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._came_from: tuple[str, QWidget | None] = ("Quote", None)
        self.tabs = QTabBar()
        self.tabs.setObjectName("screens")
        self.tabs.setAccessibleName("Screens")
        self.tabs.setDrawBase(False)
        self.tabs.setExpanding(False)
        self.tabs.setMinimumWidth(288)
        for name in SCREEN_NAMES:
            self.tabs.addTab(name)
        self.header = Header()
        self.quote = QuoteScreen(document)
        self._stack = QStackedWidget()
        self._stack.addWidget(self.quote)
        top = row(self.tabs, self.header, spacing=20)
        top.setStretch(1, 1)
        self.setLayout(column(top, self._stack, margins=(8, 2, 8, 0)))

        self.tabs.currentChanged.connect(self._switch)
        self.quote.worksheet.steps.opened.connect(self.open_cell)
        document.changed.connect(lambda: self.header.show_result(document.result))
        document.opened.connect(lambda: self.go_to("Quote"))
        self.header.show_result(document.result)

    @cached_property
    def manual(self) -> "ManualScreen":
        from ui.manual.screen import ManualScreen

        screen = ManualScreen(self._document)
        screen.returned.connect(self._return)
        self._stack.addWidget(screen)
        return screen

    @cached_property
    def compare(self) -> "CompareScreen":
        from ui.compare.screen import CompareScreen

        screen = CompareScreen(self._document)
        screen.why.cell_opened.connect(self.open_cell)
        self._stack.addWidget(screen)
        return screen

    @property
    def name(self) -> str:
        return SCREEN_NAMES[self.tabs.currentIndex()]

    @property
    def current(self) -> "QuoteScreen | CompareScreen | ManualScreen":
        if self.name == "Quote":
            return self.quote
        return self.compare if self.name == "Compare" else self.manual

    def go_to(self, name: str) -> None:
        self.tabs.setCurrentIndex(SCREEN_NAMES.index(name))
        self.current.focus_start()

    def open_cell(self, cell: Citation, manual: Manual | None = None) -> None:
        self._came_from = (self.name, self.focusWidget())
        self.go_to("Manual")
        self.manual.open_cell(cell, manual or self._document.result.policy.manual)

    def _switch(self) -> None:
        self._stack.setCurrentWidget(self.current)

    def _return(self) -> None:
        name, focused = self._came_from
        self.go_to(name)
        if focused:
            focused.setFocus()
