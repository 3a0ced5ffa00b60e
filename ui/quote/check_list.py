"""The quote's checks. Each leads to its vehicles in turn, and to the field to look at."""

from bisect import bisect_right

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QFrame, QListWidget

from app.words.check_wording import check_sentence
from engine.checks.catalog import checks_of
from engine.checks.check import Check
from engine.lines.result import QuoteResult
from engine.rules.links import rule_of_check
from ui.open_quote.document import Document
from ui.parts.overrides import called_by_qt
from ui.parts.widgets import STRETCH, button, column, label, row
from ui.quote.rule_link import RuleLink
from ui.quote.vehicle_panel import may_select_others

_MOST_LINES = 5
# A larger quote is checked when typing pauses, so that checks never slow an edit.
_AT_ONCE, _PAUSE_MS = 500, 300


class _List(QListWidget):
    chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.most_lines = _MOST_LINES
        self.setAccessibleName("Checks")
        self.setAccessibleDescription("Press Enter to go to each vehicle in turn.")
        self.setWordWrap(True)
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.clicked.connect(lambda index: self.chosen.emit(index.row()))

    @called_by_qt
    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            self.chosen.emit(max(self.currentRow(), 0))
        else:
            super().keyPressEvent(event)

    @called_by_qt
    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self.fit()

    def fit(self) -> None:
        self.doItemsLayout()
        rows = range(min(self.count(), self.most_lines))
        needed = sum(self.visualItemRect(self.item(at)).height() for at in rows)
        most = self.fontMetrics().lineSpacing() * self.most_lines + 4
        self.setFixedHeight(needed if self.most_lines == 1 else min(needed, most) + 4)


class CheckList(QFrame):
    field_wanted = Signal(str, bool)  # and whether it is a vehicle's

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._checks: list[Check] = []
        self._checked: QuoteResult | None = None
        self._visited = ""  # the check that was last chosen
        self.setObjectName("card")
        self.title, self.items = label(style="heading"), _List()
        self.toggle = button("Hide", self._toggle, "link")
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._check_when_rated)
        document.opened.connect(self._check)
        self.items.chosen.connect(self._go_to)
        self.rule = RuleLink()
        self.items.currentRowChanged.connect(self._link_rule)
        lead = column(row(self.title, self.toggle), STRETCH)
        layout = row(lead, self.items, STRETCH, column(self.rule, STRETCH), margins=(10, 4, 6, 3))
        layout.setStretch(1, 1000)
        self.setLayout(layout)
        self.hide()

    def refresh(self) -> None:
        if len(self._document.quote.vehicles) <= _AT_ONCE:
            self._check()
        elif self._document.result is not self._checked:
            self._pause.start()

    def make_room(self, is_wanted: bool) -> None:
        """For a schedule that has the whole height. The list then scrolls by the line."""
        self.items.setWordWrap(not is_wanted)
        self.items.most_lines = 1 if is_wanted else _MOST_LINES
        self.items.fit()

    def _check_when_rated(self) -> None:
        if not self._document.is_rating:  # or else it is asked for again, with the new result
            self._check()

    def _check(self) -> None:
        result = self._document.result
        if result is self._checked:
            return
        before, self._checked, self._checks = self._checks, result, checks_of(result)
        if self._checks != before:
            at = self.items.currentRow()
            self.items.clear()
            self.items.addItems([f"•  {check_sentence(check)}" for check in self._checks])
            self.items.setCurrentRow(min(at, len(self._checks) - 1))
            self.title.setText(f"Checks ({len(self._checks)})")
            self.setVisible(bool(self._checks))
            self.items.fit()
        self._link_rule()

    def _link_rule(self) -> None:
        """To that of the current check, or else of the first."""
        at, result = max(self.items.currentRow(), 0), self._checked
        if result and at < len(self._checks):
            check = self._checks[at]
            found = result.vehicles[check.rows[0]] if check.rows else None
            manual = result.policy.of(found.vehicle.manual if found else None).manual
            rated_as = found.vehicle_class if found else None
            self.rule.lead_to(rule_of_check(manual, check.code, check.field, rated_as), manual)

    def _toggle(self) -> None:
        self.items.setVisible(self.items.isHidden())
        self.toggle.setText("Show" if self.items.isHidden() else "Hide")

    def _go_to(self, at: int) -> None:
        self._check()
        if at >= len(self._checks) or self._document.is_rating:
            return
        check, selected = self._checks[at], self._document.rows
        if check.rows:
            if not may_select_others(self):
                return
            is_again, self._visited = self._visited == check.message, check.message
            row_now = selected[0] if is_again and selected else -1
            turn = bisect_right(check.rows, row_now) % len(check.rows)
            self._document.select((check.rows[turn],))
            if check.rows[1:]:
                place = f"{turn + 1:,} of {len(check.rows):,}"
                self._document.remarked.emit(
                    f"Unit {check.vehicles[turn]}, {place}. Choose the check again for the next."
                )
        self.field_wanted.emit(check.field, bool(check.rows))
        if check.rows[1:]:
            self.items.setFocus()
