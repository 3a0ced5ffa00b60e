"""The Renewal screen: expiring beside renewal, and the five steps between them."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QHeaderView, QWidget

from app.accounts.expiring_file import changed_since
from app.company.written_rates import load_rates, rates_bytes
from app.documents.blocks import Chart, Grid
from app.exports.document_workbook import document_workbook
from app.renewals import blocks
from app.renewals.renewing import Renewal, compared, mark_reviewed, written_on
from app.system.errors import InputError
from engine.progress import Progress
from engine.terms.term import TermError
from ui.compare.waterfall_chart import WaterfallChart
from ui.open_quote.document import Document
from ui.output.exporting import export
from ui.output.preview import Preview
from ui.parts.background import Background
from ui.parts.dialogs import ask_open_path, warn
from ui.parts.grid_view import GridView
from ui.parts.hint_line import HintLine
from ui.parts.overrides import called_by_qt
from ui.parts.widgets import STRETCH, button, column, frame, label, row, scrolled, splitter

_NOT_A_RENEWAL = "This quote is not a renewal. Renew, in the File menu, makes next year's from it."


class RenewalScreen(QWidget):
    schedule_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.renewal: Renewal | None = None
        self.background = Background(self)
        self.headline, self.rate_change = label(style="heading", wrap=True), label(style="title")
        self.remarks = label(style="muted", wrap=True)
        self.stale = label(style="problem", wrap=True)
        self.chart = WaterfallChart()
        self.chart.setAccessibleName("Waterfall from the expiring premium to the renewal's")
        self.premiums, self.terms = (
            GridView("Premiums side by side"),
            GridView("Terms side by side"),
        )
        self.terms.shares_width = True
        self.lacking = HintLine("Load the expiring rates…", "Load the expiring rates", self._load)
        self.carried = HintLine(
            "Mark as reviewed", "Mark what carried over as reviewed", self._review
        )
        self.send = button("Send the expiring rates…", self._send, "link")
        self._tools = [
            button("Import the new schedule…", self.schedule_wanted.emit, "primary"),
            button("Export to Excel…", self.export),
            button("Print or save…", self.print),
        ]
        why = column(self.stale, self.lacking, self.carried, self.chart, self.remarks, STRETCH)
        grids = splitter("", Qt.Orientation.Horizontal, {self.premiums: 520, self.terms: 390})
        grids.setStretchFactor(0, 1)
        grids.setStretchFactor(1, 1)
        self._halves = splitter(
            "", Qt.Orientation.Vertical, {scrolled(frame(why)): 240, grids: 300}
        )
        top = row(self.headline, self.rate_change, spacing=16)
        top.setStretch(0, 1)
        tools = row(self._tools[0], STRETCH, self.send, *self._tools[1:])
        layout = column(tools, top, self.background, self._halves, margins=(12, 10, 12, 6))
        layout.setStretch(3, 1)
        self.setLayout(column(frame(layout, "card")))
        document.changed.connect(self.refresh)

    @called_by_qt
    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    @called_by_qt
    def hideEvent(self, event: QHideEvent) -> None:
        self.background.stop()

    def focus_start(self) -> None:
        self.premiums.setFocus()

    def refresh(self) -> None:
        if not self.isVisible():
            return
        result, path = self._document.result, self._document.path
        self._show("" if result.quote.expiring else _NOT_A_RENEWAL)

        def work(progress: Progress) -> tuple[Renewal | str, str]:
            try:
                return compared(result, progress), changed_since(result.quote, path)
            except TermError as error:
                return str(error), ""

        self.background.stop()
        if result.quote.expiring:
            self.background.run(work, lambda found: self._show(*found))

    def print(self) -> None:
        if renewal := self.renewal:
            build = partial(blocks.renewal_document, renewal, stale=self.stale.text())
            builders = {"Renewal": lambda legend, _: build(legend)}
            Preview(self, self._document.name, builders).open_on("Renewal")

    def export(self) -> None:
        if renewal := self.renewal:
            build = partial(blocks.renewal_document, renewal, stale=self.stale.text())
            name = f"{self._document.name} - comparison"
            if path := export(self, name, "xlsx", lambda _: document_workbook(build())):
                self._document.remarked.emit(f"Saved {path}")

    def _show(self, found: Renewal | str, stale: str = "") -> None:
        """Text is why there is nothing to compare."""
        self.stale.setText(stale)
        self.stale.setVisible(bool(stale))
        self.renewal = renewal = None if isinstance(found, str) else found
        for control in self._tools:
            control.setEnabled(renewal is not None)
        self.headline.setText(found if isinstance(found, str) else blocks.headline(found))
        self.rate_change.setText(blocks.rate_change_words(renewal) if renewal else "")
        self.chart.show_chart((renewal and blocks.waterfall(renewal)) or Chart("", []))
        self.remarks.setText(" ".join(blocks.remarks(renewal)) if renewal else "")
        self.remarks.setVisible(bool(self.remarks.text()))
        self.lacking.say(blocks.lacking_rates(renewal) if renewal else "")
        self.carried.say(" ".join(blocks.carried_over(renewal.pairing.result)) if renewal else "")
        self.premiums.show_grid(blocks.premium_grid(renewal) if renewal else Grid([], []))
        if renewal:  # the names give way, so that every figure stays in sight
            self.premiums.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.terms.show_grid(blocks.terms_grid(renewal) if renewal else Grid([], []))
        has_rates = bool(renewal and renewal.has_expiring_rates)
        self.lacking.action.setVisible(not has_rates)
        self.send.setVisible(has_rates and bool(written_on(self._document.quote)[0].rates))

    def _review(self) -> None:
        self._document.edit("review of what carried over", mark_reviewed)

    def _send(self) -> None:
        kept, policy = written_on(self._document.quote)
        name = f"{self._document.name} expiring rates"
        if path := export(self, name, "fleetrate", lambda _: rates_bytes(kept.rates_id, policy)):
            self._document.remarked.emit(f"Saved {path}")

    def _load(self) -> None:
        kept, policy = written_on(self._document.quote)
        if path := ask_open_path(self, "fleetrate", "The expiring policy's rates"):
            try:
                load_rates(path, kept.rates_id, policy)
            except InputError as error:
                warn(self, str(error))
            self.refresh()
