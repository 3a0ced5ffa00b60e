"""A link to a rule, which the nearest screen that has a Manual screen beside it follows."""

from typing import Protocol, runtime_checkable

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QPushButton, QWidget

from engine.manuals.manual import Manual
from engine.rules.rule_book import Rule
from ui.parts.overrides import called_by_qt
from ui.parts.widgets import tooltip


@runtime_checkable
class OpensRules(Protocol):
    def open_rule(self, number: str, manual: Manual) -> None: ...


class RuleLink(QPushButton):
    def __init__(self) -> None:
        super().__init__()
        self._target: tuple[str, Manual] | None = None
        self.setObjectName("link")
        self.setAutoDefault(False)
        self.clicked.connect(self._follow)
        self.hide()

    def lead_to(self, rule: Rule | None, manual: Manual) -> None:
        target = (rule.number, manual) if rule else None
        if target != self._target:
            self._target = target
            self.setVisible(rule is not None)
            if rule:
                self.setText(f"Rule {rule.number}")
                self.setToolTip(tooltip(rule.heading))
                self.setAccessibleName(f"Open {rule.heading}")

    @called_by_qt
    def showEvent(self, event: QShowEvent) -> None:
        """An editor in a dialog has no Manual screen to go to."""
        self.setEnabled(self._opener() is not None)
        super().showEvent(event)

    def _opener(self) -> OpensRules | None:
        part: QWidget | None = self
        while part:
            if isinstance(part, OpensRules):
                return part
            part = None if part.isWindow() else part.parentWidget()
        return None

    def _follow(self) -> None:
        if self._target and (opener := self._opener()):
            opener.open_rule(*self._target)
