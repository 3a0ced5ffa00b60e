"""Goes down a run, and tells its claims from its headings, titles and totals."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from app.losses import cells, titles
from app.losses.coverages import legend_of, title_codes
from app.losses.headings import AMOUNTS, Meaning, headings_at, heads_claims, meanings_of
from app.losses.reading import Answers, Remarks, remark_on
from app.losses.runs import Run, first_claim_headings
from app.schedule.reading import Layout
from app.sheets import PROSE, Sheet
from app.sheets.cells import NOTHING
from app.words.values import BadValueError
from engine.progress import Progress, tracked

CLAIM, TOTAL, BREAK = "claim", "total", "break"
_TOTAL = re.compile(r"\b(?:sub ?-?|grand )?totals?\b(?! loss\b)|^\W*(?:sum|summary|tot)\b", re.I)
_ONLY_TOTAL = re.compile(r"\W*(?:(?:claim|occurrence|policy|grand|sub) ?-?)?totals?\W*", re.I)
_PDF_TABLE = re.compile(rf"Table \d+|{PROSE}")
_DITTO = re.compile(r'["”〃]|\'\'|same|ditto', re.I)


class Table(Struct, frozen=True, eq=False):
    layout: Layout
    meanings: Sequence[Meaning]
    day_first: bool = False


class Row(Struct, eq=False):
    """`amounts` has those that could be read, and `faults` what is wrong with the others."""

    kind: str
    table: Table
    number: int
    cells: Sequence[str]
    amounts: dict[Meaning, Decimal] = {}
    faults: dict[str, str] = {}
    section: tuple[str, ...] = ()
    valued_on: date | None = None

    def texts(self, field: str) -> list[str]:
        pairs = zip(self.table.meanings, self.cells, strict=False)
        found = (cell.strip() for meaning, cell in pairs if meaning.field == field)
        return [text for text in found if text and not _DITTO.fullmatch(text)]

    def text(self, field: str) -> str:
        return next(iter(self.texts(field)), "")

    @property
    def day(self) -> date | None:
        return cells.day_or_none(self.text("date"), self.table.day_first)

    @property
    def label(self) -> str:
        """Its words, but for its amounts."""
        pairs = zip(self.table.meanings, self.cells, strict=False)
        return " ".join(cell.strip() for meaning, cell in pairs if meaning not in self.amounts)


class Scan:
    """`rows` has the run's claims and totals, and a break for each title or heading between."""

    def __init__(self, run: Run, answers: Answers, remarks: Remarks, progress: Progress) -> None:
        self._run, self._answers, self._remarks = run, answers, remarks
        self.rows: list[Row] = []
        self.layouts: list[Layout] = []
        self.legend, self.says_no_losses = "", False
        self.starts: list[date] = []
        self._section: tuple[str, ...] = ()
        self._valued: date | None = None
        self._valuations: list[tuple[Sheet, date]] = []
        self._printed: date | None = None
        self._cautions: set[str] = set()
        for sheet in run.sheets:
            self._read_sheet(sheet, progress)
        self._lend_valuations()

    def _read_sheet(self, sheet: Sheet, progress: Progress) -> None:
        table = Table(Layout(sheet, 0, (), (), source=self._run.source), ())
        has_claims = first_claim_headings(sheet) is not None
        if sheet.hidden and not all(each.hidden for each in self._run.sheets):
            if has_claims:
                self._problem(table, 0, f'Sheet "{sheet.name}" is hidden, and was not read.')
            return
        if not _PDF_TABLE.fullmatch(sheet.name):  # a PDF's tables run on
            name = sheet.name.replace("_", " ")
            # A file's name is too little to settle a coverage by.
            self._section = title_codes(name) if self._run.has_tabs else ()
            self._valued = titles.valuation_in(name)
            if not has_claims and sum(map(any, sheet.rows)) > 1 and len(self._run.sheets) > 1:
                self._remarks.notes.append(f'Sheet "{sheet.name}" has no headings of a loss run.')
        fresh = (said for said in sheet.cautions if said not in self._cautions)
        self._remarks.problems += [remark_on(table.layout, 0, "", said) for said in fresh]
        self._cautions.update(sheet.cautions)
        resume = 0
        for at, texts in enumerate(tracked(sheet.rows, progress)):
            if at < resume or not any(map(str.strip, texts)):
                continue
            if found := headings_at(sheet.rows, at):
                resume = at + found[1]
                if table.layout.header_row:
                    self._remarks.skip(table.layout, at + 1, "It is a row of headings.")
                table = self._table(table, found[0], resume)
                self.rows.append(Row(BREAK, table, resume, ()))
            else:
                self._read_row(Row(BREAK, table, at + 1, texts))

    def _table(self, above: Table, headings: tuple[str, ...], header_row: int) -> Table:
        meanings = meanings_of(headings, self._answers.columns.get(headings, ()))
        fields = tuple(each.field for each in meanings)
        if "date" not in fields and "reported" in fields:
            fields = tuple("date" if field == "reported" else field for field in fields)
            meanings = meanings_of(headings, fields)
            said = "No column gives the date of loss, so the date reported stands in."
            self._problem(above, header_row, said)
        layout = replace(above.layout, header_row=header_row, headings=headings, fields=fields)
        if heads_claims(headings):
            self.layouts.append(layout)
        if layout.fields == above.layout.fields or "date" not in fields:
            return Table(layout, meanings, above.day_first)
        at = fields.index("date")
        day_first = cells.is_day_first(row[at] for row in layout.sheet.rows if at < len(row))
        if day_first:
            said = "Its dates are read with the day first, as some can only be."
            self._remarks.guesses.append(remark_on(layout, header_row, "date", said))
        return Table(layout, meanings, day_first)

    def _read_row(self, row: Row) -> None:
        layout = row.table.layout
        seen: set[Meaning] = set()
        for meaning, text in zip(row.table.meanings, row.cells, strict=False):
            if meaning.field in AMOUNTS and meaning not in seen and text.strip():
                try:
                    row.amounts[meaning] = cells.amount(text)
                except BadValueError as error:
                    row.faults[meaning.field] = str(error)
            seen.add(meaning)
        is_restored = (layout.table, row.number) in self._answers.corrections.restored
        row.kind = CLAIM if is_restored and layout.header_row else self._kind(row)
        if row.kind == BREAK:
            self._read_title(row)
        elif row.kind == TOTAL:
            self._remarks.skip(layout, row.number, "It is a total.")
        if start := titles.period_start(f"Period {row.text('period')}"):
            self.starts.append(start)
        row.section = self._section
        row.valued_on = cells.day_or_none(row.text("valued"), row.table.day_first) or self._valued
        self.rows.append(row)

    def _kind(self, row: Row) -> str:
        if not row.table.layout.header_row:
            return BREAK
        if not heads_claims(row.table.layout.headings):
            return TOTAL if row.amounts and not cells.DAY.fullmatch(row.cells[0]) else BREAK
        own = (*row.texts("description"), *row.texts("status"), *row.texts("type"))
        others = [text for text in map(str.strip, row.cells) if text not in own]
        is_only_total = any(map(_ONLY_TOTAL.fullmatch, others))
        has_figures = bool(row.amounts or row.faults)
        date_cell, number = row.text("date"), row.text("claim")
        is_dated = row.day is not None and not re.search(r"[a-z]{2}.*:|total", date_cell, re.I)
        is_dated = is_dated and len(cells.DAY.findall(date_cell)) < 2
        has_number = bool(cells.claim_number(number)) and len(number.split()) < 3
        if titles.says_no_losses(row.label) and not any(row.amounts.values()):
            return CLAIM if is_dated and has_number else BREAK
        is_total = is_only_total or _TOTAL.search(f"{number} {date_cell}")
        # A total may have its count of claims where their numbers stand.
        if is_total or (
            not is_dated and any(map(_TOTAL.search, others if has_number else row.cells))
        ):
            return TOTAL
        if is_dated and (has_figures or has_number or row.text("coverage")):
            return CLAIM
        is_blank = all(NOTHING.fullmatch(text) for text in map(str.strip, row.cells) if text)
        if is_blank or not (row.amounts or (has_number and row.faults and date_cell)):
            return BREAK
        is_named = has_number or any(map(row.text, ("coverage", "type", "claimant", "date")))
        return CLAIM if is_named or row.text("description") else TOTAL

    def _read_title(self, row: Row) -> None:
        layout, filled = row.table.layout, [text.strip() for text in row.cells if text.strip()]
        text = " ".join(filled)[:2000]
        if row.text("description") == text:
            self._remarks.skip(layout, row.number, "It is the rest of a description.")
            return
        valued = titles.valuation_in(text) or self._valued_under(row)
        if valued:
            self._valued = valued
            self._valuations.append((layout.sheet, valued))
        self._printed = self._printed or titles.printing_in(text)
        self.starts += filter(None, [start := titles.period_start(text)])
        self.legend = legend_of(text) or self.legend
        is_clean = titles.says_no_losses(text)
        self.says_no_losses |= is_clean
        codes = () if legend_of(text) else title_codes(text) or _codes_of_cells(filled)
        follows_total = bool(self.rows) and self.rows[-1].kind == TOTAL
        if codes or (follows_total and not (start or valued or is_clean or re.search(r"\d", text))):
            self._section = codes
        if not layout.header_row:
            if len(filled) > 3 and _looks_like_a_claim(filled):
                self._problem(row.table, row.number, "It may be a claim, but is under no headings.")
            return
        if _looks_like_a_claim(filled):
            self._problem(
                row.table, row.number, "It may be a claim, but does not fit the headings."
            )
        reason = "It says that there were no losses." if is_clean else "It is a title or a note."
        self._remarks.skip(layout, row.number, reason)

    def _valued_under(self, row: Row) -> date | None:
        """A block of labels may have its values in the next row."""
        above = row.table.layout.sheet.rows[row.number - 2] if row.number > 1 else ()
        pairs = ((label, cell) for label, cell in zip(above, row.cells, strict=False))
        under = (f"{label} {cell}" for label, cell in pairs if not re.search(r"\d", label))
        return next(filter(None, map(titles.valuation_in, under)), None)

    def _lend_valuations(self) -> None:
        """A date at the foot, or on a cover sheet, is that of the claims that have none."""
        for row in self.rows:
            if row.kind == CLAIM and not row.valued_on:
                own = (day for sheet, day in self._valuations if sheet is row.table.layout.sheet)
                every = {day for _, day in self._valuations}
                row.valued_on = next(own, every.pop() if len(every) == 1 else self._printed)

    @property
    def valuations(self) -> Iterator[date]:
        yield from (day for _, day in self._valuations)
        yield from (row.valued_on for row in self.rows if row.valued_on)

    def _problem(self, table: Table, row: int, message: str) -> None:
        self._remarks.problems.append(remark_on(table.layout, row, "", message))


def _codes_of_cells(filled: Sequence[str]) -> tuple[str, ...]:
    """Of a row such as "Policy CA-1 | Auto liability", but not "Cause: | Collision"."""
    labels = ["", *filled]
    own = (text for label, text in zip(labels, filled, strict=False) if not label.endswith(":"))
    return tuple(code for text in own for code in title_codes(text))


def _looks_like_a_claim(filled: Sequence[str]) -> bool:
    rest, days = cells.DAY.subn(" ", " ".join(filled))
    has_money = re.search(r"\$ ?\d|\d,\d{3}\b|\d\.\d\d\b", rest)
    return bool(days and has_money) and not re.search(r"policy|premium|period|term", rest, re.I)
