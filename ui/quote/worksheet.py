"""The working of the current vehicle's premiums, one coverage at a time."""

from functools import partial

from PySide6.QtCore import QMetaMethod, Signal
from PySide6.QtWidgets import QTabBar

from app.company.current import current_library
from app.editing.judgment_edits import confirm_all, confirm_on_vehicle, waiting_count
from app.editing.placing import Placer
from app.words import wording
from engine.lines.garaging import state_name
from engine.lines.line_terms import TO_CONFIRM
from engine.lines.result import Line, Status, VehicleResult
from engine.premiums.experience_base import waits_on_base
from engine.quotes.coverage import Coverage
from engine.quotes.merit_changes import is_merit
from ui.open_quote.document import Document
from ui.parts.entries import entries_settled
from ui.parts.widgets import column
from ui.quote.line_panel import LinePanel, field_words
from ui.quote.schedule_columns import STATUS_MARKS


class Worksheet(LinePanel):
    state_wanted = Signal(str)  # one that the company has no manual for

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._coverages: list[Coverage] = []
        self._wanted = Coverage.LIABILITY
        self._shown: object = None
        self.tabs = QTabBar()
        self.tabs.setAccessibleName("Worksheet coverage")
        self.tabs.setDrawBase(False)
        self.tabs.setExpanding(False)
        self.tabs.currentChanged.connect(self._tab_chosen)
        self._cause = 0, Coverage.LIABILITY, ""
        self.setLayout(column(self.tabs, self.body, margins=(1, 1, 1, 1), spacing=2))

    @property
    def line(self) -> Line | None:
        rows = self._document.rows
        if not rows or not self._coverages:
            return None
        return self._document.result.vehicles[rows[0]].line(
            self._coverages[self.tabs.currentIndex()]
        )

    def show_coverage(self, coverage: Coverage) -> None:
        self._wanted = coverage
        self.refresh()

    def refresh(self) -> None:
        if not self._document.rows:
            return
        found = self._document.result.vehicles[self._document.rows[0]]
        if self._shown != (found, self._wanted):
            self._shown = (found, self._wanted)
            self._show_tabs(found)
            self._show_line(found, self.line)
        self._offer_cause(self.line)

    def enter_judgment(self, as_premium: bool = False) -> None:
        from ui.quote.judgment_dialog import JudgmentDialog

        if line := self.line:
            JudgmentDialog(self._document, Coverage(line.coverage), as_premium, self).open()

    def confirm_judgment(self, all_entries: bool = False) -> None:
        if line := self.line:
            own = partial(confirm_on_vehicle, coverage=Coverage(line.coverage))
            self._document.edit("confirmation of an entry", confirm_all if all_entries else own)

    def waiting_entries(self) -> int:
        return waiting_count(self._document.quote)

    def _tab_chosen(self, tab: int) -> None:
        self.show_coverage(self._coverages[tab])

    def _show_tabs(self, found: VehicleResult) -> None:
        self._coverages = [Coverage(line.coverage) for line in found.lines]
        self.tabs.blockSignals(True)
        while self.tabs.count() > len(found.lines):
            self.tabs.removeTab(0)
        for tab, (coverage, line) in enumerate(zip(self._coverages, found.lines, strict=True)):
            is_marked = line.status in (Status.REFERRED, Status.JUDGMENT)
            text = wording.SHORT_NAMES[coverage] + (
                f" {STATUS_MARKS[line.status]}" if is_marked else ""
            )
            if tab == self.tabs.count():
                self.tabs.addTab(text)
            elif text != self.tabs.tabText(tab):
                self.tabs.setTabText(tab, text)
            self.tabs.setTabToolTip(tab, coverage.label)
        is_bought = self._wanted in self._coverages
        self.tabs.setCurrentIndex(self._coverages.index(self._wanted) if is_bought else 0)
        self.tabs.blockSignals(False)

    def _show_line(self, found: VehicleResult, line: Line | None) -> None:
        vehicle = found.vehicle
        self.rated_by = self._document.result.policy.of(vehicle.manual).manual, found.vehicle_class
        if line is None:
            self.show_line(f"Unit {vehicle.id} has no coverage.", None, has_entry=False)
            return
        coverage = Coverage(line.coverage)
        terms = wording.coverage_terms(coverage, self._document.quote.coverages_of(vehicle))
        has_entry = vehicle.judgment(coverage) is not None
        self.show_line(f"Unit {vehicle.id} · {coverage.label}: {terms}", line, has_entry)
        self._offer_state(vehicle.garaging_state if self._is_elsewhere(line) else None)

    def _offer_cause(self, line: Line | None) -> None:
        """For a line that only waits for the experience base, the first input that is lacking."""
        vehicles = self._document.result.vehicles
        waits = line and line.premium is None and all(map(waits_on_base, line.gaps))
        causes = (
            (row, Coverage(each.coverage), gap.field)
            for row, found in enumerate(vehicles if waits else ())
            for each in found.lines
            if each.premium is None and any(map(waits_on_base, each.gaps))
            for gap in each.gaps
            if gap.field and gap.field != TO_CONFIRM and not is_merit(gap.field)
        )
        cause = next(causes, None)
        self.to_cause.setVisible(bool(cause))
        if cause:
            self._cause, unit = cause, vehicles[cause[0]].vehicle.id.replace("&", "&&")
            self.to_cause.setText(f"Go to unit {unit}'s {field_words(cause[2])}")
        if waits:
            self.go_to_field.setVisible(not cause)

    def go_to_cause(self) -> None:
        row, coverage, field = self._cause
        if entries_settled(self):
            self._document.select((row,))
            self.show_coverage(coverage)
            self.field_wanted.emit(field)

    @staticmethod
    def _is_elsewhere(line: Line) -> bool:
        return line.premium is None and any(gap.field == "garaging_state" for gap in line.gaps)

    def _manual_for(self, state: str) -> str | None:
        return Placer.of(self._document.quote, current_library()).manual_for(state)

    def _offer_state(self, state: str | None) -> None:
        manual = self._manual_for(state) if state else None
        # An editor's copy of the quote has no Company screen to go to.
        is_led = self.isSignalConnected(QMetaMethod.fromSignal(self.state_wanted))
        self.to_state.setVisible(bool(manual or (state and is_led)))
        if state:
            self.to_state.setText(f"Rate by {manual}" if manual else f"Add {state_name(state)}…")

    def settle_state(self) -> None:
        from app.editing.state_edits import rate_where_garaged

        state = self._document.selected[0].vehicle.garaging_state or ""
        if self._manual_for(state):
            self.tabs.setFocus()
            self._document.edit("change of manual", partial(rate_where_garaged, state=state))
        else:
            self.state_wanted.emit(state)
