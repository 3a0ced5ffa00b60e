"""`--csv` for a book: byte for byte as `premium_csv`, but made a column at a time."""

from collections.abc import Iterator, Sequence

import numpy as np

from app.exports.premium_csv import HEADINGS, as_text, csv_bytes
from engine.book.result import NOT_BOUGHT, REFERRED, BookResult, Dollars
from engine.progress import Progress, tracked, unwatched
from engine.result import Status

_ROWS_AT_ONCE = 50_000
_WORDS = {REFERRED: str(Status.REFERRED), NOT_BOUGHT: ""}


def _spelled(amounts: Dollars) -> list[str]:
    distinct, places = np.unique(amounts, return_inverse=True)
    words = [_WORDS[amount] if amount < 0 else str(amount) for amount in distinct.tolist()]
    return list(np.array(words, dtype=object)[places].tolist())


def _texts(texts: Sequence[str | None]) -> list[str]:
    return [text if text and text.isalnum() else as_text(text or "") for text in texts]


def _rows(book: BookResult, progress: Progress) -> Iterator[Sequence[str]]:
    yield HEADINGS
    for start in tracked(range(0, len(book.premiums), _ROWS_AT_ONCE), progress):
        some = slice(start, start + _ROWS_AT_ONCE)
        premiums = book.premiums[some]
        sums = np.maximum(premiums, 0).sum(axis=1), (premiums == REFERRED).sum(axis=1)
        names = [vehicle.id for vehicle in book.quote.vehicles[some]], book.class_codes[some]
        yield from zip(*map(_texts, names), *map(_spelled, (*premiums.T, *sums)), strict=True)


def book_csv(book: BookResult, progress: Progress = unwatched) -> bytes:
    return csv_bytes(_rows(book, progress))
