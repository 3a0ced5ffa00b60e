"""Copies of unsaved quotes, kept so that a crash loses nothing."""

import json
import os
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from app.quote_files.quote_writer import bytes_within_limit, openable_bytes
from app.system.errors import FileError, os_cause
from app.system.files import MEGABYTE, file_version, read_text, write_atomically
from app.system.home import home_folder
from engine.quotes.quote import Quote

_MOST_READ_BACK = 2_000  # vehicles; reading back more would hold up typing


def recovery_folder() -> Path:
    return home_folder() / "recovery"


class RecoveryCopy:
    """An ordinary quote file, with a note beside it of where the quote belongs."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = path or recovery_folder() / f"{os.urandom(8).hex()}.json"
        self.lock_path = self.path.with_suffix(".lock")
        self._origin_path = self.path.with_suffix(".origin")
        self._base_path = self.path.with_suffix(".base")

    def make_folder(self) -> None:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise FileError(self.path.parent, f"cannot be made ({os_cause(error)})") from error

    def write(
        self,
        quote: Quote,
        origin: Path | None,
        beside: Mapping[str, object] | None = None,
        base: object = None,
    ) -> None:
        """`base` is the version of `origin` that the work started from."""
        encode = openable_bytes if len(quote.vehicles) <= _MOST_READ_BACK else bytes_within_limit
        data = encode(self.path, quote, beside)
        write_atomically(self._origin_path, json.dumps(str(origin or "")).encode())
        write_atomically(self._base_path, json.dumps(base).encode())
        write_atomically(self.path, data)

    def is_overtaken(self) -> bool:
        """Whether the quote's own file has changed since the work in this copy began."""
        origin = self.origin()
        if origin is None or (version := file_version(origin)) is None:
            return False
        with suppress(FileError, ValueError):
            if isinstance(base := json.loads(read_text(self._base_path, MEGABYTE)), list):
                return tuple(base) != version
        with suppress(OSError):  # an earlier FleetRate noted no base
            return origin.stat().st_mtime_ns > self.path.stat().st_mtime_ns
        return True

    def origin(self) -> Path | None:
        with suppress(FileError, ValueError):
            name = json.loads(read_text(self._origin_path, MEGABYTE))
            return Path(name) if name and isinstance(name, str) else None
        return None

    def saved_at(self) -> datetime | None:
        with suppress(OSError):  # its window may remove it as we look
            return datetime.fromtimestamp(self.path.stat().st_mtime)
        return None

    def discard(self) -> None:
        for path in (self.path, self._base_path, self._origin_path):
            with suppress(OSError):
                path.unlink(missing_ok=True)


def recovery_copies() -> list[RecoveryCopy]:
    """Newest first, those of windows that are still open included."""
    with suppress(OSError):
        copies = map(RecoveryCopy, recovery_folder().glob("*.json"))
        return sorted(copies, key=lambda copy: copy.saved_at() or datetime.min, reverse=True)
    return []
