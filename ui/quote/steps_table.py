"""A line's figures in order, each with the filing, table, row and column that it came from."""

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence

from app.words import wording
from engine.lines.result import Line, Status
from engine.working.expression import Citation, Figure, Gap, Origin, leaves
from ui.parts.cell_model import Cell, CellView, GridModel, Heading
from ui.parts.overrides import called_by_qt
from ui.quote.schedule_columns import STATUS_MARKS

_HEADINGS = (Heading("Step"), Heading("Figure", True), Heading("  Source"), Heading("Row · column"))
_PADDING = 10


def _in_full(leaf: Figure | Gap) -> str:
    if isinstance(leaf, Gap):
        return leaf.reason
    notes = leaf.notes if leaf.indicative else ()
    return " ".join([f"{wording.figure_source(leaf)}.", *notes])


def _cells(leaf: Figure | Gap) -> list[Cell]:
    name, tip = leaf.name.removesuffix(" factor"), _in_full(leaf)
    if isinstance(leaf, Gap):
        return [Cell(text, Status.REFERRED, tip) for text in (name, "?", "  Missing", "")]
    source, place = wording.source_and_place(leaf)
    tint = Status.JUDGMENT if leaf.origin is Origin.JUDGMENT else ""
    if leaf.indicative:
        name, tint = f"{name} {STATUS_MARKS[Status.INDICATIVE]}", Status.INDICATIVE
    return [
        Cell(name, tint, tip),
        Cell(f"{leaf.value:,f}", "focus" if leaf.citation else tint, tip),
        Cell(f"  {source}", "muted", tip),
        Cell(place, "muted", tip),
    ]


class StepsTable(CellView):
    cited = Signal(str)
    opened = Signal(object)

    def __init__(self) -> None:
        super().__init__("Worksheet steps")
        self.cells = GridModel(self)
        self._rows: list[list[Cell]] = []
        self._sources: list[Citation | None] = []
        self.setModel(self.cells)
        self.clicked.connect(lambda index: self._open(index) if index.column() else None)
        self.setWordWrap(False)
        self.verticalHeader().setDefaultSectionSize(self.row_height - 2)
        self.horizontalHeader().setSectionsClickable(False)
        self.horizontalHeader().setStretchLastSection(True)
        self.selectionModel().currentRowChanged.connect(self._cite)

    def show_line(self, line: Line | None) -> None:
        steps = list(leaves(line.expression)) if line else []
        self._rows, self._sources = [*map(_cells, steps)], [step.citation for step in steps]
        if self.cells.show(_HEADINGS, self._rows):
            for at, heading in enumerate(_HEADINGS[:-1]):
                texts = [heading.title, *(row[at].text for row in self._rows)]
                widest = max(map(self.fontMetrics().horizontalAdvance, texts))
                self.setColumnWidth(at, widest + _PADDING)
        self._cite(self.currentIndex())

    @called_by_qt
    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._open(self.currentIndex())
        elif event.matches(QKeySequence.StandardKey.Copy):
            self._copy()
        else:
            super().keyPressEvent(event)

    def _open(self, index: QModelIndex) -> None:
        if index.isValid() and self._sources[index.row()]:
            self.opened.emit(self._sources[index.row()])

    def _copy(self) -> None:
        rows = sorted(index.row() for index in self.selectionModel().selectedRows())
        lines = (
            f"{row[0].text}\t{row[1].text}\t{row[0].tip}"
            for row in map(self._rows.__getitem__, rows)
        )
        QGuiApplication.clipboard().setText("\n".join(lines))

    def _cite(self, current: QModelIndex) -> None:
        """Spells out the current step's source, as its row may be too narrow for all of it."""
        self.cited.emit(self._rows[current.row()][0].tip if current.isValid() else "")
