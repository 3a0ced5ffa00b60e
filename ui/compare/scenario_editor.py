"""Edits a scenario on a Quote screen of its own, so that it can change anything."""

from PySide6.QtWidgets import QLineEdit, QWidget

from app.documents.difference_cells import change_summary
from app.editing import scenario_edits
from app.editing.history import Draft
from app.words import wording
from engine.premiums.judgments import changes_made
from engine.premiums.rating import rate_like
from engine.quotes.quote import Scenario
from engine.what_ifs.comparison import premiums_of
from engine.what_ifs.difference import difference
from ui.open_quote.document import Document
from ui.parts.widgets import label
from ui.quote.editor import QuoteEditor


class ScenarioEditor(QuoteEditor):
    def __init__(self, document: Document, at: int | None, parent: QWidget) -> None:
        """With no place, it makes a new scenario."""
        base = rate_like(document.now, scenario_edits.keyed(document.quote))
        scenario = Scenario("") if at is None else document.quote.scenarios[at]
        quote = scenario_edits.scenario_quote(base.quote, scenario)
        super().__init__(rate_like(base, quote), "scenario", parent, at)
        self._document, self._at, self._base = document, at, base
        self._before = premiums_of(base)
        self._rows = {vehicle.key: row for row, vehicle in enumerate(base.quote.vehicles)}
        self.setWindowTitle("Scenario: change anything, and the quote stays as it is")

        is_named = scenario.name != scenario_edits.default_name(scenario.changes, self._base.quote)
        self.name = QLineEdit(scenario.name if is_named else "")
        self.name.setMaxLength(60)
        self.name.setAccessibleName("Scenario name")
        self.total, self.change = label(style="title"), label(style="heading")
        self.lay_out(label("Name", "muted"), self.name, self.change, self.total, wide=1)
        self.draft.changed.connect(self._show_change)
        self._show_change()

    def _scenario(self) -> Scenario:
        changes = changes_made(self._base.quote, self.draft.quote, self._base.policy.library)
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

    def keep(self) -> None:
        scenario, quote = self._scenario(), self._base.quote
        self._document.edit(
            "scenario",
            lambda draft: scenario_edits.put_scenario(Draft(quote, draft.rows), scenario, self._at),
        )
        self.accept()
