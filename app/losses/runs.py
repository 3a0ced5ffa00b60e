"""Opens loss runs, and tells them from the other files of a submission."""

from collections.abc import Sequence
from pathlib import Path

from msgspec import Struct

from app.losses.headings import headings_at, heads_claims, is_surely_of_claims
from app.losses.titles import says_no_losses
from app.sheets import Sheet, read_sheets
from app.system.errors import FileError
from engine.progress import Progress, stretch, unwatched

MOST_ROWS = 50_000
_ROWS_SEARCHED = 300
_NO_RUN = (
    "is not a loss run: no row has headings such as Date of loss and Paid or Incurred, and "
    "nothing says that there were no losses"
)


class Run(Struct, frozen=True):
    """A file or a paste. `source` is its name, where there are several."""

    sheets: tuple[Sheet, ...]
    source: str = ""
    has_tabs: bool = False  # or else its one sheet is named after the file


def first_claim_headings(sheet: Sheet) -> tuple[int, tuple[str, ...]] | None:
    """Their row, counted from 0."""
    for at in range(min(len(sheet.rows), _ROWS_SEARCHED)):
        if (found := headings_at(sheet.rows, at)) and heads_claims(found[0]):
            return at, found[0]
    return None


def _states_no_losses(sheet: Sheet) -> bool:
    return any(says_no_losses(" ".join(row)) for row in sheet.rows[:_ROWS_SEARCHED])


def has_claims(sheet: Sheet) -> bool:
    found = first_claim_headings(sheet)
    return found is not None and is_surely_of_claims(found[1])


def is_of_losses(sheet: Sheet) -> bool:
    """Whether a sheet that came with no word of what it is has claims, or says there were none."""
    return has_claims(sheet) or _states_no_losses(sheet)


def run_of(sheets: Sequence[Sheet], name: Path | str, source: str = "") -> Run:
    if not any(first_claim_headings(sheet) or _states_no_losses(sheet) for sheet in sheets):
        raise FileError(name, _NO_RUN)
    if sum(any(row) for sheet in sheets for row in sheet.rows) > MOST_ROWS:
        raise FileError(name, f"has more than a loss run's limit of {MOST_ROWS:,} rows")
    return Run(tuple(sheets), source, any(sheet.name != Path(name).stem for sheet in sheets))


def source_name(path: Path, paths: Sequence[Path]) -> str:
    is_namesake = sum(other.name == path.name for other in paths) > 1
    return "" if len(paths) == 1 else str(path) if is_namesake else path.name


def sheets_of_each(paths: Sequence[Path], at: int, progress: Progress) -> list[Sheet]:
    watch = stretch(progress, at * 100 // len(paths), (at + 1) * 100 // len(paths))
    return read_sheets(paths[at], watch, keeps_prose=True)


def open_runs(paths: Sequence[Path], progress: Progress = unwatched) -> list[Run]:
    """One file that cannot be used stops them all, or its losses would go uncounted."""
    paths = list(dict.fromkeys(paths))
    return [
        run_of(sheets_of_each(paths, at, progress), path, source_name(path, paths))
        for at, path in enumerate(paths)
    ]
