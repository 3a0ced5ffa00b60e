"""What loss runs leave open: their columns, their codes, and what their amounts include."""

from collections.abc import Callable, Mapping
from functools import partial
from itertools import pairwise

from msgspec.structs import replace
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QWidget

from app.losses.headings import LABELS
from app.losses.reading import HAS_EXPENSE, IS_NET, Answers, Reading
from app.schedule.reading import Layout
from engine.quotes.merits import LIABILITY, PHYSICAL_DAMAGE
from ui.importing import mapping
from ui.parts.fields import ChoiceField, in_toolbar
from ui.parts.widgets import STRETCH, column, frame, label, row

_PD, _YES, _NO = "pd", "yes", "no"
_QUESTIONS: dict[str, tuple[str, Mapping[str, str]]] = {
    _PD: ("PD means", {LIABILITY: "Property damage liability", PHYSICAL_DAMAGE: "Physical damage"}),
    HAS_EXPENSE: ("The amounts", {_YES: "Include the expense", _NO: "Leave out the expense"}),
    IS_NET: ("Incurred is", {_YES: "After recoveries", _NO: "Before recoveries"}),
}

Change = Callable[[Answers], Answers]


def _answering(name: str, choice: str, answers: Answers) -> Answers:
    if name == _PD:
        return replace(answers, coverages={_PD: choice} if choice else {})
    return replace(answers, **{name: choice == _YES if choice else None})


class LossQuestions(QFrame):
    answered = Signal(object)  # a `Change`

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("notice")
        self.fields: dict[str, ChoiceField] = {}
        self._parts: dict[str, QWidget] = {}
        for name, (title, choices) in _QUESTIONS.items():
            field = self.fields[name] = in_toolbar(ChoiceField(choices.__getitem__), title, 190)
            field.offer(list(choices), [("Not known", "")])
            field.edited.connect(partial(self._answer, name))
            self._parts[name] = frame(column(label(title, "muted"), field, spacing=2))
        choices_row = row(*self._parts.values(), STRETCH, spacing=12)
        title_label = label("The run does not say", "heading")
        self.setLayout(column(title_label, choices_row, margins=(10, 6, 10, 8)))

    def _answer(self, name: str, choice: str) -> None:
        self.answered.emit(partial(_answering, name, choice))

    def show_answers(self, answers: Answers, reading: Reading) -> None:
        given = {_PD: answers.coverages.get(_PD, "")}
        for name in (HAS_EXPENSE, IS_NET):
            given[name] = {None: "", True: _YES, False: _NO}[getattr(answers, name)]
        asks_pd = any(claim.code == "PD" and not claim.coverage for claim in reading.claims)
        for name, field in self.fields.items():
            field.show_value(given[name], afresh=True)
            is_asked = asks_pd if name == _PD else name in reading.questions
            self._parts[name].setVisible(is_asked or bool(given[name]))
        self.setVisible(any(not part.isHidden() for part in self._parts.values()))


def _mapped(layout: Layout, at: int, field: str, answers: Answers) -> Answers:
    fields = (*layout.fields[:at], field, *layout.fields[at + 1 :])
    return replace(answers, columns={**answers.columns, layout.headings: fields})


class LossColumns(QFrame):
    """A choice holds for all the tables that have the same headings."""

    answered = Signal(object)  # a `Change`

    def __init__(self, reading: Reading) -> None:
        super().__init__()
        self.setObjectName("card")
        self._at = 0
        self._layouts = _distinct(reading)
        self.table = ChoiceField(self._name, opens_first=True)
        self.table.offer(range(len(self._layouts)))
        self.table.setAccessibleName("Table")
        self.mapping = mapping.Mapping(LABELS)
        parts = (label("Columns", "heading"), self.table, self.mapping)
        self.setLayout(column(*parts, margins=(12, 10, 8, 8), spacing=8))
        self.table.setVisible(len(self._layouts) > 1)
        self.table.edited.connect(self._turn_to)
        self.mapping.chosen.connect(self._choose)

    def _name(self, at: int) -> str:
        layout = self._layouts[at]
        return f"{layout.table}, row {layout.header_row}"

    def show_reading(self, reading: Reading) -> None:
        self._layouts = _distinct(reading)
        if self._layouts:
            self._turn_to(self._at)

    def _turn_to(self, at: int) -> None:
        self._at = at
        self.table.show_value(at, afresh=True)
        self.mapping.show_layout(self._layouts[at])
        for before, after in pairwise([self.table, *self.mapping.fields.values()]):
            self.setTabOrder(before, after)

    def _choose(self, at: int, field: str) -> None:
        self.answered.emit(partial(_mapped, self._layouts[self._at], at, field))


def _distinct(reading: Reading) -> list[Layout]:
    firsts: dict[tuple[str, ...], Layout] = {}
    for layout in reading.layouts:
        firsts.setdefault(layout.headings, layout)
    return list(firsts.values())
