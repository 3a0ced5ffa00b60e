"""company.db: the history of the company's set-up. Records are only ever added."""

import os
import sqlite3
import zlib
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from datetime import datetime
from pathlib import Path

import msgspec

from app.company.changes import Change, Record
from app.company.formats import FIRST, NEWER, NEWEST, format_of, is_newer
from app.company.sample import refuse_under_sample
from app.system.errors import FileError, os_cause

FORMAT = FIRST  # until a change needs a later one
_APPLICATION_ID = 0x466C5274
PATIENCE_SECONDS = 20  # for another window's write
_SCHEMA = f"""
PRAGMA application_id = {_APPLICATION_ID};
PRAGMA user_version = {FORMAT};
CREATE TABLE history (
    number INTEGER PRIMARY KEY,
    made TEXT NOT NULL,
    summary TEXT NOT NULL,
    changes TEXT NOT NULL,
    checksum INTEGER NOT NULL
);
"""
_KEPT = "It has been left as it is: restore a copy, or set it aside on the Company screen"
_BUSY = "is in use by another program, and can be used again as soon as that has finished"


class DamagedStoreError(FileError):
    """Unlike a file that is busy, closed to this user or newer, it will never be read."""


def _damaged(path: Path, how: str) -> FileError:
    return DamagedStoreError(path, f"the company file is damaged ({how}). {_KEPT}")


def _checksum(*texts: object) -> int:
    return zlib.crc32("\n".join(map(str, texts)).encode())


@contextmanager
def _connected(path: Path, doing: str, patience: float) -> Iterator[sqlite3.Connection]:
    try:
        # Not read-only: after a crash, a reader must be able to roll the journal back.
        connection = sqlite3.connect(path, timeout=patience, isolation_level=None)
        with closing(connection):
            yield connection
    except sqlite3.OperationalError as error:
        if error.args[0].startswith(("no such", "Could not decode", "unsupported file")):
            raise _damaged(path, "its contents are not FleetRate's") from error
        if error.args[0].startswith("database is locked"):
            raise FileError(path, _BUSY) from error
        raise FileError(path, f"cannot be {doing} ({error})") from error
    except (sqlite3.DatabaseError, UnicodeError) as error:
        raise _damaged(path, str(error)) from error


def _records(connection: sqlite3.Connection, path: Path) -> list[Record]:
    def pragma(name: str) -> object:
        return connection.execute(f"PRAGMA {name}").fetchone()[0]

    if pragma("application_id") != _APPLICATION_ID:
        raise _damaged(path, "its contents are not FleetRate's")
    version = int(str(pragma("user_version")))
    if not FIRST <= version <= NEWEST:
        raise FileError(path, NEWER)
    if pragma("quick_check") != "ok":
        raise _damaged(path, "it fails SQLite's check")
    records = []
    rows = connection.execute("SELECT * FROM history ORDER BY number")
    for number, (*stored, checksum) in enumerate(rows, start=1):
        if stored[0] != number or _checksum(*stored) != checksum:
            raise _damaged(path, f"change {number} fails its check")
        try:
            changes = msgspec.json.decode(stored[3], type=tuple[Change, ...])
            records.append(Record(number, datetime.fromisoformat(stored[1]), stored[2], changes))
        except (ValueError, TypeError, msgspec.DecodeError) as error:
            raise _damaged(path, f"change {number} cannot be read") from error
    if is_newer(version, _changes_in(records)):
        raise FileError(path, NEWER)
    return records


def _changes_in(records: list[Record]) -> list[Change]:
    return [change for record in records for change in record.changes]


def _exists(path: Path) -> bool:
    try:
        path.stat()
    except (FileNotFoundError, NotADirectoryError):
        return False
    except OSError as error:
        raise FileError(path.parent, f"this folder cannot be read ({os_cause(error)})") from error
    return True


def read_history(path: Path, patience: float = PATIENCE_SECONDS) -> list[Record]:
    """`patience` is how many seconds to wait for a file that is busy."""
    if not _exists(path):
        return []
    with _connected(path, "read", patience) as connection:
        connection.execute("BEGIN")
        return _records(connection, path)


def _create(path: Path) -> None:
    """Made whole beside its place, so that an empty file is always a damaged one."""
    draft = path.with_name(f".company-{os.urandom(6).hex()}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with closing(sqlite3.connect(draft)) as connection:
            connection.executescript(_SCHEMA)
        try:
            os.link(draft, path)  # unlike a rename, it never replaces another window's
        except OSError:
            if not path.exists():
                draft.rename(path)
    except (OSError, sqlite3.Error) as error:
        cause = os_cause(error) if isinstance(error, OSError) else str(error)
        raise FileError(path, f"cannot be saved ({cause})") from error
    finally:
        with suppress(OSError):
            draft.unlink(missing_ok=True)


def _readable_text(path: Path, summary: str, changes: tuple[Change, ...]) -> str:
    """One record that cannot be read back would make the whole file a damaged one."""
    try:
        summary.encode()
        data = msgspec.json.encode(changes)
        msgspec.json.decode(data, type=tuple[Change, ...])
    except (ValueError, TypeError, msgspec.MsgspecError) as error:
        raise FileError(path, f"cannot hold this change ({error})") from error
    return data.decode()


def append(path: Path, summary: str, changes: tuple[Change, ...]) -> None:
    """All of the changes or none. A damaged file is never written to."""
    append_all(path, [(summary, changes)])


def append_all(path: Path, added: Sequence[tuple[str, tuple[Change, ...]]]) -> None:
    """Several records, each a summary and its changes, in one transaction."""
    refuse_under_sample("Nothing can be published")
    texts = [(summary, _readable_text(path, summary, changes)) for summary, changes in added]
    if not _exists(path):
        _create(path)
    with _connected(path, "saved", PATIENCE_SECONDS) as connection:
        connection.execute("BEGIN IMMEDIATE")
        made = datetime.now().isoformat(timespec="seconds")
        records = _records(connection, path)
        version = format_of([*_changes_in(records), *(c for _, each in added for c in each)])
        connection.execute(f"PRAGMA user_version = {version}")
        for number, (summary, text) in enumerate(texts, start=len(records) + 1):
            row = (number, made, summary, text)
            connection.execute("INSERT INTO history VALUES (?,?,?,?,?)", (*row, _checksum(*row)))
        connection.execute("COMMIT")


def set_aside(path: Path) -> Path:
    """Renames a damaged file, so that a new set-up can start beside it."""
    kept = path.with_name(f"company.damaged-{datetime.now():%Y%m%d-%H%M%S}.db")
    try:
        path.rename(kept)
        with suppress(FileNotFoundError):
            Path(f"{path}-journal").rename(f"{kept}-journal")
    except OSError as error:
        raise FileError(path, f"cannot be renamed ({os_cause(error)})") from error
    return kept
