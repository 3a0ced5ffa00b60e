"""The workbook's Modifications sheet, whose factors are live formulas that the lines read."""

from collections.abc import Callable
from decimal import Decimal

from app.documents.loss_blocks import losses_of, year_name
from app.exports.book import Book, Entry, Formula, Sheet
from app.words import wording
from app.words.merit_names import allowance_name
from engine.lines.result import QuoteResult, Status
from engine.merits.experience import actual_ratio
from engine.merits.losses import BASIC_LIMIT, limited, year_of
from engine.merits.schedule import allowance_of
from engine.quotes.merits import LIABILITY, SIDES
from engine.working.expression import Figure, ratio
from engine.working.modifications import Band, ExperienceWorking, Modification

_NAME = "Modifications"
_AS_RATED = (
    "Change a base, a loss or a percent, and the lines follow. The base does not follow the "
    "vehicles, and the band, the ranges and the cap stay as they were rated."
)


def _money(value: int | Decimal | Formula) -> Entry:
    return value, "money"


def _source(figure: Figure) -> Entry:
    return f" {wording.figure_source(figure)}", "muted"


class MeritSheet:
    """`cells` has the address of each factor."""

    def __init__(self, result: QuoteResult, book: Book) -> None:
        self._quote, self.cells = result.quote, dict[Figure, str]()
        found = result.policy.modifications
        if found.experience or found.schedule:
            self._sheet = Sheet(book, _NAME, (34, 14, 14, 14, 14, 70))
            self._sheet.add_paragraph(_AS_RATED, columns=6)
        for each in found.experience:
            self._add("Experience", each, self._experience)
        for each in found.schedule:
            self._add("Schedule", each, self._schedule)

    def _add(self, kind: str, found: Modification, work: Callable[[Modification], str]) -> None:
        sheet = self._sheet
        sheet.add()
        sheet.add((f"{kind} rating: {SIDES[found.side].lower()}", "heading"))
        formula = work(found)
        if figure := found.figure:
            value = Formula(formula, figure.value) if formula else figure.value
            note = (" " + " ".join(figure.notes), Status.INDICATIVE) if figure.indicative else ""
            row = sheet.add("Factor", value, "", "", "", note, style="total")
            self.cells[figure] = f"{_NAME}!B{row}"
        for said in (found.remark, *(f"Referred. {gap.reason}" for gap in found.gaps)):
            if said:
                sheet.add_paragraph(said, columns=6)

    def _schedule(self, found: Modification) -> str:
        sheet = self._sheet
        head = sheet.add(
            "Category", ("Percent", "right"), " Range", "", "", " Reason", style="head"
        )
        for item in self._quote.schedule:
            if item.applies_to == found.side:
                allowed = allowance_name(allowance_of(item.category, found.allowances))
                percent = (item.percent, "input right")
                sheet.add(item.category, percent, f" {allowed}", "", "", f" {item.reason}")
        return f"1+SUM(B{head + 1}:B{sheet.next_row - 1})/100"

    def _experience(self, found: Modification) -> str:
        sheet, working = self._sheet, found.working
        if working is None or working.band is None:
            return ""
        band = working.band
        base = sheet.add(working.base.name, (working.base.value, "input money"))
        credibility, expected, most = (
            f"B{sheet.add(each.name, each.value, '', '', '', _source(each))}"
            for each in (band.credibility, band.expected, band.most_single_loss)
        )
        subject, unreported = self._years(working, f"B{base}", expected)
        losses = self._losses(found.side, working, band, most)
        actual = round(ratio(*actual_ratio(working).as_integer_ratio()), 12)
        row = sheet.add("Actual ratio", Formula(f"({losses}+{unreported})/{subject}", actual))
        # In binary an exact half can fall just short. Rounding off that noise restores it.
        return f"ROUND(ROUND(1+{credibility}*(B{row}-{expected})/{expected},11),3)"

    def _years(self, working: ExperienceWorking, base: str, expected: str) -> tuple[str, str]:
        sheet, titles = self._sheet, ("Detrend", "Subject", "Share", "Unreported")
        head = sheet.add("Policy year", *((title, "right") for title in titles), "", style="head")
        for year in working.years:
            row = sheet.next_row
            sheet.add(
                year_name(year.start, year.end),
                year.detrend.value,
                _money(Formula(f"{base}*B{row}", year.subject)),
                year.unreported_share.value,
                _money(Formula(f"C{row}*{expected}*D{row}", year.unreported)),
                _source(year.detrend),
            )
        subject, unreported = (
            _money(Formula(f"SUM({letter}{head + 1}:{letter}{sheet.next_row - 1})", amount))
            for letter, amount in (("C", working.subject), ("E", working.unreported))
        )
        row = sheet.add("All years", "", subject, "", unreported, "", style="strong")
        return f"C{row}", f"E{row}"

    def _losses(self, side: str, working: ExperienceWorking, band: Band, most: str) -> str:
        sheet, period = self._sheet, [(year.start, year.end) for year in working.years]
        titles = ((title, "right") for title in ("Indemnity", "Expense", "Counts as"))
        head = sheet.add("Loss", *titles, "", " Claim", style="head")
        for loss in (each for each in losses_of(self._quote) if each.coverage == side):
            row = sheet.next_row
            amount = f"MIN(B{row},{BASIC_LIMIT})+C{row}" if side == LIABILITY else f"B{row}"
            counted = Formula(f"MIN({amount},{most})", limited(loss, band.most_single_loss.value))
            sheet.add(
                wording.us_date(loss.date),
                *((each, "input money") for each in (loss.indemnity, loss.expense)),
                ("Not used", "muted right") if year_of(loss, period) is None else _money(counted),
                "",
                f" {loss.claim or ''}",
            )
        total = _money(Formula(f"SUM(D{head}:D{sheet.next_row - 1})", working.limited))
        return f"D{sheet.add('Limited losses', '', '', total, '', '', style='strong')}"
