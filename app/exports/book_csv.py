"""`--csv` for a book: byte for byte as `premium_csv`, but made a column at a time."""

import re

import numpy as np

from app.exports.premium_csv import HEADINGS, WARNING, as_text, csv_text, encoded_for_excel
from engine.book.result import NOT_BOUGHT, REFERRED, BookResult, Dollars
from engine.lines.result import Status
from engine.manuals.company import INVENTED
from engine.progress import Progress, tracked, unwatched

_ROWS_AT_ONCE = 50_000
_PLAIN = re.compile(r"(?:[\w #./]++|(?<=\w)-)*+")  # needs neither quotes nor an apostrophe
_WORDS = {REFERRED: str(Status.REFERRED), NOT_BOUGHT: ""}


def _spelled(amounts: Dollars) -> list[str]:
    if amounts.max() == NOT_BOUGHT:
        return [""] * len(amounts)
    distinct, places = np.unique(amounts, return_inverse=True)
    words = [_WORDS[amount] if amount < 0 else str(amount) for amount in distinct.tolist()]
    return list(np.array(words, dtype=object)[places].tolist())


def _lines(book: BookResult, some: slice) -> str:
    premiums = book.premiums[some]
    sums = np.maximum(premiums, 0).sum(axis=1), (premiums == REFERRED).sum(axis=1)
    figures = [_spelled(column) for column in (*premiums.T, *sums)]
    ids = [vehicle.id for vehicle in book.quote.vehicles[some]]
    codes = [code or "" for code in book.class_codes[some]]
    if book.policy.company.is_sample:
        figures.append([INVENTED] * len(ids))
    elif _PLAIN.fullmatch(" ".join(ids + codes)):  # joining is far quicker than the csv module
        return "\r\n".join(map(",".join, zip(ids, codes, *figures, strict=True))) + "\r\n"
    return csv_text(zip(map(as_text, ids), map(as_text, codes), *figures, strict=True))


def book_csv(book: BookResult, progress: Progress = unwatched) -> bytes:
    starts = tracked(range(0, len(book.premiums), _ROWS_AT_ONCE), progress)
    lines = (_lines(book, slice(start, start + _ROWS_AT_ONCE)) for start in starts)
    headings = (*HEADINGS, *[WARNING] * book.policy.company.is_sample)
    return encoded_for_excel("".join([csv_text([headings]), *lines]))
