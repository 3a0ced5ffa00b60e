"""The Manual screen: browse, search, copy and print a manual's rules and pages."""

from datetime import date
from decimal import Decimal

from msgspec import Struct
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeySequence, QShowEvent
from PySide6.QtWidgets import QButtonGroup, QRadioButton, QWidget

from app.documents.manual_book import (
    PageKey,
    edition_dates,
    edition_page,
    every_key,
    page_of,
    rule_of,
)
from app.documents.manual_page import FOOTNOTE_SIGNS, Rates
from app.documents.manual_search import Hit
from app.review.links import deriving_exhibit
from app.words import typed
from app.words.wording import us_date
from engine.manuals.manual import Manual
from engine.quotes.coverage import Coverage
from engine.rules.edition import Edition
from engine.rules.rule_book import rule_book
from engine.working.expression import Citation
from ui.manual.contents import Contents
from ui.manual.page_notes import PageNotes
from ui.manual.rule_view import RuleView
from ui.open_quote.document import Document
from ui.parts.actions import action
from ui.parts.fields import ChoiceField, TextField, in_toolbar
from ui.parts.grid_view import GridView
from ui.parts.overrides import called_by_qt
from ui.parts.widgets import STRETCH, button, column, frame, label, row, splitter
from ui.parts.wrapping_row import WrappingRow


class _Place(Struct, frozen=True):
    edition: Edition
    hit: Hit

    @property
    def manual(self) -> Manual:
        return self.edition.manual


class _Figures(GridView):
    def _text(self, row: int, column: int) -> str:
        """A figure copies with no sign or separator."""
        cells = self.cells.grid.rows[row].cells
        amount = cells[column].amount if column < len(cells) else None
        return super()._text(row, column) if amount is None else f"{amount:f}"


