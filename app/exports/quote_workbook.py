"""A quote as a workbook whose premiums are live formulas over their cited figures."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from decimal import Decimal
from functools import cached_property

from app.documents.proposal_parts.coverages import terms_bought
from app.documents.proposal_parts.forms import listed_forms
from app.documents.quote_blocks import insured_name, quote_facts
from app.exports.book import Book, Entry, Formula, Sheet, column_letter
from app.exports.merit_sheet import MeritSheet
from app.words import wording
from app.words.values import MOST_MULTIPLIER
from engine.lines.by_state import astray, is_several, state_names, subtotals_by_state
from engine.lines.notices import notices
from engine.lines.pricing import ENTERED_PREMIUM
from engine.lines.result import Line, QuoteResult, Status, Subtotal, VehicleResult
from engine.manuals.company import MULTIPLIER
from engine.manuals.table import COMPANY
from engine.progress import Progress, stretch, tracked, unwatched
from engine.quotes.coverage import Coverage
from engine.quotes.states import manual_id_of
from engine.working.expression import Expression, Figure, Operation, Operator, Origin
from engine.working.once import once_a_figure

_MULTIPLIER, _IS_SOUND = "Multiplier", "Multiplier_is_sound"
_MULTIPLIER_RULE = f"The multiplier must be a number above 0, and at most {MOST_MULTIPLIER}."
_STEP_WIDTHS = (7, 17, 23, 8, 10, 11, 14, 16, 26, 17)  # narrow enough to print readably
_SIGNS = {
    Operator.PRODUCT: "*",
    Operator.SUM: "+",
    Operator.DIFFERENCE: "-",
    Operator.QUOTIENT: "/",
}
_TRUSTED_DIGITS = 12
_FIRST_PREMIUM_COLUMN = 6


def _arithmetic(expression: Expression, cells: Iterator[str]) -> str:
    """`cells` gives the address of each figure, in the order of the formula."""
    if not isinstance(expression, Operation):
        return next(cells)
    terms = [_arithmetic(term, cells) for term in expression.terms]
    if expression.operator is Operator.GREATER:
        return f"MAX({','.join(terms)})"
    return f"({_SIGNS[expression.operator].join(terms)})"


def _rounded(arithmetic: str, premium: int) -> str:
    """In binary an exact half dollar can fall just short. Rounding off that noise restores it."""
    return f"ROUND(ROUND({arithmetic},{max(_TRUSTED_DIGITS - len(str(premium)), 2)}),0)"


class _QuoteWorkbook:
    def __init__(self, result: QuoteResult, book: Book) -> None:
        self._result, self._book = result, book
        self._coverages = list(result.by_coverage)
        # Multipliers that differ by coverage or state stay in their lines, as the other figures do.
        taken = {f for line in result.lines for f in line.figures if f.name == MULTIPLIER}
        self._has_input = len(taken) <= (result.basis == "premium")
        self._multiplier = next(iter(taken), None) if self._has_input else None
        self._states = ["Manual"] * is_several(result)
        self._summary = Sheet(book, "Quote", (36, 16, 64))
        widths = (7, 20, 7, 9, 30, 11, *[10] * len(self._coverages), 11, 14, 10)
        self._vehicles = Sheet(book, "Vehicles", widths)
        self._steps = Sheet(book, "Worksheet", _STEP_WIDTHS)
        self._factors = MeritSheet(result, book).cells
        self._row_of_step = once_a_figure(self._add_step)

    def write(self, progress: Progress) -> None:
        basis = self._result.basis.capitalize()
        self._steps.add_headings(
            *("Unit", "Coverage", "Step", ("Figure", "right"), (basis, "right"), " Status"),
            *("Filing", "Table", "Row", "Column"),
        )
        figures = ["Cost new", *(wording.SHORT_NAMES[each] for each in self._coverages), "Total"]
        self._vehicles.add_headings(
            *("Unit", "Vehicle", "Class", "Territory", "Limits and deductibles"),
            *((name, "right") for name in figures),
            *("", *self._states),
        )
        for found in tracked(self._result.vehicles, progress):
            self._add_vehicle(found)
        self._add_summary(self._add_totals())

    def _add_line(self, unit: str, name: str, line: Line, is_charge: bool = False) -> Entry:
        """Returns the entry that shows the line's premium on another sheet."""
        sheet, figures = self._steps, line.figures
        is_final = is_charge or any(figure.name == ENTERED_PREMIUM for figure in figures)
        if line.premium is None:
            amount = (wording.REFERRED, "referred right")
            reason, before = (f" {line.reason}", "referred"), (unit, (name, "wrap"), "", "", amount)
            sheet.add_ending_in(reason, len(_STEP_WIDTHS), *before, style="strong top")
            return amount
        multiplier = self._multiplier
        steps = enumerate(figures, start=sheet.next_row + 1)
        cells = [_MULTIPLIER if figure == multiplier else f"D{row}" for row, figure in steps]
        arithmetic = _arithmetic(line.expression, iter(cells))
        if self._result.basis != "premium" and self._has_input and not is_final:
            arithmetic += f"*{_MULTIPLIER}"
        premium = (Formula(_rounded(arithmetic, line.premium), line.premium), "money")
        status = (f" {line.status.capitalize()}", line.status)
        row = sheet.add(
            unit, (name, "wrap"), "", "", premium, status, *[""] * 4, style="strong top"
        )
        for figure in figures:
            here = sheet.next_row
            if (first := self._row_of_step(figure)) != here:
                sheet.repeat(first)
        # A cell can be emptied or pasted over, whatever it allows. No total may then look right.
        cell = f"IF({_IS_SOUND},Worksheet!E{row},NA())" if self._has_input else f"Worksheet!E{row}"
        return Formula(cell, line.premium), "money"

    def _add_step(self, figure: Figure) -> int:
        cell = self._factors.get(figure, _MULTIPLIER if figure == self._multiplier else None)
        value = Formula(cell, figure.value) if cell else figure.value
        source, remark = _source(figure)
        before = ("", "", (figure.name, "wrap"), value, "", *source)
        if remark[0]:
            return self._steps.add_ending_in(remark, len(_STEP_WIDTHS), *before, style="top")
        return self._steps.add(*before, style="top")

    def _add_vehicle(self, found: VehicleResult) -> None:
        vehicle, row = found.vehicle, self._vehicles.next_row
        premiums = {
            line.coverage: self._add_line(vehicle.id, Coverage(line.coverage).label, line)
            for line in found.lines
        }
        first = column_letter(_FIRST_PREMIUM_COLUMN)
        last = column_letter(_FIRST_PREMIUM_COLUMN + len(self._coverages) - 1)
        price = (
            vehicle.cost_new
            if vehicle.stated_amount is None and not vehicle.estimated_from
            else wording.vehicle_price(vehicle)
        )
        territory = vehicle.territory or self._result.policy.of(vehicle.manual).territory
        bought = self._result.quote.coverages_of(vehicle)
        terms = "\n".join(
            f"{wording.SHORT_NAMES[each]}: {wording.coverage_terms(each, bought)}"
            for each in map(Coverage, premiums)
        )
        self._vehicles.add(
            *(vehicle.id, (vehicle.description, "wrap"), found.class_code, territory),
            *((terms, "wrap"), (price, "money")),
            *map(premiums.get, self._coverages),
            _sum(f"SUM({first}{row}:{last}{row})" if found.lines else "0", found.subtotal),
            _remark(found.referred, "wrap"),
            *(self._place_of(found) for _ in self._states),
            style="top",
        )

    @cached_property
    def _astray(self) -> dict[int, str]:
        return {id(each): name for name, away in astray(self._result).items() for each in away}

    def _place_of(self, found: VehicleResult) -> str:
        return self._astray.get(id(found)) or manual_id_of(self._result.quote, found.vehicle)

    def _add_totals(self) -> list[str]:
        """Returns the address of each coverage's total."""
        subtotals, row = list(self._result.by_coverage.values()), self._vehicles.next_row
        subtotals.append(sum(subtotals, Subtotal()))
        letters = [column_letter(_FIRST_PREMIUM_COLUMN + at) for at in range(len(subtotals))]
        sums = [
            _sum(f"SUM({letter}1:{letter}{row - 1})", subtotal)
            for letter, subtotal in zip(letters, subtotals, strict=True)
        ]
        remark = _remark(subtotals[-1].referred, "wrap")
        self._vehicles.add(
            "Total", *[""] * (_FIRST_PREMIUM_COLUMN - 1), *sums, remark, style="total"
        )
        return [f"Vehicles!{letter}{row}" for letter in letters[:-1]]

    def _add_summary(self, addresses: list[str]) -> None:
        sheet, result = self._summary, self._result
        sheet.add(("Commercial auto quote", "title"))
        for name, value in quote_facts(result):
            sheet.add((name, "muted"), value)
        if self._has_input:
            lcm = self._multiplier.value if self._multiplier else result.quote.lcm or Decimal(1)
            advice = " Change it, and every line follows."
            if result.policy.company.minimums or any(x.is_charge for x in result.extras):
                advice = " Lines follow it, but minimum premiums and charges stay as rated."
            said = Formula(f'IF({_IS_SOUND},"{advice}"," {_MULTIPLIER_RULE}")', advice)
            row = sheet.add((MULTIPLIER, "muted"), (lcm, "input"), (said, "muted"))
            cell = f"Quote!$B${row}"
            rule = f"AND(ISNUMBER({cell}),{cell}>0,{cell}<={MOST_MULTIPLIER})"
            sheet.allow_only(f"B{row}", rule.replace("Quote!", ""), _MULTIPLIER_RULE)
            self._book.workbook.define_name(_MULTIPLIER, f"={cell}")
            self._book.workbook.define_name(_IS_SOUND, f"={rule}")
        sheet.add()
        first = sheet.add("Coverage", (result.basis.capitalize(), "right"), " Terms", style="head")
        for (coverage, subtotal), cell in zip(result.by_coverage.items(), addresses, strict=True):
            terms = (terms_bought(result, coverage), wording.left_out(subtotal.referred))
            entry = f" {' · '.join(filter(None, terms))}", "wrap referred" if terms[1] else "wrap"
            sheet.add(coverage.label, _sum(cell, subtotal), entry, style="top")
        rows = defaultdict(list)
        for extra in result.extras:
            rows[manual_id_of(result.quote, extra.extra)].append(sheet.next_row)
            amount = self._add_line("", extra.name, extra.line, extra.is_charge)
            is_referred = extra.line.premium is None
            said_of = f" {extra.line.reason if is_referred else extra.terms}"
            sheet.add((extra.name, "wrap"), amount, (said_of, "wrap"), style="top")
        total = Formula(f"SUM(B{first}:B{sheet.next_row - 1})", result.total)
        sheet.add(
            wording.total_label(result), (total, "money"), _remark(result.referred), style="total"
        )
        sheet.add()
        if self._states:
            self._add_states(rows)
        sheet.add("Form", "Edition", " Title", style="head")
        for form in listed_forms(result, result.policy.company):
            sheet.add(form.number, form.edition, f" {form.title}")
        sheet.add()
        for notice in notices(result):
            sheet.add_paragraph(notice, columns=3)
        sheet.add_long_legend(columns=3)

    def _add_states(self, extras: Mapping[str, list[int]]) -> None:
        """`extras` has the rows of each manual's additional coverages and charges."""
        sheet, result, names = self._summary, self._result, state_names(self._result.policy)
        at = _FIRST_PREMIUM_COLUMN + len(self._coverages)
        totals, manuals = (
            f"Vehicles!{letter}1:{letter}{self._vehicles.next_row - 2}"
            for letter in map(column_letter, (at, at + 2))
        )
        sheet.add("State", (result.basis.capitalize(), "right"), "", style="head")
        ids = {state: manual_id for manual_id, state in names.items()}
        for state, subtotal in subtotals_by_state(result).items():
            name = ids.get(state, state)
            cells = "".join(f"+N(B{row})" for row in extras.get(name, ()))
            formula = f'SUMIF({manuals},"{name}",{totals}){cells}'
            sheet.add(state, _sum(formula, subtotal), _remark(subtotal.referred))
        sheet.add()


