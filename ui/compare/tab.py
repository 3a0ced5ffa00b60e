"""What the Compare screen's tabs have in common."""

from PySide6.QtWidgets import QWidget

from app.documents.comparison_document import scenarios_document
from app.editing import scenario_edits
from app.editing.history import Edit
from app.words.values import MOST_SCENARIOS
from engine.what_ifs.what_if import Settings
from ui.open_quote.document import Document
from ui.output.preview import Builder
from ui.parts.background import Background


class CompareTab(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.background = Background(self)

    def refresh(self) -> None:
        raise NotImplementedError

    def printable(self) -> Builder | None:
        """What Print and Export give from this tab."""
        result = self.document.result
        if not result.quote.scenarios:
            return None
        return lambda legend, progress: scenarios_document(result, legend, progress)

    def has_room(self) -> bool:
        has_room = len(self.document.quote.scenarios) < MOST_SCENARIOS
        if not has_room:
            self.document.remarked.emit(f"A quote holds at most {MOST_SCENARIOS} scenarios.")
        return has_room

    def add_scenario(self, edit: Edit) -> None:
        known = [scenario.changes for scenario in self.document.quote.scenarios]
        scenario = edit(self.document.history.draft).quote.scenarios[-1]
        if not scenario.changes or scenario.changes in known:
            self.document.remarked.emit("That is the quote itself, or already a scenario.")
        elif self.has_room():
            self.document.edit("new scenario", edit)
            self.document.remarked.emit(f"Added the scenario “{scenario.name}”.")

    def add_settings(self, settings: Settings, all_vehicles: bool = False) -> None:
        self.add_scenario(lambda draft: scenario_edits.add_settings(draft, settings, all_vehicles))
