"""An Excel workbook in the house style, in which text is never read as a formula."""

import io
from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache
from textwrap import wrap
from typing import Any

import xlsxwriter
from msgspec import Struct

from app.exports.repeated_rows import with_repeats
from app.system.errors import InputError
from engine.progress import Progress, unwatched

MOST_ROWS = 1_048_576
_LINE_HEIGHT = 15
_MOST_SUBJECT, _MOST_LEGEND = 80, 220  # Excel takes 255 characters in a header or a footer
_STYLES: dict[str, dict[str, object]] = {
    "title": {"bold": True, "font_size": 15},
    "heading": {"bold": True, "font_size": 12},
    "head": {"bold": True, "bg_color": "#e3e9f2", "bottom": 1},
    "strong": {"bold": True, "bg_color": "#f1f3f7"},
    "total": {"bold": True, "top": 1},
    "input": {"bg_color": "#fff6d6", "border": 1, "align": "left"},
    "money": {"num_format": "$#,##0", "align": "right"},
    "change": {"num_format": "+$#,##0;-$#,##0;$0", "align": "right"},
    "percent": {"num_format": "+0.0#%;-0.0#%;0.0%", "align": "right"},
    "share": {"num_format": "0.0#%", "align": "right"},
    "partial": {"num_format": '"* "$#,##0;"* "-$#,##0', "align": "right"},
    "rise": {"font_color": "#b85f0c"},
    "saving": {"font_color": "#1d7a45"},
    "text": {"num_format": "@"},
    "right": {"align": "right"},
    "wrap": {"text_wrap": True, "valign": "top"},
    "top": {"valign": "top"},
    "muted": {"font_color": "#505a68"},
    "rated": {},
    "indicative": {"font_color": "#7a4f00"},
    "judgment": {"font_color": "#5f35a5"},
    "referred": {"font_color": "#b3261e"},
}


class Formula(Struct, frozen=True):
    """`value` is stored too, for viewers that do not calculate."""

    text: str
    value: int | Decimal | str


class Link(Struct, frozen=True):
    """Leads to another sheet of the workbook."""

    text: str
    sheet: str


Value = str | int | Decimal | Formula | Link | None
# A value, or a value and the names of its styles.
Entry = Value | tuple[Value, str]


def column_letter(column: int) -> str:
    return str(xlsxwriter.utility.xl_col_to_name(column))


def percentage(percent: int | Decimal) -> Decimal:
    """A spreadsheet holds 1.7% as 0.017."""
    return Decimal(percent).scaleb(-2)


def _margin_text(text: str, most: int) -> str:
    """In a header or a footer, "&" starts a code."""
    escaped = " ".join(text.split()).replace("&", "&&")
    return escaped if len(escaped) <= most else f"{escaped[: most - 1].rstrip('&')}…"


@lru_cache(maxsize=4096)
def _line_count(text: str, width: int) -> int:
    return sum(len(wrap(line, width)) or 1 for line in text.split("\n"))


