"""Reads the rows of a sheet of the experience template, as the review's text."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date

from app.review.experience_forms import LABELS, Form, Heading
from app.review.newer_data import Newer
from app.review.sheet_cells import SheetCells
from app.system.errors import FileError
from app.words import typed, values
from app.words.values import BadValueError, folded, shown
from engine.review.inputs import LABELS as LABEL_NAMES
from engine.review.inputs import WYOMING, TextGrid, shipped_inputs

Reader = Callable[[str], str]
Rows = dict[int, list[str]]  # by row number


def _year(text: str) -> str:
    if not re.fullmatch(r"(19|20|21)\d\d", text, re.A):
        raise BadValueError(f"must be a year such as 2024, not {shown(text)}")
    return text


def day(text: str) -> date:
    return typed.us_date(text) or date.min


def filed_grid(table: str) -> TextGrid:
    return shipped_inputs(WYOMING).grids[table]


def _reader(cells: SheetCells, heading: Heading) -> Reader:
    if heading.holds in LABELS:
        keys = {title: key for key, title in LABELS[heading.holds].items()}
        return lambda text: keys[values.one_of(keys)(text)]
    if heading.holds in ("year", "period"):
        return _year if heading.holds == "year" else lambda text: day(text).isoformat()
    return lambda text: f"{getattr(cells, heading.holds)(text):f}"


def columns_of(cells: SheetCells, titles: Sequence[str]) -> tuple[list[int], list[int]]:
    """Where each title is, in any order, and the rows under them."""
    for at, row in enumerate(cells.rows):
        found = {folded(cells.text(row, column)): column for column in cells.filled(row)}
        if sum(folded(title) in found for title in titles) >= 2:
            if lacking := [title for title in titles if folded(title) not in found]:
                place = f"{cells.name}, row {row + 1}"
                raise FileError(cells.path, f"the heading “{lacking[0]}” is missing", place)
            return [found[folded(title)] for title in titles], cells.rows[at + 1 :]
    raise FileError(cells.path, f"lacks its headings: {', '.join(titles)}", cells.name)


class FormRows:
    """A row with no experience is passed over. With `has_gaps`, any figure may be blank."""

    def __init__(
        self, cells: SheetCells, form: Form, readers: Mapping[str, Reader], has_gaps: bool = False
    ) -> None:
        self.cells, self.form = cells, form
        self._columns, numbers = columns_of(cells, [heading.title for heading in form.headings])
        own = [readers.get(each.holds) or _reader(cells, each) for each in form.headings]
        placed = list(zip(self._columns, form.headings, own, strict=True))
        labels = sum(heading.name in LABEL_NAMES for heading in form.headings)
        figures = [column for column, heading, _ in placed[labels:] if heading.name != "present"]
        self.rows: Rows = {}
        seen: dict[object, int] = {}
        for row in (n for n in numbers if any(cells.text(n, column) for column in figures)):
            self.rows[row] = texts = [
                ""
                if has_gaps and column in figures and not cells.text(row, column)
                else cells.read(row, column, f"“{heading.title}”", reader)
                for column, heading, reader in placed
            ]
            key = tuple(
                text[:7] if heading.holds == "period" else text
                for heading, text in zip(form.headings[:labels], texts, strict=False)
            )
            if seen.setdefault(key, row) != row:
                raise self.error(row, labels - 1, f"this repeats row {seen[key] + 1}")

    def error(self, row: int, heading: int, cause: str) -> FileError:
        return self.cells.error(row, self._columns[heading], cause)

    def lack(self, cause: str) -> FileError:
        return FileError(self.cells.path, cause, self.cells.name)


def newer_grids(cells: SheetCells, newer: Newer) -> Iterator[tuple[str, TextGrid]]:
    """Each of the review's tables that the sheet has rows for."""
    found = FormRows(cells, newer.form, {"kind": values.one_of(newer.tables)}, has_gaps=True)
    names = [heading.name for heading in newer.form.headings]
    for kind, table in newer.tables.items():
        heading = filed_grid(table)[0]
        rows = sorted((own, at) for at, own in found.rows.items() if not kind or own[0] == kind)
        if 0 < len(rows) < newer.fewest:
            raise found.lack(f"needs at least {newer.fewest} rows{kind and f' for {kind}'}")
        for later, (own, row) in enumerate(reversed(rows)):
            due = heading
            if table.startswith("multistate-"):  # a triangle
                due = heading[: later + 2]
                if int(own[1]) != (year := int(rows[-1][0][1]) - later):
                    raise found.error(row, 1, f"the years have a gap, so this must be {year}")
            for at, title in enumerate(each.title for each in newer.form.headings):
                if names[at] != "name" and bool(own[at]) != (names[at] in due):
                    cause = "must be blank in this row" if own[at] else "is missing"
                    raise found.error(row, at, f"“{title}” {cause}")
        if rows:
            yield table, [heading, *([own[names.index(n)] for n in heading] for own, _ in rows)]
