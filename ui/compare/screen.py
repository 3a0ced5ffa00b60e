"""The Compare screen: what-ifs, and why they differ."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QTabWidget, QWidget

from app.documents.comparison_blocks import letter
from app.editing import scenario_edits
from app.words.unmoved_wording import changes_note
from engine.quotes.own_coverages import unmoved_by, unmoved_states
from ui.compare.outcome_tabs import GridTab
from ui.compare.scenario_editor import ScenarioEditor
from ui.compare.scenarios_tab import ScenariosTab
from ui.compare.tab import CompareTab
from ui.compare.target_tab import TargetTab
from ui.compare.why_tab import WhyTab
from ui.open_quote.document import Document
from ui.output.preview import Builder, Preview
from ui.parts.fields import ChoiceField, in_toolbar
from ui.parts.hint_line import HintLine
from ui.parts.overrides import called_by_qt
from ui.parts.widgets import STRETCH, button, column, frame, label, row

_HELD = "The quote is held as quoted. Re-rate it to compare what-ifs."
_BOUND = "The policy is bound on earlier rates. Mid-term change prices a what-if on those."


class CompareScreen(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._count = len(document.quote.scenarios)
        self.scenarios, self.why = ScenariosTab(document), WhyTab(document)
        self.grid, self.target = GridTab(document), TargetTab(document)
        self._all: dict[str, CompareTab] = {
            "Scenarios": self.scenarios,
            "Why it changed": self.why,
            "Grid": self.grid,
            "Target": self.target,
        }
        self.tabs = QTabWidget()
        self.tabs.tabBar().setAccessibleName("Kinds of comparison")
        for title, tab in self._all.items():
            self.tabs.addTab(tab, title)
        self.chosen = in_toolbar(ChoiceField(), "Scenario", 380)
        self._on_chosen = [
            self.chosen,
            button("Edit…", lambda: ScenarioEditor(document, self.why.at, self).open()),
            button("Make it the quote", self._adopt),
            button("Remove", self._remove),
        ]
        tools = row(
            button("New scenario…", self._new, "primary"),
            *self._on_chosen,
            STRETCH,
            button("Export to Excel…", self.export),
            button("Print or save…", self.print),
            margins=(12, 10, 12, 0),
        )
        self.unmoved = HintLine("Apply to all vehicles", "Apply to all vehicles", self._reach_all)
        self.unmoved.setContentsMargins(12, 0, 12, 0)
        self._card = frame(column(tools, self.unmoved, self.tabs, margins=(1, 1, 1, 3)), "card")
        self._held = label(style="title")
        self._held.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setLayout(column(self._held, self._card))
        self.tabs.currentChanged.connect(self.refresh)
        self.chosen.edited.connect(self._choose)
        self.scenarios.pointed_at.connect(self._choose)
        document.changed.connect(self.refresh)

    @property
    def tab(self) -> CompareTab:
        return list(self._all.values())[self.tabs.currentIndex()]

    @called_by_qt
    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    @called_by_qt
    def hideEvent(self, event: QHideEvent) -> None:
        self._stop()

    def focus_start(self) -> None:
        self.tabs.setFocus()

    def refresh(self) -> None:
        if not self.isVisible():
            return
        # Against premiums from older tables, every what-if would show the tables' change too.
        self._held.setText(_BOUND if self._document.is_bound else _HELD)
        self._held.setVisible(self._document.is_held)
        self._card.setHidden(self._document.is_held)
        if self._document.is_held:
            self._stop()
            return
        scenarios = self._document.quote.scenarios
        last, has_grown = len(scenarios) - 1, len(scenarios) > self._count
        self._count = len(scenarios)
        self.why.at = (last if has_grown else min(self.why.at or 0, last)) if scenarios else None
        self.chosen.offer(
            [], [(f"{letter(at)}. {each.name[:60]}", at) for at, each in enumerate(scenarios)]
        )
        self.chosen.show_value(self.why.at, afresh=True)
        for control in self._on_chosen:
            control.setEnabled(bool(scenarios))
        self._show_unmoved()
        self._stop()
        self.tab.refresh()

    def print(self) -> None:
        if build := self._printable():
            builders = {"Comparison": build}
            if detail := self.tab.detail():
                builders["Underwriter's detail"] = detail
            Preview(self, self._document.name, builders).open_on("Comparison")

    def export(self) -> None:
        from app.exports.document_workbook import document_workbook
        from ui.output.exporting import export

        if printed := self._printable():
            build = self.tab.detail() or printed
            name = f"{self._document.name} - comparison"
            if path := export(
                self, name, "xlsx", lambda progress: document_workbook(build("", progress))
            ):
                self._document.remarked.emit(f"Saved {path}")

    def _printable(self) -> Builder | None:
        build = None if self._document.is_held else self.tab.printable()
        if build is None:
            self._document.remarked.emit("There is nothing on this tab to print or export yet.")
        return build

    def _stop(self) -> None:
        for tab in self._all.values():
            tab.background.stop()

    def _choose(self, at: int) -> None:
        self.why.at = at
        self.chosen.show_value(at, afresh=True)
        self._show_unmoved()
        if self.tab is self.why:
            self.why.refresh()

    def _show_unmoved(self) -> None:
        quote, at = self._document.quote, self.why.at
        if at is None or self.tab not in (self.scenarios, self.why):
            self.unmoved.say("")
            return
        changes = quote.scenarios[at].changes
        note = changes_note(quote, changes)
        self.unmoved.say(note and f"Scenario {letter(at)} does not reach every vehicle. {note}")
        self.unmoved.action.setVisible(
            bool(unmoved_by(quote, changes) or unmoved_states(quote, changes))
        )

    def _reach_all(self) -> None:
        if (at := self.why.at) is not None:
            self._document.edit(
                "scenario", lambda draft: scenario_edits.reach_all_vehicles(draft, at)
            )

    def _new(self) -> None:
        if self.tab.has_room():
            ScenarioEditor(self._document, None, self).open()

    def _adopt(self) -> None:
        if (at := self.why.at) is not None:
            adopt = partial(scenario_edits.adopt_scenario, at=at)
            if self._document.edit("use of a scenario", adopt):
                said = "The scenario is now the quote. Undo is in the Edit menu."
                self._document.remarked.emit(said)

    def _remove(self) -> None:
        if (at := self.why.at) is not None:
            self._document.edit(
                "removal of a scenario", lambda draft: scenario_edits.remove_scenario(draft, at)
            )
