"""Copies of unsaved quotes, kept so that a crash loses nothing."""

import json
import os
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from app.errors import FileError, os_cause
from app.files import MEGABYTE, read_text, write_atomically
from app.home import home_folder
from app.quote_writer import write_quote
from engine.quote import Quote


def recovery_folder() -> Path:
    return home_folder() / "recovery"


class RecoveryCopy:
    """An ordinary quote file, with a note beside it of where the quote belongs."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = path or recovery_folder() / f"{os.urandom(8).hex()}.json"
        self.lock_path = self.path.with_suffix(".lock")
        self._origin_path = self.path.with_suffix(".origin")

    def make_folder(self) -> None:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise FileError(self.path.parent, f"cannot be made ({os_cause(error)})") from error

    def write(
        self, quote: Quote, origin: Path | None, beside: Mapping[str, object] | None = None
    ) -> None:
        write_atomically(self._origin_path, json.dumps(str(origin or "")).encode())
        write_quote(self.path, quote, beside)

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
        for path in (self.path, self._origin_path):
            with suppress(OSError):
                path.unlink(missing_ok=True)


def recovery_copies() -> list[RecoveryCopy]:
    """Newest first, those of windows that are still open included."""
    with suppress(OSError):
        copies = map(RecoveryCopy, recovery_folder().glob("*.json"))
        return sorted(copies, key=lambda copy: copy.saved_at() or datetime.min, reverse=True)
    return []
