"""A saved quote's premiums beside those that the tables give now. Imported on first use."""

from PySide6.QtCore import QModelIndex, QSize, Qt
from PySide6.QtWidgets import QDialog, QFrame, QWidget

from app.documents.blocks import Cell, Column, Grid, Row
from app.documents.comparison_blocks import side_by_side
from app.documents.difference_cells import change_cell
from app.documents.quote_blocks import line_cell
from app.words import wording
from engine.lines.result import Line, QuoteResult
from engine.what_ifs.comparison import named_lines
from engine.what_ifs.difference import difference
from ui.open_quote.document import Document
from ui.parts.grid_view import GridView
from ui.parts.screen_fit import fit_screen
from ui.parts.widgets import STRETCH, OneLineLabel, button, column, frame, label, row, splitter


class AsQuotedBar(QFrame):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document = document
        self.setObjectName("offer")
        self.message = OneLineLabel()
        self.re_rate = button("Re-rate", lambda: document.hold(False), "primary")
        self.keep = button("Keep as quoted", lambda: document.hold(True))
        why = button("See what differs…", self._show_differences)
        layout = row(self.message, why, self.re_rate, self.keep, margins=(12, 5, 12, 5))
        layout.setStretch(0, 1)
        self.setLayout(layout)
        document.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        document = self._document
        self.setHidden(document.is_bound or not document.can_hold)
        if document.as_quoted and not self.isHidden():
            state = "The window shows it as quoted." if document.is_held else "It is re-rated."
            self.message.setText(
                f"{wording.as_quoted_and_now(document.as_quoted, document.now)}. {state}"
            )
        self.re_rate.setVisible(document.is_held)
        self.keep.setVisible(not document.is_held)

    def _show_differences(self) -> None:
        if self._document.as_quoted:
            Differences(self._document.as_quoted, self._document.now, self).open()


class Differences(QDialog):
    def __init__(self, quoted: QuoteResult, now: QuoteResult, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("As quoted and now")
        old, new = named_lines(quoted), named_lines(now)
        self._pairs: list[tuple[Line | None, Line | None]] = []
        rows = []
        for key, (name, _, _) in (old | new).items():
            first, second = (side[key][1] if key in side else None for side in (old, new))
            if not (
                first
                and second
                and (first.status, first.premium) == (second.status, second.premium)
            ):
                self._pairs.append((first, second))
                sides = ({key: line.premium} if line else {} for line in (first, second))
                statuses = " to ".join(dict.fromkeys(x.status for x in (first, second) if x))
                cells = [line_cell(first), line_cell(second), change_cell(difference(*sides))]
                rows.append(Row([Cell(name), *cells, Cell(f"  {statuses.capitalize()}", "muted")]))
        self.lines, self.steps = GridView("Lines that differ"), GridView("The two worksheets")
        self.lines.choose_by_row()
        self.steps.shares_width = True
        figures = (Column(title, True) for title in ("As quoted", "Now", "Change"))
        self.lines.show_grid(Grid([Column("Line"), *figures, Column("  Status")], rows))
        self.lines.selectionModel().currentRowChanged.connect(self._show_steps)
        halves = splitter("", Qt.Orientation.Vertical, {self.lines: 240, self.steps: 320})
        rates = [
            f"{when}: {wording.rates_of(r) or 'the shipped tables'}."
            for when, r in (("As quoted", quoted), ("Now", now))
        ]
        close = row(STRETCH, button("Close", self.accept))
        card = frame(column(halves, margins=(8, 8, 8, 8)), "card")
        self.setLayout(
            column(label(" ".join(rates), wrap=True), card, close, margins=(12, 10, 12, 10))
        )
        fit_screen(self, QSize(1000, 640))
        self.lines.highlight(0, 0)

    def _show_steps(self, current: QModelIndex) -> None:
        if current.isValid():
            self.steps.show_grid(side_by_side(*self._pairs[current.row()], "Now", "As quoted"))
