"""The Manual screen: browse, search, copy and print a manual's pages."""

from decimal import Decimal

from msgspec import Struct
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeySequence, QShowEvent
from PySide6.QtWidgets import QButtonGroup, QRadioButton, QWidget

from app.documents.manual_book import PageKey, manual_document, manual_page, page_keys, page_of
from app.documents.manual_search import Hit
from app.review.links import deriving_exhibit
from app.words import typed
from engine.manuals.manual import Manual
from engine.working.expression import Citation
from ui.manual.contents import Contents
from ui.open_quote.document import Document
from ui.parts.actions import action
from ui.parts.fields import ChoiceField, TextField, in_toolbar
from ui.parts.grid_view import GridView
from ui.parts.overrides import called_by_qt
from ui.parts.widgets import STRETCH, button, column, frame, label, row, splitter


class _Place(Struct, frozen=True):
    manual: Manual
    hit: Hit


class ManualScreen(QWidget):
    returned = Signal()
    derivation_wanted = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._followed = document.result.policy.manual
        self._place = _Place(self._followed, Hit(PageKey()))
        self._trail: list[_Place | None] = []  # None is the screen that sent us here
        self._own_multiplier: Decimal | None = None

        self.manuals = ChoiceField(lambda name: f"{name} · {self._named(name).entry.title}")
        self.manuals.setAccessibleName("Manual")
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
        self.grid = GridView("Manual page")
        self.notes = label(style="muted", wrap=True)
        self.derive = button("", lambda: self._open_derivation(needs_choice=False), "link")
        self._lay_out()

        self.grid.activated.connect(lambda: self._open_derivation(needs_choice=True))
        self.grid.selectionModel().currentChanged.connect(self._offer_derivation)
        self.manuals.edited.connect(lambda name: self._open_manual(self._named(name)))
        self.contents.chosen.connect(lambda hit: self._visit(_Place(self._place.manual, hit)))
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
        self._open_manual(self._followed if is_moved else self._named(self._place.manual.id))
        at = self.grid.currentIndex()
        self._show()
        if at.isValid():  # back from a derivation, the cursor is where it was
            self.grid.highlight(at.row(), at.column())

    def focus_start(self) -> None:
        self.contents.search.setFocus()
        self.contents.search.selectAll()

    def open_cell(self, cell: Citation, manual: Manual) -> None:
        """From a worksheet, whose figures are loss costs."""
        self._place, self._trail = _Place(manual, Hit(page_of(cell), cell)), [None]
        self.contents.search.clear()
        self.loss_costs.setChecked(True)
        self._show()
        self.grid.setFocus()

    def go_back(self) -> None:
        if self._trail:
            earlier = self._trail.pop()
            self._place = earlier or self._place
            self._show()
            if earlier is None:
                self.returned.emit()

    def print(self) -> None:
        from ui.output.preview import Preview

        manual, key, lcm = self._place.manual, self._place.hit.page, self._rates_at()
        Preview(
            self,
            f"{manual.id} manual",
            {
                "This page": lambda legend, _: manual_document(manual, [key], lcm, legend),
                "Whole manual": lambda legend, watch: manual_document(
                    manual, None, lcm, legend, watch
                ),
            },
        ).open_on("This page")

    def _named(self, manual_id: str) -> Manual:
        """As it stands on the quote's effective date."""
        policy = self._document.result.policy
        if manual_id not in policy.library.by_id:
            return policy.manual
        return policy.library.manual_on(manual_id, self._document.quote.effective)

    def _open_manual(self, manual: Manual) -> None:
        keys, hit = page_keys(manual), self._place.hit
        page = hit.page if hit.page in keys else next(iter(keys), PageKey())
        if manual.id == self._place.manual.id:
            self._place = _Place(manual, hit if page == hit.page else Hit(page))
        else:
            self._visit(_Place(manual, Hit(page)))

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

    def _multiplier(self) -> Decimal | None:
        quotes = self._document.now.policy.multiplier
        return self._own_multiplier or (quotes.value if quotes else None)

    def _rates_at(self) -> Decimal | None:
        is_usable = self.rates.isChecked() and not self.multiplier.is_unreadable
        return self._multiplier() if is_usable else None

    def _show(self) -> None:
        manual, hit = self._place.manual, self._place.hit
        page = manual_page(manual, hit.page, self._rates_at())
        self.manuals.offer([each.id for each in self._document.result.policy.library.on_hand])
        self.manuals.show_value(manual.id, afresh=True)
        self.multiplier.show_value(self._multiplier(), afresh=False)
        is_lacking = self.rates.isChecked() and self._rates_at() is None
        self.problem.setText("Enter one, such as 1.50." if is_lacking else "")
        self.contents.show_manual(manual)
        self.contents.point_at(hit.page)
        self.back.setEnabled(bool(self._trail))
        self.subject.setText(f"{manual.entry.state} · {manual.id} · {page.subject}")
        self.caption.setText(page.grid.caption)
        self.notes.setText("\n".join([*page.notes, f"{page.source}."]))
        self.grid.show_grid(page.grid)
        self._offer_derivation()
        self.layout().activate()  # type: ignore[union-attr]
        for at, line in enumerate(page.grid.rows if hit.cell else ()):
            for place, cell in enumerate(line.cells):
                if cell.source == hit.cell:
                    self.grid.highlight(at, place)
                    return

    def _lay_out(self) -> None:
        side = frame(column(self.manuals, self.contents, margins=(10, 10, 10, 8)), "card")
        tools = row(
            self.back,
            STRETCH,
            *(self.loss_costs, self.rates, self.multiplier, self.problem),
            STRETCH,
            button("Copy table", self.grid.copy_all),
            button("Print or save…", self.print, "primary"),
            spacing=8,
        )
        parts = (
            tools,
            row(self.subject, STRETCH, self.derive),
            self.caption,
            self.grid,
            self.notes,
        )
        page = frame(column(*parts, margins=(14, 10, 14, 10)), "card")
        both = splitter("manual", Qt.Orientation.Horizontal, {side: 360, page: 980})
        both.setStretchFactor(1, 1)
        self.setLayout(column(both))
