"""The quote's additional coverages: their list, the current one's form and its worksheet."""

from functools import partial
from itertools import pairwise

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtWidgets import QMenu, QPushButton

from app.editing import extra_edits
from app.words import wording
from engine.extras.catalog import GROUPS, described_in
from engine.extras.company_coverages import description_of
from engine.extras.dealers import ABUSE_ENDORSEMENTS
from engine.extras.implied import is_implied
from engine.lines.included import ADVANCE_PREMIUM
from engine.lines.result import ExtraResult, Status
from engine.quotes.quote import folded
from engine.quotes.states import field_behind
from ui.open_quote.document import Document
from ui.parts.actions import action
from ui.parts.cell_model import Cell, CellView, GridModel, Heading
from ui.parts.entries import may_move_on
from ui.parts.widgets import STRETCH, button, column, frame, label, row, scrolled, splitter
from ui.quote.extra_form import ExtraForm, ExtraWorksheet
from ui.quote.page import Page
from ui.quote.schedule_columns import STATUS_MEANINGS, status_word

_WIDTHS = (290, 0, 90, 120)
_CHARGE = "The company adds this line. It is set on the Company screen."
_ADVANCE = "It comes from the figures on the Audit tab. Edit figures changes them here."
_NO_FIELDS = "It is priced by judgment: enter a premium."


_Identity = tuple[str, str | None]


def _identity(found: ExtraResult) -> _Identity:
    return found.extra.kind, found.extra.manual


def _cells(found: ExtraResult) -> list[Cell]:
    line, status = found.line, found.line.status
    return [
        Cell(found.name, tip=found.name),
        Cell(found.terms, "muted", found.terms),
        Cell(
            wording.line_amount(line),
            status if status is Status.REFERRED else "",
            line.reason or "",
        ),
        Cell(f"   {status_word(status)}", status, STATUS_MEANINGS[status]),
    ]


