"""A sheet of text, and the limits on its size."""

import gc
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from msgspec import Struct

from app.system.errors import FileError
from app.system.files import MEGABYTE

MOST_BYTES = 256 * MEGABYTE
MOST_UNPACKED_BYTES = 1024 * MEGABYTE
MOST_ROWS = 1_048_576  # as Excel
MOST_CELLS = 40_000_000

LOCKED = "is protected by a password; open it and save a copy without one"
UNCALCULATED = "#FORMULA"  # the text of a formula that was saved without its result
PROSE = "Text outside tables"
_SCIENTIFIC = re.compile(r"\d(?:[.,]\d+)?E\+\d{2,3}", re.I)

# A cell's row and column, counted from 0.
Place = tuple[int, int]


class Sheet(Struct, frozen=True):
    """`rows[0]` is row 1 and `rows[r][0]` is column A. A text file's rows may differ in length.

    `merged` has the first and last cell of each merged range, whose text is in the first.

    Hidden and struck rows stay in `rows`, and are named by their index there. A row is in
    `hidden_rows` if it was hidden by hand, or else in `filtered_rows`. It is in `struck_rows` if
    most of its filled cells are struck through; `struck_cells` has the cells of other rows that
    are struck, wholly or in part.

    `cautions` say what the reader passed over or was unsure of, such as a scanned page. Each is
    a sentence for the user, and could move a premium.

    `evidence_columns` are the class, territory and zone boxes of an ACORD form, where brokers often
    put codes of their own. A code there that the manual lacks is only evidence.
    """

    name: str
    rows: list[list[str]]
    hidden: bool = False
    merged: tuple[tuple[Place, Place], ...] = ()
    guessed_encoding: str = ""
    hidden_rows: frozenset[int] = frozenset()
    filtered_rows: frozenset[int] = frozenset()
    struck_rows: frozenset[int] = frozenset()
    struck_cells: frozenset[Place] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    cautions: tuple[str, ...] = ()
    evidence_columns: frozenset[int] = frozenset()


def is_scientific(text: str) -> bool:
    """Whether a spreadsheet made a number such as 1.23457E+16 of a long code, and lost digits."""
    return bool(_SCIENTIFIC.fullmatch(text.strip()))


def column_name(column: int) -> str:
    """The letters of a column, counted from 0."""
    before, last = divmod(column, 26)
    return (column_name(before - 1) if before else "") + chr(ord("A") + last)


def check_size(source: Path | str, rows: int, cells: int) -> None:
    if rows > MOST_ROWS:
        raise FileError(source, f"has more than the limit of {MOST_ROWS:,} rows")
    if cells > MOST_CELLS:
        cause = f"spans more than the limit of {MOST_CELLS:,} cells; delete what is not needed"
        raise FileError(source, cause)


@contextmanager
def collector_paused() -> Iterator[None]:
    """Rows hold no cycles, and searching them for some would double the time to read them."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
