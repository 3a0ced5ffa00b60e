"""The selected vehicles' details, and their own limits and deductibles."""

from functools import cached_property

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabWidget, QWidget

from engine.rules.links import rule_of_class
from ui.open_quote.document import Document
from ui.parts.entries import may_move_on
from ui.parts.widgets import STRETCH, button, column, frame, row, scrolled
from ui.quote.coverage_forms import OverrideForm
from ui.quote.rule_link import RuleLink
from ui.quote.vehicle_form import VehicleForm


def _padded(form: QWidget) -> QWidget:
    return frame(column(form, STRETCH, margins=(10, 8, 10, 4)))


class VehiclePanel(QTabWidget):
    factors_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._shown: object = None
        self.details = VehicleForm(document)
        self._overrides_page = scrolled()
        self.addTab(scrolled(_padded(self.details)), "Vehicle")
        self.addTab(self._overrides_page, "Own coverages")
        self.tabBar().setAccessibleName("Vehicle details or own coverages")
        self.factors = button("", self.factors_wanted.emit, "link")
        self.rule = RuleLink()
        self.setCornerWidget(frame(row(self.factors, self.rule, spacing=0)))
        self.currentChanged.connect(lambda: self.refresh(afresh=True))

    @cached_property
    def overrides(self) -> OverrideForm:
        """Built on first use, to keep it out of start-up."""
        form = OverrideForm(self._document)
        self._overrides_page.setWidget(_padded(form))
        return form

    def refresh(self, afresh: bool) -> None:
        selected = self._document.selected
        if not selected:
            return
        # What was typed for one vehicle must not stay on show for another.
        shown, self._shown = self._shown, (self._document.rows, len(self._document.quote.vehicles))
        if shown != self._shown:
            afresh = True
            self.details.drop_entries()
        (self.overrides if self.currentIndex() else self.details).refresh(afresh)
        manual = self._document.result.policy.of(selected[0].vehicle.manual).manual
        rated_as = selected[0].vehicle_class
        self.rule.lead_to(rule_of_class(manual, rated_as) if rated_as else None, manual)
        applied = len(selected[0].vehicle.factors)
        self.factors.setText(f"Own factors ({applied})…" if applied else "Own factors…")
        self.factors.setVisible(bool(applied or self._document.result.policy.company.factors))
        own = len({key for found in selected for key, _ in found.vehicle.overrides})
        titles = (
            "Vehicle" if len(selected) == 1 else f"{len(selected):,} vehicles",
            f"Own coverages ({own})" if own else "Own coverages",
        )
        for tab, title in enumerate(titles):
            if title != self.tabText(tab):
                self.setTabText(tab, title)


def may_select_others(widget: QWidget) -> bool:
    """Other vehicles would clear what was typed for these, in the window that holds `widget`."""
    panels = widget.window().findChildren(VehiclePanel)
    return all(may_move_on(each) for each in panels if each.window() is widget.window())
