"""Shows the draft and its effect, and publishes it with a date and a note."""

import re
from datetime import date

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFormLayout, QLineEdit, QWidget

from app.company import publishing
from app.company.draft_effect import quote_effect
from app.company.draft_review import review
from app.documents.blocks import Column, Grid, row_of
from app.system.errors import InputError
from app.words import typed
from app.words.values import BadValueError
from engine.lines.notices import counted
from ui.company.tab import show_draft
from ui.open_quote.document import Document
from ui.parts.dialogs import ask_folder
from ui.parts.grid_view import GridView
from ui.parts.progress import run_with_progress
from ui.parts.widgets import STRETCH, button, column, frame, label, row

_LONGEST_NOTE = 300
_MOST_WARNINGS = 3
_AT_ONCE = "This date does not bear on {}, marked “At once”: only tables and rates have dates."
_OWN_DATE = "This date does not move {}, marked “Keeps its date”."


class PublishDialog(QDialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        records = publishing.drafted()
        super().__init__(parent)
        self._document, self._records = document, records
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Publish the draft")
        self.changes = GridView("Changes in the draft")
        self.changes.shares_width = True
        self.start = QLineEdit(placeholderText="Every effective date", maxLength=40)
        if publishing.starts(records):
            self.start.setPlaceholderText("As each change says above")
        self.note = QLineEdit(placeholderText="For the history, such as a filing's number")
        self.note.setMaxLength(_LONGEST_NOTE)
        form = QFormLayout()
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for title, field in (("For policies effective from", self.start), ("Note", self.note)):
            field.setAccessibleName(title)
            form.addRow(label(title), field)
        self.effect = label(style="heading", wrap=True)
        self.caution, self.problem = label("", "muted", True), label("", "problem", True)
        self.warnings = label("", "problem", True)
        self.publish = button("Publish", self._publish, "primary")
        self.publish.setDefault(True)
        on_folder = button("Effect on a folder of quotes…", self._try_on_folder)
        buttons = row(on_folder, STRETCH, self.publish, button("Cancel", self.reject))
        listed = frame(column(self.changes, margins=(6, 6, 6, 6)), "card")
        parts = (listed, self.warnings, form, self.effect, self.caution, self.problem, buttons)
        self.setLayout(column(*parts, margins=(14, 12, 14, 12), spacing=8))
        self.resize(820, 440)
        self.start.textEdited.connect(self._show_effect)
        self.start.setFocus()
        self._show_effect()

    def _start(self) -> date | None:
        try:
            return typed.us_date(self.start.text())
        except BadValueError as error:
            raise InputError(f"The date {error}") from error

    def _show_effect(self) -> None:
        self.problem.clear()
        try:
            start, quote = self._start(), self._document.quote
            records, library = (
                publishing.as_published(start),
                publishing.library_if_published(start),
            )
        except InputError:  # it may be half typed
            self.effect.clear()
            return
        at_once = publishing.undatable(records) if start else []
        kept = publishing.dated_otherwise(records, start)
        rows = [
            row_of("At once: " * (record in at_once) + "Keeps its date: " * (record in kept) + part)
            for record in records
            for part in re.split(r"; (?=\S+, Table )", record.summary)
        ]
        found = review(records, library)
        more = found.warnings[_MOST_WARNINGS:]
        for title, lines in (("More warnings", more), ("Figures", found.figures)):
            rows += [row_of(title, kind="group"), *map(row_of, lines)] if lines else []
        self.warnings.setText("\n".join(found.warnings[:_MOST_WARNINGS]))
        self.warnings.setVisible(bool(found.warnings))
        self.changes.show_grid(Grid([Column("Change")], rows, labels=0))
        unmoved = ((_AT_ONCE, at_once), (_OWN_DATE, kept))
        self.caution.setText(
            " ".join(words.format(counted(len(some), "change")) for words, some in unmoved if some)
        )
        first = min(publishing.starts(records), default=None)
        effect = run_with_progress(
            self, "Rating the quote…", lambda _: quote_effect(quote, library, first)
        )
        self.effect.setText(effect or "")

    def _try_on_folder(self) -> None:
        from app.impact.sources import draft_impact
        from ui.company.impact_results import show_impact_dialog

        try:
            library = publishing.library_if_published(self._start())
            starts = publishing.starts(publishing.as_published(self._start()))
            folder = ask_folder(self, "Choose a folder of quotes")
            impact = folder and run_with_progress(
                self,
                "Re-rating the quotes…",
                lambda told: draft_impact(folder, library, told, starts),
            )
        except InputError as error:
            self._refuse(error)
            return
        if impact:
            show_impact_dialog(self, "The draft against the published rates", impact)

    def _publish(self) -> None:
        try:
            if (records := publishing.drafted()) != self._records:
                self._records = records
                self._show_effect()
                raise InputError("The set-up was changed elsewhere meanwhile. Look over it again")
            said = publishing.publish(self._start(), self.note.text())
        except InputError as error:
            self._refuse(error)
        else:
            self.accept()
            self._document.remarked.emit(f"{said}.")
        show_draft(self._document)

    def _refuse(self, error: InputError) -> None:
        self.problem.setText(f"{str(error).removesuffix('.')}.")
