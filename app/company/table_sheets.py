"""Finds a table among a file's sheets, and lays it out as its template is."""

import re
from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise, product
from textwrap import shorten
from typing import NamedTuple

from msgspec import Struct

from app.company.table_cells import figure_parts
from app.company.table_labels import TERRITORY, heading_named, known_name, plain_name
from app.sheets import Sheet, column_name
from engine.manuals.table import Table

_MOST_TITLE_ROWS = 20
_LONGEST_NOTE = 120
_MOST_TURNED = 500  # rows of a table that is kept on its side
_FOOTNOTE = re.compile(r"(foot)?notes?\b|source\b|page \d|©|[*†‡¹²³]|\(\w\) |(\S+ ){4}\S", re.I)


class Box(NamedTuple):
    """A cell, with its place in the file. Rows count from 1, and columns from 0."""

    text: str
    row: int
    column: int

    @property
    def address(self) -> str:
        return f"{column_name(self.column)}{self.row}"


Boxes = list[Box]


class Found(Struct, frozen=True):
    """`lines[0]` has the headings. `named` is the table that its title or its sheet names."""

    sheet: Sheet
    lines: list[Boxes]
    named: str | None
    titles: tuple[str, ...]
    notes: tuple[str, ...]


@lru_cache(maxsize=4096)
def _tokens(text: str) -> str:
    return " ".join(re.findall(r"\d+|[a-z]+", text[:300].lower().replace("(lc)", "")))


def table_named_in(text: str, table_ids: Collection[str]) -> str | None:
    """The longest table number in it, however that is punctuated."""
    words = f" {_tokens(text)} "
    named = (table_id for table_id in table_ids if f" {_tokens(table_id)} " in words)
    return max(named, key=lambda table_id: len(_tokens(table_id)), default=None)


def is_figure(text: str) -> bool:
    return bool(re.fullmatch(r"[\d.,]*\d[\d.,]*", figure_parts(text)[1]))


def _filled(line: Boxes) -> Boxes:
    return [box for box in line if box.text.strip()]


def _lines(sheet: Sheet) -> list[Boxes]:
    """A merged range's text is in each of its cells, unless it is a title or a note."""
    filled = {at: row for at, row in enumerate(sheet.rows) if "".join(row).strip()}
    lines = {
        at: [Box(text, at + 1, column) for column, text in enumerate(row)]
        for at, row in filled.items()
    }
    for (top, left), (bottom, right) in sheet.merged:
        if top in lines and left < len(lines[top]) and len(_filled(lines[top])) > 1:
            rows = [at for at in range(top, min(bottom + 1, len(sheet.rows))) if at in lines]
            for at, column in product(rows, range(left, min(right + 1, len(lines[top])))):
                if column < len(lines[at]):
                    lines[at][column] = lines[top][left]._replace(row=at + 1, column=column)
    return list(lines.values())


def _titled(line: Boxes, table_ids: Collection[str]) -> str | None:
    """The table whose title the line is."""
    first, *rest = _filled(line)
    if rest[1:] or any(is_figure(box.text) for box in rest):
        return None
    named = table_named_in(first.text, table_ids) if len(first.text) > 4 else None
    is_title = named and re.match(rf"(table )?{_tokens(named)}\b", _tokens(first.text))
    return named if is_title and (not rest or first.text.lower().startswith("table")) else None


def sheet_tables(sheet: Sheet, table_ids: Collection[str]) -> list[str]:
    """The tables that the sheet's titles name, or else the one that its name does."""
    titled = list(filter(None, _parts(_lines(sheet), table_ids)))
    by_name = table_named_in(sheet.name, table_ids)
    return [by_name] if by_name and not titled[1:] else titled


def _parts(lines: list[Boxes], table_ids: Collection[str]) -> dict[str | None, list[Boxes]]:
    """A sheet may hold several tables, each under its number."""
    parts: dict[str | None, list[Boxes]] = {}
    named = None
    for at, line in enumerate(lines):
        if title := _titled(line, table_ids):
            below = (_filled(each) for each in lines[at + 1 : at + _MOST_TITLE_ROWS])
            wide = next((each for each in below if len(each) > 1), None)
            # Otherwise it is a footnote that begins with a table's number.
            named = title if wide and not re.search(r"\d", wide[0].text) else named
        parts.setdefault(named, []).append(line)
    return parts


