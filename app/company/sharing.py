"""The company's whole set-up as one file, for a colleague's laptop."""

from datetime import date
from pathlib import Path

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from app.company.changes import Lock, Part, SetUp, StartAfresh, set_up
from app.company.checks import check_manual, check_setting, required_name
from app.company.current import history, record
from app.company.formats import FIRST, NEWER, NEWEST, format_of, is_newer
from app.company.sample import refuse_under_sample
from app.company.table_cells import read_cell
from app.company.table_files import table_ids, table_or_blank
from app.company.table_import import checked_table
from app.system.errors import FileError, InputError
from app.system.files import MEGABYTE, read_text
from app.words.values import BadValueError
from app.words.wording import rates_name
from engine.manuals.company import Company
from engine.manuals.library import shipped_library
from engine.manuals.table import LOST
from engine.set_up.company_tables import (
    BorrowedTable,
    CellEdit,
    CompanyLibrary,
    OwnManual,
    TableChange,
    TableImport,
)

FORMAT = FIRST
MOST_BYTES = 64 * MEGABYTE
MOST_MANUALS = 200


class _Version(Struct):
    company_format: int


class _Shared(_Version, forbid_unknown_fields=True):
    dated: date
    parts: tuple[Part, ...]


def shared_bytes() -> bytes:
    refuse_under_sample("The set-up cannot be exported")
    standing = set_up(history())
    if standing.updated is None:
        raise InputError("There is no company set-up to export yet.")
    return set_up_bytes(standing)


def set_up_bytes(standing: SetUp) -> bytes:
    if standing.is_sample:
        raise InputError("These rates are the sample company's, which every laptop has.")
    shared = _Shared(format_of(standing.parts), standing.updated or date.today(), standing.parts)
    data = msgspec.json.encode(shared) + b"\n"
    source = "The set-up is not exported, as it could not be imported"
    if len(data) > MOST_BYTES:
        raise FileError(source, f"it is over the limit of {MOST_BYTES // MEGABYTE} MB")
    _parsed(data.decode(), source)
    return data


def read_shared(path: Path) -> SetUp:
    """Checked as if each part had been typed in or imported here."""
    return _parsed(read_text(path, MOST_BYTES), path)


def _parsed(text: str, path: Path | str) -> SetUp:
    try:
        if msgspec.json.decode(text, type=_Version).company_format > NEWEST:
            raise FileError(path, NEWER)
        shared = msgspec.json.decode(text, type=_Shared)
    except (msgspec.DecodeError, RecursionError) as error:
        raise FileError(path, f"is damaged or not a company set-up ({error})") from error
    if is_newer(shared.company_format, shared.parts):
        raise FileError(path, NEWER)
    checker, parts = _Checker(shared.parts), []
    for number, part in enumerate(shared.parts, start=1):
        try:
            parts.append(checker.checked(part))
        except (BadValueError, FileError) as error:
            cause = error.cause if isinstance(error, FileError) else str(error)
            raise FileError(path, cause, f"part {number}") from error
    return SetUp(tuple(part for part in parts if part), shared.dated)


def import_shared(standing: SetUp) -> str:
    """Takes the place of the set-up here, which the history can bring back."""
    summary = f"Imported the set-up: {rates_name(standing.company)}"
    record(summary, StartAfresh(standing.updated or date.today()), *standing.parts)
    return summary


class _Checker:
    def __init__(self, parts: tuple[Part, ...]) -> None:
        self._manuals: list[OwnManual] = []
        self._later = {part.id for part in parts if isinstance(part, OwnManual)}
        self._library = CompanyLibrary(shipped_library(), Company())

    def checked(self, part: Part) -> Part | None:
        """None for a table of a manual that was reverted."""
        if isinstance(part, (TableImport, CellEdit)):
            return self._table_change(part) if part.manual in self._library.by_id else None
        if isinstance(part, Lock):
            return part
        if not isinstance(part, OwnManual):
            check_setting(part)
            return part
        check_manual(part, self._library, self._library.by_id)
        if part.based_on in self._later or len(self._manuals) == MOST_MANUALS:
            raise BadValueError(f"{part.id} is based on a later manual, or is one too many")
        self._later.discard(part.id)
        self._manuals.append(replace(part, tables=()))
        self._library = CompanyLibrary(shipped_library(), Company(), (), self._manuals)
        tables = (self._table_change(replace(table, manual=part.id)) for table in part.tables)
        return replace(part, tables=tuple(t for t in tables if isinstance(t, TableImport)))

    def _table_change(self, change: TableChange) -> TableChange:
        manual = self._library.manual(change.manual)
        if change.table_id not in table_ids(manual):
            raise BadValueError(f"{manual.id} has no Table {change.table_id[:40]}")
        model = table_or_blank(manual, change.table_id)
        if isinstance(change, CellEdit):
            if (text := read_cell(model, change.text, column=change.column)) == LOST:
                raise BadValueError("A cell cannot be set to Lost")
            return replace(change, text=text)
        grid = [
            (*change.layout.labels, *change.columns),
            *(r.labels + r.cells for r in change.rows),
        ]
        table = checked_table(list(enumerate(grid, start=1)), model, change.table_id)
        if isinstance(change, BorrowedTable):
            change = replace(change, state=required_name(change.state))
        return replace(change, layout=table.layout, columns=table.columns, rows=table.rows)
