"""What the Compare screen's tabs have in common."""

from functools import partial

from PySide6.QtWidgets import QWidget

from app.documents.comparison_document import options_document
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
        """What Print gives from this tab."""
        result = self.document.result
        return partial(options_document, result) if result.quote.scenarios else None

    def detail(self) -> Builder | None:
        """The underwriter's fuller document, if there is one. Export gives it."""
        return None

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
