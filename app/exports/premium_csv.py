"""`--csv`: a row a vehicle, and a column a coverage."""

import csv
import io
from collections.abc import Iterable

from engine.lines.result import QuoteResult, Status
from engine.quotes.coverage import Coverage

HEADINGS = ("id", "class_code", *Coverage, "total", "referred_lines")
WARNING = "warning"  # a last column, where the figures are invented


def as_text(text: str) -> str:
    """A spreadsheet would run "=1+1". A leading apostrophe makes it text."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def csv_bytes(rows: Iterable[Iterable[object]]) -> bytes:
    return encoded_for_excel(csv_text(rows))


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    sheet = io.StringIO()
    csv.writer(sheet).writerows(rows)
    return sheet.getvalue()


def encoded_for_excel(text: str) -> bytes:
    """Excel needs a byte-order mark to read accents. Without any, other programs are spared it."""
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def premium_csv(result: QuoteResult) -> bytes:
    warning = [result.warning] if result.warning else []
    rows: list[list[object]] = [[*HEADINGS, *[WARNING] * len(warning)]]
    for found in result.vehicles:
        premiums = {
            line.coverage: Status.REFERRED if line.premium is None else line.premium
            for line in found.lines
        }
        names = (as_text(found.vehicle.id), as_text(found.class_code or ""))
        rows.append([*names, *map(premiums.get, Coverage), found.total, found.referred, *warning])
    return csv_bytes(rows)
