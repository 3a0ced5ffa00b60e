"""The panels in which a quote is edited. Lays them out, and keeps them in step with the quote."""

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QLineEdit, QScrollArea, QStackedWidget, QWidget

from engine.manuals.merit_tables import MERIT_TABLES
from engine.quotes.facts import FACT
from engine.quotes.merit_changes import is_merit
from engine.quotes.quote import Vehicle
from engine.quotes.scenario import COVERAGE_KEYS, vehicle_value
from engine.quotes.states import STATE, field_behind
from ui.open_quote.document import Document
from ui.parts.widgets import STRETCH, button, column, frame, label, row, splitter
from ui.quote.column import Column
from ui.quote.coverage_forms import CoverageForm
from ui.quote.details_fold import DetailsFold
from ui.quote.line_commands import LineCommands
from ui.quote.notice_bar import NoticeBar
from ui.quote.policy_form import PolicyForm
from ui.quote.policy_panel import PolicyPanel
from ui.quote.schedule_card import ScheduleCard
from ui.quote.schedule_columns import OWN_COVERAGES
from ui.quote.schedule_table import ScheduleTable
from ui.quote.tabs import ACCOUNT, EXTRAS, VEHICLES, QuoteTabs
from ui.quote.vehicle_actions import VehicleActions
from ui.quote.vehicle_panel import VehiclePanel
from ui.quote.welcome import Welcome
from ui.quote.worksheet import Worksheet

if TYPE_CHECKING:
    from ui.quote.check_list import CheckList
    from ui.quote.state_forms import StateForms

_MANY = 20  # vehicles that come at once, for which the details make room


def _has_own(vehicle: Vehicle, field: str) -> bool:
    if field.startswith(FACT):
        return vehicle_value(vehicle, field) is not None
    return bool(getattr(vehicle, field, None))


def _button_for(action: QAction, text: str, style: str = "") -> QWidget:
    widget = button(text, action.trigger, style)
    widget.setToolTip(action.shortcut().toString(action.shortcut().SequenceFormat.NativeText))
    action.enabledChanged.connect(widget.setEnabled)
    return widget


