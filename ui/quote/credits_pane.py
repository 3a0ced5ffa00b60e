"""The schedule rating form: each of the company's categories, with a percent and a reason."""

from functools import partial

from PySide6.QtWidgets import QWidget

from app.editing import merit_edits
from app.words import merit_values, values
from app.words.merit_names import allowance_name, effect_name, signed_percent
from engine.merits.schedule import allowance_of, allowances, total_percent
from engine.premiums.refactoring import effect_of
from engine.quotes.merits import SIDES
from engine.quotes.quote import folded
from engine.working.modifications import Allowance, of_side
from ui.open_quote.document import Document
from ui.open_quote.form import Form
from ui.parts.fields import TextField
from ui.parts.widgets import STRETCH, column, frame, label, scrolled
from ui.quote.page import Page

_HOW = "Type a credit with a minus, as -5, and a debit as 5. Each needs its reason."
_NO_PLAN = (
    "The company has no schedule rating plan for {}. Supply Table schedule on the Company screen, "
    "under Tables."
)
_PERCENT_WIDTH = 72


class SideForm(QWidget):
    """Of liability, or of physical damage."""

    def __init__(self, document: Document, side: str, ranges: dict[str, str]) -> None:
        super().__init__()
        self._document, self._side, self._categories = document, side, list(ranges)
        self.form = Form(document, columns=2)
        self.form.grid.setColumnStretch(1, 0)
        self.form.grid.setColumnMinimumWidth(1, _PERCENT_WIDTH)
        for category, allowed in ranges.items():
            percent = TextField(merit_values.typed_percent, signed_percent)
            self._add(category, "percent", f"{category} ({allowed})", percent)
            self._add(category, "reason", "Reason", TextField(values.optional_text))
        self.total, self.problem = label(wrap=True), label(style="problem", wrap=True)
        self.setLayout(column(label(SIDES[side], "heading"), self.form, self.total, self.problem))

    def refresh(self, allowed: tuple[Allowance, ...], afresh: bool) -> None:
        result, side = self._document.result, self._side
        for category in self._categories:
            item = merit_edits.item_of(self._document.quote, category, side)
            self.form.show_field(f"{category} percent", item.percent or None, afresh)
            self.form.show_field(f"{category} reason", item.reason or None, afresh)
        found = of_side(result.policy.modifications.schedule, side)
        said = f"Total {signed_percent(total_percent(result.quote.schedule, side))}"
        said += f", against a cap of {allowance_name(allowed[-1])}." if allowed else "."
        if found and found.figure:
            effect = effect_name(effect_of(result, found.figure))
            said += f" The factor is {found.figure.value:f}: {effect}."
        self.total.setText(said)
        gaps = found.gaps if found else ()
        self.problem.setText("\n".join(f"Referred. {gap.reason} {gap.remedy}" for gap in gaps))
        self.problem.setVisible(bool(gaps))

    def _add(self, category: str, name: str, title: str, field: TextField) -> None:
        edit = partial(merit_edits.set_on_item, category, self._side, name)
        self.form.add(f"{category} {name}", title, field, edit)
        field.setAccessibleName(f"{SIDES[self._side]} {name} for {category}")


class CreditsPane(Page):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.sides: dict[str, SideForm] = {}
        self._built_for: tuple[object, dict[str, str]] = (None, {})
        self.advice, self._area = label(style="muted", wrap=True), scrolled()
        self.setLayout(column(self.advice, self._area, margins=(0, 8, 0, 0)))

    def focus_start(self) -> None:
        fields = (field for side in self.sides.values() for field in side.form.fields.values())
        next(fields, self).setFocus()

    def refresh(self, afresh: bool) -> None:
        result = self._document.result
        kept = result.policy.modifications.schedule  # a saved quote has the plan that it was on
        allowed = kept[0].allowances if kept else allowances(result.policy.manual)
        ranges = {each.name: allowance_name(each) for each in allowed[:-1]}
        unknown = {
            x.category for x in result.quote.schedule if not allowance_of(x.category, allowed)
        }
        ranges |= dict.fromkeys(sorted({folded(x): x for x in unknown}.values()), "not in the plan")
        # A row that is being cleared stays until the pane is shown afresh.
        is_less = ranges.items() < self._built_for[1].items() and allowed == self._built_for[0]
        if (allowed, ranges) != self._built_for and (afresh or not is_less):
            self._build(ranges)
            self._built_for = (allowed, ranges)
        self.advice.setText(_HOW if allowed else _NO_PLAN.format(result.policy.manual.id))
        for side in self.sides.values():
            side.setEnabled(result.quote.written_modifications is None)
            side.refresh(allowed, afresh)

    def _build(self, ranges: dict[str, str]) -> None:
        for side in self.sides.values():
            side.form.drop_entries()
        if old := self._area.takeWidget():
            old.deleteLater()  # one of its fields may be reporting this very change
        self.sides = {side: SideForm(self._document, side, ranges) for side in SIDES if ranges}
        forms = column(*self.sides.values(), STRETCH, margins=(0, 0, 6, 0), spacing=14)
        self._area.setWidget(frame(forms))
