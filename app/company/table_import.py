"""A file, or a shared set-up's rows, as the company's version of a table."""

from collections.abc import Sequence
from pathlib import Path

from app.company.table_check import MOST_ROWS as MOST_ROWS
from app.company.table_check import checked_boxes
from app.company.table_faults import TableFaultsError
from app.company.table_files import table_ids, table_or_blank
from app.company.table_reading import Reading, Surroundings, read_file
from app.company.table_sheets import Box
from engine.lines.choices import choices
from engine.manuals.library import shipped_library
from engine.manuals.manual import Manual
from engine.manuals.table import Table
from engine.progress import Progress, unwatched

Line = tuple[int, Sequence[str]]  # its number in the file, and its cells


def read_table(path: Path, model: Table) -> Table:
    """The file as the company's version of `model`."""
    return read_file(path, model, Surroundings()).table


def read_for(
    manual: Manual, table_id: str, path: Path, sheet: str = "", progress: Progress = unwatched
) -> Reading:
    return read_file(path, table_or_blank(manual, table_id), surroundings(manual), sheet, progress)


def surroundings(manual: Manual) -> Surroundings:
    shipped = (table_id for each in shipped_library().table_ids.values() for table_id in each)
    return Surroundings({*shipped, *table_ids(manual)}, choices(manual).territories)


def checked_table(lines: Sequence[Line], model: Table, source: Path | str) -> Table:
    """The first of `lines` has the headings. Stored figures are never read by a guess."""
    boxes = [[Box(text, row, at) for at, text in enumerate(cells or [""])] for row, cells in lines]
    try:
        return checked_boxes(boxes, model, {})
    except TableFaultsError as error:
        raise error.of_file(source) from None
