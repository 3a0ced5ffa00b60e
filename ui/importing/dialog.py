"""Shows a submission as it is read, and lets it be mended, before anything on the quote changes."""

from collections.abc import Sequence
from functools import partial

from msgspec.structs import replace
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QDialog, QWidget

from app.editing.edits import manual_of
from app.editing.history import Draft
from app.schedule.applying import with_industry
from app.schedule.headings import LABELS
from app.schedule.once_added import once_added
from app.schedule.preview import Choices, Preview, preview_of
from app.schedule.reading import Answers, Corrections, Layout, Reading, Remark, RowKey
from app.schedule.report import REPEATS, skipped_remarks, summary
from app.schedule.submission import submission_of
from app.sheets import Sheet
from app.words.values import MOST_VEHICLES
from engine.classes.class_catalog import whole_catalog
from engine.lines.notices import counted, named_few, plural
from engine.quotes.quote import Quote
from ui.importing.forms import Forms
from ui.importing.questions import Questions
from ui.importing.remarks import AnswerBar, RemarkTabs
from ui.importing.sheets import SheetsPanel
from ui.importing.tables import GUESS, PROBLEM, PreviewTable, VehiclesModel
from ui.parts.actions import action
from ui.parts.dialogs import ask_to_discard
from ui.parts.fields import FlagField
from ui.parts.overrides import called_by_qt
from ui.parts.progress import run_with_progress
from ui.parts.screen_fit import fit_screen
from ui.parts.widgets import STRETCH, OneLineLabel, button, column, frame, label, row, splitter

_SIZE = QSize(1300, 680)
_LISTS = {
    **{"Problems": "Problem", "Guesses": "Guess", "Changes": "What an update changes"},
    **{"Skipped": "Reason", "Notes": "Note"},
}
_ANSWERABLE = (
    *("class_code", "body", "gvw", "seats", "use", "radius", "industry", "model_year", "cost_new"),
    *("stated_amount", "territory", "garaging_state", "physical_damage"),
)
_HINT = "Choose a line to answer for all its rows, or type over a cell."


