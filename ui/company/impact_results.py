"""What a book's re-rating came to: the headline, the histogram, and a tab a table."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QHeaderView, QTabWidget, QWidget

from app.documents.blocks import Column, Grid, row_of
from app.impact import blocks
from engine.book.impact import CUTS, Impact
from ui.parts.bar_chart import Histogram
from ui.parts.grid_view import GridView
from ui.parts.widgets import STRETCH, OneLineLabel, button, column, frame, label, row, splitter

_MOVERS = ("Movers in $", "Movers in %")
_PROSE = ("Left out", "Notes")


class ImpactResults(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.headline, self.book = label(style="title"), label(style="muted", wrap=True)
        self.referred = label(style="problem", wrap=True)
        self.notice = OneLineLabel()
        notes = button("Read all", lambda: self.tabs.setCurrentWidget(self.grids["Notes"]), "link")
        said = row(self.notice, notes, margins=(10, 3, 6, 3))
        said.setStretch(0, 1)
        self._notice_bar = frame(said, "notice")
        self.histogram, self._caption = Histogram(), label(style="heading")
        self.tabs = QTabWidget()
        self.tabs.tabBar().setAccessibleName("Tables of the book's impact")
        self.grids = {name: GridView(name) for name in (*_MOVERS, *CUTS, *_PROSE)}
        for name, view in self.grids.items():
            self.tabs.addTab(view, name)
        for name in _PROSE:
            self.grids[name].setWordWrap(True)
            self.grids[name].verticalHeader().setSectionResizeMode(
                QHeaderView.ResizeMode.ResizeToContents
            )
        chart = column(self._caption, self.histogram, margins=(0, 6, 8, 4))
        chart.setStretch(1, 1)
        halves = splitter("impact", Qt.Orientation.Horizontal, {frame(chart): 420, self.tabs: 880})
        layout = column(self.headline, self.book, self.referred, self._notice_bar, halves)
        layout.setStretchFactor(halves, 1)
        self.setLayout(layout)

    def show_impact(self, impact: Impact) -> None:
        chart, notes = blocks.histogram_chart(impact), blocks.notes(impact)
        self.headline.setText(blocks.headline(impact))
        self.book.setText(" ".join([f"{blocks.book_words(impact)}.", *impact.cautions]))
        self.referred.setText(blocks.referred_words(impact))
        self.referred.setVisible(bool(impact.overall.referred))
        self.notice.setText(" ".join(impact.notes))
        self._notice_bar.setVisible(bool(impact.notes))
        self._caption.setText(chart.caption if chart.bars else "")
        self.histogram.show_chart(chart)
        grids = [
            *blocks.movers_grids(impact),
            *(blocks.cut_grid(impact, cut) for cut in CUTS),
            blocks.left_out_grid(impact),
            Grid([Column("Please note")], [row_of(note) for note in notes]),
        ]
        for at, ((name, view), grid) in enumerate(zip(self.grids.items(), grids, strict=True)):
            view.show_grid(grid)
            widest = sum(not each.is_figure for each in grid.columns) - 1
            view.horizontalHeader().setSectionResizeMode(widest, QHeaderView.ResizeMode.Stretch)
            if name in _PROSE:
                self.tabs.setTabText(at, f"{name} ({len(grid.rows):,})")
                self.tabs.setTabVisible(at, bool(grid.rows))
        if not impact.overall.difference.compared and impact.left_out:
            self.tabs.setCurrentWidget(self.grids["Left out"])


def show_impact_dialog(parent: QWidget, title: str, impact: Impact) -> None:
    dialog, results = QDialog(parent), ImpactResults()
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setWindowTitle(title)
    results.show_impact(impact)
    close = row(STRETCH, button("Close", dialog.accept))
    dialog.setLayout(column(results, close, margins=(12, 10, 12, 10)))
    dialog.resize(940, 560)
    dialog.open()