def tables_in(sheet: Sheet, model: Table, table_ids: Collection[str]) -> Iterator[Found]:
    """Each part of the sheet that has the headings of `model`."""
    parts = _parts(_lines(sheet), table_ids)
    by_name = table_named_in(sheet.name, table_ids)
    for titled, lines in parts.items():
        for start in range(min(len(lines), _MOST_TITLE_ROWS)):
            if found := _headed(sheet, lines[start:], model):
                titles = [box.text for line in lines[:start] for box in _filled(line)]
                is_alone = len(parts.keys() - {None}) < 2
                named = (by_name if is_alone else None) or titled
                named = named or table_named_in(" ".join(titles), table_ids)
                yield Found(sheet, found[0], named, (sheet.name, *titles), tuple(found[1]))
                break


def _headed(sheet: Sheet, lines: list[Boxes], model: Table) -> tuple[list[Boxes], list[str]] | None:
    names = [heading_named(box.text, model) for box in _filled(lines[0])]
    lacking = [heading for heading in model.layout.labels if heading not in names]
    if len(lacking) > 1 or len(names) < 2 or not any(names):
        return None
    body, notes = _body(sheet, lines, model)
    if lacking:
        stacked = _stacked(body, model, lacking[0])
        return (stacked, notes) if stacked else None
    if len(model.layout.labels) == 1 and not set(names) & set(model.columns):
        downward = [heading_named(_filled(line)[0].text, model) for line in body[1:_MOST_TURNED]]
        if downward and len(body) <= _MOST_TURNED and set(downward) <= set(model.columns):
            return _turned(body), notes
    return body, notes


def _body(sheet: Sheet, lines: list[Boxes], model: Table) -> tuple[list[Boxes], list[str]]:
    """Without footnotes, struck rows and the headings of later pages."""
    headings = [box.text for box in _filled(lines[0])]
    body, notes = [lines[0]], []
    for line in lines[1:]:
        first, *rest = filled = _filled(line)
        if first.row - 1 in sheet.struck_rows:
            notes.append(f"Row {first.row} is struck through, and is passed over.")
        elif not rest and _FOOTNOTE.match(first.text.strip()) and not _is_label(first, model):
            said = shorten(first.text[:1000], _LONGEST_NOTE, placeholder="…")
            notes.append(f"Row {first.row} is passed over as a note: “{said}”")
        elif first.text != headings[0] or [box.text for box in filled] != headings:
            body.append(line)
    if hidden := [line[0].row for line in body if line[0].row - 1 in sheet.hidden_rows]:
        notes.append(f"Hidden rows are read with the rest, from row {hidden[0]}.")
    return body, notes


def _is_label(box: Box, model: Table) -> bool:
    return bool(known_name(box.text, [label for row in model.rows[:500] for label in row.labels]))


def _box(line: Boxes, column: int) -> Box:
    return line[column] if column < len(line) else Box("", line[0].row, column)


def _turned(lines: list[Boxes]) -> list[Boxes]:
    columns = range(max(map(len, lines)))
    return list(filter(_filled, ([_box(line, at) for line in lines] for at in columns)))


def _stacked(lines: list[Boxes], model: Table, across: str) -> list[Boxes] | None:
    """A table that has one of its labels, such as the class, across the top."""
    known = list({row.labels[model.layout.labels.index(across)]: None for row in model.rows})
    keys = [box for box in lines[0] if heading_named(box.text, model) in model.layout.labels]
    tops = [box for box in _filled(lines[0]) if box not in keys]

    def is_label(box: Box) -> bool:
        is_numbered = across == TERRITORY and re.fullmatch(
            r"(terr\w* ?)?\d+( 0)?", plain_name(box.text)
        )
        return bool(is_numbered or known_name(box.text, known))

    if len(model.columns) > 1 or not keys or 2 * sum(map(is_label, tops)) <= len(tops):
        return None
    unheaded = [at for at in range(max(map(len, lines))) if not _box(lines[0], at).text.strip()]
    headings = [tops[0]._replace(text=name) for name in (across, model.columns[0])]
    return [[*keys, *headings]] + [
        [*(_box(line, key.column) for key in keys), top, _box(line, top.column)]
        + [_box(line, at) for at in unheaded if top is tops[0]]
        for line in lines[1:]
        for top in tops
    ]


def repeated_down(lines: Sequence[Boxes], places: Sequence[int]) -> None:
    """Fills each outer label that is given only once, or as a ditto mark, from the row above."""
    for above, line in pairwise(lines):
        for place in places:
            is_ditto = place < len(line) and line[place].text.strip() in ("", '"', "〃", "”")
            if not is_ditto or place >= len(above):
                break
            line[place] = line[place]._replace(text=above[place].text)
