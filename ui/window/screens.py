"""The screens, under one bar that always shows the quote's total."""

from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedWidget, QTabBar, QWidget

from engine.lines.own_steps import STEP_TABLE
from engine.manuals.manual import Manual
from engine.working.expression import Citation
from engine.working.line import Line
from ui.open_quote.document import Document
from ui.open_quote.file_commands import FileCommands
from ui.open_quote.undo import QuoteSteps, Steps
from ui.parts.entries import end_typing
from ui.parts.widgets import column, row
from ui.term.screen import QuoteScreen
from ui.window.header import Header

if TYPE_CHECKING:
    from app.review.edition import WhatIfEdition
    from app.review.study import Study
    from ui.accounts.screen import AccountsScreen
    from ui.company.screen import CompanyScreen
    from ui.compare.screen import CompareScreen
    from ui.manual.screen import ManualScreen
    from ui.renewal.commands import NextQuote
    from ui.renewal.screen import RenewalScreen
    from ui.review.screen import ReviewScreen

    Screen = (
        AccountsScreen
        | QuoteScreen
        | RenewalScreen
        | CompareScreen
        | ManualScreen
        | CompanyScreen
        | ReviewScreen
    )

SCREEN_KEYS = {
    "Accounts": "Ctrl+0",
    "Quote": "Ctrl+1",
    "Renewal": "Ctrl+6",
    "Compare": "Ctrl+2",
    "Manual": "Ctrl+3",
    "Company": "Ctrl+4",
    "Review": "Ctrl+5",
}
SCREEN_NAMES = tuple(SCREEN_KEYS)


