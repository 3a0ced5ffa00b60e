"""The contents sheet of a manual's workbook, which tells whose figures each sheet holds."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal

from msgspec import Struct

from app.company.table_cells import loose
from app.sheets import Sheet
from engine.manuals.table import Table
from engine.working.fingerprint import fingerprint

CONTENTS = "Contents"
MANUAL, PLAN = "Manual", "Plan"
HEADINGS = ("Table", "Status", "Holds", "Loss costs of", "Check code")
STAND_IN = "Stand-in"
TITLE_ROWS = 3  # above each table's headings


class Listed(Struct, frozen=True):
    """A table as it was exported. `state` is the one whose loss costs it held."""

    status: str
    state: str
    code: str

    def is_untouched(self, sheet: Sheet) -> bool:
        return _code(sheet.rows[TITLE_ROWS:]) == self.code


class Contents(Struct, frozen=True):
    manual: str = ""
    plan: str = ""
    tables: dict[str, Listed] = {}


def read_contents(sheets: Sequence[Sheet]) -> tuple[Sheet | None, Contents]:
    """A workbook that was made by hand has none."""
    for sheet in sheets:
        rows = [[*map(str.strip, row), *[""] * len(HEADINGS)] for row in sheet.rows[:1000]]
        start = next((at for at, row in enumerate(rows) if row[0] == HEADINGS[0]), None)
        if start is not None and set(HEADINGS) <= set(rows[start]):
            facts = {row[0]: row[1] for row in rows[:start]}
            places = [rows[start].index(HEADINGS[at]) for at in (1, 3, 4)]
            tables = {row[0]: Listed(*(row[at] for at in places)) for row in rows[start + 1 :]}
            return sheet, Contents(facts.get(MANUAL, ""), facts.get(PLAN, ""), tables)
    return None, Contents()


def check_code(table: Table) -> str:
    """Only a change to a figure or a label changes it."""
    rows = ([*row.labels, *row.cells] for row in table.rows)
    return _code([[*table.layout.labels, *table.columns], *rows])


def _code(rows: Iterable[Sequence[str]]) -> str:
    def plain(text: str) -> str:
        is_figure = re.fullmatch(r"-?\d{1,20}(\.\d{1,20})?", text, re.A)
        return f"{Decimal(text).normalize() + 0:f}" if is_figure else loose(text)

    lines = sorted(filter(None, ([plain(text) for text in row if text] for row in rows)))
    return f"#{fingerprint(lines)[:12]}"


def has_entries(old: Sequence[Sheet], new: Sequence[Sheet]) -> bool:
    """Whether `old` is a manual's workbook with figures typed in that `new` lacks."""
    (first, was), (_, now) = read_contents(old), read_contents(new)
    codes = {listed.code for each in (was, now) for listed in each.tables.values()}
    sheets = (sheet for sheet in old if sheet is not first and any(map(any, sheet.rows)))
    return first is not None and any(_code(s.rows[TITLE_ROWS:]) not in codes for s in sheets)
