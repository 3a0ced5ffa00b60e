"""The Company screen: an insurer's own rates."""

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTabWidget, QWidget

from app.company.current import company_path, current_library, draft_library, drafting, is_damaged
from app.company.store import set_aside
from engine.working.expression import Citation, Place
from ui.company.draft_bar import DraftBar
from ui.company.finish_tab import FinishTab
from ui.company.history_tab import HistoryTab
from ui.company.impact import ImpactTab
from ui.company.manual_dialog import ask_manual
from ui.company.own_plan_tab import OwnPlanTab
from ui.company.profile_tab import ProfileTab
from ui.company.proposals_tab import ProposalsTab
from ui.company.rates_tab import RatesTab
from ui.company.steps import CompanySteps
from ui.company.tab import CompanyTab
from ui.company.tables_tab import TablesTab
from ui.open_quote.document import Document
from ui.parts.actions import action
from ui.parts.dialogs import ask_to_discard
from ui.parts.entries import end_typing, point_at
from ui.parts.overrides import called_by_qt
from ui.parts.widgets import button, column, frame, label, row


class CompanyScreen(QWidget):
    returned = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._shown: object = None
        self.rates, self.tables = RatesTab(document), TablesTab(document)
        self.profile, self.history = ProfileTab(document), HistoryTab(document)
        self.steps = CompanySteps(self.history)
        self.tabs = QTabWidget()
        self.tabs.tabBar().setAccessibleName("Parts of the company's set-up")
        self.tabs.addTab(self.rates, "Multipliers and factors")
        self.tabs.addTab(self.tables, "Tables")
        self.own_plan = OwnPlanTab(document)
        self.tabs.addTab(self.own_plan, "Own plan")
        self.tabs.addTab(self.profile, "Name and sharing")
        self.proposals = ProposalsTab(document)
        self.tabs.addTab(self.proposals, "Proposals")
        self.tabs.addTab(self.history, "History")
        self.impact = ImpactTab(document)
        self.tabs.addTab(self.impact, "Book impact")
        self.finish = FinishTab(document)
        self.finish.table_wanted.connect(self.open_place)
        self.tabs.setTabVisible(self.tabs.addTab(self.finish, "Finish this quote"), False)
        self.back = button("‹ Back to the quote", self._go_back, "link")
        self.back.setToolTip("Alt+Left")
        self.tabs.setCornerWidget(self.back, Qt.Corner.TopRightCorner)
        self.back.hide()
        self.addAction(action(self, "Back", self._go_back, "Alt+Left"))
        self.problem = label(wrap=True)
        self.start_afresh = button("Set it aside and start afresh", self._set_aside)
        alert = row(self.problem, self.start_afresh, margins=(10, 6, 8, 6))
        alert.setStretch(0, 1)
        self._alert = frame(alert, "referral")
        self.draft = DraftBar(document)
        card = frame(column(self.tabs, margins=(1, 3, 1, 3)), "card")
        layout = column(self._alert, self.draft, card)
        layout.setStretchFactor(card, 1)
        self.setLayout(layout)
        self.tabs.currentChanged.connect(self.refresh)
        document.company_changed.connect(self.refresh)

    @called_by_qt
    def showEvent(self, event: QShowEvent) -> None:
        self._document.follow_company()
        self.refresh()

    @called_by_qt
    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.WindowActivate and draft_library() is not self._shown:
            self.refresh()  # another window has changed the draft
        return super().event(event)

    def focus_start(self) -> None:
        self.tabs.setFocus()

    def open_place(self, place: Place, manual_id: str = "") -> None:
        self._lead_to(self.tables)
        self.tables.open_place(place, manual_id)

    def add_state(self, state: str) -> None:
        self._lead_to(self.tables)
        ask_manual(self.tables, self.tables.open_manual, self._document.quote.manual, state)

    def open_step(self, cell: Citation) -> None:
        self._lead_to(self.own_plan)
        self.own_plan.point_at(cell)

    def finish_quote(self) -> None:
        self.tabs.setTabVisible(self.tabs.indexOf(self.finish), True)
        self._lead_to(self.finish)
        self.finish.grid.setFocus()

    def _lead_to(self, tab: CompanyTab) -> None:
        self.back.show()
        self.tabs.setCurrentWidget(tab)

    def _go_back(self) -> None:
        if self.back.isVisible():
            end_typing(self.window())
            if not self._refusing_grid():
                self.returned.emit()

    def _refusing_grid(self) -> TablesTab | FinishTab | None:
        return next((tab for tab in (self.tables, self.finish) if tab.refusal), None)

    def refresh(self) -> None:
        if self.isVisible():
            self._shown = draft_library()
            problem = current_library().company.problem
            self.problem.setText(f"{problem}.")
            self._alert.setVisible(bool(problem))
            self.start_afresh.setVisible(is_damaged())
            self.draft.refresh()
            if isinstance(tab := self.tabs.currentWidget(), CompanyTab):
                with drafting():
                    tab.refresh()

    def may_close(self) -> bool:
        tab = self._refusing_grid()
        if not tab:
            return True
        question = f"{tab.refusal}\n\nCorrect it, or discard what was typed and close?"
        point_at(tab.grid)
        return ask_to_discard(self, question, "Correct it")

    def print(self) -> None:
        if self.tabs.currentWidget() is self.impact:
            self.impact.print()
        else:
            self._document.remarked.emit("The company's tables print from the Manual screen.")

    def _set_aside(self) -> None:
        if is_damaged():  # a copy may have been restored since the offer was made
            self.history.attempt(lambda: f"The file is kept as {set_aside(company_path())}")
        self._document.follow_company()
