"""The box that finds a class from a few words or a code."""

from functools import cached_property

from PySide6.QtCore import QModelIndex, QStringListModel, Qt
from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QCompleter, QLineEdit

from app.editing.class_edits import choose_class
from engine.classes.class_catalog import class_catalog
from engine.classes.class_search import employee_cases, search_classes
from engine.plans.vehicle_class import VehicleClass
from ui.open_quote.document import Document
from ui.parts.overrides import called_by_qt


class ClassSearch(QLineEdit):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._found: list[VehicleClass] = []
        self.setAccessibleName("Find a class")
        self.setPlaceholderText("Find a class: plumber, school bus, 01183…")
        self.setMaxLength(100)
        self.textEdited.connect(self._search)

    @cached_property
    def matches(self) -> QCompleter:
        """Built on first use, to keep it out of start-up."""
        self._names = QStringListModel(self)
        matches = QCompleter(self._names, self)
        matches.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        matches.setMaxVisibleItems(10)
        matches.setWidget(self)
        matches.activated[QModelIndex].connect(self._choose)  # type: ignore[index]
        return matches

    @called_by_qt
    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            self.clear()

    def _search(self, query: str) -> None:
        policy = self._document.result.policy
        catalog = class_catalog(policy.manual)
        near = catalog.find(self._document.selected[0].vehicle.class_code)
        self._found = search_classes(catalog, query, near)
        cases = {found: f"{case}: " for found, case in employee_cases(catalog, query).items()}
        names = [
            f"{_code(found, policy.is_fleet)}   {cases.get(found, '')}{found.description}"
            for found in self._found
        ]
        popup = self.matches.popup()
        assert popup
        self._names.setStringList(names or ["No class in this manual matches."])
        if not query.strip():
            popup.hide()
            return
        area = self.rect()
        area.setWidth(max(self.width(), popup.sizeHintForColumn(0) + 24))
        self.matches.complete(area)
        popup.setCurrentIndex(self.matches.completionModel().index(0, 0))

    def _choose(self, index: QModelIndex) -> None:
        if 0 <= index.row() < len(self._found):
            chosen = self._found[index.row()]
            self.clear()
            self._document.edit("change of class", lambda draft: choose_class(draft, chosen))


def _code(found: VehicleClass, is_fleet: bool) -> str:
    """In a fleet nearly every private passenger class is 7398, which would not tell them apart."""
    return found.code(is_fleet) if found.radius else found.own_code