class Sheet:
    def __init__(self, book: "Book", name: str, widths: Sequence[int]) -> None:
        self.name = name
        self.next_row = 1  # as Excel numbers them
        self._written = 0  # the rows that XlsxWriter has, which are those that repeat no other
        self._order: list[int] = []  # the written row that each row shows
        self._book, self._widths = book, widths
        self._sheet = book.workbook.add_worksheet(name)
        self._sheet.hide_gridlines(2)
        self._sheet.set_landscape()
        self._sheet.fit_to_pages(1, 0)
        self._sheet.ignore_errors({"number_stored_as_text": f"A1:Z{MOST_ROWS}"})
        for column, width in enumerate(widths):
            self._sheet.set_column(column, column, width)
        self._sheet.set_margins(0.4, 0.4, 0.75, 0.95)
        warning = f"&C&B{book.warning}" if book.warning else ""
        subject = _margin_text(book.subject, _MOST_SUBJECT)
        legend = _margin_text(book.legend, _MOST_LEGEND)
        # The space keeps a leading digit out of the size of the type.
        self._sheet.set_header(f"&L&9 {subject}{warning}&R&9&A", {"scale_with_doc": False})
        self._sheet.set_footer(f"&L&8 {legend}&R&9Page &P of &N", {"scale_with_doc": False})
        if book.warning:
            self.add((book.warning, "heading referred"))

    def add_headings(self, *entries: Entry) -> None:
        """A row that stays in sight, and that each printed page repeats."""
        self._sheet.freeze_panes(self.next_row, 0)
        self._sheet.repeat_rows(self.next_row - 1)
        self.add(*entries, style="head")

    def add(self, *entries: Entry, style: str = "", last_width: int = 0) -> int:
        """Returns the row's number. `last_width` is that of a merged cell at its end."""
        lines = 1
        for column, entry in enumerate(entries):
            value, own = entry if isinstance(entry, tuple) else (entry, "")
            self._write(column, value, f"{style} {own}")
            if "wrap" in own and isinstance(value, str) and column < len(self._widths):
                is_merged = last_width and column == len(entries) - 1
                width = last_width if is_merged else self._widths[column]
                lines = max(lines, _line_count(value, width))
        if lines > 1:  # not every spreadsheet fits a row to its text
            self._sheet.set_row(self._written, _LINE_HEIGHT * lines)
        self._written += 1
        return self._show(self._written)

    def repeat(self, row: int) -> None:
        """Adds an earlier row again, at almost no cost. Its formulas read the very same cells."""
        self._book.orders[self._sheet.index + 1] = self._order
        self._show(self._order[row - 1])

    def _show(self, written: int) -> int:
        if self.next_row > MOST_ROWS:
            raise InputError(f"The {self.name} sheet would pass Excel's {MOST_ROWS:,} rows.")
        self._order.append(written)
        self.next_row += 1
        return self.next_row - 1

    def add_paragraph(self, text: str, columns: int) -> None:
        self.add_ending_in((text, ""), columns)

    def add_ending_in(
        self, text: tuple[str, str], columns: int, *before: Entry, style: str = ""
    ) -> int:
        """A row whose last text wraps in what is left of the first `columns` columns."""
        row, first = self._written, len(before)
        self._sheet.merge_range(row, first, row, columns - 1, "")
        room = sum(self._widths[first:columns])
        return self.add(*before, (text[0], f"wrap {text[1]}"), style=style, last_width=room)

    def allow_only(self, cell: str, rule: str, message: str) -> None:
        """The spreadsheet refuses an entry for which the formula `rule` is false."""
        options = {"validate": "custom", "value": f"={rule}", "ignore_blank": False}
        self._sheet.data_validation(cell, options | {"error_message": message})

    def add_long_legend(self, columns: int) -> None:
        """In full, where the footer has had to cut it."""
        if _margin_text(self._book.legend, _MOST_LEGEND).endswith("…"):
            self.add_paragraph(self._book.legend, columns)

    def _write(self, column: int, value: Value, styles: str) -> None:
        place = (self._written, column)
        if isinstance(value, Formula):
            stored = float(value.value) if isinstance(value.value, Decimal) else value.value
            self._sheet.write_formula(*place, f"={value.text}", self._book.format(styles), stored)
        elif isinstance(value, Link):
            self._sheet.write_url(*place, f"internal:'{value.sheet}'!A1", string=value.text)
        elif isinstance(value, Decimal):
            places = max(-int(value.as_tuple().exponent), 0)
            self._sheet.write_number(*place, value, self._book.format(styles, places))
        elif isinstance(value, int):
            self._sheet.write_number(*place, value, self._book.format(styles))
        elif value and value.startswith("<r>") and value.endswith("</r>"):
            # XlsxWriter would take this for its own rich text markup.
            self._sheet.write_string(*place, f"{value} ", self._book.format(styles))
        elif value:
            self._sheet.write_string(*place, value, self._book.format(styles))
        else:
            self._sheet.write_blank(*place, None, self._book.format(styles))


class Book:
    def __init__(self, warning: str = "", subject: str = "", legend: str = "") -> None:
        """A `warning` tops each sheet. Each printed page also has the `subject` and `legend`."""
        self.warning, self.subject, self.legend = warning, subject, legend
        self.orders: dict[int, list[int]] = {}  # by number, for the sheets that repeat a row
        self._file = io.BytesIO()
        self._formats: dict[tuple[str, int | None], Any] = {}
        self.workbook = xlsxwriter.Workbook(self._file, {"in_memory": True})

    def format(self, styles: str, places: int | None = None) -> object:
        """`places` shows a factor as printed: 1.10, not 1.1."""
        if (styles, places) not in self._formats:
            merged = {k: v for style in styles.split() for k, v in _STYLES[style].items()}
            if places is not None:
                merged.setdefault("num_format", f"#,##0.{'0' * places}".rstrip("."))
            self._formats[styles, places] = self.workbook.add_format(merged)
        return self._formats[styles, places]

    def finish(self, progress: Progress = unwatched) -> bytes:
        self.workbook.close()
        written = self._file.getvalue()
        return with_repeats(written, self.orders, progress) if self.orders else written
