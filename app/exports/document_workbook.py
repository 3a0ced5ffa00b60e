"""Any document as a workbook: the same blocks, with amounts as numbers."""

from app.documents.blocks import Cell, Chart, Document, Grid, Plot, Section
from app.exports.book import Book, Entry, Sheet, percentage
from app.words.wording import PARTIAL

_WIDTHS = (44, *[15] * 60)
_ROW_STYLES = {"body": "", "group": "strong", "strong": "strong", "total": "total"}
_PARAGRAPH_COLUMNS = 6
_WIDEST = 56


def _entry(cell: Cell, is_figure: bool) -> Entry:
    if cell.amount is None:
        return cell.marked, f"{cell.tone} {'right' if is_figure else ''}"
    is_change = cell.text.startswith(("+", "−"))
    if cell.text.endswith("%"):
        return percentage(cell.amount), f"{cell.tone} {'percent' if is_change else 'share'}"
    kind = "change" if is_change else "money"
    if "$" not in cell.text:
        kind = "right"  # a factor or a count, to the places that it is shown
    return cell.amount, f"{cell.tone} {'partial' if cell.mark == PARTIAL else kind}"


def _widths(section: Section) -> list[int]:
    """A column widens for a heading or a text that its neighbour would cut off."""
    widths = list(_WIDTHS)
    for grid in (block for block in section.blocks if isinstance(block, Grid)):
        whole = [row for row in grid.rows if len(row.cells) == len(grid.columns)]
        for at, column in enumerate(grid.columns[: len(widths)]):
            longest = max(map(len, [column.title, *(row.cells[at].text for row in whole)]))
            widths[at] = max(widths[at], min(longest + 2, _WIDEST))
    return widths


def _add_grid(sheet: Sheet, grid: Grid) -> None:
    columns = grid.columns
    sheet.add()
    if grid.caption:
        sheet.add((grid.caption, "heading"))
    if any(column.group for column in columns):
        groups = [column.group for column in columns]
        sheet.add(
            *(g if g != before else "" for g, before in zip(groups, ["", *groups], strict=False)),
            style="head",
        )
    if any(column.title for column in columns):
        sheet.add(*((c.title, "right" if c.is_figure else "") for c in columns), style="head")
    for row in grid.rows:
        entries = (_entry(cell, c.is_figure) for cell, c in zip(row.cells, columns, strict=False))
        sheet.add(*entries, style=_ROW_STYLES[row.kind])


def document_workbook(document: Document) -> bytes:
    warning = max((section.warning for section in document.sections), default="")
    book = Book(warning, document.title, document.legend)
    for section in document.sections:
        sheet = Sheet(book, section.head[1], _widths(section))
        for block in section.blocks:
            if isinstance(block, Grid):
                _add_grid(sheet, block)
            elif isinstance(block, Chart):
                sheet.add()
                sheet.add((block.caption, "heading"))
                for bar in block.bars:
                    sheet.add((bar.label, "wrap"), _entry(bar.figure, is_figure=True))
            elif isinstance(block, Plot):
                continue
            elif block.style in ("title", "heading"):
                sheet.add((block.text, block.style))
            else:
                sheet.add_paragraph(block.text, _PARAGRAPH_COLUMNS)
    return book.finish()
