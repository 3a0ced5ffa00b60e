"""The working of the current vehicle's premiums, one coverage at a time."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QTabBar

from app import wording
from engine.coverage import Coverage
from engine.result import Line, Status, VehicleResult
from ui.document import Document
from ui.quote.schedule_columns import STATUS_MARKS, STATUS_MEANINGS, status_word
from ui.quote.steps_table import StepsTable
from ui.widgets import STRETCH, OneLineLabel, button, column, frame, label, row, tooltip

_FIELD_NAMES = {
    "class_code": "class",
    "effective": "effective date",
    "liability_limit": "limit",
    "medical_payments": "limit",
    "uninsured_motorists": "limit",
    "other_than_collision": "form",
}


def _field_name(field: str) -> str:
    if field.endswith("deductible"):
        return "deductible"
    return _FIELD_NAMES.get(field, field.replace("_", " "))


class Worksheet(QFrame):
    field_wanted = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._coverages: list[Coverage] = []
        self._wanted = Coverage.LIABILITY
        self._shown: object = None
        self._field = ""
        self.setObjectName("card")

        self.tabs = QTabBar()
        self.tabs.setAccessibleName("Worksheet coverage")
        self.tabs.setDrawBase(False)
        self.tabs.setExpanding(False)
        self.tabs.currentChanged.connect(self._tab_chosen)
        self.subject = OneLineLabel("heading")
        self.status = label(style="muted")
        self.working = label(wrap=True)
        self.working.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.judge = button("", self.enter_judgment, "link")
        self.reason = label(wrap=True)
        self.go_to_field = button("", lambda: self.field_wanted.emit(self._field))
        self.enter_loss_cost = button("Enter a loss cost…", self.enter_judgment)
        self.enter_premium = button("Enter a premium…", lambda: self.enter_judgment(True))
        ways_out = row(self.go_to_field, self.enter_loss_cost, self.enter_premium, STRETCH)
        self.referral = frame(column(self.reason, ways_out, margins=(8, 6, 8, 6)), "referral")
        self.steps = StepsTable()
        self.steps.cited.connect(self._show_footnote)
        self.footnote = label(style="muted", wrap=True)

        summary = row(self.subject, self.status, self.judge)
        summary.setStretch(0, 1)
        body = column(
            summary, self.working, self.referral, self.steps, self.footnote,
            margins=(10, 2, 10, 6), spacing=3,
        )  # fmt: skip
        self.setLayout(column(self.tabs, body, margins=(1, 1, 1, 1), spacing=2))

    @property
    def line(self) -> Line | None:
        selected = self._document.selected
        if not selected or not self._coverages:
            return None
        return selected[0].line(self._coverages[self.tabs.currentIndex()])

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

    def enter_judgment(self, as_premium: bool = False) -> None:
        from ui.quote.judgment_dialog import JudgmentDialog

        if line := self.line:
            JudgmentDialog(self._document, Coverage(line.coverage), as_premium, self).open()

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
        is_referred = line is not None and line.status is Status.REFERRED
        self.steps.show_line(line)
        self.referral.setVisible(is_referred)
        self.working.setVisible(line is not None and not is_referred)
        self.judge.setVisible(line is not None)
        if line is None:
            self.subject.setText(f"Unit {found.vehicle.id} has no coverage.")
            self.status.clear()
            return
        coverage = Coverage(line.coverage)
        terms = wording.coverage_terms(
            coverage, found.vehicle.coverages(self._document.quote.coverages)
        )
        self.subject.setText(f"Unit {found.vehicle.id} · {coverage.label}: {terms}")
        self.subject.setToolTip(tooltip(self.subject.text()))
        self.status.setText(status_word(line.status))
        self.judge.setText("Edit entry…" if found.vehicle.judgment(coverage) else "Override…")
        self.status.setToolTip(STATUS_MEANINGS[line.status])
        if is_referred:
            self._show_referral(line)
        else:
            self.working.setText(f"{wording.working(line)}  →  {wording.line_amount(line)}")

    def _show_footnote(self, citation: str) -> None:
        line = self.line
        notes = " ".join(line.stand_ins) if line and line.premium is not None else ""
        marked = f"{STATUS_MARKS[Status.INDICATIVE]} {notes}" if notes else ""
        self.footnote.setText(citation or marked)
        self.footnote.setVisible(bool(citation or marked))

    def _show_referral(self, line: Line) -> None:
        gaps = line.gaps
        self.reason.setText("\n".join(f"{gap.reason} {gap.remedy}" for gap in gaps))
        self._field = next((gap.field for gap in gaps if gap.field), "")
        self.go_to_field.setText(f"Go to the {_field_name(self._field)}")
        self.go_to_field.setVisible(bool(self._field))
        self.enter_loss_cost.setVisible(any(gap.is_loss_cost for gap in gaps))
