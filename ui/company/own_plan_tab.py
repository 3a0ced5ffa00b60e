"""The company's own steps, coverages and forms."""

from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QDialog, QWidget

from app.company.current import draft_library
from engine.lines.own_steps import cited_name
from engine.manuals.own_plan import CompanyCoverage, CompanyForm, OwnStep
from engine.working.expression import Citation
from ui.company.rates_tab import SettingList
from ui.company.tab import CompanyTab
from ui.open_quote.document import Document
from ui.parts.widgets import column

_KINDS: dict[type, tuple[str, str]] = {
    OwnStep: ("Own step", "A table of factors by one or two facts, such as the NAICS code."),
    CompanyCoverage: (
        "Own coverage",
        "Flat, for each vehicle or unit, or a percentage of other lines.",
    ),
    CompanyForm: ("Own form", "On every policy, or with a coverage."),
}


def _ask(parent: QWidget, kind: type, old: Any, keep: Callable[[Any], None]) -> None:  # noqa: ANN401
    from ui.company.own_plan_dialogs import CoverageDialog, form_dialog
    from ui.company.step_dialog import StepDialog

    dialogs: dict[type, Callable[..., QDialog]] = {
        OwnStep: StepDialog,
        CompanyCoverage: CoverageDialog,
        CompanyForm: form_dialog,
    }
    dialogs[kind](parent, old, keep).open()


class OwnPlanTab(CompanyTab):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.lists = {kind: SettingList(self, kind, words, _ask) for kind, words in _KINDS.items()}
        self.setLayout(column(*self.lists.values(), margins=(14, 12, 14, 8), spacing=12))

    def refresh(self) -> None:
        company = draft_library().company
        self.lists[OwnStep].show_settings(company.steps)
        self.lists[CompanyCoverage].show_settings(company.coverages)
        self.lists[CompanyForm].show_settings(company.forms)

    def point_at(self, cell: Citation) -> None:
        """Picks out the step that a worksheet cites, if the company still has it."""
        names, steps = map(cited_name, draft_library().company.steps), self.lists[OwnStep].table
        steps.setFocus()
        for at, name in enumerate(names):
            if name == cell.table:
                steps.highlight(at, 0)
