"""An additional coverage's form, built from its description, and its worksheet."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from app.editing import extra_edits
from app.editing.history import Draft
from app.editing.judgment_edits import confirm_advance, confirm_all, confirm_on_extra, waiting_count
from app.words import typed, values
from engine.extras.description import Description
from engine.extras.implied import is_implied
from engine.extras.inputs import Input
from engine.lines.by_state import state_names
from engine.lines.included import ADVANCE_PREMIUM
from engine.lines.result import ExtraResult
from ui.open_quote.document import Document
from ui.open_quote.form import Form
from ui.parts.fields import ChoiceField, Field, FlagField, TextField
from ui.parts.widgets import column
from ui.quote.judgment_dialog import JudgmentEntry
from ui.quote.line_panel import LinePanel

_READERS: dict[str, Callable[[str], object]] = {
    "count": typed.number(values.whole_dollars, "12"),
    "number": typed.number(values.price, "2.5"),
    "dollars": typed.price,
}


def _field(each: Input) -> Field:
    if each.kind == "flag":
        return FlagField()
    return (
        ChoiceField(each.spelled) if each.options else TextField(_READERS[each.kind], "{:,}".format)
    )


def _takes_entries(found: ExtraResult) -> bool:
    return is_implied(found) or not found.is_charge


class ExtraForm(Form):
    def __init__(self, document: Document, described: Description, at: int) -> None:
        super().__init__(document)
        self._described, self._at = described, at
        for each in described.inputs:
            title = (
                f"{each.title} ($)" if each.kind == "dollars" and not each.options else each.title
            )
            self.add(each.name, title, _field(each), partial(self._edit, each.name))
            self.fields[each.name].setAccessibleName(each.title)
        self._manual = self.add("manual", "State", ChoiceField(opens_first=True), self._move)

    @property
    def _manual_id(self) -> str | None:
        lines = self.document.result.extras
        return lines[self._at].extra.manual if self._at < len(lines) else None

    def refresh(self, afresh: bool) -> None:
        policy, listed = self.document.result.policy, self.document.quote.extras
        manual, names = policy.of(self._manual_id).manual, state_names(policy)
        self._manual.offer([], [(name, manual_id) for manual_id, name in names.items()])
        self.show_field("manual", manual.id, afresh, len(names) > 1 and self._at < len(listed))
        given = self._described.read(listed[self._at])[0] if self._at < len(listed) else {}
        applying = self._described.applying(manual, given)
        for each in self._described.inputs:
            field = self.fields[each.name]
            if isinstance(field, ChoiceField) and each.options:
                field.offer(each.options(manual, given))
            self.show_field(each.name, given.get(each.name), afresh, each in applying)

    def move_to(self, at: int) -> None:
        self._at = at

    def _edit(self, name: str, draft: Draft, value: object) -> Draft:
        return extra_edits.set_on_line(
            draft, self._at, self._described.coverage, name, value, self._manual_id
        )

    def _move(self, draft: Draft, manual_id: str) -> Draft:
        return extra_edits.change_extras_manual(draft, self._at, manual_id)


class ExtraJudgment(JudgmentEntry):
    def __init__(self, document: Document, at: int, as_premium: bool, parent: QWidget) -> None:
        found = document.result.extras[at]
        super().__init__(found.name, found.extra.judgment, as_premium, [], parent)
        self._document, self._at, self._extra = document, at, found.extra

    def apply(self, entry: Mapping[str, Any] | None) -> None:
        change = partial(
            extra_edits.set_on_line,
            at=self._at,
            coverage=self._extra.kind,
            field="judgment",
            value=entry,
            manual=self._extra.manual,
        )
        self._document.edit("judgment entry", change)


class ExtraWorksheet(LinePanel):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._at = document, 0
        self.setLayout(column(self.body, margins=(1, 7, 1, 1)))

    def show_extra(self, at: int, found: ExtraResult) -> None:
        self._at = at
        self.rated_by = self._document.result.policy.of(found.extra.manual).manual, None
        self.show_line(found.name, found.line, bool(found.extra.judgment), found.note)
        for control in (self.judge, self.enter_premium):
            control.setVisible(_takes_entries(found))
        if found.extra.kind == ADVANCE_PREMIUM:
            self.judge.setText("Edit figures…")
            self.judge.show()
            self.go_to_field.hide()

    @property
    def _is_advance(self) -> bool:
        lines = self._document.result.extras[self._at :]
        return bool(lines) and lines[0].extra.kind == ADVANCE_PREMIUM

    def confirm_judgment(self, all_entries: bool = False) -> None:
        own = confirm_advance if self._is_advance else partial(confirm_on_extra, at=self._at)
        self._document.edit("confirmation of an entry", confirm_all if all_entries else own)

    def waiting_entries(self) -> int:
        return waiting_count(self._document.quote)

    def enter_judgment(self, as_premium: bool = False) -> None:
        lines = self._document.result.extras
        if self._is_advance:
            from ui.quote.advance_dialog import ask_for_advance

            ask_for_advance(self._document, self)
        elif self._at < len(lines) and _takes_entries(lines[self._at]):
            ExtraJudgment(self._document, self._at, as_premium, self).open()
