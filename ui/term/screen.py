"""The Quote screen: a quote's panels, with the tabs of its term."""

from functools import partial

from PySide6.QtWidgets import QWidget

from ui.open_quote.document import Document
from ui.quote.gap_actions import GapActions, GapLine
from ui.quote.page import Page
from ui.quote.panels import QuotePanels
from ui.quote.tabs import AUDIT as AUDIT
from ui.quote.tabs import CHANGES as CHANGES
from ui.quote.tabs import EXTRAS as EXTRAS
from ui.quote.tabs import FORMS as FORMS
from ui.quote.tabs import SECTIONS as SECTIONS
from ui.quote.tabs import VEHICLES as VEHICLES
from ui.quote.tabs import QuoteTabs


class Sections(QuoteTabs):
    def __init__(self, document: Document, vehicles: QWidget, with_term: bool) -> None:
        names = SECTIONS if with_term else SECTIONS[: SECTIONS.index(CHANGES)]
        super().__init__(document, vehicles, names)

    def _build(self, name: str) -> Page:
        if name == CHANGES:
            from ui.term.changes_page import ChangesPage

            return ChangesPage(self._document)
        if name == AUDIT:
            from ui.term.audit_page import AuditPage

            return AuditPage(self._document)
        return super()._build(name)


class QuoteScreen(QuotePanels):
    def __init__(self, document: Document, with_term: bool = True) -> None:
        super().__init__(document, partial(Sections, with_term=with_term))
        self.gaps = GapActions(document, self.table)
        self.gap_line = GapLine(document, self.gaps)
        self._above.insertWidget(0, self.gap_line)
        for command in self.gaps.all:
            self.commands.group.addAction(command)
