"""Shows loss runs as they are read, and lets them be mended, before the quote changes."""

from collections.abc import Callable, Sequence
from datetime import date
from functools import partial

from msgspec.structs import replace
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QDialog, QWidget

from app.losses import applying
from app.losses.merging import merged
from app.losses.reader import read_runs
from app.losses.reading import Answers, Reading
from app.losses.report import losses_counted, summary
from app.losses.runs import Run
from app.schedule.reading import REPEATED, Corrections, Layout, Remark, RowKey
from app.schedule.report import skipped_remarks
from engine.lines.notices import counted
from engine.quotes.merits import MOST_YEARS, Loss
from engine.quotes.quote import Quote
from ui.importing.loss_questions import Change, LossColumns, LossQuestions
from ui.importing.loss_table import TYPED, ClaimsModel, typed_field
from ui.importing.remarks import AnswerBar, RemarkTabs
from ui.importing.tables import GUESS, PROBLEM, PreviewTable
from ui.parts.actions import action
from ui.parts.dialogs import ask_to_discard
from ui.parts.fields import ChoiceField, in_toolbar
from ui.parts.overrides import called_by_qt
from ui.parts.progress import run_with_progress
from ui.parts.screen_fit import fit_screen
from ui.parts.widgets import STRETCH, OneLineLabel, button, column, frame, label, row, splitter

READING = "Reading the loss run…"
_SIZE = QSize(1200, 660)
_LISTS = {"Problems": "Problem", "Guesses": "Guess", "Skipped": "Reason", "Notes": "Note"}
_ANSWERABLE = ("coverage", "date", "indemnity", "expense", "occurrence")
_MOST_CHANGES = 3
_HINT = "Choose a line to answer for all its rows, or type over a cell."


