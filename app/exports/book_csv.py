"""`--csv` for a book: byte for byte as `premium_csv`, but made a column at a time."""

import csv
import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from app.exports.premium_csv import HEADINGS, WARNING, as_text, csv_text, encoded_for_excel
from engine.book.numbering import numbered, ranked
from engine.book.result import NOT_BOUGHT, REFERRED, BookResult, Dollars
from engine.lines.result import Status
from engine.manuals.company import INVENTED
from engine.progress import Progress, tracked, unwatched

_ROWS_AT_ONCE = 50_000
_PLAIN = re.compile(r"(?:[\w #./]++|(?<=\w)-)*+")  # needs neither quotes nor an apostrophe
_WORDS = {REFERRED: str(Status.REFERRED), NOT_BOUGHT: ""}


def _spelled(amounts: Dollars) -> NDArray[np.bytes_]:
    """Each after its comma."""
    distinct, places = ranked(amounts)
    words = [f",{_WORDS.get(amount, amount)}" for amount in distinct.tolist()]
    return np.array(words, dtype=np.bytes_)[places]


def _side_by_side(columns: Sequence[NDArray[np.bytes_]]) -> str:
    """An array pads its texts with NULs, which are then dropped."""
    letters = np.hstack([each.view(np.uint8).reshape(len(each), -1) for each in columns])
    return letters.tobytes().translate(None, b"\0").decode()


def _lines(book: BookResult, some: slice) -> str:
    premiums = book.premiums[some]
    sums = np.maximum(premiums, 0).sum(axis=1), (premiums == REFERRED).sum(axis=1)
    figures = [_spelled(column) for column in (*premiums.T, *sums)]
    ending = f",{csv_text([[INVENTED]])}" if book.policy.company.is_sample else "\r\n"
    figures.append(np.full(len(premiums), ending.encode()))
    ids = [vehicle.id for vehicle in book.quote.vehicles[some]]
    codes, code_of = numbered(book.class_codes[some])
    names = " ".join([*ids, *filter(None, codes)])
    if names.isascii() and _PLAIN.fullmatch(names):
        spelled = np.array([f",{code or ''}" for code in codes], dtype=np.bytes_)
        return _side_by_side([np.array(ids, dtype=np.bytes_), spelled[code_of], *figures])
    texts = zip(
        map(as_text, ids), (as_text(codes[at] or "") for at in code_of.tolist()), strict=True
    )
    rests = csv.reader(_side_by_side(figures).splitlines())
    return csv_text((*own, *rest[1:]) for own, rest in zip(texts, rests, strict=True))


def book_csv(book: BookResult, progress: Progress = unwatched) -> bytes:
    starts = tracked(range(0, len(book.premiums), _ROWS_AT_ONCE), progress)
    lines = (_lines(book, slice(start, start + _ROWS_AT_ONCE)) for start in starts)
    headings = (*HEADINGS, *[WARNING] * book.policy.company.is_sample)
    return encoded_for_excel("".join([csv_text([headings]), *lines]))
