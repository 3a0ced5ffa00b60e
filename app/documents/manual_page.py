"""A page of a manual, and the marks and footnotes of the figures on it."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Literal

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
from engine.quotes.coverage import Coverage
from engine.rules.edition import Multipliers
from engine.rules.rate_coverage import coverage_of
from engine.rules.rule_book import rule_book
from engine.working.expression import company_rates

# As the table keeps its text, for editing; with separators and every note, for the screen; or
# with only the marks that matter to a reader, for print.
Look = Literal["kept", "screen", "clean"]
Rates = Decimal | Multipliers | None

STAND_IN = "*"
REFERRAL = "Refer to company"
_NO_MULTIPLIER = "No multiplier"
_INFERRED = "Inferred. A premium that uses it is an indication. The manual's appendix says why."
_FOOTNOTE_MARKS = "†‡§¶"
FOOTNOTE_SIGNS = (STAND_IN, *_FOOTNOTE_MARKS)
_REPAIR_WORDS = {"inferred": "Inferred. ", "lost": "Lost. ", "noted": "", "company": ""}
_REPAIR_TONES = {"inferred": Status.INDICATIVE, "lost": Status.REFERRED}


class ManualPage(Struct, frozen=True):
    """The screen and the printer both show this. `subject` is for the running head."""

    subject: str
    grid: Grid
    notes: list[str]
    source: str
    filings: tuple[str, ...] = ()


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


def figures_from(filings: Iterable[str]) -> str:
    editions, filings = shipped_library().editions, dict.fromkeys(filings)
    named = [f"{f}, edition {editions[f]}" if f in editions else f for f in filings if f != COMPANY]
    whose = [f"ISO filing {'; '.join(named)}"] if named else []
    return f"Figures from {' and '.join(whose + ['the company'] * (COMPANY in filings))}"


def basis_of(multiplier: Rates) -> str:
    """What the figures are, for a page of loss costs."""
    if multiplier is None:
        return "loss costs"
    if isinstance(multiplier, dict):
        if len(multiplier) < len(Coverage) or len(set(multiplier.values())) > 1:
            return "company rates (loss costs × each coverage's multiplier)"
        multiplier = multiplier[Coverage.LIABILITY]
    return f"company rates (loss costs × {multiplier:f})"


class PageFigures:
    """Makes a page's cells, and gathers the footnotes that they call for."""

    def __init__(self, manual: Manual, multiplier: Rates, look: Look = "kept") -> None:
        self._manual, self._multiplier, self._look = manual, multiplier, look
        self._tables: dict[str, Table] = {}
        self._rates: dict[tuple[str, Decimal], dict[str, Decimal]] = {}
        self._marks: dict[str, str] = {}
        self._has_referral = False

    @property
    def basis(self) -> str:
        return basis_of(self._multiplier)

    @property
    def stand_in_mark(self) -> str:
        return f" {STAND_IN}" if self._stand_ins() else ""

    @property
    def filings(self) -> list[str]:
        return [table.layout.filing for table in self._tables.values()]

    def cell(self, table: Table, row: int, column: int) -> Cell:
        """A repair of single cells marks them. One of whole rows is left to `row_mark`."""
        self._tables[table.layout.id] = table
        text, repairs = table.rows[row].cells[column], self._repairs(table, row, column)
        if self._look == "clean" and text == LOST:
            text = REFER_TO_COMPANY
        self._has_referral = self._has_referral or text == REFER_TO_COMPANY
        tones = [_REPAIR_TONES[r.kind] for r in repairs if r.kind in _REPAIR_TONES]
        tone = tones[0] if tones else "muted" if text in MARKS and text != LOST else ""
        mark = "".join(self._mark(repair) for repair in repairs if repair.where and repair.columns)
        source = table.citation(row, column)
        if text in ("", *MARKS) or table.layout.id == ZIP_TABLE:
            return Cell(text, tone, mark, source)
        amount = self._amount(table, row, column)
        if amount is None:
            return Cell(_NO_MULTIPLIER, Status.REFERRED, mark, source)
        if self._look != "kept":
            # On screen a loss cost reads as it does in the worksheet that led to it.
            is_signed = self._look == "clean" or bool(self._rates)
            text = f"{'$' * (is_signed and holds_loss_costs(table.layout.id))}{amount:,f}"
        elif self._rates:
            text = f"{amount:f}"
        return Cell(text, tone, mark, source, amount)

    def cells(self, table: Table, row: int) -> list[Cell]:
        """On a clean page, a row that has no figure says so once, in full."""
        had_referral = self._has_referral
        cells = [self.cell(table, row, column) for column in range(len(table.columns))]
        if self._look == "clean" and all(x.text == REFER_TO_COMPANY and not x.mark for x in cells):
            self._has_referral = had_referral
            return [Cell(REFERRAL, "muted", source=cells[0].source)]
        return cells

    def row_mark(self, table: Table, row: int) -> str:
        repairs = self._repairs(table, row, 0)
        return "".join(self._mark(each) for each in repairs if each.where and not each.columns)

    def notes(self) -> list[str]:
        tables = self._tables.values()
        notes = [f"{STAND_IN} Stand-in. {reason}" for reason in self._stand_ins()]
        notes += [f"{mark} {note}" for note, mark in self._marks.items()]
        if self._look != "clean":
            notes += [r.reason for table in tables for r in table.layout.repairs if not r.where]
        own = (table.layout.note for table in tables if table.layout.note)
        notes += [rule_book(self._manual).renumbered(note) for note in own]
        if self._has_referral:
            notes.append(f"“{REFER_TO_COMPANY}” means refer to company, or to another rule.")
        if self._rates:
            notes.append(
                "A premium is worked from the loss cost and the multiplier, so it can differ a "
                "little from one that is worked from these rounded rates."
            )
        return list(dict.fromkeys(notes))

    def source(self) -> str:
        return figures_from(self.filings)

    def _repairs(self, table: Table, row: int, column: int) -> list[Repair]:
        repairs = table.repairs(row, column)
        return [r for r in repairs if self._look != "clean" or r.kind in ("inferred", "company")]

    def _stand_ins(self) -> list[str]:
        sources = self._manual.sources
        reasons = (sources[table_id].stand_in for table_id in self._tables if table_id in sources)
        return [reason for reason in dict.fromkeys(reasons) if reason]

    def _mark(self, repair: Repair) -> str:
        times, place = divmod(len(self._marks), len(_FOOTNOTE_MARKS))
        note = _REPAIR_WORDS[repair.kind] + repair.reason
        if self._look == "clean" and repair.kind == "inferred":
            is_number = "Territory" in repair.where
            note = (
                _INFERRED.replace(" it ", " this territory's number ") if is_number else _INFERRED
            )
        return self._marks.setdefault(note, _FOOTNOTE_MARKS[place] * (times + 1))

    def _amount(self, table: Table, row: int, column: int) -> Decimal | None:
        """The figure, or its company rate where rates are asked for."""
        text, multiplier = table.rows[row].cells[column], self._multiplier
        if multiplier is None or not takes_multiplier(table):
            return Decimal(text)
        if isinstance(multiplier, dict):
            multiplier = multiplier.get(coverage_of(self._manual, table, row, column))
            if multiplier is None:
                return None
        key = (table.layout.id, multiplier)
        if key not in self._rates:
            costs = list({text for row in table.rows for text in row.cells} - {"", *MARKS})
            rates = company_rates([Decimal(cost) for cost in costs], multiplier)
            self._rates[key] = dict(zip(costs, rates, strict=True))
        return self._rates[key][text]
