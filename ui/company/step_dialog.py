"""Adds or edits an own step: its facts, its coverages and its table."""

from collections.abc import Callable
from itertools import pairwise

from msgspec.structs import replace
from PySide6.QtWidgets import QBoxLayout, QComboBox, QLineEdit, QWidget

from app.company import checks
from app.company.current import draft_library
from app.company.own_plan import every_line
from app.company.step_import import (
    checked_step,
    coverage_headings,
    read_step,
    step_bytes,
    step_of_block,
)
from app.saving.outputs import write_output
from app.sheets import sheet_of_text
from app.system.errors import FileError, InputError
from app.words.own_plan_words import line_title
from app.words.values import BadValueError
from engine.lines.own_steps import BUILT_IN_KEYS
from engine.manuals.own_plan import OWN, OwnStep
from engine.quotes.coverage import Coverage
from engine.quotes.facts import fact_name, fact_title
from ui.company.line_choices import LineChoices
from ui.company.own_plan_dialogs import scope_entries, with_values
from ui.company.step_grid import Key, StepGrid
from ui.parts.dialogs import ask_open_path, ask_save_path, ask_to_discard
from ui.parts.entry_dialog import Answers, Entry, EntryDialog
from ui.parts.overrides import called_by_qt
from ui.parts.widgets import STRETCH, button, column, label, row

_ABOUT = (
    "A row is a value, a band such as 3 to 9 or 10 or greater, or All other. "
    "Type the table, paste it, or read it from a file."
)
_SUGGESTED = ("naics", "years_in_business", *BUILT_IN_KEYS)


def _fact_box(name: str, hint: str) -> QComboBox:
    box = QComboBox(editable=True)
    box.setAccessibleName(name)
    box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
    box.setCompleter(None)  # type: ignore[arg-type]
    box.addItems([fact_title(key) for key in _SUGGESTED])
    box.setCurrentIndex(-1)
    if typed := box.lineEdit():
        typed.setPlaceholderText(hint)
    return box


class StepDialog(EntryDialog):
    def __init__(
        self, parent: QWidget, old: OwnStep | None, keep: Callable[[OwnStep], None]
    ) -> None:
        name = Entry("name", "Name", None, checks.short_name, hint="As the worksheet shows it")
        entries = with_values([name, *scope_entries()], old)
        super().__init__(parent, "Own step", entries, self._save, about=_ABOUT)
        self._old, self._keep, self._own = old, keep, draft_library().company.coverages
        self.facts = (
            _fact_box("By", "Choose a fact, or name your own"),
            _fact_box("And by", "Nothing else"),
        )
        titles = every_line(self._own) | {c: line_title(c) for c in (old.coverages if old else ())}
        self.lines = LineChoices("Coverages", titles, [Coverage.LIABILITY])
        self.lines.setFixedWidth(260)
        self.grid = StepGrid()
        self.read = button("Read a file…", self._read_file)
        self.export = button("Save as a file…", self._export)
        self._lay_out()
        for box in self.facts:
            box.editTextChanged.connect(self._show_columns)
        self.lines.itemChanged.connect(self._show_columns)
        self.grid.pasted.connect(self._paste)
        self._show_step(old) if old else self._show_columns()
        self._opened_with = self.grid.cells.grid

    def _lay_out(self) -> None:
        for box in self.facts:
            self.form.addRow(label(box.accessibleName()), box)
        table = column(self.grid, row(self.read, self.export, STRETCH))
        layout = self.layout()
        assert isinstance(layout, QBoxLayout)
        layout.insertLayout(layout.indexOf(self.problem), row(self.lines, table, spacing=8), 1)
        order = [self.fields["start"], *self.facts, self.lines, self.grid, self.read, self.export]
        for first, second in pairwise(order):
            self.setTabOrder(first, second)
        self.resize(800, 560)

    @called_by_qt
    def reject(self) -> None:
        self.grid.keep_typing()
        is_same = [r for r in self.grid.cells.grid if any(r)] == [
            r for r in self._opened_with if any(r)
        ]
        if is_same or ask_to_discard(
            self, "Discard what was entered in the table?", "Keep editing"
        ):
            super().reject()

    def _show_columns(self) -> None:
        first, second = (box.currentText().strip() for box in self.facts)
        titles: dict[Key, str] = {0: first or "Fact"}
        titles.update({1: second} if second else {})
        titles.update((kind, self.lines.rows[kind].text()) for kind in self.lines.ticked)
        self.grid.cells.show(titles)

    def _show_step(self, step: OwnStep) -> None:
        self.lines.tick(step.coverages)
        for box, key in zip(self.facts, (*step.keys, ""), strict=False):
            box.setEditText(fact_title(key))
        self._show_columns()
        keys: list[Key] = [*range(len(step.keys)), *step.coverages]
        rows = [dict(zip(keys, r.labels + r.cells, strict=True)) for r in step.rows]
        self.grid.cells.show(self.grid.cells.titles, rows)

    def _attempt(self, work: Callable[[], object]) -> None:
        try:
            self.problem.clear()
            work()
        except (InputError, BadValueError) as error:
            self.problem.setText(f"{error}.")

    def _paste(self, text: str) -> None:
        """With its headings, a block takes the place of the whole table."""

        def paste() -> None:
            sheet, at = sheet_of_text(text, "What was pasted"), self.grid.currentIndex()
            if step := step_of_block(sheet, self._own, "What was pasted"):
                self._show_step(step)
                return
            block, left = [line.split("\t") for line in text.splitlines()], max(at.column(), 0)
            if left + max(map(len, block)) > len(self.grid.cells.titles):
                raise BadValueError("What was pasted is wider than the table. Tick its coverages")
            self.grid.cells.put(max(at.row(), 0), left, block)

        if text.strip():
            self._attempt(paste)

    def _read_file(self) -> None:
        name = self.fields["name"]
        assert isinstance(name, QLineEdit)
        if path := ask_open_path(self, "schedule", "Read a step"):
            self._attempt(lambda: self._show_step(read_step(path, name.text(), self._own)))

    def _export(self) -> None:
        def export() -> None:
            step = self._step("")
            if path := ask_save_path(self, "Step", "csv"):
                write_output(path, step_bytes(step))

        self._attempt(export)

    def _step(self, name: str) -> OwnStep:
        self.grid.keep_typing()
        facts = [box.currentText().strip() for box in self.facts]
        if not facts[0] or not self.lines.ticked:
            raise BadValueError("Say what the step goes by, and tick the coverages that it reaches")
        if fact_name(facts[1]) in coverage_headings(self._own):
            raise BadValueError(f"{facts[1]} is a coverage, not a fact")
        headings = [*filter(None, facts), *(c.removeprefix(OWN) for c in self.lines.ticked)]
        rows = [(at, r) for at, r in enumerate(self.grid.cells.grid, 1) if "".join(r).strip()]
        try:
            return checked_step(
                name, [(0, headings), *rows], self._own, "", len(headings) - len(self.lines.ticked)
            )
        except FileError as error:
            raise BadValueError(f"The table{':' * bool(rows)} {error.cause}") from error

    def _save(self, answers: Answers) -> None:
        step = replace(self._step(answers["name"]), state=answers["state"], start=answers["start"])
        self._keep(replace(step, is_withdrawn=bool(self._old and self._old.is_withdrawn)))
