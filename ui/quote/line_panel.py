"""The working of one line: its formula and steps, or why it is referred and the ways out."""

from PySide6.QtCore import QMetaMethod, Qt, Signal
from PySide6.QtWidgets import QFrame

from app.words import wording
from engine.lines.line_terms import TO_CONFIRM
from engine.lines.own_steps import key_words
from engine.lines.result import Line, Status
from engine.manuals.manual import Manual
from engine.plans.vehicle_class import VehicleClass
from engine.quotes.facts import FACT
from engine.rules.links import rule_of_line, rule_of_step
from engine.working.expression import leaves
from ui.parts.widgets import STRETCH, OneLineLabel, button, column, frame, label, row, tooltip
from ui.parts.wrapping_row import WrappingRow
from ui.quote.rule_link import RuleLink
from ui.quote.schedule_columns import STATUS_MARKS, STATUS_MEANINGS, status_word
from ui.quote.steps_table import StepsTable

_FIELD_NAMES = {
    "class_code": "class",
    "effective": "effective date",
    "liability_limit": "limit",
    "medical_payments": "limit",
    "uninsured_motorists": "limit",
    "other_than_collision": "form",
    "lcm": "multiplier",
    "garaging_state": "state",
    "school_term_days": "school term",
}


def field_words(field: str) -> str:
    if field.startswith(FACT):
        return key_words(field.removeprefix(FACT))
    if field.endswith("deductible"):
        return "deductible"
    return _FIELD_NAMES.get(field, field.replace("_", " "))


def _wants_a_table(line: Line) -> bool:
    return any(gap.place for gap in line.gaps) or any(
        figure.indicative and figure.citation for figure in line.figures
    )


class LinePanel(QFrame):
    """A subclass lays `body` out, and says how a judgment is entered."""

    field_wanted = Signal(str)
    place_wanted = Signal(object)  # the line, for the table and cell that it lacks

    def __init__(self) -> None:
        super().__init__()
        self._field = self._footnote = ""
        self.setObjectName("card")
        self.subject = OneLineLabel("heading")
        self.status = label(style="muted")
        self.working = label(wrap=True)
        self.working.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.judge = button("", self.enter_judgment, "link")
        self._line: Line | None = None
        self.supply = button("Open the table", lambda: self.place_wanted.emit(self._line), "link")
        self.supply.setToolTip("Supply or confirm the figure on the Company screen")
        self.reason = label(wrap=True)
        self.go_to_field = button("", lambda: self.field_wanted.emit(self._field))
        self.enter_loss_cost = button("Enter a loss cost…", self.enter_judgment)
        self.enter_premium = button("Enter a premium…", lambda: self.enter_judgment(True))
        self.confirm = button("Confirm the entry", self.confirm_judgment, "primary")
        self.confirm_all = button("", lambda: self.confirm_judgment(True))
        self.to_state = button("", self.settle_state, "primary")
        self.to_state.hide()
        self.to_cause = button("", self.go_to_cause)
        self.to_cause.hide()
        ways_out = WrappingRow(
            row(self.confirm, self.confirm_all, self.to_state, self.to_cause, self.go_to_field),
            row(self.enter_loss_cost, self.enter_premium, STRETCH),
        )
        self.referral = frame(column(self.reason, ways_out, margins=(8, 6, 8, 6)), "referral")
        self.steps = StepsTable()
        self.steps.cited.connect(self._show_footnote)
        self.rule = RuleLink()
        # A subclass sets it before it shows a line.
        self.rated_by: tuple[Manual, VehicleClass | None] | None = None
        self.steps.selectionModel().currentRowChanged.connect(lambda at: self._link_rule(at.row()))
        self.footnote = label(style="muted", wrap=True)

        summary = row(self.subject, self.status, self.rule, self.supply, self.judge)
        summary.setStretch(0, 1)
        self.body = column(
            summary, self.working, self.referral, self.steps, self.footnote,
            margins=(10, 2, 10, 6), spacing=3,
        )  # fmt: skip

    def enter_judgment(self, as_premium: bool = False) -> None:
        raise NotImplementedError

    def confirm_judgment(self, all_entries: bool = False) -> None:
        """Takes the line's entry, or every entry that waits, for the terms as they now stand."""

    def settle_state(self) -> None:
        """For a vehicle that is not on its garaging state's manual."""

    def go_to_cause(self) -> None:
        """For a line that waits on another vehicle."""

    def waiting_entries(self) -> int:
        return 0

    def show_line(self, subject: str, line: Line | None, has_entry: bool, note: str = "") -> None:
        is_referred = line is not None and line.status is Status.REFERRED
        notes = " ".join(line.stand_ins) if line and not is_referred else ""
        self._footnote = (
            f"{STATUS_MARKS[Status.INDICATIVE]} {notes} {note}".strip() if notes else note
        )
        self.steps.show_line(line)
        self._line = line
        self._link_rule(-1 if is_referred else self.steps.currentIndex().row())
        # An editor's copy of the quote has no Company screen to go to.
        is_led = self.isSignalConnected(QMetaMethod.fromSignal(self.place_wanted))
        self.supply.setVisible(bool(is_led and line and _wants_a_table(line)))
        self.referral.setVisible(is_referred)
        self.working.setVisible(line is not None and not is_referred)
        self.judge.setVisible(line is not None)
        self.subject.setText(subject)
        self.subject.setToolTip(tooltip(subject))
        if line is None:
            self.status.clear()
            return
        self.status.setText(status_word(line.status))
        self.judge.setText("Edit entry…" if has_entry else "Override…")
        self.status.setToolTip(STATUS_MEANINGS[line.status])
        if is_referred:
            self._show_referral(line)
        else:
            self.working.setText(f"{wording.working(line)}  →  {wording.line_amount(line)}")

    def _link_rule(self, at: int) -> None:
        """To the rule of the step at this place, or with no such step to the line's."""
        if self.rated_by:
            (manual, rated_as), line, rule = self.rated_by, self._line, None
            if line and 0 <= at < len(steps := list(leaves(line.expression))):
                rule = rule_of_step(manual, steps[at], line, rated_as)
            elif line:
                rule = rule_of_line(manual, line, rated_as)
            self.rule.lead_to(rule, manual)

    def _show_footnote(self, citation: str) -> None:
        self.footnote.setText(citation or self._footnote)
        self.footnote.setVisible(bool(citation or self._footnote))

    def _show_referral(self, line: Line) -> None:
        gaps = line.gaps
        self.reason.setText("\n".join(f"{gap.reason} {gap.remedy}" for gap in gaps))
        fields = [gap.field for gap in gaps if gap.field]
        waiting = self.waiting_entries() if TO_CONFIRM in fields else 0
        self.confirm.setVisible(bool(waiting))
        self.confirm_all.setVisible(waiting > 1)
        self.confirm_all.setText(f"Confirm all {waiting:,} entries")
        self._field = next((field for field in fields if field != TO_CONFIRM), "")
        self.go_to_field.setText(f"Go to the {field_words(self._field)}")
        self.go_to_field.setVisible(bool(self._field))
        self.enter_loss_cost.setVisible(any(gap.is_loss_cost for gap in gaps))
