"""Edits a scenario on a Quote screen of its own, so that it can change anything."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QDialog, QLineEdit, QWidget

from app import scenario_edits, wording
from app.documents.difference_cells import change_summary
from app.history import Draft
from engine.comparison import premiums_of
from engine.difference import difference
from engine.quote import Scenario
from engine.rating import rate_quote
from engine.scenario import changes_between
from ui.actions import action
from ui.document import Document
from ui.quote.screen import QuoteScreen
from ui.widgets import button, column, label, row


class ScenarioEditor(QDialog):
    def __init__(self, document: Document, at: int | None, parent: QWidget) -> None:
        """With no place, it makes a new scenario."""
        super().__init__(parent)
        self._document, self._at = document, at
        self._base = rate_quote(scenario_edits.keyed(document.quote), strict=document.strict)
        self._before = premiums_of(self._base)
        self._rows = {vehicle.key: row for row, vehicle in enumerate(self._base.quote.vehicles)}
        scenario = Scenario("") if at is None else document.quote.scenarios[at]
        quote = scenario_edits.scenario_quote(self._base.quote, scenario)
        self.draft = Document(rate_quote(quote, strict=document.strict, previous=self._base), self)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Scenario: change anything, and the quote stays as it is")

        is_named = scenario.name != scenario_edits.default_name(scenario.changes, self._base.quote)
        self.name = QLineEdit(scenario.name if is_named else "")
        self.name.setMaxLength(60)
        self.name.setAccessibleName("Scenario name")
        self.total, self.change = label(style="title"), label(style="heading")
        self.quote_screen = QuoteScreen(self.draft)
        buttons = (
            button("Keep the scenario", self._keep, "primary"),
            button("Cancel", self.reject),
        )
        top = row(label("Name", "muted"), self.name, self.change, self.total, *buttons, spacing=10)
        layout = column(top, self.quote_screen, margins=(8, 8, 8, 8))
        layout.setStretch(1, 1)
        self.setLayout(layout)
        for each in self.findChildren(type(buttons[0])):
            each.setAutoDefault(False)
        self.addActions(self.quote_screen.commands.group.actions())
        self.addAction(action(self, "Undo", self.draft.undo, QKeySequence.StandardKey.Undo))
        self.addAction(action(self, "Redo", self.draft.redo, QKeySequence.StandardKey.Redo))
        self.resize(parent.window().size().shrunkBy(layout.contentsMargins()))
        self.draft.changed.connect(self._show_change)
        self._show_change()

    def reject(self) -> None:
        from ui.dialogs import ask_to_save

        answer = ask_to_save(self, "this scenario") if self.draft.is_modified else "discard"
        if answer == "save":
            self._keep()
        elif answer == "discard":
            super().reject()

    def _scenario(self) -> Scenario:
        changes = changes_between(self._base.quote, self.draft.quote)
        default = scenario_edits.default_name(changes, self._base.quote)
        return Scenario(self.name.text().strip() or default, changes)

    def _show_change(self) -> None:
        result, rows = self.draft.result, self._rows
        origins = [rows.get(v.key, len(rows) + at) for at, v in enumerate(result.quote.vehicles)]
        overall = difference(self._before, premiums_of(result, origins))
        self.name.setPlaceholderText(self._scenario().name)
        self.change.setText(f"Against the quote: {change_summary(overall)}")
        self.total.setText(
            f"{'' if result.complete else wording.PARTIAL}{wording.dollars(result.total)}"
        )
        self.total.setToolTip(wording.left_out(result.referred))

    def _keep(self) -> None:
        scenario, quote = self._scenario(), self._base.quote
        self._document.edit(
            "scenario",
            lambda draft: scenario_edits.put_scenario(Draft(quote, draft.rows), scenario, self._at),
        )
        self.accept()
