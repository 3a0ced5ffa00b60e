"""A page of a manual, and the marks and footnotes of the figures on it."""

from decimal import Decimal

from msgspec import Struct

from app.documents.blocks import Cell, Grid
from engine.lines.result import Status
from engine.manuals.library import shipped_library
from engine.manuals.manual import Manual
from engine.manuals.merit_tables import MERIT_TABLES
from engine.manuals.table import (
    COMPANY,
    LOST,
    MARKS,
    REFER_TO_COMPANY,
    ZIP_TABLE,
    Repair,
    Table,
    holds_loss_costs,
)
from engine.working.expression import company_rates

STAND_IN = "*"
_FOOTNOTE_MARKS = "†‡§¶"
_REPAIR_WORDS = {"inferred": "Inferred. ", "lost": "Lost. ", "noted": "", "company": ""}
_REPAIR_TONES = {"inferred": Status.INDICATIVE, "lost": Status.REFERRED}


class ManualPage(Struct, frozen=True):
    """The screen and the printer both show this. `subject` is for the running head."""

    subject: str
    grid: Grid
    notes: list[str]
    source: str


def rule_number(table_id: str) -> str:
    return table_id.partition(".")[0]


def rule_heading(number: str) -> str:
    if number == ZIP_TABLE:
        return "Territory definitions"
    if number in MERIT_TABLES:
        return "Experience and schedule rating"
    title = shipped_library().rule_titles.get(number)
    return f"Rule {number}. {title}" if title else f"Rule {number}"


def takes_multiplier(table: Table) -> bool:
    return holds_loss_costs(table.layout.id) and table.columns != ("Minimum premium",)


class PageFigures:
    """Makes a page's cells, and gathers the footnotes that they call for."""

    def __init__(self, manual: Manual, multiplier: Decimal | None) -> None:
        self._manual, self._multiplier = manual, multiplier
        self._tables: dict[str, Table] = {}
        self._rates: dict[str, dict[str, str]] = {}
        self._marks: dict[str, str] = {}
        self._has_referral = False

    @property
    def basis(self) -> str:
        """What the figures are, for a page of loss costs."""
        if self._multiplier is None:
            return "loss costs"
        return f"company rates (loss costs × {self._multiplier:f})"

    @property
    def stand_in_mark(self) -> str:
        return f" {STAND_IN}" if self._stand_ins() else ""

    def cell(self, table: Table, row: int, column: int) -> Cell:
        """A repair of single cells marks them. One of whole rows is left to `row_mark`."""
        text, repairs = table.rows[row].cells[column], table.repairs(row, column)
        self._has_referral = self._has_referral or text == REFER_TO_COMPANY
        tones = [_REPAIR_TONES[r.kind] for r in repairs if r.kind in _REPAIR_TONES]
        tone = tones[0] if tones else "muted" if text in MARKS and text != LOST else ""
        mark = "".join(self._mark(repair) for repair in repairs if repair.where and repair.columns)
        return Cell(self._shown(table).get(text, text), tone, mark, table.citation(row, column))

    def row_mark(self, table: Table, row: int) -> str:
        repairs = table.repairs(row, 0)
        return "".join(self._mark(each) for each in repairs if each.where and not each.columns)

    def notes(self) -> list[str]:
        tables = self._tables.values()
        notes = [f"{STAND_IN} Stand-in. {reason}" for reason in self._stand_ins()]
        notes += [f"{mark} {note}" for note, mark in self._marks.items()]
        notes += [r.reason for table in tables for r in table.layout.repairs if not r.where]
        notes += [table.layout.note for table in tables if table.layout.note]
        if self._has_referral:
            notes.append(
                f"“{REFER_TO_COMPANY}” marks a figure left to the company or to another rule."
            )
        if any(self._rates.values()):
            notes.append("Rates are rounded for show. A premium is worked from the loss cost.")
        return list(dict.fromkeys(notes))

    def source(self) -> str:
        editions = shipped_library().editions
        filings = dict.fromkeys(table.layout.filing for table in self._tables.values())
        named = [
            f"{f}, edition {editions[f]}" if f in editions else f for f in filings if f != COMPANY
        ]
        whose = [f"ISO filing {'; '.join(named)}"] if named else []
        return f"Figures from {' and '.join(whose + ['the company'] * (COMPANY in filings))}"

    def _stand_ins(self) -> list[str]:
        sources = self._manual.sources
        reasons = (sources[table_id].stand_in for table_id in self._tables if table_id in sources)
        return [reason for reason in dict.fromkeys(reasons) if reason]

    def _mark(self, repair: Repair) -> str:
        times, place = divmod(len(self._marks), len(_FOOTNOTE_MARKS))
        note = _REPAIR_WORDS[repair.kind] + repair.reason
        return self._marks.setdefault(note, _FOOTNOTE_MARKS[place] * (times + 1))

    def _shown(self, table: Table) -> dict[str, str]:
        """The company rate for each loss cost in the table, where rates are asked for."""
        table_id = table.layout.id
        if table_id not in self._tables:
            self._tables[table_id], self._rates[table_id] = table, {}
            if self._multiplier is not None and takes_multiplier(table):
                costs = list({text for row in table.rows for text in row.cells} - set(MARKS))
                rates = company_rates([Decimal(cost) for cost in costs], self._multiplier)
                self._rates[table_id] = {c: f"{r:f}" for c, r in zip(costs, rates, strict=True)}
        return self._rates[table_id]
