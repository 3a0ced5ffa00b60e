"""The Modifications tab: the risk's losses, its experience factors, and its credits and debits."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabWidget

from engine.lines.result import Status
from engine.quotes.merit_changes import SCHEDULE
from ui.open_quote.document import Document
from ui.parts.widgets import button, column
from ui.quote.credits_pane import CreditsPane
from ui.quote.experience_pane import ExperiencePane
from ui.quote.losses_pane import LossesPane
from ui.quote.page import Page
from ui.quote.schedule_columns import STATUS_MARKS

_TITLES = ("Losses", "Experience rating", "Schedule rating")


class MeritsPage(Page):
    def __init__(self, document: Document, print_worksheet: Callable[[], object]) -> None:
        super().__init__()
        self._document = document
        self.setObjectName("card")
        self.losses, self.experience = LossesPane(document), ExperiencePane(document)
        self.credits = CreditsPane(document)
        self._panes: tuple[Page, ...] = (self.losses, self.experience, self.credits)
        self.parts = QTabWidget()
        self.parts.setAccessibleName("Parts of the modifications")
        self.parts.tabBar().setAccessibleName("Parts of the modifications")
        for pane, title in zip(self._panes, _TITLES, strict=True):
            self.parts.addTab(pane, title)
        printing = button("Print the worksheet…", print_worksheet, "link")
        self.parts.setCornerWidget(printing, Qt.Corner.TopRightCorner)
        # The link goes before the tabs, so that Tab leads from a tab to its first field.
        self.setTabOrder(self.parts.tabBar(), printing)
        self.setTabOrder(printing, self.parts.tabBar())
        self.setLayout(column(self.parts, margins=(10, 4, 8, 6)))
        if document.quote.schedule and not document.quote.experience:
            self.parts.setCurrentWidget(self.credits)
        self.parts.currentChanged.connect(lambda: self.refresh(afresh=True))

    def go_to_field(self, name: str) -> None:
        experience = self._document.quote.experience
        has_losses = experience and experience.losses is not None
        is_settled = experience and has_losses and experience.expiring_factors is None
        pane = self.credits if name == SCHEDULE else self.experience if is_settled else self.losses
        self.parts.setCurrentWidget(pane)

    def focus_start(self) -> None:
        self._panes[self.parts.currentIndex()].focus_start()

    def refresh(self, afresh: bool) -> None:
        found = self._document.result.policy.modifications
        for at, each in enumerate((found.experience, found.schedule), start=1):
            mark = f" {STATUS_MARKS[Status.REFERRED]}" if any(x.gaps for x in each) else ""
            self.parts.setTabText(at, _TITLES[at] + mark)
        self._panes[self.parts.currentIndex()].refresh(afresh)
