"""Finds the rows that the file itself takes off: struck, hidden, sold or deleted."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import date

from app.schedule import cells
from app.schedule.columns import Columns
from app.schedule.reading import HIDDEN, REMOVED, STRUCK
from app.schedule.statuses import Note, heads_removed, note_of, status_of, telling_words
from app.words import typed
from app.words.values import BadValueError, shown

_REMARKS = ("notes", "more_notes")
# A remark may be added to any of these, as in "F-250 (sold)".
_NAMES = ("id", "description", "make_model", "model", "vin", "body", "use")
_NO_FIGURES = {code: " " for code in range(128) if not chr(code).isalpha()}
_NEVER = re.compile(
    r"0|0?1/0?[01]/(1900|0001)|1899-12-3\d.*|1900-01-0\d.*|.*\b(2099|2999|9999)\b.*|active|current|open",
    re.I,
)


class Removals:
    """Each vehicle goes by its place. `unclear` has problems, by field, for the rows that stay."""

    def __init__(self, columns: Columns, as_of: date) -> None:
        self.removed: dict[int, tuple[str, str]] = {}  # the cause and the reason
        self.uncovered: dict[int, tuple[tuple[str, ...], str, str]] = {}  # columns, field, text
        self.unclear: list[tuple[int, str, str]] = []
        self._columns, self._as_of = columns, as_of
        self._as_entered = columns.texts("as_entered")
        self._read_notes("status", "status", status_of)
        for field in _REMARKS:
            self._read_notes(field, "remark", note_of)
        for field in filter(self._has_telling_word, _NAMES):
            self._read_notes(field, "entry", _in_a_name)
        self._read_marks()
        self._read_sections()
        self._read_looks()

    def _filled(self, field: str) -> Iterator[tuple[int, str]]:
        for place, text in enumerate(
            self._columns.texts(field) if self._columns.has(field) else ()
        ):
            if text and (bare := text.strip()) and not cells.NOTHING.fullmatch(bare):
                yield place, bare

    def _has_telling_word(self, field: str) -> bool:
        if not self._columns.has(field):
            return False
        letters = "\n".join(self._columns.texts(field)).lower().translate(_NO_FIGURES).split()
        return not telling_words().isdisjoint(letters)

    def _read_notes(self, field: str, noun: str, read: Callable[[str], Note]) -> None:
        notes: dict[str, Note] = {}
        for place, text in self._filled(field):
            if field in _NAMES and self._as_entered[place]:
                continue
            note = notes.get(text) or notes.setdefault(text, read(text))
            if note.removes:
                self.removed.setdefault(place, (REMOVED, f"Its {noun} is {shown(text)}."))
            elif note.uncovered:
                self.uncovered[place] = note.uncovered, field, text
            elif note.is_unclear:
                message = f"Its {noun}, {shown(text)}, is not understood, and changed nothing."
                self.unclear.append((place, field, message))

    def _read_marks(self) -> None:
        """Columns such as "Active?" and "Date deleted"."""
        for place, text in self._filled("active"):
            if status_of(text).removes or text.lower() in ("false", "0"):
                self.removed.setdefault(place, (REMOVED, "It is marked as not active."))
        heading = shown(self._columns.heading("removed_on"))
        for place, text in self._filled("removed_on"):
            if cells.NO.fullmatch(text) or _NEVER.fullmatch(text):
                continue
            day = _day(text)
            if cells.YES.fullmatch(text) or note_of(text).removes or (day and day <= self._as_of):
                self.removed.setdefault(place, (REMOVED, f"It has {shown(text)} under {heading}."))
            else:
                message = f"It has {shown(text)} under {heading}, but is rated for the whole term."
                self.unclear.append((place, "removed_on", message))

    def _read_sections(self) -> None:
        layout, sections = self._columns.layout, self._columns.sections
        if layout.lists_removed:
            reason = f"It is on the sheet {shown(layout.sheet.name)}."
            self.removed |= dict.fromkeys(range(self._columns.count), (REMOVED, reason))
        for place, section in enumerate(sections) if any(sections) else ():
            if section and heads_removed(section):
                reason = f"It is under the heading {shown(section)}."
                self.removed.setdefault(place, (REMOVED, reason))
            elif section and (uncovered := note_of(section).uncovered):
                self.uncovered.setdefault(place, (uncovered, "notes", section))

    def _read_looks(self) -> None:
        layout = self._columns.layout
        sheet = layout.sheet
        if not (sheet.struck_rows or sheet.hidden_rows or sheet.struck_cells):
            return
        struck: dict[int, list[str]] = {}
        for index, column in sorted(sheet.struck_cells):
            if column < len(layout.fields) and layout.fields[column]:
                struck.setdefault(index, []).append(layout.fields[column])
        for place in range(self._columns.count):
            index = self._columns.row(place) - 1
            if index in sheet.struck_rows:
                self.removed.setdefault(place, (STRUCK, "It is struck through."))
            elif index in sheet.hidden_rows:
                self.removed.setdefault(place, (HIDDEN, "It is hidden."))
            for field in struck.get(index, ()):
                self.unclear.append((place, field, "The cell is struck through, but was read."))


def _in_a_name(text: str) -> Note:
    """ "Drop deck" and "snow removal" are no remarks: one stands apart, or last, in capitals."""
    apart = re.sub(r"\b(SOLD|DELETED?|REMOVED?|TOTALL?ED|TRADED)\b", r";\1", text)
    note = note_of(apart)
    is_bare = note.removes and apart.strip().lower() in ("drop", "removal", "disposal")
    return Note(note.removes and not is_bare, note.uncovered)


def _day(text: str) -> date | None:
    with suppress(BadValueError):
        return typed.us_date(re.sub(r"[ T]\d\d?:\d\d.*", "", text))
    if found := re.fullmatch(r"(?:(\d\d?)[-/]|[a-z]{3,9}[ -])?((?:19|20)\d\d)", text, re.I):
        return date(int(found[2]), min(max(int(found[1] or 12), 1), 12), 28)
    return None
