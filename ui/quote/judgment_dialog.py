"""Takes an underwriter's loss cost or premium for a line, with the reason for it."""

from collections.abc import Mapping
from typing import Any

from msgspec.structs import asdict
from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QRadioButton,
    QWidget,
)

from app.editing import edits
from app.words import typed, values
from app.words.values import BadValueError
from engine.lines.result import Status
from engine.quotes.coverage import Coverage
from engine.quotes.quote import Judgment
from engine.quotes.scenario import JUDGMENT
from ui.open_quote.document import Document
from ui.parts.fields import ChoiceField
from ui.parts.widgets import column, label


def _scopes(document: Document, coverage: Coverage) -> dict[str, list[int]]:
    """The sets of rows that an entry may apply to, by name."""
    lines = [found.line(coverage) for found in document.result.vehicles]
    current = document.rows[0]
    scopes = {f"Unit {document.quote.vehicles[current].id[:30]} only": [current]}
    selected = [row for row in document.rows if lines[row]]
    if len(selected) > 1:
        scopes = {f"The {len(selected):,} selected vehicles": selected} | scopes
    referred = [row for row, line in enumerate(lines) if line and line.status is Status.REFERRED]
    if len(referred) > 1 and current in referred:
        scopes[f"All {len(referred):,} vehicles with this line referred"] = referred
    return scopes


class JudgmentEntry(QDialog):
    """An entry is a `reason` with a `loss_cost` or a `premium`. A subclass puts it on the quote."""

    def __init__(
        self,
        name: str,
        entry: Mapping[str, Any],
        as_premium: bool,
        scopes: list[str],
        parent: QWidget,
    ) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(f"{name} by judgment")

        self.as_loss_cost = QRadioButton("A &loss cost: the factors and the multiplier apply to it")
        self.as_premium = QRadioButton("A &premium: it is final")
        self.amount = QLineEdit(maxLength=30)
        self.reason = QLineEdit(maxLength=values.MOST_CHARACTERS)
        self.reason.setPlaceholderText("Where the figure comes from. It stays on the worksheet.")
        self.scope = ChoiceField()
        self.scope.offer(scopes)
        self.scope.show_value(scopes[0] if scopes else None, afresh=True)
        self.problem = label(style="problem", wrap=True)
        fields = QFormLayout()
        fields.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        rows = {"&Amount ($)": self.amount, "&Reason": self.reason, "Apply &to": self.scope}
        for title, field in rows.items():
            field.setAccessibleName(title.replace("&", ""))
            fields.addRow(title, field)
        fields.setRowVisible(self.scope, bool(scopes))
        self.buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        self.buttons.accepted.connect(self._submit)
        self.buttons.rejected.connect(self.reject)

        if entry:
            as_premium = as_premium or entry.get("premium") is not None
            amount = entry.get("premium" if as_premium else "loss_cost")
            self.amount.setText("" if amount is None else f"{amount:,f}")
            self.reason.setText(entry["reason"])
            role = QDialogButtonBox.ButtonRole.ResetRole
            self.buttons.addButton("Remove the entry", role).clicked.connect(
                lambda: self._finish(None)
            )
        (self.as_premium if as_premium else self.as_loss_cost).setChecked(True)
        parts = (self.as_loss_cost, self.as_premium, fields, self.problem, self.buttons)
        self.setLayout(column(*parts, margins=(16, 14, 16, 14), spacing=8))
        self.setMinimumWidth(480)
        self.amount.setFocus()

    def _submit(self) -> None:
        try:
            amount = typed.entered_amount(self.amount.text())
        except BadValueError as error:
            self._refuse(self.amount, f"The amount {error}.")
            return
        reason = self.reason.text().strip()
        if amount is None:
            self._refuse(self.amount, "Enter an amount.")
        elif not reason:
            self._refuse(self.reason, "Give a reason: the file must show why.")
        else:
            kind = "premium" if self.as_premium.isChecked() else "loss_cost"
            self._finish({kind: amount, "reason": reason})

    def _refuse(self, field: QLineEdit, problem: str) -> None:
        self.problem.setText(problem)
        field.setFocus()

    def _finish(self, entry: Mapping[str, Any] | None) -> None:
        self.apply(entry)
        self.accept()

    def apply(self, entry: Mapping[str, Any] | None) -> None:
        raise NotImplementedError


class JudgmentDialog(JudgmentEntry):
    def __init__(
        self, document: Document, coverage: Coverage, as_premium: bool, parent: QWidget
    ) -> None:
        scopes, entry = _scopes(document, coverage), document.selected[0].vehicle.judgment(coverage)
        super().__init__(
            coverage.label, asdict(entry) if entry else {}, as_premium, [*scopes], parent
        )
        self._document, self._coverage, self._scopes = document, coverage, scopes

    def apply(self, entry: Mapping[str, Any] | None) -> None:
        rows, field = self._scopes[self.scope.currentText()], JUDGMENT + self._coverage
        judgment = Judgment(self._coverage, **entry) if entry else None
        self._document.edit(
            "judgment entry", lambda draft: edits.set_on_vehicles(draft, field, judgment, rows)
        )
