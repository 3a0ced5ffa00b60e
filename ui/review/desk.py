"""The assumptions on the left, and on the right an exhibit that follows them."""

from collections.abc import Callable
from functools import partial

from msgspec.structs import replace
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QCheckBox, QMenu, QPushButton, QWidget

from app.review.assumption_fields import names_in_use
from app.review.cautions import cautions, held_selections
from app.review.exhibits.catalog import EXHIBITS, assumptions_of, exhibit_blocks, standing
from app.review.exhibits.cells import is_link, linked_place
from app.review.exhibits.derivation import coverage_name, likest, shown_place
from app.review.exhibits.summary import headline
from app.review.links import DERIVATION, deriving_exhibit
from engine.lines.notices import counted
from engine.review.edition import citations
from engine.review.segments import CLASSES
from engine.working.expression import Citation
from ui.parts.actions import action
from ui.parts.dialogs import warn
from ui.parts.fields import ChoiceField, in_toolbar
from ui.parts.widgets import STRETCH, button, column, frame, label, row, scrolled, splitter
from ui.parts.wrapping_row import WrappingRow
from ui.review.assumptions_panel import AssumptionsPanel
from ui.review.exhibit_view import ExhibitView
from ui.review.files import ReviewFiles
from ui.review.state import Page, ReviewState

# Each part of a loss cost's place: its title, its width and how it is spelled.
_PLACE_PARTS: dict[str, tuple[str, int, Callable[[str], str]]] = {
    "territory": ("Territory", 130, "Territory {}".format),
    "vehicle": ("Class", 230, CLASSES.__getitem__),
    "column": ("Coverage", 220, coverage_name),
}
_HINTS = {
    "A1": "Press Enter on a coverage, or double-click it, for its exhibit.",
    "A2": "Press Enter on a loss cost, or double-click it, for its derivation.",
    DERIVATION: "Press Enter on a step, or double-click it, for its exhibit.",
}


