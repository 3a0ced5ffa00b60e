"""A book's impact in words, grids and a chart, which the screen and the document share."""

from collections.abc import Sequence
from pathlib import Path

from app.documents.blocks import (
    Bar,
    Block,
    Cell,
    Chart,
    Column,
    Document,
    Grid,
    Row,
    Section,
    Text,
    row_of,
)
from app.documents.difference_cells import amount_cell, percent_cell
from app.documents.quote_blocks import facts_grid
from app.exports.text_report import printable
from app.words import wording
from engine.book.impact import CLASS_CODE, Bin, Impact, Part, Side
from engine.lines.notices import counted, plural
from engine.lines.result import Status
from engine.manuals.company import INVENTED

TITLE = "Book impact"
FIGURES = ("Before", "After", "Change", "Percent")


def side_words(side: Side) -> str:
    day = wording.us_date(side.day) if side.day else "the quote's effective date"
    manual = side.manual or "The quote's own manual"
    return f"{manual}, as in force on {day}"


def source_name(path: Path) -> str:
    return printable(path.absolute().name or str(path))


def book_words(impact: Impact) -> str:
    vehicles = counted(impact.vehicles, "vehicle")
    if impact.unit == "vehicle":
        return vehicles
    left_out = f"; {len(impact.left_out):,} left out" if impact.left_out else ""
    return f"{counted(len(impact.units), 'quote')} with {vehicles}{left_out}"


def headline(impact: Impact) -> str:
    whole = impact.overall.difference
    if not whole.compared:
        return "Nothing to compare: no line has a premium on both sides"
    percent = f" ({percent_cell(whole).text})" if whole.before else ""
    change = f"{amount_cell(whole.change).text}{percent}" if whole.change else "No change"
    change += " on the lines that both sides price" * bool(whole.unmatched)
    return f"{change}, from {wording.dollars(whole.before)} to {wording.dollars(whole.after)}"


def referred_words(impact: Impact) -> str:
    """Empty where no line is referred."""
    whole, referred = impact.overall.difference, impact.overall.referred
    if not referred:
        return ""
    kinds = (
        (referred - whole.unmatched, "before and after"),
        (whole.was_referred, f"only before, with {wording.dollars(whole.gained)} after"),
        (whole.now_referred, f"only after, with {wording.dollars(whole.lost)} before"),
    )
    said = "; ".join(f"{count:,} {words}" for count, words in kinds if count)
    return f"{wording.PARTIAL} Both sides leave out {counted(referred, 'line')}. Referred: {said}."


def facts(impact: Impact, source: str) -> list[tuple[str, str]]:
    return [
        ("Book", f"{source}: {book_words(impact)}"),
        ("Before", side_words(impact.before)),
        ("After", side_words(impact.after)),
        *([("Rates", rates)] if (rates := wording.rates_name(impact.company)) else []),
    ]


def warning(impact: Impact) -> str:
    return INVENTED if impact.company.is_sample else ""


def notes(impact: Impact) -> list[str]:
    said = [*impact.cautions, *impact.notes]
    if unmeasured := len(impact.units) - sum(each.count for each in impact.histogram):
        count = counted(unmeasured, impact.unit)
        said.insert(0, f"The histogram leaves out {count} with no premium to compare.")
    return [*filter(None, [warning(impact)]), *said]


def _signed(percent: int) -> str:
    return f"{percent:+}%".replace("-", "−") if percent else "0%"


def bin_name(each: Bin) -> str:
    if each.low is None:
        return f"Below {_signed(each.high or 0)}"
    if each.high is None:
        return f"Above {_signed(each.low)}"
    return "No change" if each.low == each.high else f"{_signed(each.low)} to {_signed(each.high)}"


def histogram_chart(impact: Impact) -> Chart:
    most = max((each.count for each in impact.histogram), default=1)

    def bar(each: Bin) -> Bar:
        way = (each.low or 0) + (each.high or 0)
        tone = "rise" if way > 0 else "saving" if way else "muted"
        return Bar(bin_name(each), Cell(f"{each.count:,}"), 0, each.count / most, tone)

    caption = f"{plural(impact.unit, 2).capitalize()} by percent of change"
    return Chart(caption, [bar(each) for each in impact.histogram])


def figure_cells(part: Part) -> list[Cell]:
    difference = part.difference
    if not difference.compared:
        nothing = Cell(wording.REFERRED, Status.REFERRED) if part.referred else Cell("–", "muted")
        return [Cell(), Cell(), nothing, Cell()]
    mark, change = wording.PARTIAL if part.referred else "", amount_cell(difference.change)
    percent = percent_cell(difference)
    return [
        *(Cell(wording.dollars(n), amount=n) for n in (difference.before, difference.after)),
        Cell(change.text, change.tone, mark, amount=change.amount),
        Cell(percent.text, change.tone, amount=percent.amount),
    ]


def unit_titles(impact: Impact) -> tuple[str, str]:
    return ("Unit", "Class") if impact.unit == "vehicle" else ("Quote", "Insured")


def _grid(caption: str, titles: Sequence[str], parts: Sequence[Part], total: Part | None) -> Grid:
    def row(part: Part) -> Row:
        names = (part.name, part.detail)[: len(titles)]
        return Row([*map(Cell, names), *figure_cells(part)], "total" if part is total else "body")

    columns = [*map(Column, titles), *(Column(title, is_figure=True) for title in FIGURES)]
    return Grid(columns, [row(part) for part in (*parts, *([total] if total else []))], caption)


def movers_grids(impact: Impact) -> list[Grid]:
    lists = {"dollars": impact.by_dollars, "percent": impact.by_percent}
    titles = unit_titles(impact)
    return [_grid(f"Largest movers in {by}", titles, parts, None) for by, parts in lists.items()]


def cut_grid(impact: Impact, cut: str) -> Grid:
    return _grid(f"By {cut.lower()}", [cut], impact.cuts[cut], impact.overall)


def left_out_grid(impact: Impact) -> Grid:
    rows = [row_of(each.name, each.reason) for each in impact.left_out]
    return Grid([Column("File"), Column("Why it is left out")], rows, "Left out")


def impact_document(impact: Impact, source: str, legend: str = "") -> Document:
    blocks: list[Block] = [Text(TITLE, "title"), facts_grid(facts(impact, source))]
    blocks.append(Text(headline(impact), "heading"))
    blocks += [Text(said, tone=Status.REFERRED) for said in [referred_words(impact)] if said]
    blocks += [histogram_chart(impact)] if impact.histogram else []
    cuts = [cut_grid(impact, cut) for cut in impact.cuts if cut != CLASS_CODE and impact.units]
    blocks += [g for g in (*movers_grids(impact), *cuts, left_out_grid(impact)) if g.rows]
    if said := notes(impact):
        blocks += [Text("Please note", "heading"), *map(Text, said)]
    foot = "Both sides are re-rated, and only the lines that both price are compared"
    section = Section(blocks, (source, TITLE), foot, warning(impact))
    return Document(f"{TITLE}: {source}", [section], legend)
