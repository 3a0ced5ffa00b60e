"""A table as a CSV or Excel file, shaped as printed."""

from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING

from app.company.sample import refuse_under_sample
from app.exports.premium_csv import as_text, csv_bytes
from app.system.errors import FileError
from engine.manuals.manual import Manual
from engine.manuals.table import COMPANY, MARKS, ZIP_TABLE, Table
from engine.set_up.wanted import absent_tables

if TYPE_CHECKING:
    from app.exports.book import Book, Entry


def table_ids(manual: Manual) -> list[str]:
    """Those that the manual has, and those that a company can add."""
    return [*manual.sources, *absent_tables(manual)]


def table_or_blank(manual: Manual, table_id: str) -> Table:
    return manual.table(table_id) or absent_tables(manual)[table_id]


def file_kind(path: Path) -> str:
    kind = path.suffix.lower().removeprefix(".")
    if kind not in ("csv", "xlsx"):
        raise FileError(path, "must end in .csv or .xlsx")
    return kind


def table_bytes(table: Table, kind: str) -> bytes:
    if table.layout.filing == COMPANY and any(any(row.cells) for row in table.rows):
        refuse_under_sample("The sample's tables cannot be exported")
    labels = table.layout.labels
    if kind == "csv":
        rows: list[list[object]] = [[*map(as_text, row.labels), *row.cells] for row in table.rows]
        return csv_bytes([[*labels, *table.columns], *rows])
    from app.exports.book import Book

    book = Book()
    add_table(book, "Table", table)
    return book.finish()


def add_table(book: "Book", sheet_name: str, table: Table, titles: "Sequence[Entry]" = ()) -> None:
    """`titles` take a row each, above the headings."""
    from app.exports.book import Sheet

    def entry(text: str) -> "Entry":
        is_text = not text or text in MARKS or table.layout.id == ZIP_TABLE
        return (text, "right") if is_text else Decimal(text)

    labels = table.layout.labels
    widths = [
        max([len(name), *(len(row.labels[at]) for row in table.rows)]) + 3
        for at, name in enumerate(labels)
    ]
    sheet = Sheet(book, sheet_name, [*widths, *(max(len(name) + 3, 10) for name in table.columns)])
    for title in titles:
        sheet.add(title)
    sheet.add_headings(*labels, *((name, "right") for name in table.columns))
    for row in table.rows:
        sheet.add(*row.labels, *map(entry, row.cells))