class ImportDialog(QDialog):
    """Once it is accepted, `outcome` is the quote as the user chose to have it."""

    def __init__(
        self,
        parent: QWidget,
        name: str,
        quote: Quote,
        sheets: Sequence[Sheet],
        reading: Reading,
        preview: Preview | None = None,
    ) -> None:
        """Without a `preview`, `reading` is of one of the `sheets`."""
        super().__init__(parent)
        self.preview = preview or Preview(
            Choices(submission_of(sheets, [reading.layout])), Draft(quote), reading
        )
        self.outcome, self.is_replacing, self.is_updating = Draft(quote), False, False
        self._quote, self._earlier = quote, list[Choices]()
        manual = manual_of(quote)
        self.setWindowTitle(f"Import: {name}")
        self._side = SheetsPanel(self.choices.submission)
        self.sheet, self.is_read = self._side.sheet, self._side.is_read
        self.header_row, self.mapping = self._side.header_row, self._side.mapping
        self.summary = OneLineLabel("title")
        self.forms, self.questions = Forms(manual), Questions(whole_catalog(manual))
        by_forms = with_industry(
            Answers(), self.choices.submission.application, whole_catalog(manual)
        )
        self.questions.suggest_industry(by_forms.industry)
        self._vehicles = VehiclesModel(self, whole_catalog(manual), reading)
        self.vehicles = PreviewTable("Vehicles as read", self._vehicles, takes_several=True)
        self.why = label(style="muted", wrap=True)
        self.tabs = RemarkTabs(_LISTS)
        self.lists = self.tabs.lists
        self.answer = AnswerBar(LABELS, _ANSWERABLE)
        self.caution = label(style="hint", wrap=True)
        self.once_added = label(style="hint", wrap=True)
        self.renumber = FlagField()
        self.renumber.setText("Re&number repeated units")
        self.renumber.setChecked(True)
        self.drops = FlagField()
        self.drops.setText("&Drop the expiring vehicles that the schedule does not list")
        self.drops.clicked.connect(lambda drops: self._choose(drops_unlisted=drops))
        self.replace = button("", partial(self._finish, "replace"))
        self.add = button("", partial(self._finish, "add"))
        self.update_quote = button("", partial(self._finish, "update"))
        self._lay_out()
        self._connect()
        self._show()
        self.tabs.go_to_first_filled()
        if self.preview.renews and self.preview.update and not self.reading.problems:
            self.tabs.setCurrentWidget(self.lists["Changes"])
        asked = [f for name, f in self.questions.fields.items() if name in reading.questions]
        first: list[QWidget] = [self.forms.limit] if self.choices.lacks_limit else [*asked]
        (first[0] if first else self.update_quote if self.preview.update else self.add).setFocus()
        fit_screen(self, _SIZE)

    @property
    def reading(self) -> Reading:
        return self.preview.reading

    @property
    def choices(self) -> Choices:
        return self.preview.choices

    @property
    def remapped(self) -> list[Layout]:
        submission = self.choices.submission
        return [submission.layouts[at] for at in self._side.remapped & submission.read]

    @property
    def is_remapped(self) -> bool:
        return bool(self.remapped)

    @called_by_qt
    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter in a table or an answer is not meant for the default button."""
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        focus = self.focusWidget()
        if not (is_enter and focus and self._tables.isAncestorOf(focus)):
            super().keyPressEvent(event)

    @called_by_qt
    def reject(self) -> None:
        is_mended = self.choices.corrections != Corrections() or self.choices.confirmed
        if not is_mended or ask_to_discard(self, "Discard what you mended here?", "Go on"):
            super().reject()

    def _lay_out(self) -> None:
        parts = (column(self.vehicles, self.why), column(self.tabs, self.answer))
        for part in parts:
            part.setContentsMargins(6, 4, 6, 6)
        sizes: dict[QWidget, int] = {frame(parts[0], "card"): 290, frame(parts[1], "card"): 220}
        self._tables = splitter("", Qt.Orientation.Vertical, sizes)
        top = row(self.summary, label(f"{PROBLEM} problem    {GUESS} guess", "muted"))
        top.setStretch(0, 1)
        main = column(top, self.forms, self.questions, self._tables)
        main.setStretch(3, 1)
        sides = splitter("", Qt.Orientation.Horizontal, {self._side: 310, frame(main): 970})
        cancel = button("Cancel", self.reject)
        ends = (cancel, self.replace, self.add, self.update_quote)
        whole = column(
            sides,
            self.once_added,
            self.caution,
            self.drops,
            row(self.renumber, STRETCH, *ends),
            margins=(8, 8, 8, 8),
        )
        whole.setStretch(0, 1)
        self.setLayout(whole)

    def _connect(self) -> None:
        self._side.changed.connect(lambda submission: self._choose(submission=submission))
        self.forms.answered.connect(lambda takes, at: self._choose(takes_forms=takes, limit=at))
        self.questions.answered.connect(lambda: self._choose(answers=self.questions.answers))
        # Queued, as reading again resets the table whose editor is still closing.
        self._vehicles.typed.connect(self._type_in_cell, Qt.ConnectionType.QueuedConnection)
        self.vehicles.delete_wanted.connect(self._leave_out)
        self.vehicles.selectionModel().selectionChanged.connect(lambda: self._offer_answer())
        self.tabs.chosen.connect(self._point_at_group)
        self.answer.answered.connect(lambda field, text: self._type(self._selected, field, text))
        self.answer.leave_out_wanted.connect(self._leave_out)
        self.answer.settle_wanted.connect(self._settle_group)
        self.addAction(action(self, "Undo", self._undo, QKeySequence.StandardKey.Undo))

    @property
    def _selected(self) -> list[RowKey]:
        return list(map(self.reading.key, self.vehicles.selected_rows))

    def _type_in_cell(self, key: RowKey, field: str, text: str) -> None:
        self._type([key], field, text)

    def _type(self, rows: Sequence[RowKey], field: str, text: str) -> None:
        self._choose(corrections=self.choices.corrections.typing(rows, field, text))

    def _leave_out(self) -> None:
        self._choose(corrections=self.choices.corrections.dropping(self._selected))

    def _settle_group(self) -> None:
        if (group := self.tabs.group) and self.tabs.name == "Guesses":
            self._choose(confirmed=self.choices.confirming(group.remarks).confirmed)
        elif group:
            self._choose(corrections=self.choices.corrections.restoring(group.rows))

    def _choose(self, **changes: object) -> None:
        before = self.choices
        if (choices := replace(before, **changes)) != before and self._read(choices):
            self._earlier.append(before)

    def _undo(self) -> None:
        if self._earlier and self._read(self._earlier[-1]):
            self._earlier.pop()

    def _read(self, choices: Choices) -> bool:
        """Cancelled, the choices go back to those of the reading on show."""
        work = partial(preview_of, choices, self._quote)
        found = run_with_progress(self, "Reading the schedule…", work)
        self.preview = found or self.preview
        self._show()
        return found is not None

    def _show(self) -> None:
        reading, update = self.reading, self.preview.update
        self._side.show_submission(self.choices.submission)
        self.summary.setText(summary(reading))
        self.forms.show_choices(self.choices)
        self.questions.show_answers(self.choices.answers)
        self.questions.ask_only(reading.questions)
        with self.vehicles.keeping_place():
            self._vehicles.show(reading)
            self.vehicles.fit(widest=210)
        notes = [Remark(0, "", note) for note in reading.notes]
        changes = update.changes if update else ()
        listed = (reading.problems, reading.guesses, changes, skipped_remarks(reading), notes)
        for name, remarks in zip(_LISTS, listed, strict=True):
            self.tabs.show_remarks(name, remarks, reading.layouts or [reading.layout])
        self.tabs.setTabVisible(list(_LISTS).index("Changes"), bool(update))
        self._offer_answer()
        self._show_outcome()

    def _point_at_group(self) -> None:
        if group := self.tabs.group:
            keys, count = set(group.rows), len(self.reading.rows)
            self.vehicles.select_rows([at for at in range(count) if self.reading.key(at) in keys])
        self._offer_answer()

    def _offer_answer(self) -> None:
        group, rows, settling = self.tabs.group, self.vehicles.selected_rows, ""
        if group and self.tabs.name == "Guesses":
            settling = f"&Confirm {len(group.remarks):,}"
        elif group and self.tabs.name == "Skipped" and group.cause != REPEATS:
            settling = f"Read {counted(len(group.remarks), 'row')} a&fter all"
        self.answer.offer(len(rows), group.field if group else "", settling, _HINT)
        at = self.vehicles.currentIndex().row()
        reason = self.reading.reasons[at] if 0 <= at < len(self.reading.reasons) else ""
        self.why.setText(reason and f"Row {self.reading.rows[at]}: {reason}")
        self.why.setVisible(bool(reason))

    def _show_outcome(self) -> None:
        preview, added, held = self.preview, self.reading.vehicles, self._quote.vehicles
        update, is_ready = preview.update, not self.choices.lacks_limit
        only_forms = not added and preview.start.quote != self._quote
        has_room = len(added) + len(held) <= MOST_VEHICLES
        adding = f"&Add {counted(len(added), 'vehicle')}"
        self.add.setText("&Apply the forms" if only_forms else adding)
        self.add.setEnabled(bool(added or only_forms) and has_room and is_ready)
        # On a renewal the update adds what is new, and Add would only repeat the fleet.
        may_add = not (preview.is_reply or (preview.renews and update))
        self.add.setVisible(may_add)
        self.replace.setText(f"&Replace the quote's {counted(len(held), 'vehicle')}")
        self.replace.setEnabled(0 < len(added) <= MOST_VEHICLES and is_ready)
        self.replace.setVisible(bool(held) and not preview.is_reply)
        self.update_quote.setText(f"&{update.summary.capitalize()}" if update else "")
        fits = bool(update and len(update.draft.quote.vehicles) <= MOST_VEHICLES)
        self.update_quote.setEnabled(fits and is_ready)
        self.update_quote.setVisible(bool(update))
        for each in (self.add, self.update_quote):
            is_first = (each is self.update_quote) == bool(update)
            each.setDefault(is_first)
            each.setObjectName("primary" if is_first and each.isEnabled() else "")
            each.style().unpolish(each)
            each.style().polish(each)
        units = preview.shared_units if may_add else ()
        self.renumber.setVisible(bool(units))
        self.drops.setChecked(self.choices.drops_unlisted)
        self.drops.setVisible(preview.renews and bool(update))
        cautions = [
            "" if is_ready else "Choose the liability limit first.",
            "" if has_room else f"A quote holds at most {MOST_VEHICLES:,} vehicles.",
            f"It lists {counted(update.matched, 'vehicle')} of the quote, which Add would repeat."
            if update and update.matched and may_add
            else "",
            f"The quote already has {plural('unit', len(units))} {named_few(units, 3)}."
            * bool(units),
        ]
        self.once_added.setText(once_added(preview))
        self.once_added.setVisible(bool(self.once_added.text()))
        self.caution.setText(" ".join(filter(None, cautions)))
        self.caution.setVisible(any(cautions))

    def _finish(self, way: str) -> None:
        preview, update = self.preview, self.preview.update
        self.is_replacing, self.is_updating = way == "replace", way == "update"
        if self.is_updating and update:
            self.outcome = update.draft
        elif self.is_replacing:
            self.outcome = preview.replaced()
        else:
            self.outcome = preview.added(self.renumber.isChecked())
        self.accept()