class QuotePanels(QWidget):
    def __init__(
        self, document: Document, tabs: Callable[[Document, QWidget], QuoteTabs] = QuoteTabs
    ) -> None:
        super().__init__()
        self._document = document
        self.policy = PolicyForm(document)
        self.coverages = CoverageForm(document)
        self.notice = NoticeBar()
        self.welcome = Welcome()
        self.table = ScheduleTable(document)
        self.schedule = ScheduleCard(document, self.table)
        self._count = len(document.quote.vehicles)
        self.vehicle = VehiclePanel(document)
        self.worksheet = Worksheet(document)
        self.commands = VehicleActions(document, self.table, self.worksheet, self)
        self._pages = QStackedWidget()
        self.sections = tabs(document, self._pages)
        self.factors = button("", lambda: self._ask_factors(on_vehicles=False), "link")
        self.merits = button("Losses and schedule credits…", self.sections.go_to_merits, "link")
        self.printing = button("Print or save…", self.print)
        self._above, self._other_states = column(), column()
        self._lay_out()

        self.welcome.vehicle_wanted.connect(self.commands.add.trigger)
        self.commands.group.triggered.connect(self._show_vehicles_for)
        self._lines = LineCommands(document, self.table, self.worksheet, self.sections)
        self.commands.judgment_wanted.connect(self._lines.enter_judgment)
        self.commands.referred_wanted.connect(self._lines.go_to_next_referred)
        self.sections.tabs.currentChanged.connect(self._follow_tab)
        self.commands.field_wanted.connect(self.go_to_field)
        self.commands.added.connect(self._go_to_added)
        self.commands.search_wanted.connect(self._find)
        self.commands.other_pane_wanted.connect(self._go_to_other_pane)
        self.welcome.typed.connect(self._type_first_vehicle)
        self.table.shown.connect(self._follow_table)
        self.sections.field_wanted.connect(self._go_to_policy_field)
        self.vehicle.factors_wanted.connect(lambda: self._ask_factors(on_vehicles=True))
        self.worksheet.field_wanted.connect(self.go_to_field)
        self.table.column_chosen.connect(self._follow_column)
        self.table.column_opened.connect(self._open_column)
        self.sections.print_wanted.connect(self.print)
        self.sections.worksheet_wanted.connect(lambda: self.print("Rating worksheet"))
        document.changed.connect(self.refresh)
        self.refresh(afresh=True)

    @cached_property
    def checks(self) -> "CheckList":
        """Built when there is first something to check, to keep it out of start-up."""
        from ui.quote.check_list import CheckList

        checks = CheckList(self._document)
        checks.make_room(self.details.is_folded)
        self.details.command.toggled.connect(lambda is_shown: checks.make_room(not is_shown))
        checks.field_wanted.connect(self._go_to_check)
        self._above.addWidget(checks)
        self.setTabOrder(self.notice.toggle, checks.toggle)
        self.setTabOrder(checks.toggle, checks.items)
        return checks

    @cached_property
    def states(self) -> "StateForms":
        from ui.quote.state_forms import StateForms

        states = StateForms(self._document, [*self.coverages.fields.values()][-1])
        self._other_states.addWidget(states)
        states.show()
        return states

    def refresh(self, afresh: bool) -> None:
        result = self._document.result
        self.notice.show_result(result)
        if result.quote.vehicles or result.quote.extras or not self._above.isEmpty():
            self.checks.refresh()
        self.policy.refresh(afresh)
        self.coverages.refresh(afresh)
        if result.policy.states or self._other_states.count():
            self.states.refresh(afresh)
        self.table.refresh()
        self.vehicle.refresh(afresh)
        self.worksheet.refresh()
        self.commands.refresh()
        had, self._count = self._count, len(result.vehicles)
        if self._count >= had + _MANY and not afresh:
            self.details.unfold(False)
        self.sections.refresh(afresh)
        applied = len(result.quote.factors)
        self.factors.setText(f"Company factors ({applied})…" if applied else "Company factors…")
        self.factors.setVisible(bool(applied or result.policy.company.factors))
        has_plan = any(table_id in result.policy.manual.sources for table_id in MERIT_TABLES)
        self.merits.setVisible(has_plan and not (result.quote.experience or result.quote.schedule))

    def focus_start(self) -> None:
        if page := self.sections.page:
            page.focus_start()
        else:
            (self.table if self._document.rows else self.welcome.add_vehicle).setFocus()

    def print(self, choice: str = "") -> None:
        """By default the worksheet of the tab in sight, if it has one, or else the proposal."""
        from ui.quote.outputs import preview_quote

        own = getattr(self.sections.page, "printing", None)
        if own and own.isEnabled() and not choice:
            own.click()
        else:
            preview_quote(self, self._document, choice or "Proposal")

    def export(self, kind: str) -> None:
        from ui.quote.outputs import export_quote

        export_quote(self, self._document, kind)

    def go_to_field(self, name: str) -> None:
        """Focuses the field behind `name`: the current vehicle's own, or the policy's."""
        vehicle = self._document.selected[0].vehicle
        self.sections.go_to(VEHICLES)
        if name == "factors":
            self._ask_factors(on_vehicles=bool(vehicle.factors))
        elif is_merit(name):
            self.sections.go_to_merits(name)
        elif name == OWN_COVERAGES or name in dict(vehicle.overrides):
            self.vehicle.setCurrentIndex(1)
            fields, first = (
                self.vehicle.overrides.fields,
                [*dict(vehicle.overrides), *COVERAGE_KEYS][0],
            )
            self._focus(fields.get(name, fields[first]))
        elif name in (*COVERAGE_KEYS, *self.policy.fields) and not _has_own(vehicle, name):
            self._go_to_policy_field(field_behind(self._document.quote, vehicle.manual, name))
        else:
            self.vehicle.setCurrentIndex(0)
            if name == "garaging_state":
                self.vehicle.details.reveal_state()
            self._focus(self.vehicle.details.fields.get(name, self.vehicle.details.search))

    def _go_to_check(self, name: str, is_a_vehicles: bool) -> None:
        if is_a_vehicles:
            self.go_to_field(name)
        elif name == "extras":
            self.sections.go_to(EXTRAS)
        elif name.startswith("account."):
            self.sections.go_to(ACCOUNT)
            if field := self.sections.findChild(QLineEdit, name):
                self._focus(field)
        else:
            self._go_to_policy_field(name)

    def _go_to_policy_field(self, name: str) -> None:
        if name == "factors":
            self._ask_factors(on_vehicles=False)
        elif name.startswith(STATE):
            self._focus(self.states.fields[name])
        elif is_merit(name):
            self.sections.go_to_merits(name)
        elif field := (self.policy.fields | self.coverages.fields).get(name):
            self._focus(field)

    def _ask_factors(self, on_vehicles: bool) -> None:
        from ui.quote.factors_dialog import ask_factors

        ask_factors(self, self._document, on_vehicles)

    def _focus(self, field: QWidget) -> None:
        self.side.reveal(field)
        self.details.reveal(field)
        field.setFocus()
        if isinstance(field, QLineEdit):
            field.selectAll()
        for area in self.findChildren(QScrollArea):
            if area.isAncestorOf(field):
                area.ensureWidgetVisible(field)

    def _show_vehicles_for(self, command: QAction) -> None:
        if command not in (self.commands.judge, self.commands.next_referred):
            self.sections.go_to(VEHICLES)

    def _follow_tab(self) -> None:
        self.commands.is_on_extras = self.sections.name == EXTRAS
        self.commands.refresh()

    def _follow_table(self) -> None:
        table = self.table
        has_grid, had_focus = bool(table.schedule.vehicles) or table.is_typed_in, table.hasFocus()
        self._pages.setCurrentIndex(has_grid)
        # They show the selected vehicle, which a filter that leaves none has put out of sight.
        self.details.setEnabled(bool(table.schedule.rows))
        if had_focus and not has_grid:
            self.welcome.add_vehicle.setFocus()

    def _type_first_vehicle(self, text: str) -> None:
        self.table.go_to(0, 1)
        self.table.editing.begin(text)

    def _go_to_added(self) -> None:
        if self._document.rows and self.details.is_folded:
            self.table.setFocus()
            self.table.go_to_cell(self._document.rows[0], "make_model")
        elif self._document.rows:
            self.go_to_field("class_code")

    def _find(self) -> None:
        self.sections.go_to(VEHICLES)
        self.schedule.filters.start()

    def _go_to_other_pane(self) -> None:
        if self.table.hasFocus() and self.table.selected_rows:
            self.go_to_field("class_code")
        else:
            self.sections.go_to(VEHICLES)
            self.table.setFocus()

    def _follow_column(self, chosen: Column) -> None:
        if chosen.coverage:
            self.worksheet.show_coverage(chosen.coverage)

    def _open_column(self, opened: Column) -> None:
        if opened.field:
            self.go_to_field(opened.field)
        else:
            self._focus(self.worksheet.steps)

    def _lay_out(self) -> None:
        terms = column(
            label("Policy", "heading"),
            self.policy,
            column(label("Coverages", "heading"), margins=(0, 8, 0, 0)),
            self.coverages,
            self._other_states,
            row(self.factors, STRETCH),
            row(self.merits, STRETCH),
            STRETCH,
            margins=(12, 10, 12, 8),
        )
        side = self.side = PolicyPanel(terms, self.policy.fields["insured"], self)
        vehicle = frame(column(self.vehicle, margins=(1, 1, 1, 3)), "card")
        across, down = Qt.Orientation.Horizontal, Qt.Orientation.Vertical
        detail = self.details = DetailsFold({vehicle: 420, self.worksheet: 620}, self.table, self)
        schedule, commands = self.schedule, self.commands
        commands.group.addAction(detail.command)
        commands.layout_commands += [schedule.columns.menuAction(), detail.command]
        tools = [
            button("Print or save…", self.print),
            _button_for(commands.next_referred, "Next referred"),
            _button_for(commands.remove, "Remove"),
            _button_for(commands.duplicate, "Duplicate"),
            _button_for(commands.add, "Add vehicle", "primary"),
        ]
        schedule.lay_out(tools, _button_for(commands.find_vehicle, "Find", "link"), detail.button)
        self._pages.addWidget(self.welcome)
        rated = splitter("schedule", down, {schedule: 268, detail: 336})
        self._pages.addWidget(rated)
        tabs = frame(row(side.button, self.sections.tabs, STRETCH, spacing=0))
        top = row(tabs, self.notice, spacing=10)
        top.setStretch(1, 1)
        top.setAlignment(tabs, Qt.AlignmentFlag.AlignTop)
        main = column(top, self._above, self.sections, spacing=4)
        main.setStretch(2, 1)
        whole = splitter("policy", across, {side: 300, frame(main): 1040})
        whole.setStretchFactor(1, 1)
        self.splitters = (whole, rated, detail)
        self.setLayout(column(whole))