class ManualScreen(QWidget):
    returned = Signal()
    derivation_wanted = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._followed = document.result.policy.manual
        self._own_day: date | None = None
        self._place = _Place(self._as_quoted(self._followed), Hit(PageKey()))
        self._trail: list[_Place | None] = []  # None is the screen that sent us here
        self._own_multiplier: Decimal | None = None

        self.manuals = ChoiceField(lambda name: f"{name} · {self._named(name).manual.entry.title}")
        self.manuals.setAccessibleName("Manual")
        self.day = TextField(typed.us_date, us_date, "MM/DD/YYYY")
        in_toolbar(self.day, "The manual as of", 110)
        self.contents = Contents(self._followed)
        self.back = button("‹ Back", self.go_back)
        self.loss_costs = QRadioButton("Loss costs")
        self.loss_costs.setChecked(True)
        self.rates = QRadioButton("Company rates, at a multiplier of")
        basis = QButtonGroup(self)
        for choice in (self.loss_costs, self.rates):
            basis.addButton(choice)
        self.multiplier = TextField(typed.multiplier, "{:f}".format)
        in_toolbar(self.multiplier, "Multiplier for company rates", 70)
        self.problem = label(style="problem")
        self.subject, self.caption = label(style="muted"), label(style="title", wrap=True)
        self.grid = _Figures("Manual page")
        self.text = RuleView()
        self.to_rule = button("", self._open_rule_of_page, "link")
        self.copy = button("Copy table", self.grid.copy_all)
        self.notes = PageNotes()
        self.derive = button("", lambda: self._open_derivation(needs_choice=False), "link")
        self._lay_out()

        self.grid.activated.connect(lambda: self._open_derivation(needs_choice=True))
        self.grid.selectionModel().currentChanged.connect(self._offer_derivation)
        self.manuals.edited.connect(lambda name: self._open_manual(self._named(name)))
        self.contents.chosen.connect(self._open_hit)
        for linking in (self.text, self.notes):
            linking.chosen.connect(lambda key: self._open_hit(Hit(key), takes_focus=True))
        self.day.edited.connect(self._take_day)
        self.day.abandoned.connect(lambda: self._take_day(None))
        self.day.finished.connect(self._show)
        self.rates.toggled.connect(self._show)
        self.multiplier.edited.connect(self._take_multiplier)
        self.multiplier.abandoned.connect(lambda: self._take_multiplier(None))
        keys = QKeySequence.StandardKey
        self.addAction(action(self, "Back", self.go_back, keys.Back, "Alt+Left", "Esc"))
        self.addAction(action(self, "Search", self.focus_start, keys.Find))

    @called_by_qt
    def showEvent(self, event: QShowEvent) -> None:
        """Opens at the quote's manual whenever the quote has moved to another."""
        followed, self._followed = self._followed, self._document.result.policy.manual
        is_moved = followed.id != self._followed.id
        self._open_manual(self._named((self._followed if is_moved else self._place.manual).id))
        at = self.grid.currentIndex()
        self._show()
        if at.isValid():  # back from a derivation, the cursor is where it was
            self.grid.highlight(at.row(), at.column())

    def focus_start(self) -> None:
        self.contents.search.setFocus()
        self.contents.search.selectAll()

    def open_cell(self, cell: Citation, manual: Manual) -> None:
        """From a worksheet, whose figures are loss costs."""
        self._open_from_link(Hit(page_of(cell), cell), manual)

    def open_rule(self, number: str, manual: Manual) -> None:
        self._open_from_link(Hit(PageKey(rule=number)), manual)

    def go_back(self) -> None:
        if self._trail:
            earlier = self._trail.pop()
            self._place = earlier or self._place
            if earlier and earlier.edition.day != self._day():
                self._own_day = earlier.edition.day
            self._show()
            if earlier is None:
                self.returned.emit()

    def print(self) -> None:
        from ui.manual.printing import print_pages

        edition, key = self._place.edition, self._place.hit.page
        print_pages(self, edition, self._rates_at(edition), key, self.contents.selected())

    def print_changes(self) -> None:
        from ui.manual.printing import ask_what_changed

        ask_what_changed(self, self._place.edition, self._rates_at)

    def _open_from_link(self, hit: Hit, manual: Manual) -> None:
        self._own_day = None
        self.day.discard_quietly()
        self._place, self._trail = _Place(self._as_quoted(manual), hit), [None]
        self.contents.search.clear()
        self.loss_costs.setChecked(True)
        self._show()
        (self.text if hit.page.rule else self.grid).setFocus()

    def _open_hit(self, hit: Hit, takes_focus: bool = False) -> None:
        self._visit(_Place(self._place.edition, hit))
        if takes_focus:
            (self.text if hit.page.rule else self.grid).setFocus()

    def _open_rule_of_page(self) -> None:
        if rule := rule_of(self._place.manual, self._place.hit.page):
            self._open_hit(Hit(PageKey(rule=rule.number)), takes_focus=True)

    def _day(self) -> date | None:
        return self._own_day or self._document.quote.effective

    def _take_day(self, day: date | None) -> None:
        self._own_day = day
        self._open_manual(self._named(self._place.manual.id))
        self._show()

    def _as_quoted(self, manual: Manual) -> Edition:
        return Edition(manual, self._document.result.policy.library, self._day())

    def _named(self, manual_id: str) -> Edition:
        """As it stands on the day typed, or else on the quote's effective date."""
        policy = self._document.result.policy
        if manual_id not in policy.library.by_id:
            return self._as_quoted(policy.manual)
        return Edition.of(policy.library, manual_id, self._day())

    def _open_manual(self, edition: Edition) -> None:
        keys, hit = every_key(edition), self._place.hit
        # A state with no territories yet opens on the page that says how to supply them.
        is_unfinished = edition.manual.entry.rates_vehicles and not keys[0].territory
        page = hit.page if hit.page in keys else PageKey() if is_unfinished else keys[0]
        if edition.manual.id == self._place.manual.id:
            self._place = _Place(edition, hit if page == hit.page else Hit(page))
        else:
            self._visit(_Place(edition, Hit(page)))

    def _visit(self, place: _Place) -> None:
        if place != self._place:
            self._trail.append(self._place)
            self._place = place
            self._show()

    def _derived_cells(self, is_chosen: bool) -> list[Citation]:
        """The page's loss costs that the review derives, or only the one under the cursor."""
        at, rows = self.grid.currentIndex(), self.grid.cells.grid.rows
        cells = [cell for line in rows for cell in line.cells]
        if is_chosen:
            cells = (
                list(rows[at.row()].cells[at.column() : at.column() + 1]) if at.isValid() else []
            )
        return [cell.source for cell in cells if cell.source and deriving_exhibit(cell.source)]

    def _offer_derivation(self) -> None:
        self.derive.setVisible(bool(self._derived_cells(is_chosen=False)))
        subject = "this loss cost was" if self._derived_cells(is_chosen=True) else "these were"
        self.derive.setText(f"See how {subject} derived")

    def _open_derivation(self, needs_choice: bool) -> None:
        cells = self._derived_cells(is_chosen=True) or self._derived_cells(needs_choice)
        if cells:
            self.derivation_wanted.emit(cells[0])

    def _take_multiplier(self, multiplier: Decimal | None) -> None:
        self._own_multiplier = multiplier
        if multiplier:
            self.rates.setChecked(True)
        self._show()

    def _multiplier(self, edition: Edition) -> Rates:
        """The one typed here, else the quote's own, else the company's for the state and day."""
        own, company = self._own_multiplier or self._document.quote.lcm, edition.multipliers
        if not own and len(company) == len(Coverage) and len(set(company.values())) == 1:
            return company[Coverage.LIABILITY]
        return own or company or None

    def _rates_at(self, edition: Edition) -> Rates:
        is_usable = self.rates.isChecked() and not self.multiplier.is_unreadable
        return self._multiplier(edition) if is_usable else None

    def _show(self) -> None:
        edition, key = self._place.edition, self._place.hit.page
        manual, multiplier = edition.manual, self._multiplier(edition)
        self.manuals.offer([each.id for each in self._document.result.policy.library.on_hand])
        self.manuals.show_value(manual.id, afresh=True)
        self.day.show_value(edition.day, afresh=False)
        self.multiplier.hint = "Various" if isinstance(multiplier, dict) else ""
        self.multiplier.show_value(None if self.multiplier.hint else multiplier, afresh=False)
        is_lacking = self.rates.isChecked() and self._rates_at(edition) is None
        self.problem.setText("Enter one, such as 1.50." if is_lacking else "")
        self.contents.show_edition(edition)
        self.contents.point_at(key)
        self.back.setEnabled(bool(self._trail))
        rule = rule_of(manual, key)
        is_text = bool(rule and key.rule)
        self.text.setVisible(is_text)
        self.grid.setVisible(not is_text)
        self.copy.setEnabled(not is_text)
        self.to_rule.setVisible(bool(rule) and not is_text)
        self.to_rule.setText(f"Read Rule {rule.number}" if rule else "")
        if rule and is_text:
            self._head(rule.chapter, rule.heading, [])
            self.text.show_rule(edition, rule, self.contents.search.text())
            self.derive.hide()
        else:
            self._show_figures()

    def _head(self, subject: str, caption: str, notes: list[str]) -> None:
        manual, dates = self._place.manual, edition_dates(self._place.edition)
        self.subject.setText(f"{manual.entry.state} · {manual.id} · {subject}")
        self.caption.setText(caption)
        notes = sorted(notes, key=lambda note: not note.startswith(FOOTNOTE_SIGNS))
        foot = " ".join([*notes[-1:], *[f"{dates}."] * bool(dates)])
        self.notes.show_notes([*notes[:-1], foot], rule_book(manual).rules)

    def _show_figures(self) -> None:
        edition, hit = self._place.edition, self._place.hit
        page = edition_page(edition, hit.page, self._rates_at(edition), "screen")
        self._head(page.subject, page.grid.caption, [*page.notes, f"{page.source}."])
        self.grid.show_grid(page.grid)
        self._offer_derivation()
        self.layout().activate()  # type: ignore[union-attr]
        for at, line in enumerate(page.grid.rows if hit.cell else ()):
            for place, cell in enumerate(line.cells):
                if cell.source == hit.cell:
                    self.grid.highlight(at, place)
                    return

    def _lay_out(self) -> None:
        changes = button("What changed…", self.print_changes)
        when = WrappingRow(row(label("As of"), self.day, STRETCH), row(changes))
        side = frame(column(self.manuals, when, self.contents, margins=(10, 10, 10, 8)), "card")
        tools = row(
            self.back,
            STRETCH,
            *(self.loss_costs, self.rates, self.multiplier, self.problem),
            STRETCH,
            self.copy,
            button("Print or save…", self.print, "primary"),
            spacing=8,
        )
        parts = (
            tools,
            row(self.subject, STRETCH, self.derive, self.to_rule),
            self.caption,
            self.grid,
            self.text,
            self.notes,
        )
        page = frame(column(*parts, margins=(14, 10, 14, 10)), "card")
        both = splitter("manual", Qt.Orientation.Horizontal, {side: 360, page: 980})
        both.setStretchFactor(1, 1)
        self.setLayout(column(both))
