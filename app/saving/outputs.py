"""Writes the files that a user names. None replaces a file of another kind, or filled-in work."""

import os
from collections.abc import Mapping
from pathlib import Path

from app.system.errors import FileError
from app.system.file_kinds import Kind, is_premium_csv, kind_of
from app.system.files import MEGABYTE, read_bytes, write_all_atomically
from app.system.home import home_folder

_MOST_BYTES = 1024 * MEGABYTE
_OWN_FILES = ("company.db", "company.db-journal", "settings.json", "errors.log", "recovery")


def write_output(path: Path, data: bytes) -> None:
    write_outputs({path: data})


def write_outputs(files: Mapping[Path, bytes]) -> None:
    """All of them or none."""
    for path, data in files.items():
        check_replaceable(path, data)
    write_all_atomically(files)


def present_bytes(path: Path) -> bytes:
    """Empty where there is no file. Writing refuses a folder or a device."""
    is_file = os.path.isfile(path)  # noqa: PTH113 - this never raises
    return read_bytes(path, _MOST_BYTES) if is_file else b""


def check_replaceable(path: Path, data: bytes) -> None:
    if _is_own(path):
        raise refusal(path, "one of FleetRate's own files")
    old = present_bytes(path)
    if not old or old == data or (was := kind_of(old, path)) is Kind.EMPTY:
        return
    if was is not (now := kind_of(data, path)):
        raise refusal(path, f"{was.value}, which {now.value} may not replace")
    if was in (Kind.CSV, Kind.WORKBOOK) and not is_premium_csv(old):
        from app.saving.filled_sheets import filled_work

        if work := filled_work(old, data, path):
            raise refusal(path, f"{work}, which would be lost")


def refusal(path: Path, what: str) -> FileError:
    return FileError(path, f"is {what}; choose another name")


def _is_own(path: Path) -> bool:
    """Even before it exists: a report in the place of company.db would stop all rating."""
    try:
        target, home = (Path(os.path.realpath(each)) for each in (path, home_folder()))
        return target.relative_to(home).parts[0].lower() in _OWN_FILES
    except (ValueError, IndexError):
        return False