def _remark(referred: int, style: str = "") -> Entry:
    return f" {wording.left_out(referred)}".rstrip(), f"referred {style}"


def _sum(formula: str, subtotal: Subtotal) -> Entry:
    if subtotal.referred and not subtotal.priced:
        return wording.REFERRED, "referred right"
    return Formula(formula, subtotal.premium), "money"


def _source(figure: Figure) -> tuple[list[Entry], tuple[str, str]]:
    """Its cells, and any remark that runs on to the edge."""
    cited = figure.citation
    if cited is None:
        if figure.origin is Origin.COMPANY:
            return ["", COMPANY, ""], (" ".join(figure.notes), "")
        is_entered = figure.origin is Origin.JUDGMENT
        return [], (f" Entered: {figure.notes[0]}" if is_entered else "", Status.JUDGMENT)
    origin = (f" {figure.origin}" if figure.indicative else "", Status.INDICATIVE)
    cells = (cited.filing, wording.table_name(cited), cited.row, cited.column)
    return [origin, *((text, "wrap") for text in cells)], ("", "")


def quote_workbook(
    result: QuoteResult, progress: Progress = unwatched, legend: str | None = None
) -> bytes:
    """The `legend` is by default the company's."""
    legend = result.policy.company.profile.legend if legend is None else legend
    book = Book(result.warning, insured_name(result), legend)
    _QuoteWorkbook(result, book).write(stretch(progress, 0, 60))
    return book.finish(stretch(progress, 80, 100))
