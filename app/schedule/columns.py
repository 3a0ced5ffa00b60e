"""Reads a schedule a column at a time, and each distinct text in a column once."""

import re
from collections.abc import Callable, Iterable
from operator import itemgetter
from typing import Any

from app.schedule.cells import GuessError, unwrapped
from app.schedule.headings import LABELS
from app.schedule.reading import Layout, Remark
from app.schedule.rows import Rows
from app.words.values import BadValueError


class Columns:
    """A vehicle goes by its place among the vehicles. A column that the file lacks is blank."""

    def __init__(self, layout: Layout, rows: Rows) -> None:
        self.count = len(rows.cells)
        self.problems: list[Remark] = []
        self.guesses = list(rows.guesses)
        self._layout, self._rows = layout, rows
        self._unreadable: dict[str, set[int]] = {}

    def has(self, field: str) -> bool:
        return field in self._layout.fields

    def heading(self, field: str) -> str:
        return self._layout.headings[self._layout.fields.index(field)] if self.has(field) else ""

    def row(self, place: int) -> int:
        return self._rows.numbers[place]

    def texts(self, field: str) -> list[str]:
        if not self.has(field):
            return [""] * self.count
        return list(map(itemgetter(self._layout.fields.index(field)), self._rows.cells))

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
    ) -> list[Any]:
        """An unreadable cell comes back as `blank`, and is reported unless `outcome` is None."""
        if not self.has(field):
            return [blank] * self.count
        texts = self.texts(field)
        found = dict.fromkeys(texts, blank)
        faults: dict[str, str] = {}
        guesses: dict[str, str] = {}
        for text in found:
            try:
                if bare := text if text.isalnum() else unwrapped(text):
                    found[text] = reader(bare)
            except BadValueError as error:
                faults[text] = f"{LABELS[field]} {error}. {outcome or ''}".strip()
            except GuessError as guess:
                found[text], guesses[text] = guess.value, guess.message
        for place, text in enumerate(texts) if faults or guesses else ():
            if text in guesses:
                self.guess(place, field, guesses[text])
            elif text in faults:
                self._unreadable.setdefault(field, set()).add(place)
                if outcome is not None:
                    self.problem(place, field, faults[text])
        return list(map(found.__getitem__, texts))

    def report(self, field: str, problem_with: Callable[[str], str]) -> None:
        for place, problem in enumerate(self.read(field, problem_with) if self.has(field) else ()):
            if problem:
                self.problem(place, field, problem)

    def any_unreadable(self) -> set[int]:
        return set().union(*self._unreadable.values())

    def unreadable(self, field: str) -> set[int]:
        return self._unreadable.get(field, set())

    def problem(self, place: int, field: str, message: str) -> None:
        self.problems.append(Remark(self._rows.numbers[place], field, message))

    def guess(self, place: int, field: str, message: str) -> None:
        self.guesses.append(Remark(self._rows.numbers[place], field, message))

    def report_repeats(self, field: str, texts: Iterable[str | None]) -> None:
        first: dict[str, int] = {}
        for place, text in enumerate(texts):
            if text and first.setdefault(text, place) != place:
                message = f"{LABELS[field]} {text} is in row {self.row(first[text])} too."
                self.problem(place, field, message)
