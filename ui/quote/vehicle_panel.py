"""The selected vehicles' details, and their own limits and deductibles."""

from PySide6.QtWidgets import QScrollArea, QTabWidget, QWidget

from ui.document import Document
from ui.quote.coverage_forms import OverrideForm
from ui.quote.vehicle_form import VehicleForm
from ui.widgets import STRETCH, column, frame, scrolled


def _page(form: QWidget) -> QScrollArea:
    return scrolled(frame(column(form, STRETCH, margins=(10, 8, 10, 4))))


class VehiclePanel(QTabWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.details = VehicleForm(document)
        self.overrides = OverrideForm(document)
        self.addTab(_page(self.details), "Vehicle")
        self.addTab(_page(self.overrides), "Own coverages")
        self.tabBar().setAccessibleName("Vehicle details or own coverages")
        self.currentChanged.connect(lambda: self.refresh(afresh=True))

    def refresh(self, afresh: bool) -> None:
        selected = self._document.selected
        if not selected:
            return
        (self.overrides if self.currentIndex() else self.details).refresh(afresh)
        own = len({key for found in selected for key, _ in found.vehicle.overrides})
        titles = (
            "Vehicle" if len(selected) == 1 else f"{len(selected):,} vehicles",
            f"Own coverages ({own})" if own else "Own coverages",
        )
        for tab, title in enumerate(titles):
            if title != self.tabText(tab):
                self.setTabText(tab, title)
