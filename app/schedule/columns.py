"""Reads a schedule a column at a time, and each distinct text in a column once."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from operator import itemgetter
from typing import Any

from app.schedule.cells import GuessError, unwrapped
from app.schedule.headings import LABELS
from app.schedule.reading import Layout, Remark
from app.schedule.rows import Rows
from app.sheets import UNCALCULATED
from app.words.values import BadValueError

_DITTOS = frozenset(
    spell(word)
    for word in ('"', '""', "''", "”", "“", "〃", '" "', "same", "ditto", "do.", "same as above")
    for spell in (str.lower, str.upper, str.capitalize, str.title)
)
_NEVER_REPEATED = ("id", "vin", "status", "as_entered")
_NO_VALUE = "is a formula with no saved value: open the file in Excel and save it"


class Columns:
    """A vehicle goes by its place among the vehicles. A column that the file lacks is blank.

    `typed` has the cells that stand in for the file's, by the row's number.
    """

    def __init__(
        self, layout: Layout, rows: Rows, typed: Mapping[int, Mapping[str, str]] | None = None
    ) -> None:
        self.count = len(rows.cells)
        self.layout, self.asides = layout, rows.asides
        self.numbers, self.sections = rows.numbers, rows.sections
        self._table = layout.table
        self._letters: dict[str, str] = {}
        self.problems: list[Remark] = []
        self.guesses = [self._remark(g.row, g.field, g.message) for g in rows.guesses]
        self.notes: list[str] = []
        self._typed = typed or {}
        self._unreadable: dict[str, set[int]] = {}
        self._texts = {
            field: list(map(itemgetter(column), rows.cells))
            for column, field in enumerate(layout.fields)
            if field
        }
        for place, vin in rows.vins_below.items():
            self._texts.setdefault("vin", [""] * self.count)[place] = vin
        for place, number in enumerate(self.numbers) if typed else ():
            for field, text in self._typed.get(number, {}).items():
                self._texts.setdefault(field, [""] * self.count)[place] = text
        for field in self._texts:
            if field not in _NEVER_REPEATED:
                self._repeat_dittos(field)

    def _repeat_dittos(self, field: str) -> None:
        texts = self._texts[field]
        if _DITTOS.isdisjoint(texts):
            return
        as_entered = self.texts("as_entered")
        for place in range(1, self.count):
            if texts[place] in _DITTOS and not as_entered[place]:
                texts[place] = texts[place - 1]
                self.guess(place, field, "A ditto was taken to repeat the cell above.")

    def only(self, places: Sequence[int]) -> "Columns":
        """Those vehicles alone, before any cell is read."""
        some = copy(self)
        some.count = len(places)
        some.numbers = [self.numbers[place] for place in places]
        some.sections = [self.sections[place] for place in places]
        some._texts = {f: [texts[place] for place in places] for f, texts in self._texts.items()}
        numbers = set(some.numbers)
        some.guesses = [guess for guess in self.guesses if guess.row in numbers]
        some.problems, some.notes, some._unreadable = [], [], {}
        return some

    def has(self, field: str) -> bool:
        return field in self._texts

    def heading(self, field: str) -> str:
        fields = self.layout.fields
        return self.layout.headings[fields.index(field)] if field in fields else ""

    def is_typed(self, place: int, field: str) -> bool:
        return field in self._typed.get(self.numbers[place], ())

    def is_only_evidence(self, field: str) -> bool:
        """Whether the column often holds a broker's own codes, as some boxes of ACORD's do."""
        fields = self.layout.fields
        return field in fields and fields.index(field) in self.layout.sheet.evidence_columns

    def row(self, place: int) -> int:
        return self.numbers[place]

    def text(self, place: int, field: str) -> str:
        return self._texts[field][place] if field in self._texts else ""

    def texts(self, field: str) -> list[str]:
        return list(self._texts[field]) if field in self._texts else [""] * self.count

    def plain_texts(self, field: str, pattern: str) -> list[str] | None:
        """The column, if every cell is no more than `pattern`: one search instead of many."""
        texts = self.texts(field)
        whole = "\n".join(texts) + "\n"
        is_plain = whole.count("\n") == len(texts) and re.fullmatch(f"(?:{pattern}\n)*+", whole)
        return texts if is_plain else None

    def read(
        self,
        field: str,
        reader: Callable[[str], object],
        blank: object = None,
        outcome: str | None = "",
        as_typed: Callable[[str], object] | None = None,
    ) -> list[Any]:
        """An unreadable cell comes back as `blank`, and is reported unless `outcome` is None.

        `as_typed` reads the cells that the user typed, which the heading's unit does not apply to.
        """
        if not self.has(field):
            return [blank] * self.count
        texts = self._texts[field]
        if as_typed and self._typed:
            is_typed = [self.is_typed(place, field) for place in range(self.count)]
            own = ["" if typed else text for typed, text in zip(is_typed, texts, strict=True)]
            rest = [text * typed for typed, text in zip(is_typed, texts, strict=True)]
            pairs = zip(
                self._read(field, own, reader, blank, outcome),
                self._read(field, rest, as_typed, blank, outcome),
                strict=True,
            )
            return [pair[typed] for typed, pair in zip(is_typed, pairs, strict=True)]
        return self._read(field, texts, reader, blank, outcome)

    def _read(
        self,
        field: str,
        texts: list[str],
        reader: Callable[[str], object],
        blank: object,
        outcome: str | None,
    ) -> list[Any]:
        found = dict.fromkeys(texts, blank)
        faults: dict[str, str] = {}
        guesses: dict[str, str] = {}
        for text in found:
            try:
                if bare := text if text.isalnum() else unwrapped(text):
                    found[text] = reader(bare)
            except BadValueError as error:
                fault = _NO_VALUE if text == UNCALCULATED else error
                faults[text] = f"{LABELS[field]} {fault}. {outcome or ''}".strip()
            except GuessError as guess:
                found[text], guesses[text] = guess.value, guess.message
        for place, text in enumerate(texts) if faults or guesses else ():
            if text in guesses:
                self.guess(place, field, guesses[text])
            elif text in faults:
                self._unreadable.setdefault(field, set()).add(place)
                if outcome is not None:
                    cause = "" if text == UNCALCULATED else f"{LABELS[field]} cannot be read."
                    self.problem(place, field, faults[text], cause)
        return list(map(found.__getitem__, texts))

    def report(self, field: str, problem_with: Callable[[str], str]) -> None:
        for place, problem in enumerate(self.read(field, problem_with) if self.has(field) else ()):
            if problem:
                self.problem(place, field, problem)

    def any_unreadable(self) -> set[int]:
        return set().union(*self._unreadable.values())

    def unreadable(self, field: str) -> set[int]:
        return self._unreadable.get(field, set())

    def problem(self, place: int, field: str, message: str, cause: str = "") -> None:
        self.problems.append(self._remark(self.numbers[place], field, message, cause))

    def table_problem(self, field: str, message: str, row: int | None = None) -> None:
        """One that is no vehicle's stands at the headings, unless it has a `row`."""
        self.problems.append(self._remark(row or self.layout.header_row, field, message))

    def guess(self, place: int, field: str, message: str, cause: str = "") -> None:
        self.guesses.append(self._remark(self.numbers[place], field, message, cause))

    def _remark(self, row: int, field: str, message: str, cause: str = "") -> Remark:
        if field not in self._letters:
            self._letters[field] = self.layout.column_of(field) if field else ""
        sheet = self.layout.sheet.name
        return Remark(row, field, message, sheet, self._table, self._letters[field], cause)

    def report_repeats(self, field: str, texts: Iterable[str | None]) -> None:
        first: dict[str, int] = {}
        for place, text in enumerate(texts):
            if text and first.setdefault(text, place) != place:
                message = f"{LABELS[field]} {text} is in row {self.row(first[text])} too."
                self.problem(place, field, message, f"{LABELS[field]} is in another row too.")