class ExtrasPage(Page):
    field_wanted = Signal(str)
    print_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.at = document, 0
        self._shown: object = None
        self._implied: _Identity | None = None  # of the current line, if the quote only implies it
        self._is_refreshing = False
        self.form: ExtraForm | None = None
        self.table, self.cells = CellView("Additional coverages"), GridModel(self)
        self.table.setModel(self.cells)
        self.table.setWordWrap(False)
        self.table.setSelectionMode(CellView.SelectionMode.SingleSelection)
        self.table.selectionModel().currentRowChanged.connect(self._row_chosen)
        delete = action(self, "Remove", self._remove, "Del")
        delete.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.table.addAction(delete)
        self.menu = QMenu(self)
        self.menu.aboutToShow.connect(self._list_coverages)
        self.add = QPushButton("Add a coverage  ")
        self.add.setObjectName("primary")
        self.add.setAutoDefault(False)
        self.add.setMenu(self.menu)
        self.remove = button("Remove", self._remove)
        self._advice = label(
            "None yet. Most quotes have non-ownership and hired auto cover.", "muted"
        )
        self.worksheet = ExtraWorksheet(document)
        self.worksheet.field_wanted.connect(self._go_to_field)
        self._form_area = scrolled()

        commands = (button("Print or save…", self.print_wanted.emit), self.remove, self.add)
        tools = row(label("Additional coverages", "heading"), STRETCH, *commands)
        listing = frame(column(tools, self._advice, self.table, margins=(11, 7, 8, 3)), "card")
        details = frame(column(self._form_area, margins=(1, 1, 1, 3)), "card")
        self._detail = splitter("", Qt.Orientation.Horizontal, {details: 420, self.worksheet: 620})
        self.setLayout(
            column(splitter("", Qt.Orientation.Vertical, {listing: 268, self._detail: 336}))
        )

    @property
    def manual_id(self) -> str | None:
        """The current line's own."""
        lines = self._document.result.extras
        return lines[self.at].extra.manual if self.at < len(lines) else None

    def focus_start(self) -> None:
        (self.table if self._document.result.extras else self.add).setFocus()

    def refresh(self, afresh: bool) -> None:
        result = self._document.result
        if self._implied:  # once it is filled in, it moves up among the quote's own
            kinds = [_identity(found) for found in result.extras]
            self.at = kinds.index(self._implied) if self._implied in kinds else self.at
        self.at = max(min(self.at, len(result.extras) - 1), 0)
        basis = Heading(result.basis.capitalize(), True)
        headings = (Heading("Coverage"), Heading("Terms"), basis, Heading("   Status"))
        self._is_refreshing = True
        self.cells.show(headings, [_cells(found) for found in result.extras])
        self.table.selectRow(self.at)
        self._is_refreshing = False
        header = self.table.horizontalHeader()
        for at, width in enumerate(_WIDTHS):
            header.resizeSection(at, width)
        header.setSectionResizeMode(_WIDTHS.index(0), header.ResizeMode.Stretch)
        self._advice.setVisible(not result.extras)
        self._detail.setVisible(bool(result.extras))
        header.setVisible(bool(result.extras))
        self.remove.setEnabled(self.at < len(result.quote.extras))
        if result.extras:
            self._show_form(result.extras[self.at], afresh)
            self.worksheet.show_extra(self.at, result.extras[self.at])

    def select(self, at: int) -> None:
        self.at, self._implied = at, None
        self.refresh(afresh=True)

    def _show_form(self, found: ExtraResult, afresh: bool) -> None:
        is_same_line = self._implied == _identity(found)
        self._implied = _identity(found) if is_implied(found) else None
        is_charge = found.is_charge and not self._implied
        policy = self._document.result.policy.of(found.extra.manual)
        described = None if is_charge else described_in(policy, found.extra.kind)
        shown = (self.at, found.extra.id, found.extra.kind, is_charge, described)
        if is_same_line and self.form:  # the user may be typing in it
            self._shown = shown
            self.form.move_to(self.at)
        elif shown != self._shown:
            self._shown = shown
            if self.form:
                self.form.drop_entries()
            self.form = ExtraForm(self._document, described, self.at) if described else None
            advice = (
                described.advice
                if described and (described.inputs or described.own)
                else _NO_FIELDS
            )
            remark = _CHARGE if is_charge else advice
            remark = _ADVANCE if found.extra.kind == ADVANCE_PREMIUM else remark
            parts = (label(found.name, "heading"), self.form, label(remark, "muted", wrap=True))
            if old := self._form_area.takeWidget():
                old.deleteLater()  # one of its fields may be reporting this very change
            self._form_area.setWidget(
                frame(column(*filter(None, parts), STRETCH, margins=(10, 8, 10, 4)))
            )
            fields = self.form.fields.values() if self.form else ()
            for before, after in pairwise((self.table, *fields)):
                self.setTabOrder(before, after)
        if self.form:
            self.form.refresh(afresh)

    def _row_chosen(self, current: QModelIndex) -> None:
        if current.isValid() and not self._is_refreshing:
            self._document.end_typing()
            self.select(current.row() if may_move_on(self._form_area) else self.at)

    def _list_coverages(self) -> None:
        states, bought = self._document.result.policy.each, self._document.quote.extras
        has_abuse = any(extra.kind in ABUSE_ENDORSEMENTS for extra in bought)
        for old in self.menu.findChildren(QMenu):
            old.deleteLater()
        self.menu.clear()
        by_kind = {x.line_kind: x for state in states[::-1] for x in state.company_coverages}
        own = tuple(map(description_of, by_kind.values()))
        for group, coverages in (GROUPS | ({"The company's own": own} if own else {})).items():
            submenu = self.menu.addMenu(group)
            for each in coverages:
                offering = (
                    state.manual.id
                    for state in states
                    if each.is_offered(state.manual) and described_in(state, folded(each.coverage))
                )
                if (first := next(offering, None)) is None:
                    continue
                command = action(
                    submenu,
                    each.title.replace("&", "&&"),
                    partial(
                        self._add, each.coverage, None if first == states[0].manual.id else first
                    ),
                )
                command.setEnabled(not (has_abuse and each.coverage in ABUSE_ENDORSEMENTS))
                submenu.addAction(command)

    def _add(self, coverage: str, manual: str | None = None) -> None:
        if not may_move_on(self._form_area):
            return
        self.at, self._implied = len(self._document.quote.extras), None
        self._document.edit(
            "new coverage", lambda draft: extra_edits.add_extra(draft, coverage, manual)
        )
        if self.form and not (field := next(iter(self.form.fields.values()))).isHidden():
            field.setFocus()

    def _remove(self) -> None:
        if (at := self.at) < len(self._document.quote.extras) and may_move_on(self._form_area):
            self._document.edit("removal of a coverage", lambda d: extra_edits.remove_extra(d, at))

    def _go_to_field(self, name: str) -> None:
        if self.form and name in self.form.fields and not self.form.fields[name].isHidden():
            self.form.fields[name].setFocus()
        else:
            self.field_wanted.emit(field_behind(self._document.quote, self.manual_id, name))
