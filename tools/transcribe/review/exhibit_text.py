"""Reads the exhibits of a review, which have no captions: each is found by a line that it holds."""

import csv
import re
from collections.abc import Mapping
from datetime import datetime
from decimal import Decimal
from pathlib import Path

from tools.transcribe.filing import Filing, Row, TranscriptionError

Grids = dict[str, list[Row]]
DATE = r"(\d\d?/\d\d?/\d+)"
FIGURE = r"([+-]?\$? ?(?:\d[\d,]*)?\.?\d+%?)"


def plain(printed: str) -> str:
    """ "$1,250" becomes "1250", and "+5.5%" becomes "0.055"."""
    digits = re.sub(r"[$, +]", "", printed)
    return f"{Decimal(digits[:-1]) / 100:.3f}" if digits.endswith("%") else str(Decimal(digits))


def iso_date(printed: str) -> str:
    pattern = "%m/%d/%Y" if len(printed.rpartition("/")[2]) == 4 else "%m/%d/%y"
    return datetime.strptime(printed, pattern).date().isoformat()


def year_of(printed: str) -> str:
    return iso_date(printed)[:4]


class ExhibitText:
    """A place in a filing's text, which only moves forward."""

    def __init__(self, filing: Filing) -> None:
        self._number = filing.number
        self._lines = [" ".join(line.split()) for line in filing.lines if line.strip()]
        self._at = 0

    def find(self, pattern: str) -> list[str]:
        """Moves past the next line that holds the pattern, and returns its groups."""
        for at in range(self._at, len(self._lines)):
            if match := re.search(pattern.replace("#", FIGURE), self._lines[at]):
                self._at = at + 1
                return list(match.groups())
        raise TranscriptionError(f"{self._number} has no further line like {pattern!r}")

    def figures(self, pattern: str) -> list[str]:
        """Each # in the pattern is a figure."""
        return [plain(group) for group in self.find(pattern)]

    def rows(self, label: str, count: int) -> list[Row]:
        """The next rows that hold a label and then only figures. Footnote signs are dropped."""
        rows = []
        for _ in range(count):
            name, rest = self.find(rf"(?:^| ){label}((?: [-$.\d][\d,.%]*| &)+)$")
            cells = rest.replace("$ ", "$").split()
            rows.append([name, *(plain(cell) for cell in cells if cell != "&")])
        return rows

    def dated(self, count: int) -> list[Row]:
        return [[iso_date(row[0]), *row[1:]] for row in self.rows(DATE, count)]

    def yearly(self, count: int) -> list[Row]:
        return [[row[0][:4], *row[1:]] for row in self.dated(count)]

    def triangle(self, years: int, later_years: int) -> list[Row]:
        """A triangle printed on two pages, the second of which starts at 75 months."""
        self.find("15 Months 27 Months 39 Months 51 Months")
        rows = self.yearly(years)
        (heading,) = self.find(r"(75 Months.*)")
        for row, later in zip(rows, self.yearly(later_years), strict=False):
            if row[0] != later[0]:
                raise TranscriptionError(f"{self._number}: the pages of a triangle disagree")
            row.extend(later[1:])
        return padded([["year", "15", "27", "39", "51", "63", *re.findall(r"\d+", heading)], *rows])


def padded(grid: list[Row]) -> list[Row]:
    return [row + [""] * (len(grid[0]) - len(row)) for row in grid]


def across(heading: Row, *columns: Row) -> list[Row]:
    """A table that the filing prints with its years across."""
    return [heading, *(list(row) for row in zip(*columns, strict=True))]


def write_review(folder: Path, grids: Mapping[str, list[Row]]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, grid in grids.items():
        if any(len(row) != len(grid[0]) for row in grid):
            raise TranscriptionError(f"{folder.name}: {name} has a garbled row")
        with (folder / f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows(grid)
