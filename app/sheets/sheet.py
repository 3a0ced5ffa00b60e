"""A sheet of text, and the limits on its size."""

import gc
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

# A cell's row and column, counted from 0.
Place = tuple[int, int]


class Sheet(Struct, frozen=True):
    """`rows[0]` is row 1 and `rows[r][0]` is column A. A text file's rows may differ in length.

    `merged` has the first and last cell of each merged range, whose text is in the first.
    """

    name: str
    rows: list[list[str]]
    hidden: bool = False
    merged: tuple[tuple[Place, Place], ...] = ()
    guessed_encoding: str = ""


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
