"""Finds a table's rows in a filing's text."""

import re
from pathlib import Path

_MARKUP = re.compile(r"</?u>|~~|\*\*|\\")
_CAPTION = re.compile(r"Table (\d+\.[A-Z]\S*?)(?:\(v\.2\))?\.? (?!is replaced)[A-Z]")
_FIGURE = re.compile(r"\$? *([+-]?)(\d*)(\.\d+)?")

Row = list[str]


class TranscriptionError(Exception):
    """The text is not laid out as the script expects."""


def figure(text: str) -> str | None:
    """A printed cell as it is stored, or None if it is not a figure."""
    if text == "N/A":
        return text
    if text in ("*", "$ *"):
        return "Refer"
    match = _FIGURE.fullmatch(text)
    if not match or not (match[2] or match[3]):
        return None
    return f"{match[1].lstrip('+')}{match[2] or '0'}{match[3] or ''}"


def figures(cells: list[str]) -> Row:
    found = [figure(cell) for cell in cells]
    if None in found:
        raise TranscriptionError(f"expected only figures in {cells}")
    return [cell for cell in found if cell]


def amounts(label: str) -> str:
    """A row label of amounts in one spelling: "$ 4501 – 6000" becomes "4,501 to 6,000"."""
    if label.startswith("Each Additional"):
        step, start = (int(n) for n in re.findall(r"\d+", label))
        return f"Each additional {step:,} over {start:,}"
    label = re.sub(r" *– *", " to ", label.replace("$", "").strip())
    return re.sub(r"\d[\d,]*", lambda n: f"{int(n[0].replace(',', '')):,}", label)


def sentence_case(label: str) -> str:
    return label[:1].upper() + label[1:].lower()


class Filing:
    def __init__(self, folder: Path, number: str) -> None:
        paths = sorted(folder.glob(f"*{number}.txt"))
        if len(paths) != 1:
            raise TranscriptionError(f"{folder} needs one file whose name ends in {number}.txt")
        self.number = number
        # Not splitlines(): a form feed is no new line in the line numbers that we quote.
        text = paths[0].read_text(encoding="utf-8")
        self.lines = [_MARKUP.sub("", line) for line in text.split("\n")]
        self.captions = {
            match[1]: index
            for index, line in enumerate(self.lines)
            if (match := _CAPTION.match(line.strip()))
        }

    def block(self, table: str, after: str = "") -> list[str]:
        """The lines above a table's caption, back to the caption before it or to `after`."""
        end = self.captions[table]
        start = max((index for index in self.captions.values() if index < end), default=0)
        if after:
            start = max(index for index in range(start, end) if self.lines[index].startswith(after))
        return [line for line in self.lines[start + 1 : end] if line.strip()]

    def cells(self, table: str, after: str = "") -> list[Row]:
        return [
            [cell.strip() for cell in line.rstrip().split("\t")]
            for line in self.block(table, after)
        ]

    def rows(self, table: str, width: int, after: str = "") -> list[Row]:
        """The rows that end in `width` figures. Label cells come as printed."""
        rows: list[Row] = []
        for cells in self.cells(table, after):
            if len(cells) >= width and all(figure(cell) for cell in cells[-width:]):
                rows.append(cells[:-width] + figures(cells[-width:]))
            elif rows and any(figure(cell) for cell in cells[1:]):
                raise TranscriptionError(f"Table {table} has an unreadable row: {cells}")
        return rows

    def amount_rows(self, table: str, width: int, after: str = "") -> list[Row]:
        """The rows of a table with one label column of amounts or bands."""
        return [[amounts(row[0]), *row[1:]] for row in self.rows(table, width, after)]

    def named_rows(self, table: str, width: int) -> list[Row]:
        return [[sentence_case(row[0]), *row[1:]] for row in self.rows(table, width)]


def fill_down(rows: list[Row], columns: int) -> list[Row]:
    """Repeats the labels that the page prints once for a group of rows."""
    filled: list[Row] = []
    for row in rows:
        labels = [row[index] or filled[-1][index] for index in range(columns)]
        filled.append(labels + row[columns:])
    return filled