class LossDialog(QDialog):
    """Once it is accepted, the quote is to have `losses`, `years_covered` and `valued_on`."""

    def __init__(
        self,
        parent: QWidget,
        name: str,
        quote: Quote,
        runs: Sequence[Run],
        reading: Reading,
        unread: Sequence[str] = (),
    ) -> None:
        """`unread` are problems of the files that came with the runs."""
        super().__init__(parent)
        self.reading, self.answers = reading, Answers()
        self.losses: Sequence[Loss] = ()
        self.valued_on: date | None = None
        self.years_covered = applying.years_known(quote, reading) or 0
        self._quote, self._runs, self._earlier = quote, runs, list[Answers]()
        self._unread = [Remark(0, "", said) for said in unread]
        self.setWindowTitle(f"Import a loss run: {name}")
        self.summary = OneLineLabel("title")
        self.columns, self.questions = LossColumns(reading), LossQuestions()
        self._claims = ClaimsModel(self)
        self.claims = PreviewTable("Claims as read", self._claims, takes_several=True)
        self.tabs, self.answer = RemarkTabs(_LISTS), AnswerBar(TYPED, _ANSWERABLE)
        self.lists = self.tabs.lists
        self.caution = label(style="hint", wrap=True)
        years = ChoiceField(lambda count: counted(count, "policy year"))
        self.years = in_toolbar(years, "Policy years that the losses cover", 150)
        self.years.offer(range(1, MOST_YEARS + 1), [("Choose", 0)])
        self.years.show_value(self.years_covered, afresh=True)
        self.replace = button("", partial(self._finish, True))
        self.add = button("", partial(self._finish, False))
        self.add.setDefault(True)
        self._lay_out()
        self._connect()
        self._show()
        self.tabs.go_to_first_filled()
        asked = [field for field in self.questions.fields.values() if field.isVisibleTo(self)]
        first: list[QWidget] = [*asked, self.add if self.years_covered else self.years]
        first[0].setFocus()
        fit_screen(self, _SIZE)

    @called_by_qt
    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter in a table or an answer is not meant for the default button."""
        focus, keys = self.focusWidget(), (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if not (focus and self._tables.isAncestorOf(focus) and event.key() in keys):
            super().keyPressEvent(event)

    @called_by_qt
    def reject(self) -> None:
        is_mended = self.answers.corrections != Corrections()
        if not is_mended or ask_to_discard(self, "Discard what you mended here?", "Go on"):
            super().reject()

    def _lay_out(self) -> None:
        remarks = frame(column(self.tabs, self.answer, margins=(6, 4, 6, 6)), "card")
        claims = frame(column(self.claims, margins=(6, 4, 6, 6)), "card")
        self._tables = splitter("", Qt.Orientation.Vertical, {claims: 290, remarks: 220})
        top = row(self.summary, label(f"{PROBLEM} problem    {GUESS} guess", "muted"))
        top.setStretch(0, 1)
        main = column(top, self.questions, self._tables)
        main.setStretch(2, 1)
        sides = splitter("", Qt.Orientation.Horizontal, {self.columns: 310, frame(main): 870})
        self.columns.setVisible(bool(self.reading.layouts))
        ends = (button("Cancel", self.reject), self.replace, self.add)
        foot = row(label("The losses cover"), self.years, STRETCH, *ends)
        whole = column(sides, self.caution, foot, margins=(8, 8, 8, 8))
        whole.setStretch(0, 1)
        self.setLayout(whole)

    def _connect(self) -> None:
        self.columns.answered.connect(self._change)
        self.questions.answered.connect(self._change)
        self.years.edited.connect(self._set_years)
        # Queued, as reading again resets the table whose editor is still closing.
        self._claims.typed.connect(self._type_in_cell, Qt.ConnectionType.QueuedConnection)
        self.claims.delete_wanted.connect(self._leave_out)
        self.claims.selectionModel().selectionChanged.connect(lambda: self._offer_answer())
        self.tabs.chosen.connect(self._point_at_group)
        self.answer.answered.connect(self._type_in_selected)
        self.answer.leave_out_wanted.connect(self._leave_out)
        self.answer.settle_wanted.connect(self._restore)
        self.addAction(action(self, "Undo", self._undo, QKeySequence.StandardKey.Undo))

    @property
    def _selected(self) -> list[RowKey]:
        return [self.reading.claims[at].key for at in self.claims.selected_rows]

    @property
    def _restorable(self) -> list[RowKey]:
        group = self.tabs.group if self.tabs.name == "Skipped" else None
        repeats = {(s.table, s.row) for s in self.reading.skipped if s.cause == REPEATED}
        return [key for key in (group.rows if group else ()) if key not in repeats]

    def _type_in_cell(self, key: RowKey, field: str, text: str) -> None:
        self._correct(lambda made: made.typing([key], field, text))

    def _type_in_selected(self, field: str, text: str) -> None:
        self._correct(lambda made: made.typing(self._selected, field, text))

    def _leave_out(self) -> None:
        self._correct(lambda made: made.dropping(self._selected))

    def _restore(self) -> None:
        self._correct(lambda made: made.restoring(self._restorable))

    def _correct(self, change: Callable[[Corrections], Corrections]) -> None:
        self._change(lambda answers: replace(answers, corrections=change(answers.corrections)))

    def _change(self, change: Change) -> None:
        before = self.answers
        if (answers := change(before)) != before and self._read(answers):
            self._earlier.append(before)

    def _undo(self) -> None:
        if self._earlier and self._read(self._earlier[-1]):
            self._earlier.pop()

    def _read(self, answers: Answers) -> bool:
        found = run_with_progress(self, READING, partial(read_runs, self._runs, answers))
        if found:
            self.reading, self.answers = found, answers
        self._show()
        return found is not None

    def _set_years(self, count: int) -> None:
        self.years_covered = count
        self._show_outcome()

    def _show(self) -> None:
        reading = applying.as_known(self._quote, self.reading)
        problems = [*self._unread, *reading.problems]
        self.summary.setText(summary(replace(reading, problems=problems)))
        self.columns.show_reading(reading)
        self.questions.show_answers(self.answers, reading)
        with self.claims.keeping_place():
            self._claims.show(reading)
            self.claims.fit(widest=190)
        held = applying.held_losses(self._quote)
        changes = applying.changes_said(held, merged(held, reading))
        notes = [Remark(0, "", note) for note in (*reading.notes, *changes)]
        layouts = reading.layouts or [Layout(self._runs[0].sheets[0], 0, (), ())]
        listed = (problems, reading.guesses, skipped_remarks(reading), notes)
        for name, remarks in zip(_LISTS, listed, strict=True):
            self.tabs.show_remarks(name, remarks, layouts)
        self._offer_answer()
        self._show_outcome()

    def _point_at_group(self) -> None:
        if group := self.tabs.group:
            keys, claims = set(group.rows), enumerate(self.reading.claims)
            self.claims.select_rows([at for at, claim in claims if claim.key in keys])
        self._offer_answer()

    def _offer_answer(self) -> None:
        group, restorable = self.tabs.group, len(self._restorable)
        settling = f"Read {counted(restorable, 'row')} a&fter all" * bool(restorable)
        field = typed_field(group.field) if group else ""
        self.answer.offer(len(self.claims.selected_rows), field, settling, _HINT)

    def _show_outcome(self) -> None:
        reading, held = self.reading, applying.held_losses(self._quote)
        count, waiting = len(reading.occurrences), len({claim.key for claim in reading.unsettled})
        together = merged(held, reading)
        matched, added = together.matched, len(together.added)
        parts = [
            f"add {losses_counted(added)}" * (added > 0 or not matched),
            f"update {losses_counted(matched)}" * bool(matched),
        ]
        adding = " and ".join(filter(None, parts)).capitalize()
        if reading.says_no_losses:
            adding = "Keep the quote's losses" if held else "State that there were no losses"
        is_ready = bool(count or reading.says_no_losses) and not waiting and self.years_covered > 0
        is_ready = is_ready and not together.excess
        self.add.setText(f"&{adding}")
        self.replace.setText(f"&Replace the quote's {losses_counted(len(held))}")
        self.replace.setVisible(bool(held))
        for each in (self.add, self.replace):
            each.setEnabled(is_ready)
        self.add.setObjectName("primary" if is_ready else "")
        self.add.style().unpolish(self.add)
        self.add.style().polish(self.add)
        changes = applying.changes_said(held, together)
        more = len(changes[_MOST_CHANGES:])
        cautions = [
            f"First settle or leave out {counted(waiting, 'row')} under Problems." * bool(waiting),
            "Choose how many policy years the losses cover, not counting the expiring one."
            * (not self.years_covered),
            together.excess,
            applying.staleness(self._quote, reading),
            *changes[:_MOST_CHANGES],
            f"Notes has {more:,} more." * bool(more),
        ]
        self.caution.setText(" ".join(filter(None, cautions)))
        self.caution.setVisible(any(cautions))

    def _finish(self, replaces: bool) -> None:
        kept = () if replaces else applying.held_losses(self._quote)
        self.losses = merged(kept, self.reading).losses
        self.valued_on = applying.valuation(self._quote, self.reading, replaces)
        self.accept()
