"""A row that is repeated reads as if it had been written out each time."""

import re
from decimal import Decimal
from io import BytesIO
from random import Random
from zipfile import ZipFile

import pytest

from app.exports.book import Book, Formula, Sheet

ROWS = [
    lambda sheet: sheet.add('<c r="A1"> & </row>', Decimal("1.50"), style="strong"),
    lambda sheet: sheet.add("", Formula('IF(B2="<row r=""7"">",1,B2)', '<c r="B9"')),
    lambda sheet: sheet.add_ending_in(("A long remark\n" * 3, ""), 3, "Note"),
    lambda sheet: sheet.add(("two\nlines", "wrap"), 7),
    lambda sheet: sheet.add(),
]


def sheets(picks, repeats):
    book = Book("A warning")
    Sheet(book, "First", (9,)).add("Untouched")
    sheet, first = Sheet(book, "Second", (9, 9, 9)), {}
    sheet.add_headings("A", "B", "C")
    for pick in picks:
        if repeats and pick in first:
            sheet.repeat(first[pick])
        else:
            first[pick] = ROWS[pick](sheet)
    sheet.add_paragraph(f"Row {sheet.next_row}", 2)
    with ZipFile(BytesIO(book.finish())) as parts:
        names = [name for name in parts.namelist() if name.startswith("xl/")]
        return {
            n: re.sub(rb' spans="[\d:]+"| count="\d+"(?= uni)', b"", parts.read(n)) for n in names
        }


@pytest.mark.parametrize("seed", range(8))
def test_a_workbook_is_the_same_with_its_rows_repeated(seed):
    picks = Random(seed).choices(range(len(ROWS)), k=6 + 5 * seed)
    assert sheets(picks, repeats=True) == sheets(picks, repeats=False)
