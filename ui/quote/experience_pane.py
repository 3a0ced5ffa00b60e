"""The experience period and bases, and each factor's worksheet."""

from functools import partial

from app.documents.blocks import Text
from app.documents.merit_blocks import experience_blocks
from app.editing import edits, merit_edits
from app.words import merit_values, typed
from engine.lines.notices import counted
from engine.quotes.merits import MOST_YEARS, SIDES, Experience
from ui.open_quote.document import Document
from ui.open_quote.form import Form
from ui.parts.fields import ChoiceField, Field, TextField
from ui.parts.widgets import button, column, row
from ui.quote.merit_grids import WorkingView
from ui.quote.page import Page

_ADVICE = Text(
    "This quote is not experience rated. To rate it on its losses, enter them under Losses, or "
    "state there that it had none.",
    tone="muted",
)


class ExperiencePane(Page):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.form, self.view = Form(document, columns=3), WorkingView("Experience worksheet")
        years = ChoiceField(lambda count: counted(count, "year"))
        years.offer(range(1, MOST_YEARS + 1))
        self._add("years", "Period", years)
        for side, name in SIDES.items():
            read = typed.number(merit_values.dollars, "48,000")
            self._add(f"{side}_base", f"{name} base", TextField(read, "{:,}".format, "Worked out"))
        self.remove = button("Take experience rating off", self._remove, "link")
        self.setLayout(column(self.form, self.view, row(self.remove, None), margins=(0, 8, 0, 0)))

    def focus_start(self) -> None:
        (self.form.fields["years"] if self.form.isVisible() else self.view).setFocus()

    def refresh(self, afresh: bool) -> None:
        quote = self._document.quote
        for name in self.form.fields:
            self.form.show_field(name, getattr(quote.experience or Experience(), name), afresh)
        for part in (self.form, self.remove):
            part.setVisible(quote.experience is not None)
            part.setEnabled(quote.written_modifications is None)
        self.view.show_blocks(experience_blocks(self._document.result) or [_ADVICE])

    def _add(self, name: str, title: str, field: Field) -> None:
        self.form.add(name, title, field, partial(merit_edits.set_on_experience, name))

    def _remove(self) -> None:
        self.form.drop_entries()
        edit = partial(edits.change_quote, experience=None)
        if self._document.edit("removal of experience rating", edit):
            self.view.setFocus()
