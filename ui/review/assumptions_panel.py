"""The assumptions that bear on the exhibit in sight, each beside its filed value."""

from collections.abc import Collection
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QIcon, QPixmap
from PySide6.QtWidgets import QGridLayout, QLineEdit, QMenu, QWidget

from app.review.assumption_fields import WORDS, AssumptionField, assumption_fields
from app.review.study import Study
from app.words.values import BadValueError
from engine.review.assumptions import ReviewError
from ui.open_quote.undo import typing_label
from ui.parts.actions import action
from ui.parts.entries import unread_entries
from ui.parts.fields import TextField, in_toolbar
from ui.parts.widgets import label
from ui.review.state import ReviewState

_CHEVRON = Path(__file__).resolve().parent.parent / "icons" / "chevron.png"


class _Line:
    def __init__(self, about: AssumptionField, state: ReviewState) -> None:
        self.about, self._state = about, state
        filed = about.spell(about.filed)
        self.field = in_toolbar(TextField(self._tried, about.spell, filed), about.full_title, 112)
        self.field.subject = "the review"
        self.title, self.filed = label(about.title, wrap=True), label(filed, "muted")
        self.title.setBuddy(self.field)
        self.problem = label(style="problem", wrap=True)
        for each in (self.field, self.filed):
            each.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.field.edited.connect(lambda study: state.take(study, is_typing=True))
        self.field.abandoned.connect(state.abandon_typing)
        self.field.finished.connect(state.end_typing)
        self.field.redo_wanted.connect(state.redo)
        self.field.problem_changed.connect(self._show_problem)
        if words := about.kind.words if about.kind else ():
            self._offer([WORDS[word] for word in words])

    def show(self, is_wanted: bool) -> None:
        for each in (self.title, self.field, self.filed):
            each.setVisible(is_wanted)
        self._show_problem()

    def show_study(self, study: Study, afresh: bool) -> None:
        value = study.assumptions.values[self.about.name]
        self.field.show_value(value, afresh)
        font = self.title.font()
        if font.bold() != (value != self.about.filed):
            font.setBold(not font.bold())
            self.title.setFont(font)

    def _offer(self, words: list[str]) -> None:
        """The words that may stand in place of a percentage, in a list that drops down."""
        self.menu = QMenu(self.field)
        self.menu.addActions(
            [action(self.menu, word, partial(self._enter, word)) for word in words]
        )
        self.menu.addAction(action(self.menu, "Type a percentage", self._select))
        drop = action(self.field, "Choices", self._drop_down, "Alt+Down", "F4")
        drop.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        drop.setIcon(QIcon(QPixmap(_CHEVRON)))
        self.field.addAction(drop, QLineEdit.ActionPosition.LeadingPosition)

    def _drop_down(self) -> None:
        self.menu.popup(self.field.mapToGlobal(self.field.rect().bottomLeft()))

    def _select(self) -> None:
        self.field.setFocus()
        self.field.selectAll()

    def _enter(self, word: str) -> None:
        self._select()
        self.field.insert(word)
        self.field.settle()

    def _tried(self, entry: str) -> Study:
        """An entry is good only if the whole review can be worked out with it."""
        try:
            return self._state.study.changed({self.about.name: self.about.read(entry)})
        except ReviewError as error:
            raise BadValueError(f"cannot be used. {str(error).rstrip('.')}") from error

    def _show_problem(self) -> None:
        self.problem.setText(f"This {self.field.problem}")
        self.problem.setVisible(bool(self.field.problem) and not self.field.isHidden())


class AssumptionsPanel(QWidget):
    """It has the Review screen's undo steps: entries that were never read, then the study's."""

    steps_changed = Signal()

    def __init__(self, state: ReviewState) -> None:
        super().__init__()
        self._state = state
        self.lines = {name: _Line(about, state) for name, about in assumption_fields().items()}
        self.nothing = label("No assumption bears on this exhibit.", "muted", wrap=True)
        self._groups: dict[str, list[QWidget]] = {}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 6, 0)
        grid.setVerticalSpacing(3)
        grid.addWidget(self.nothing, 0, 0, 1, -1)
        for line in self.lines.values():
            line.field.undo_wanted.connect(self.undo)
            line.field.abandoned.connect(self.steps_changed)
            if line.about.group not in self._groups:
                at, heading = grid.rowCount(), label(line.about.group, "heading")
                filed = label("Filed", "muted")
                filed.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom)
                heading.setContentsMargins(0, 8, 0, 0)
                heading.setIndent(0)
                grid.addWidget(heading, at, 0, 1, 2)
                grid.addWidget(filed, at, 2)
                self._groups[line.about.group] = [heading, filed]
            at = grid.rowCount()
            for place, widget in enumerate((line.title, line.field, line.filed)):
                grid.addWidget(widget, at, place)
            grid.addWidget(line.problem, at + 1, 0, 1, -1)
        grid.setColumnStretch(0, 1)
        grid.setColumnMinimumWidth(2, self.fontMetrics().horizontalAdvance("00/00/00000"))
        grid.setRowStretch(grid.rowCount(), 1)
        state.changed.connect(self._show_study)
        state.changed.connect(self.steps_changed)
        self._show_study(afresh=True)

    @property
    def undo_label(self) -> str | None:
        entry = self._last_entry()
        return typing_label(entry) if entry else self._state.undo_label

    @property
    def redo_label(self) -> str | None:
        return self._state.redo_label

    def undo(self) -> None:
        if entry := self._last_entry():
            entry.drop_entry()
        else:
            self._state.undo()

    def redo(self) -> None:
        self._state.redo()

    def show_only(self, names: Collection[str]) -> None:
        """An entry that cannot be read stays in sight."""
        names = {*names, *(name for name, line in self.lines.items() if line.field.is_unreadable)}
        for name, line in self.lines.items():
            line.show(name in names)
        wanted = {self.lines[name].about.group for name in names}
        for group, widgets in self._groups.items():
            for widget in widgets:
                widget.setVisible(group in wanted)
        self.nothing.setVisible(not names)

    def _last_entry(self) -> TextField | None:
        return max(unread_entries(self), key=lambda each: each.turn, default=None)

    def _show_study(self, afresh: bool) -> None:
        for line in self.lines.values():
            line.show_study(self._state.study, afresh)
