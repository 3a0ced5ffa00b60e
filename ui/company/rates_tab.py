"""The company's multipliers, factors, minimum premiums, per-vehicle charges and minimum limits."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtWidgets import QGridLayout, QWidget

from app.company.changes import Setting, scope
from app.company.current import draft_library
from app.company.lists import settings_grid
from app.company.setting_changes import drop_setting, put_setting
from app.words.values import BadValueError
from engine.manuals.company import (
    FactorRule,
    MinimumLimits,
    MinimumPremium,
    Multiplier,
    VehicleCharge,
)
from ui.company.setting_dialogs import KINDS, ask_setting
from ui.company.tab import CompanyTab, draft_change
from ui.open_quote.document import Document
from ui.parts.grid_view import GridView
from ui.parts.widgets import STRETCH, button, column, label, row


class SettingList(QWidget):
    def __init__(
        self,
        tab: CompanyTab,
        kind: type,
        words: tuple[str, str] | None = None,
        ask: Callable[[QWidget, type, Any, Callable[[Any], None]], None] = ask_setting,
    ) -> None:
        """`words` are the name and the explanation of a kind that has a dialog of its own."""
        super().__init__()
        self._tab, self._kind, self._dialog = tab, kind, ask
        self._settings: Sequence[Setting] = ()
        name, about = words or KINDS[kind][:2]
        self.table = GridView(f"{name}s")
        self.table.choose_by_row()
        self.table.activated.connect(self._edit)
        self.add = button("Add…", lambda: self._ask(None))
        self.edit, self.remove = button("Edit…", self._edit), button("Remove", self._remove)
        for each in (self.add, self.edit, self.remove):
            each.setAccessibleName(f"{each.text().removesuffix('…')} {name.lower()}")
        tools = row(label(f"{name}s", "heading"), STRETCH, self.add, self.edit, self.remove)
        self.setLayout(column(tools, label(about, "muted", wrap=True), self.table, spacing=4))

    def show_settings(self, settings: Sequence[Setting]) -> None:
        at, self._settings = self.table.currentIndex().row(), settings
        self.table.show_grid(settings_grid(self._kind, settings))
        self.table.highlight(min(max(at, 0), len(settings) - 1), 0)
        self.edit.setEnabled(bool(settings))
        self.remove.setEnabled(bool(settings))

    def _current(self) -> Setting:
        return self._settings[self.table.currentIndex().row()]

    def _edit(self) -> None:
        self._ask(self._current())

    def _remove(self) -> None:
        self._tab.attempt(lambda: drop_setting(self._current()))

    def _ask(self, old: Setting | None) -> None:
        def keep(new: Setting) -> None:
            if any(scope(each) == scope(new) and each is not old for each in others):
                raise BadValueError("The list already has this one: edit it there")
            if new != old:
                draft_change(self._tab.document, lambda: put_setting(new, old))

        others = self._settings
        self._dialog(self, self._kind, old, keep)


class RatesTab(CompanyTab):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.lists = {kind: SettingList(self, kind) for kind in KINDS}
        layout = QGridLayout(self)
        layout.setContentsMargins(14, 12, 14, 8)
        layout.setHorizontalSpacing(28)
        layout.setVerticalSpacing(12)
        for at, each in enumerate(self.lists.values()):
            layout.addWidget(each, *divmod(at, 2))
            layout.setColumnStretch(at % 2, 1)

    def refresh(self) -> None:
        company = draft_library().company
        self.lists[Multiplier].show_settings(company.multipliers)
        self.lists[FactorRule].show_settings(company.factors)
        self.lists[MinimumPremium].show_settings(company.minimums)
        self.lists[VehicleCharge].show_settings(company.charges)
        self.lists[MinimumLimits].show_settings(company.minimum_limits)