class Screens(QWidget):
    """Each screen but the Quote screen is built on first use, to keep it out of start-up."""

    steps_changed = Signal()

    def __init__(self, document: Document, files: FileCommands | None = None) -> None:
        super().__init__()
        self._document, self._files = document, files or FileCommands(document, self)
        # For a screen that a link led to: the screen that the link is on, and its focus.
        self._came_from: dict[str, tuple[str, QWidget | None]] = {}
        self.tabs = QTabBar()
        self.tabs.setObjectName("screens")
        self.tabs.setAccessibleName("Screens")
        self.tabs.setDrawBase(False)
        self.tabs.setExpanding(False)
        self.tabs.setMinimumWidth(82 * (len(SCREEN_NAMES) - 1))
        for name in SCREEN_NAMES:
            self.tabs.addTab(name)
        self.tabs.setCurrentIndex(SCREEN_NAMES.index("Quote"))
        self._offer_renewal()
        self.header = Header()
        self.quote = QuoteScreen(document)
        self._stack = QStackedWidget()
        self._stack.addWidget(self.quote)
        top = row(self.tabs, self.header, spacing=20)
        top.setStretch(1, 1)
        self.setLayout(column(top, self._stack, margins=(8, 2, 8, 0)))

        self.tabs.currentChanged.connect(self._switch)
        self.quote.worksheet.steps.opened.connect(self.open_cell)
        self.quote.sections.cell_opened.connect(self.open_cell)
        self.quote.worksheet.place_wanted.connect(self.open_place)
        self.quote.sections.place_wanted.connect(self.open_place)
        self.quote.worksheet.state_wanted.connect(self.add_state)
        self.quote.notice.finish_wanted.connect(self.finish_quote)
        document.changed.connect(lambda: self.header.show_result(document.result))
        document.changed.connect(self.steps_changed)
        document.changed.connect(self._offer_renewal)
        document.rating_started.connect(self.header.show_rating)
        document.opened.connect(lambda: self.go_to("Quote"))
        self.header.show_result(document.result)

    @cached_property
    def manual(self) -> "ManualScreen":
        from ui.manual.screen import ManualScreen

        screen = ManualScreen(self._document)
        screen.returned.connect(self._return)
        screen.derivation_wanted.connect(self.open_derivation)
        self._stack.addWidget(screen)
        return screen

    @cached_property
    def review(self) -> "ReviewScreen":
        from ui.review.screen import ReviewScreen

        screen = ReviewScreen()
        screen.returned.connect(self._return)
        screen.remarked.connect(self._document.remarked)
        screen.steps_changed.connect(self.steps_changed)
        screen.edition_wanted.connect(self._keep_edition)
        screen.draft_wanted.connect(self._draft_loss_costs)
        self._stack.addWidget(screen)
        return screen

    @cached_property
    def company(self) -> "CompanyScreen":
        from ui.company.screen import CompanyScreen

        screen = CompanyScreen(self._document)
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

    @cached_property
    def accounts(self) -> "AccountsScreen":
        from ui.accounts.screen import AccountsScreen

        screen = AccountsScreen()
        screen.open_wanted.connect(self._files.open)
        screen.copy_wanted.connect(lambda path: self._next_quote().copy(path))
        screen.renewal_wanted.connect(self.renew)
        screen.remarked.connect(self._document.remarked)
        self._stack.addWidget(screen)
        return screen

    @cached_property
    def renewal(self) -> "RenewalScreen":
        from ui.renewal.screen import RenewalScreen

        screen = RenewalScreen(self._document)
        screen.schedule_wanted.connect(self.quote.commands.import_schedule)
        self._stack.addWidget(screen)
        return screen

    @property
    def name(self) -> str:
        return SCREEN_NAMES[self.tabs.currentIndex()]

    @property
    def current(self) -> "Screen":
        screen: Screen = getattr(self, self.name.lower())
        return screen

    @property
    def steps(self) -> Steps | None:
        """What Undo acts on: the screen's own `steps`. Scenarios are part of the quote."""
        if self.name in ("Quote", "Renewal", "Compare"):
            return QuoteSteps(self._document, self.quote if self.name == "Quote" else None)
        return getattr(self.current, "steps", None)

    def may_close(self) -> bool:
        """Asks each screen that has a `may_close`, for work that is not in the quote."""
        end_typing(self.window())
        built = (self._stack.widget(at) for at in range(self._stack.count()))
        return all(
            screen.may_close() for screen in built if screen and hasattr(screen, "may_close")
        )

    def reveal(self, part: QWidget) -> None:
        for at, name in enumerate(SCREEN_NAMES):
            if (screen := vars(self).get(name.lower())) and screen.isAncestorOf(part):
                self.tabs.setCurrentIndex(at)

    def go_to(self, name: str) -> None:
        self.tabs.setCurrentIndex(SCREEN_NAMES.index(name))
        self.current.focus_start()

    def open_cell(self, cell: Citation, manual: Manual | None = None) -> None:
        if cell.table.startswith(STEP_TABLE):
            self._follow_link("Company")
            self.company.open_step(cell)
            return
        self._follow_link("Manual")
        self.manual.open_cell(cell, manual or self._manual_in_sight)

    def open_rule(self, number: str, manual: Manual) -> None:
        self._follow_link("Manual")
        self.manual.open_rule(number, manual)

    def open_place(self, line: Line) -> None:
        """Leads to the first cell that the line lacks, or has only a stand-in for."""
        from engine.set_up.needs import first_need

        manual = self._document.now.policy.of(self._manual_in_sight.id).manual
        if place := first_need(line, manual):
            self._follow_link("Company")
            self.company.open_place(place, manual.id)
        else:
            self.finish_quote()

    @property
    def _manual_in_sight(self) -> Manual:
        """That of the line whose working the Quote screen shows."""
        page, selected = self.quote.sections.page, self._document.selected[:1]
        own = (
            selected[0].vehicle.manual
            if selected and not page
            else getattr(page, "manual_id", None)
        )
        return self._document.result.policy.of(own).manual

    def add_state(self, state: str) -> None:
        self._follow_link("Company")
        self.company.add_state(state)

    def finish_quote(self) -> None:
        self._follow_link("Company")
        self.company.finish_quote()

    def open_derivation(self, cell: Citation) -> None:
        self._follow_link("Review")
        self.review.open_derivation(cell)

    def renew(self, path: Path | None = None) -> None:
        if self._next_quote().renew(path):
            self.go_to("Renewal")

    def _next_quote(self) -> "NextQuote":
        from ui.renewal.commands import NextQuote

        return NextQuote(self._document, self._files, self.window())

    def _offer_renewal(self) -> None:
        """Its tab shows only for a renewal."""
        at = SCREEN_NAMES.index("Renewal")
        is_wanted = self._document.quote.expiring is not None or self.tabs.currentIndex() == at
        if is_wanted != self.tabs.isTabVisible(at):
            self.tabs.setTabVisible(at, is_wanted)
            self.tabs.updateGeometry()

    def _keep_edition(self, edition: "WhatIfEdition") -> None:
        from ui.company.manual_dialog import ask_what_if

        ask_what_if(self, self._document, edition)

    def _draft_loss_costs(self, study: "Study") -> None:
        from ui.company.review_draft_dialog import ask_review_draft

        ask_review_draft(self, self._document, study)

    def _follow_link(self, name: str) -> None:
        self._came_from[name] = (self.name, self.focusWidget())
        self.go_to(name)

    def _switch(self) -> None:
        self._offer_renewal()
        self._stack.setCurrentWidget(self.current)
        self.steps_changed.emit()

    def _return(self) -> None:
        name, focused = self._came_from.get(self.name, ("Quote", None))
        self.go_to(name)
        if focused:
            focused.setFocus()
