"""Sets out a sheet's repeated rows, each of which XlsxWriter has had to encode only once."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

from engine.progress import Progress, tracked

_ROWS_AT_ONCE = 5_000
_ROW = re.compile(rb'<row r="(\d+)"[^>]*?(?:/>|>.*?</row>)', re.S)
# Text has its "<" escaped, so it is never taken for a row or a cell.
_ROW_NUMBER = re.compile(rb'(<row r="|<c r="[A-Z]+)\d+')
_SPANS = re.compile(rb' spans="[\d:]+"')  # an optional hint about the rows around it
_LAST_ROW = re.compile(rb'(<dimension ref="[A-Z]+\d+:[A-Z]+)\d+')
_MERGES = re.compile(rb"<mergeCells .*?</mergeCells>")
_MERGE = re.compile(rb'<mergeCell ref="([A-Z]+)(\d+):([A-Z]+)\2"/>')


def with_repeats(workbook: bytes, orders: Mapping[int, Sequence[int]], progress: Progress) -> bytes:
    """`orders` has, by a sheet's number, the written row that each of its rows is to show."""
    names = {f"xl/worksheets/sheet{number}.xml": order for number, order in orders.items()}
    whole = BytesIO()
    with ZipFile(BytesIO(workbook)) as parts, ZipFile(whole, "w", ZIP_DEFLATED) as made:
        for name in parts.namelist():
            written = parts.read(name)
            with made.open(name, "w") as part:
                part.writelines(
                    _sheet(written, names[name], progress) if name in names else [written]
                )
    return whole.getvalue()


def _sheet(written: bytes, order: Sequence[int], progress: Progress) -> Iterator[bytes]:
    start, end = written.index(b"<row "), written.index(b"</sheetData>")
    spans = {int(row[1]): row.span() for row in _ROW.finditer(written, start, end)}

    def unnumbered(source: int) -> bytes:
        """With a NUL, which XML cannot hold, wherever its number stands."""
        first, last = spans.get(source, (0, 0))
        return _ROW_NUMBER.sub(lambda at: at[1] + b"\0", _SPANS.sub(b"", written[first:last], 1))

    repeated = {source: unnumbered(source) for source, n in Counter(order).items() if n > 1}
    yield _LAST_ROW.sub(rb"\g<1>%d" % len(order), written[:start])
    for first in tracked(range(0, len(order), _ROWS_AT_ONCE), progress):
        yield b"".join(
            (repeated.get(source) or unnumbered(source)).replace(b"\0", b"%d" % number)
            for number, source in enumerate(order[first : first + _ROWS_AT_ONCE], start=first + 1)
        )
    ending = written[end:]
    assert b"<hyperlink" not in ending, "a link would stay on the row where it was written"
    assert b"<dataValidation" not in ending, "and so would a rule"
    yield _MERGES.sub(lambda merges: _merges(merges[0], order), ending)


def _merges(written: bytes, order: Sequence[int]) -> bytes:
    ends = {int(row): (left, right) for left, row, right in _MERGE.findall(written)}
    merges = [
        b'<mergeCell ref="%b%d:%b%d"/>' % (ends[source][0], number, ends[source][1], number)
        for number, source in enumerate(order, start=1)
        if source in ends
    ]
    return b'<mergeCells count="%d">%b</mergeCells>' % (len(merges), b"".join(merges))
