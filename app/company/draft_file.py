"""The window's unpublished changes, kept beside company.db so that they outlast a crash.

A draft carries on from the published history, so that undo and revert read both as one.
"""

from collections.abc import Sequence
from datetime import datetime
from pathlib import Path

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from app.company.changes import Change, Record, Revert
from app.company.formats import NEWER, NEWEST, format_of
from app.system.errors import FileError, os_cause
from app.system.files import MEGABYTE, file_version, read_bytes, write_atomically
from engine.set_up.company_tables import CellEdit, SparingEdit, TableChange

_MOST_BYTES = 256 * MEGABYTE


class _Version(Struct):
    draft_format: int


class _Stored(_Version):
    records: tuple[Record, ...]


def read_draft(path: Path, published: Sequence[Record]) -> list[Record]:
    """Numbered on from the `published` records, which a command may have added to since."""
    if file_version(path) is None:
        return []
    data = read_bytes(path, _MOST_BYTES)
    try:
        if msgspec.json.decode(data, type=_Version).draft_format > NEWEST:
            raise FileError(path, NEWER)
        records = msgspec.json.decode(data, type=_Stored).records
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        cause = f"the draft is damaged ({error}). The published rates are safe: discard the draft"
        raise FileError(path, cause) from error
    first = records[0].number if records else 1
    shift = len(published) + 1 - first
    if shift < 0 and any(isinstance(c, Revert) for each in records for c in each.changes):
        raise FileError(path, "the draft reverts changes of another company file: discard it")

    since = [c for each in published[first - 1 :] for c in each.changes]
    tables = [change for change in since if isinstance(change, TableChange)]

    def moved(change: Change) -> Change:
        if isinstance(change, CellEdit) and change.start is None:
            return _sparing(change, tables)
        if isinstance(change, Revert) and change.number >= first:
            return Revert(change.number + shift)
        return change

    return [
        replace(each, number=each.number + shift, changes=tuple(map(moved, each.changes)))
        for each in records
    ]


def _sparing(edit: CellEdit, since: Sequence[TableChange]) -> CellEdit:
    """An edit for every date does not reach a version that its author never saw."""
    ours = (c for c in since if (c.manual, c.table_id) == (edit.manual, edit.table_id))
    if not (starts := {change.start for change in ours if change.start}):
        return edit
    starts.update(edit.spares if isinstance(edit, SparingEdit) else ())
    return SparingEdit(
        edit.manual, edit.table_id, edit.row, edit.column, edit.text, None, tuple(sorted(starts))
    )


def add_to_draft(
    path: Path, published: Sequence[Record], summary: str, changes: Sequence[Change]
) -> None:
    records = read_draft(path, published)
    made = datetime.now().replace(microsecond=0)
    records.append(Record(len(published) + len(records) + 1, made, summary, tuple(changes)))
    version = format_of(change for each in records for change in each.changes)
    try:
        data = msgspec.json.encode(_Stored(version, tuple(records)))
        msgspec.json.decode(data, type=_Stored)
        path.parent.mkdir(parents=True, exist_ok=True)
    except (ValueError, TypeError, msgspec.MsgspecError) as error:
        raise FileError(path, f"cannot hold this change ({error})") from error
    except OSError as error:
        raise FileError(path, f"cannot be saved ({os_cause(error)})") from error
    if len(data) > _MOST_BYTES:
        raise FileError(path, "the draft is full: publish it first")
    write_atomically(path, data)


def remove_draft(path: Path) -> None:
    try:
        path.unlink(missing_ok=True)
    except OSError as error:
        raise FileError(path, f"cannot be removed ({os_cause(error)})") from error
