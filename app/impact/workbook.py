"""A book's impact in Excel: a summary with its chart, the movers, each cut, and every unit."""

from collections.abc import Iterable, Sequence
from heapq import nlargest

from app.documents.blocks import Cell
from app.exports.book import Book, Entry, Sheet, percentage
from app.impact import blocks
from engine.book.impact import Impact, Part
from engine.lines.notices import plural
from engine.progress import Progress, tracked, unwatched

MOST_LISTED = 100_000
_FIGURE_TITLES = [(title, "right") for title in (*blocks.FIGURES, "Lines left out")]
_FIGURE_WIDTHS = [15] * len(_FIGURE_TITLES)
_FORMATS = ("money", "money", "change", "percent")


def _row(part: Part, names: int) -> list[Entry]:
    def figure(cell: Cell, style: str) -> Entry:
        amount = percentage(cell.amount) if cell.amount and style == "percent" else cell.amount
        return cell.text if amount is None else amount, f"{cell.tone} {style}"

    figures = map(figure, blocks.figure_cells(part), _FORMATS)
    return [*(part.name, part.detail)[:names], *figures, part.referred]


def _add_list(book: Book, name: str, titles: Sequence[str], parts: Iterable[Part]) -> Sheet:
    sheet = Sheet(book, name, [*([28, 50] if titles[1:] else [60]), *_FIGURE_WIDTHS])
    sheet.add_headings(*titles, *_FIGURE_TITLES)
    for part in parts:
        sheet.add(*_row(part, len(titles)))
    return sheet


def _add_histogram(book: Book, sheet: Sheet, impact: Impact) -> None:
    caption = blocks.histogram_chart(impact).caption
    sheet.add()
    sheet.add((caption, "heading"))
    sheet.add("Change", (plural(impact.unit, 2).capitalize(), "right"), style="head")
    rows = [sheet.add(blocks.bin_name(each), each.count) - 1 for each in impact.histogram]
    names, counts = ([sheet.name, rows[0], column, rows[-1], column] for column in (0, 1))
    chart = book.workbook.add_chart({"type": "column"})
    chart.add_series({"categories": names, "values": counts, "gap": 15, "name": caption})
    chart.set_legend({"none": True})
    chart.set_title({"name": caption, "name_font": {"size": 12}})
    chart.set_size({"width": 600, "height": 300})
    book.workbook.get_worksheet_by_name(sheet.name).insert_chart(rows[0] - 2, 3, chart)


def _add_summary(book: Book, impact: Impact, source: str) -> None:
    widths = [20, *_FIGURE_WIDTHS, 15, 15]
    sheet = Sheet(book, "Summary", widths)
    sheet.add((blocks.TITLE, "title"))
    for name, fact in blocks.facts(impact, source):
        sheet.add((name, "muted"), fact)
    sheet.add()
    sheet.add("", *_FIGURE_TITLES, style="head")
    sheet.add(*_row(impact.overall, 1), style="total")
    sheet.add()
    said = [blocks.referred_words(impact).removeprefix("* "), *blocks.notes(impact)]
    if len(impact.units) > MOST_LISTED:
        said.append(f"The last sheet lists only the {MOST_LISTED:,} that move most in dollars.")
    for note in filter(None, said):
        sheet.add_paragraph(note, len(widths))
    if impact.histogram:
        _add_histogram(book, sheet, impact)


def impact_workbook(impact: Impact, source: str, progress: Progress = unwatched) -> bytes:
    book, titles, units = Book(blocks.warning(impact)), blocks.unit_titles(impact), impact.units
    _add_summary(book, impact, source)
    _add_list(book, "Movers in dollars", titles, impact.by_dollars)
    _add_list(book, "Movers in percent", titles, impact.by_percent)
    for cut, parts in impact.cuts.items():
        sheet = _add_list(book, f"By {cut.lower()}", [cut], parts)
        sheet.add(*_row(impact.overall, 1), style="total")
    if impact.left_out:
        sheet = Sheet(book, "Left out", (40, 110))
        sheet.add_headings("File", "Why it is left out")
        for each in impact.left_out:
            sheet.add(each.name, each.reason, style="wrap")
    if len(units) > MOST_LISTED:
        units = nlargest(MOST_LISTED, units, key=lambda part: abs(part.difference.change))
    _add_list(book, plural(impact.unit, 2).capitalize(), titles, tracked(units, progress))
    return book.finish()
