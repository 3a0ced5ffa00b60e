"""Finds the user's quote files, and remembers each one's row until the file changes.

The index is only a saving of time: one that is missing or damaged is built again.
"""

import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from stat import S_ISREG
from threading import Lock

import msgspec
from msgspec import Struct

from app import __version__
from app.accounts.links import with_links
from app.accounts.listing import Listing
from app.company.current import company_path
from app.system.errors import FileError, os_cause
from app.system.files import MEGABYTE, file_version, read_bytes, write_atomically
from app.system.home import home_folder
from app.system.settings import load_settings, update_settings
from engine.progress import Progress, unwatched

MOST_FILES = 100_000
_MOST_BYTES = 512 * MEGABYTE


class _Stored(Struct, frozen=True):
    release: str = ""
    company: str = ""
    listings: list[Listing] = []


def account_folders() -> tuple[str, ...]:
    return load_settings().account_folders


def add_folder(folder: Path) -> None:
    update_settings(
        account_folders=list(dict.fromkeys([*account_folders(), str(folder.resolve())]))
    )


def remove_folder(folder: str) -> None:
    update_settings(account_folders=[each for each in account_folders() if each != folder])


def _company_version() -> str:
    """The folder has the rates that were loaded for other laptops' policies."""
    return repr([file_version(each) for each in (company_path(), home_folder() / "policy-rates")])


class Index:
    """`scan` may run on another thread, and `listings` grows as it goes."""

    def __init__(self) -> None:
        self._path, stored = home_folder() / "accounts.index", _Stored()
        with suppress(FileError, msgspec.MsgspecError, UnicodeError):
            stored = msgspec.msgpack.decode(read_bytes(self._path, _MOST_BYTES), type=_Stored)
        is_ours = stored.release == __version__
        self._known = {each.path: each for each in stored.listings if is_ours}
        self._company, self._scanning = stored.company, Lock()

    @property
    def listings(self) -> list[Listing]:
        return with_links(list(self._known.values()))

    def rebuild(self) -> None:
        """The next scan reads every file."""
        self._known = {}

    def scan(self, progress: Progress = unwatched) -> None:
        """With no folders chosen, it lists the recent files. Stopped, it keeps what it has read."""
        with self._scanning:  # one that was cancelled may not have stopped yet
            self._scan(progress)

    def _scan(self, progress: Progress) -> None:
        settings, company, closed = load_settings(), _company_version(), list[Listing]()
        recent = filter(os.path.lexists, settings.recent_files)
        paths = _paths(settings.account_folders, closed, progress)
        versions = {
            path: _version(path) for path in (paths if settings.account_folders else recent)
        }
        before = self._known
        known = {
            path: old
            for path, version in versions.items()
            if (old := before.get(path)) and old.version == version != ""
            if company == self._company or not old.follows_company
        }
        stale = [path for path in versions if path not in known]
        self._known, self._company = known, company
        known |= {each.path: each for each in closed}
        try:
            for done, path in enumerate(stale):
                progress(done, len(stale))
                if found := _read(
                    path, versions[path], lambda *_, at=done: progress(at, len(stale))
                ):
                    known[path] = found
        finally:
            if known != before:
                named = [each for each in known.values() if each.path.isprintable()]
                self._save(_Stored(__version__, company, named))

    def _save(self, stored: _Stored) -> None:
        with suppress(FileError, OSError, UnicodeError):
            self._path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(self._path, msgspec.msgpack.encode(stored))


def _version(path: str) -> str:
    """Empty for what is not an ordinary file, such as a pipe, which would never end."""
    with suppress(OSError):
        found = Path(path).stat()
        if S_ISREG(found.st_mode):
            return f"{found.st_ino} {found.st_mtime_ns} {found.st_size}"
    return ""


def _read(path: str, version: str, progress: Progress) -> Listing | None:
    from app.accounts.reading import listing_of

    if not version:
        return Listing(path, note="It is not an ordinary file, or it cannot be reached.")
    return listing_of(Path(path), version, progress)


def _paths(folders: Sequence[str], closed: list[Listing], progress: Progress) -> Iterator[str]:
    """Each .json file in and under the folders. One that cannot be opened goes in `closed`."""

    def note(error: OSError) -> None:
        closed.append(
            Listing(error.filename, note=f"The folder cannot be read ({os_cause(error)}).")
        )

    own, count = os.path.realpath(home_folder()), 0
    for folder in folders:
        for place, inner, files in os.walk(folder, onerror=note):
            progress(0, 0)
            # FleetRate's own folder has recovery copies and replaced policies.
            inner[:] = [name for name in inner if not name.startswith(".") and place != own]
            names = [n for n in files if n.lower().endswith(".json") and not n.startswith(".")]
            if (count := count + len(names)) > MOST_FILES:
                said = f"The list stops here, at the limit of {MOST_FILES:,} files."
                closed.append(Listing(place, note=said))
                return
            yield from (str(Path(place, name)) for name in names)
