"""Why a scenario differs: a waterfall of its changes, and any line's two worksheets."""

from msgspec.structs import replace
from PySide6.QtCore import QModelIndex, Qt, Signal

from app.documents.blocks import Chart, Grid
from app.documents.comparison_blocks import side_by_side, vehicle_name, waterfall
from app.documents.comparison_document import why_document
from app.documents.difference_cells import change_cell, change_summary, percent_cell
from engine.lines.result import ExtraResult, Line, VehicleResult
from engine.progress import Progress
from engine.quotes.coverage import Coverage
from engine.what_ifs.comparison import Comparison
from ui.compare.tab import CompareTab
from ui.compare.waterfall_chart import WaterfallChart
from ui.open_quote.document import Document
from ui.output.preview import Builder
from ui.parts.fields import ChoiceField, in_toolbar
from ui.parts.grid_view import GridView
from ui.parts.widgets import STRETCH, column, frame, label, row, scrolled, splitter

_SCENARIO_COLUMN = 3


class WhyTab(CompareTab):
    cell_opened = Signal(object, object)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.at: int | None = None
        self._comparison: Comparison | None = None
        self._origin = 0
        self._extras: dict[int, str] = {}  # by places below zero, which no vehicle has
        self.summary = label(style="heading", wrap=True)
        self.chart = WaterfallChart()
        self.vehicles = in_toolbar(ChoiceField(), "Vehicle", 380)
        self.coverages = in_toolbar(ChoiceField(lambda each: each.label), "Coverage", 220)
        self.steps = GridView("The two worksheets")
        self.steps.shares_width = True
        picker = row(
            label("One line, both ways", "heading"), self.vehicles, self.coverages, STRETCH
        )
        self._lines = frame(column(picker, self.steps))
        halves = splitter(
            "why", Qt.Orientation.Vertical, {scrolled(self.chart): 190, self._lines: 350}
        )
        layout = column(self.summary, self.background, halves, margins=(12, 8, 12, 6))
        layout.setStretch(2, 1)
        self.setLayout(layout)
        self.vehicles.edited.connect(self._show_vehicle)
        self.coverages.edited.connect(self._show_line)
        self.steps.clicked.connect(self._open)
        self.steps.activated.connect(self._open)

    def refresh(self) -> None:
        result, at = self.document.result, self.at
        self._comparison = None
        self.chart.show_chart(Chart("", []))
        self._lines.hide()
        self.summary.setText("Make a scenario first." if at is None else "")
        if at is None:
            self.background.stop()
            return

        def work(progress: Progress) -> tuple[Comparison, Chart]:
            comparison = Comparison(result, result.quote.scenarios[at], progress)
            return comparison, waterfall(comparison, progress)

        self.background.run(work, lambda made: self._show(*made))

    def printable(self) -> Builder | None:
        comparison, chart, steps = self._comparison, self.chart.chart, Grid([], [])
        if comparison is None:
            return None
        if not self._lines.isHidden():
            coverage = "" if self.coverages.isHidden() else self.coverages.currentText()
            caption = " · ".join(filter(None, (self._name(self._origin), coverage)))
            steps = replace(self.steps.cells.grid, caption=caption)
        return lambda legend, _: why_document(comparison, chart, steps, legend)

    def _show(self, comparison: Comparison, chart: Chart) -> None:
        self._comparison, overall = comparison, comparison.overall
        percent = f" ({percent_cell(overall).text} on the lines compared)" if overall.before else ""
        self.summary.setText(f"Against the quote: {change_summary(overall)}{percent}")
        self.chart.show_chart(chart)
        moved = dict(comparison.by_vehicle)
        self._extras = dict(enumerate(comparison.extras, start=-len(comparison.extras)))
        moved |= {at: comparison.of_extra(key) for at, key in self._extras.items()}
        order = sorted(moved, key=lambda at: (-moved[at].unmatched, -abs(moved[at].change)))
        names = [(self._name(at), change_cell(moved[at]).marked) for at in order]
        self.vehicles.offer(
            [],
            [(f"{name}   {amount}", at) for (name, amount), at in zip(names, order, strict=True)],
        )
        self._lines.setVisible(bool(order))
        if order:
            self._show_vehicle(order[0])

    def _both(self, origin: int) -> tuple[VehicleResult | None, VehicleResult | None]:
        assert self._comparison
        return self._comparison.base_vehicle(origin), self._comparison.vehicles.get(origin)

    def _extra(self, origin: int) -> tuple[ExtraResult | None, ExtraResult | None]:
        assert self._comparison
        return self._comparison.extras[self._extras[origin]]

    def _name(self, origin: int) -> str:
        if origin in self._extras:
            return next(found.name for found in self._extra(origin) if found)
        return [vehicle_name(found) for found in self._both(origin) if found][-1]

    def _pair(self, coverage: Coverage) -> list[Line | None]:
        return [found.line(coverage) if found else None for found in self._both(self._origin)]

    def _show_vehicle(self, origin: int) -> None:
        self._origin = origin
        self.vehicles.show_value(origin, afresh=True)
        self.coverages.setVisible(origin not in self._extras)
        if origin in self._extras:
            first, second = (found.line if found else None for found in self._extra(origin))
            self.steps.show_grid(side_by_side(first, second, "Scenario"))
            return
        bought = [coverage for coverage in Coverage if any(self._pair(coverage))]
        self.coverages.offer(bought)

        def is_same(coverage: Coverage) -> bool:
            first, second = self._pair(coverage)
            return bool(first and second and first.premium == second.premium)

        self._show_line(min(bought, key=is_same, default=None))

    def _show_line(self, coverage: Coverage | None) -> None:
        self.coverages.show_value(coverage, afresh=True)
        first, second = self._pair(coverage) if coverage else (None, None)
        self.steps.show_grid(side_by_side(first, second, "Scenario") if coverage else Grid([], []))

    def _open(self, index: QModelIndex) -> None:
        source = self.steps.cells.grid.rows[index.row()].cells[index.column()].source
        if source and self._comparison and self.isVisible():
            is_base = index.column() < _SCENARIO_COLUMN
            result = self._comparison.base if is_base else self._comparison.result
            if self._origin in self._extras:
                own = x.extra.manual if (x := self._extra(self._origin)[not is_base]) else None
            else:
                own = v.vehicle.manual if (v := self._both(self._origin)[not is_base]) else None
            self.cell_opened.emit(source, result.policy.of(own).manual)