class Desk(QWidget):
    returned = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.state = ReviewState(self)
        self.files = ReviewFiles(self.state, self)
        self._trail: list[Page | None] = []  # None is the screen that sent us here
        self.panel, self.view = AssumptionsPanel(self.state), ExhibitView()
        self.every = QCheckBox("Show all")
        self.every.setAccessibleName("Show all assumptions")
        self.reset = button("Back to filed", lambda: self.state.take(self.state.study.reset()))
        self.headline, self.source = label(wrap=True), label(style="muted", wrap=True)
        self.warned = button(
            "", lambda: self._visit(replace(self.state.page, exhibit="A1")), "link"
        )
        self.indicated = button("Select the indicated changes", self._select_indicated, "link")
        self.back = button("‹ Back", self.go_back)
        self.exhibits = in_toolbar(ChoiceField(lambda key: EXHIBITS[key].name), "Exhibit", 420)
        self.exhibits.offer(list(EXHIBITS))
        self.standing, self.what_if = label(style="muted"), label(style="hint")
        self.hint = label(style="muted")
        self.places: dict[str, ChoiceField] = {}
        for part, (title, width, spell) in _PLACE_PARTS.items():
            field = self.places[part] = in_toolbar(ChoiceField(spell), title, width)
            field.edited.connect(partial(self._choose_place, part))
        self._chooser = frame(row(*self.places.values(), STRETCH))
        self._filed_data = action(self, "Use the &filing's experience", self._drop_experience)
        self._lay_out()

        self.exhibits.edited.connect(lambda key: self._visit(replace(self.state.page, exhibit=key)))
        self.every.toggled.connect(self._show_assumptions)
        self.view.opened.connect(self._open)
        self.state.changed.connect(self._follow_study)
        self.addAction(
            action(self, "Back", self.go_back, QKeySequence.StandardKey.Back, "Alt+Left")
        )
        self._show_page()

    def open_derivation(self, cell: Citation) -> None:
        """From a manual's page, which Back then returns to."""
        experience = self.state.study.experience
        if experience and deriving_exhibit(cell) == DERIVATION:
            self.returned.emit()
            warn(
                self,
                f"The review is now of {experience.name}, and this loss cost is from Wyoming's "
                "filing.\n\nTo see how it was derived, first choose Experience, then “Use the "
                "filing's experience”, on the Review screen.",
            )
            return
        self._open(cell)
        self._trail = [None]
        self.back.setEnabled(True)

    def go_back(self) -> None:
        if self._trail:
            earlier = self._trail.pop()
            self.state.page = earlier or self.state.page
            self._show_page()
            if earlier is None:
                self.returned.emit()

    def _open(self, source: Citation) -> None:
        page = self.state.page
        if is_link(source):
            self._visit(replace(page, exhibit=source.table), source.row)
        elif place := linked_place(source):
            self._visit(Page(DERIVATION, place))
        elif exhibit := deriving_exhibit(source):
            place = next((at for at, cell in citations().items() if cell == source), page.place)
            self._visit(Page(exhibit, place))
        self.view.setFocus()

    def _choose_place(self, part: str, value: str) -> None:
        wanted = replace(self.state.page.place, **{part: value})
        having = (at for at in self.state.study.review.loss_costs if getattr(at, part) == value)
        self._visit(Page(DERIVATION, likest(wanted, having)))

    def _select_indicated(self) -> None:
        self.state.take(self.state.study.as_indicated())

    def _follow_study(self, afresh: bool) -> None:
        if afresh:  # the experience may be another
            self._show_choices()
        self._show_study()

    def _drop_experience(self) -> None:
        self.state.take(self.state.study.on_experience(None))

    def _visit(self, page: Page, caption: str = "") -> None:
        if page != self.state.page:
            self._trail.append(self.state.page)
            self.state.page = page
            self._show_page(caption)

    def _show_page(self, caption: str = "") -> None:
        page = self.state.page
        self.exhibits.show_value(page.exhibit, afresh=True)
        self.back.setEnabled(bool(self._trail))
        self._chooser.setVisible(page.exhibit == DERIVATION)
        self.hint.setText(_HINTS.get(page.exhibit, ""))
        self._show_choices()
        self._show_study()
        self.view.scroll_to(caption)

    def _show_choices(self) -> None:
        study = self.state.study
        shown = shown_place(study, self.state.page.place)
        self.state.page = replace(self.state.page, place=shown)
        for part, field in self.places.items():
            field.offer(list(dict.fromkeys(getattr(at, part) for at in study.review.loss_costs)))
            field.show_value(getattr(shown, part), afresh=True)
        self._show_assumptions()

    def _show_assumptions(self) -> None:
        study, page = self.state.study, self.state.page
        bearing = assumptions_of(EXHIBITS[page.exhibit], page.place, study)
        every = {*names_in_use(study), *study.changes}
        self.panel.show_only(every if self.every.isChecked() else bearing)

    def _show_study(self) -> None:
        study, page = self.state.study, self.state.page
        exhibit = EXHIBITS[page.exhibit]
        self.view.show_blocks(exhibit_blocks(exhibit, study, page.place))
        for each in (self.standing, self.what_if):
            each.setText(standing(exhibit, study))
            each.setVisible(exhibit.is_what_if(study) == (each is self.what_if))
        self.headline.setText(headline(study))
        self.source.setText(f"On {study.experience.name}" if study.experience else "")
        self.source.setVisible(bool(study.experience))
        count = len(cautions(study))
        self.warned.setText(f"{counted(count, 'thing')} to check before use")
        self.warned.setVisible(bool(count) and page.exhibit != "A1")
        self.indicated.setVisible(bool(held_selections(study)))
        self.reset.setEnabled(bool(study.changes))
        self._filed_data.setEnabled(bool(study.experience))

    def _lay_out(self) -> None:
        self.experience = QPushButton("Experience")
        menu = QMenu(self.experience)
        menu.addAction(action(self, "Save the Excel &template…", self.files.save_template))
        blank = action(self, "Save a blank one for a &manual…", self.files.save_blank_template)
        menu.addAction(blank)
        menu.addAction(action(self, "&Open your own experience…", self.files.load_experience))
        menu.addAction(self._filed_data)
        self.experience.setMenu(menu)
        prior = button(
            "Prior trends", lambda: self.state.take(self.state.study.with_prior_trends())
        )
        side = column(
            row(label("Assumptions", "title"), STRETCH, self.every),
            row(self.reset, prior, self.experience),
            scrolled(self.panel),
            self.source,
            self.headline,
            row(self.warned, STRETCH),
            row(self.indicated, STRETCH),
            row(
                button("Use these loss costs", self.files.use_loss_costs),
                button("Draft from a date…", self.files.draft_loss_costs, "primary"),
            ),
            margins=(12, 10, 8, 10),
        )
        tools = row(
            self.back,
            self.exhibits,
            STRETCH,
            button("Export to Excel…", self.files.export),
            button("Print or save…", self.files.print),
            spacing=8,
        )
        parts = (
            tools,
            WrappingRow(row(self.standing, self.what_if, STRETCH), row(self.hint)),
            self._chooser,
            self.view,
        )
        page = frame(column(*parts, margins=(14, 10, 8, 8)), "card")
        both = splitter("review", Qt.Orientation.Horizontal, {frame(side, "card"): 400, page: 940})
        both.setStretchFactor(1, 1)
        self.setLayout(column(both))
