"""Named scenarios in columns beside the quote."""

from functools import partial

from PySide6.QtCore import QModelIndex, Signal
from PySide6.QtWidgets import QPushButton

from app.documents.blocks import Grid
from app.documents.comparison_blocks import COLUMNS_A_SCENARIO, scenario_grid, scenario_notes
from app.documents.comparison_document import scenarios_document
from app.editing import scenario_edits
from app.words.field_names import value_name
from engine.lines.notices import named_few, plural
from engine.progress import Progress
from engine.what_ifs.comparison import Comparison
from engine.what_ifs.what_if import Settings
from ui.compare.tab import CompareTab
from ui.open_quote.document import Document
from ui.output.preview import Builder
from ui.parts.grid_view import GridView
from ui.parts.widgets import STRETCH, button, column, label, row, scrolled

_EMPTY = "No scenarios yet. Try a what-if above, or make a new scenario that changes anything."


def _suggestion(settings: Settings) -> str:
    (field, value), *_ = settings.items()
    if field.endswith("deductible"):
        return "Higher deductibles"
    return f"{value_name(field, value)} {'limit' if field == 'liability_limit' else 'manual'}"


class ScenariosTab(CompareTab):
    pointed_at = Signal(int)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._suggestions = row()
        self._buttons: list[QPushButton] = []
        self.grid = GridView("Scenarios beside the quote")
        self.notes = label(style="muted", wrap=True)
        notes = scrolled(self.notes)
        notes.setFixedHeight(self.fontMetrics().lineSpacing() * 6)
        tools = row(label("What if", "heading"), self._suggestions, STRETCH)
        self.setLayout(column(tools, self.background, self.grid, notes, margins=(12, 8, 12, 6)))
        self.grid.selectionModel().currentChanged.connect(self._point)

    def refresh(self) -> None:
        result = self.document.result

        def work(progress: Progress) -> tuple[Grid, list[str]]:
            comparisons = [Comparison(result, each, progress) for each in result.quote.scenarios]
            return scenario_grid(result, comparisons), scenario_notes(result, comparisons)

        self._suggest()
        if not self.background.run(work, lambda made: self._show(*made)):
            self._show(Grid([], []), [""])

    def detail(self) -> Builder | None:
        return partial(scenarios_document, self.document.result)

    def _show(self, grid: Grid, notes: list[str]) -> None:
        self.grid.show_grid(grid)
        self.notes.setText("\n".join(notes if self.document.quote.scenarios else [_EMPTY, *notes]))

    def _suggest(self) -> None:
        document = self.document
        offers = {
            _suggestion(settings): partial(self.add_settings, settings)
            for settings in scenario_edits.usual_what_ifs(document.quote)
        }
        if rows := document.rows:
            units = named_few([document.quote.vehicles[at].id[:12] for at in sorted(rows)], 3)
            drop = partial(self.add_scenario, lambda draft: scenario_edits.add_without(draft, rows))
            offers[f"Drop the selected {plural('unit', len(rows))} ({units})"] = drop
        self._offers = list(offers.values())
        while len(self._buttons) < len(offers):
            self._buttons.append(button("", partial(self._take_offer, len(self._buttons))))
            self._suggestions.addWidget(self._buttons[-1])
            self.setTabOrder(self.grid, self._buttons[-1])
            self.setTabOrder(self._buttons[-1], self.grid)  # so, just before the table
        for each, text in zip(self._buttons, [*offers, *[""] * len(self._buttons)], strict=False):
            each.setText(text.replace("&", "&&"))
            each.setVisible(bool(text))

    def _take_offer(self, at: int) -> None:
        self._offers[at]()

    def _point(self, current: QModelIndex) -> None:
        if current.column() >= self.grid.cells.grid.labels:
            self.pointed_at.emit(
                (current.column() - self.grid.cells.grid.labels) // COLUMNS_A_SCENARIO
            )
