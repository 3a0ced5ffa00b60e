"""The Book impact tab: what other rates would do to a folder of quotes, or to a schedule."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from app.company.current import current_library
from app.impact import blocks, sources
from app.system.errors import InputError
from app.words import typed, wording
from app.words.values import BadValueError
from engine.book.impact import Impact, Side
from engine.progress import Progress
from ui.company.impact_results import ImpactResults
from ui.open_quote.document import Document
from ui.parts.background import Background
from ui.parts.dialogs import ask_folder, ask_open_path
from ui.parts.fields import ChoiceField, TextField, in_toolbar
from ui.parts.overrides import called_by_qt
from ui.parts.widgets import STRETCH, OneLineLabel, button, column, label, row
from ui.parts.wrapping_row import WrappingRow

_INVITATION = (
    "See what new rates would do before you adopt them. Choose a folder of quotes, or a schedule "
    "to rate on the open quote's terms, and then two manuals or two dates. No file is changed."
)


class _SideFields:
    def __init__(self, name: str, changed: Callable[[], None], entered: Callable[[], None]) -> None:
        self.name = name
        self.manual = in_toolbar(ChoiceField(opens_first=True), f"Manual {name}", 190)
        day = TextField(typed.us_date, wording.us_date, "its effective date")
        self.day = in_toolbar(day, f"Date of the rates {name}", 140)
        self.day.show_value(None, afresh=True)
        self._manual_id: str | None = None
        self.manual.edited.connect(lambda manual: setattr(self, "_manual_id", manual))
        self.day.edited.connect(lambda value: self.day.show_value(value, afresh=False))
        self.manual.edited.connect(changed)
        self.day.textEdited.connect(changed)
        self.day.returnPressed.connect(entered)
        title = label(name.capitalize(), "heading")
        self.widgets = [title, self.manual, label("as in force on", "muted"), self.day]

    def offer(self, manuals: list[str]) -> None:
        self._manual_id = self._manual_id if self._manual_id in manuals else None
        self.manual.offer(manuals, [("The quote's own manual", None)])
        self.manual.show_value(self._manual_id, afresh=True)

    def side(self) -> Side:
        self.day.settle()
        try:
            return Side(self._manual_id, typed.us_date(self.day.text()))
        except BadValueError as error:
            self.day.setFocus()
            raise InputError(f"The date {self.name} {error}") from error


class ImpactTab(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._path: Path | None = None
        self._is_folder = True
        self._basis: tuple[object, ...] = ()
        self.impact: Impact | None = None
        self.before, self.after = (
            _SideFields(name, self._clear, self.run) for name in ("before", "after")
        )
        self.source = OneLineLabel("muted")
        self.message = label(_INVITATION, "muted", wrap=True)
        self.problem = label(style="problem", wrap=True)
        self.background, self.results = Background(self), ImpactResults()
        choosers = [
            button("Folder of quotes…", self._choose_folder),
            button("Schedule…", self._choose_schedule),
        ]
        self._outputs = [
            button("Export to Excel…", self.export),
            button("Print or save…", self.print),
        ]
        book = row(*choosers, self.source, *self._outputs)
        book.setStretch(2, 1)
        sides = WrappingRow(
            row(*self.before.widgets, STRETCH),
            row(*self.after.widgets, button("Re-rate the book", self.run, "primary"), STRETCH),
        )
        parts = (book, sides, self.background, self.problem, self.message, self.results)
        layout = column(*parts, margins=(12, 10, 12, 6), spacing=8)
        layout.setStretchFactor(self.results, 1)
        layout.addStretch(0)
        self.setLayout(layout)
        self._clear()
        document.company_changed.connect(self.refresh)

    @called_by_qt
    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        """Figures that no longer follow from what is chosen are never left on show."""
        for fields in (self.before, self.after):
            fields.offer([manual.id for manual in current_library().on_hand])
        if self._basis and self._basis != self._current_basis():
            self._clear()
            self.message.setText("The rates or the quote have changed. Re-rate the book.")

    def run(self) -> None:
        self._clear()
        try:
            if self._path is None:
                raise InputError("Choose a folder of quotes or a schedule first")
            sides = self.before.side(), self.after.side()
            sources.check_sides(*sides)
        except InputError as error:
            self._show(error)
            return
        path, is_folder = self._path, self._is_folder
        quote, strict = self._document.quote, self._document.strict

        def work(progress: Progress) -> Impact | InputError:
            try:
                if is_folder:
                    return sources.folder_impact(path, *sides, strict, progress)
                return sources.schedule_file_impact(path, quote, *sides, strict, progress)
            except InputError as error:
                return error

        self._basis = self._current_basis()
        self.message.hide()
        self.background.run(work, self._show)

    def print(self) -> None:
        from ui.output.preview import Preview

        if impact := self._printable():
            name = self._name()
            builders = {
                blocks.TITLE: lambda legend, _: blocks.impact_document(impact, name, legend)
            }
            Preview(self, name, builders).open_on(blocks.TITLE)

    def export(self) -> None:
        from app.impact.workbook import impact_workbook
        from ui.output.exporting import export

        if impact := self._printable():
            name = self._name()
            title = f"{name} - book impact"
            if path := export(self, title, "xlsx", lambda p: impact_workbook(impact, name, p)):
                self._document.remarked.emit(f"Saved {path}")

    def _current_basis(self) -> tuple[object, ...]:
        quote = None if self._is_folder else self._document.quote
        return sources.company_rates(), self._document.strict, quote

    def _name(self) -> str:
        return blocks.source_name(self._path) if self._path else ""

    def _printable(self) -> Impact | None:
        if self.impact is None:
            self._document.remarked.emit("Re-rate a book first: there is nothing to print yet.")
        return self.impact

    def _choose_folder(self) -> None:
        self._choose(ask_folder(self, "Choose a folder of quotes"), is_folder=True)

    def _choose_schedule(self) -> None:
        self._choose(ask_open_path(self, "schedule", "Choose a schedule"), is_folder=False)

    def _choose(self, path: Path | None, is_folder: bool) -> None:
        if path:
            self._path, self._is_folder = path, is_folder
            terms = "" if is_folder else ", on the open quote's terms"
            self.source.setText(f"{self._name()}{terms} ({path.parent})")
            self._clear()

    def _clear(self) -> None:
        self.background.stop()
        self._basis = ()
        self._show(None)

    def _show(self, outcome: Impact | InputError | None) -> None:
        self.impact = outcome if isinstance(outcome, Impact) else None
        is_problem = isinstance(outcome, InputError)
        self.problem.setText(f"{str(outcome).rstrip('.')}." if is_problem else "")
        self.problem.setVisible(is_problem)
        self.message.setText(_INVITATION)
        self.message.setVisible(outcome is None)
        self.results.setVisible(self.impact is not None)
        for each in self._outputs:
            each.setEnabled(self.impact is not None)
        if self.impact:
            self.results.show_impact(self.impact)
