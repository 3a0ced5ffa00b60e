"""Splits text into rows and cells, whatever its separator, and loses no row to a stray quote."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice
from pathlib import Path

from app.sheets.sheet import check_size
from app.system.errors import FileError
from engine.progress import Progress, tracked, unwatched

_SEPARATORS = "\t;|,"  # of two that fit as well, the one less likely to be within a cell
_DECLARED = re.compile(r'"?sep=([^\r\n"])"?[,;\t]*(?:\r\n?|\n)', re.I)
_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_OTHER_BREAKS = "\v\f\x1c\x1d\x1e\x85\u2028\u2029"  # which end a line for Python, but not for Excel
_SAMPLE_LINES, _HEADING_LINES = 300, 20
_HEADED_WEIGHT = 5
_MOST_LINES_IN_A_ROW = 50
_LINES_A_REPORT = 20_000
_SHARE_TEXTS_FROM = 200_000  # lines


def delimited_rows(
    text: str, source: Path | str, progress: Progress = unwatched
) -> list[list[str]]:
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    if declared := _DECLARED.match(text):  # Excel obeys this line, and does not show it
        text = text[declared.end() :]
    line_count = max(text.count("\n"), text.count("\r"))
    check_size(source, line_count, 0)
    separator = declared[1] if declared else _separator(text)
    check_size(source, line_count, line_count + text.count(separator))
    lines = _LINE.findall(text) if any(x in text for x in _OTHER_BREAKS) else text.splitlines(True)
    try:
        rows = _sound_rows(lines, separator, progress) or _kept(
            _mended_rows(lines, separator), len(lines)
        )
    except csv.Error as error:
        cause = f"has a cell longer than the limit of {csv.field_size_limit():,} characters"
        raise FileError(source, cause) from error
    return rows if all(rows) else [row or [""] for row in rows]


def _separator(text: str) -> str:
    """The one that splits the most lines into the same number of cells, headings above all."""
    filled = (line[0] for line in _LINE.finditer(text) if not line[0].isspace())
    sample = [line[:10_000] for line in islice(filled, _SAMPLE_LINES)]

    def fit(separator: str) -> tuple[bool, float]:
        """A cell may have line breaks in it, but then again its quote may be a stray."""
        readings = [[next(_reader([line], separator, strict=False)) for line in sample]]
        with suppress(csv.Error):
            readings.append(list(_reader(sample, separator, strict=False)))
        return max(map(_evenness, readings))

    best = max(_SEPARATORS, key=fit)
    return best if fit(best)[1] else ","


def _evenness(rows: list[list[str]]) -> tuple[bool, float]:
    """Whether all the rows are split alike, and then how many are."""
    widths = Counter(map(len, rows))
    headed = {len(row) for row in rows[:_HEADING_LINES] if not re.search(r"\d", "".join(row))}
    fits = (
        count * (width - 1) ** 0.1 * (_HEADED_WEIGHT if count > 1 and width in headed else 1)
        for width, count in widths.items()
        if width
    )
    return len(widths) == 1 and len(rows) > 1 and len(rows[0]) > 1, max(fits, default=0)


def _reader(lines: Iterable[str], separator: str, strict: bool) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _kept(rows: Iterator[list[str]], line_count: int) -> list[list[str]]:
    """A large file repeats its texts, and one copy of each takes a fraction of the memory."""
    if line_count < _SHARE_TEXTS_FROM:
        return list(rows)
    seen: dict[str, str] = {}
    return [list(map(seen.setdefault, row, row)) for row in rows]


def _sound_rows(lines: list[str], separator: str, progress: Progress) -> list[list[str]] | None:
    starts = tracked(range(0, len(lines), _LINES_A_REPORT), progress)
    watched = chain.from_iterable(lines[start : start + _LINES_A_REPORT] for start in starts)
    with suppress(csv.Error):
        rows = _kept(_reader(watched, separator, strict=True), len(lines))
        if len(rows) == len(lines) or not any(_swallows_rows(row, separator) for row in rows):
            return rows
    return None


def _swallows_rows(row: list[str], separator: str) -> bool:
    """Between two stray quotes, such as ditto marks, whole rows look like one cell."""
    return any(
        ("\n" in cell or "\r" in cell) and cell.count(separator) >= max(len(row) - 1, 1)
        for cell in row
    )


def _mended_rows(lines: list[str], separator: str) -> Iterator[list[str]]:
    start = 0
    while start < len(lines):
        ahead = lines[start : start + _MOST_LINES_IN_A_ROW]
        reader = csv.reader(ahead, delimiter=separator, skipinitialspace=True, strict=True)
        try:
            row, used = next(reader), reader.line_num
            is_sound = not _swallows_rows(row, separator)
        except csv.Error:
            is_sound = False
        if not is_sound:
            row, used = _one_line(lines[start].rstrip("\r\n"), separator), 1
        yield row
        start += used


def _one_line(line: str, separator: str) -> list[str]:
    """Quotes count only where they enclose a whole cell."""
    if len(line) > csv.field_size_limit():
        raise csv.Error
    mark = re.escape(separator)
    cells = re.findall(f' *"((?:[^"]|"")*)" *{mark}|([^{mark}]*){mark}', line + separator)
    return [quoted.replace('""', '"') or bare for quoted, bare in cells]
