"""Reads users' text in the usual encodings, and writes files whole or not at all."""

import codecs
import os
import re
import stat
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from app.errors import FileError, os_cause

MEGABYTE = 1024 * 1024
_LONGEST_ACCENT_RUN = 3
_MARKED_ENCODINGS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def read_text(path: Path, most_bytes: int) -> str:
    try:
        if path.is_dir():
            raise FileError(path, "this is a folder, not a file")
        with path.open("rb") as file:
            too_large = os.fstat(file.fileno()).st_size > most_bytes
            data = b"" if too_large else file.read(most_bytes + 1)
    except OSError as error:
        raise FileError(path, f"cannot be read ({os_cause(error)})") from error
    if too_large or len(data) > most_bytes:
        raise FileError(path, f"is larger than the limit of {most_bytes // MEGABYTE} MB")
    return _decoded(data, path)


def _decoded(data: bytes, path: Path) -> str:
    encoding = next((name for mark, name in _MARKED_ENCODINGS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding, "surrogateescape" if "8" in encoding else "strict")
    except UnicodeDecodeError as error:
        raise FileError(path, f"is damaged: it is not sound {encoding.upper()} text") from error
    if "\0" in text:
        raise FileError(path, "is not a text file, or is damaged")

    def as_western(run: re.Match[str]) -> str:
        # Western text has an accent here and there. A long run of them is another alphabet.
        if len(run[0]) <= _LONGEST_ACCENT_RUN:
            with suppress(UnicodeDecodeError):
                return run[0].encode("utf-8", "surrogateescape").decode("cp1252")
        line = text.count("\n", 0, run.start()) + 1
        raise FileError(path, "is in an unknown encoding; save it as UTF-8", f"line {line}")

    return re.sub("[\udc80-\udcff]+", as_western, text)


def write_atomically(path: Path, data: bytes) -> None:
    write_all_atomically({path: data})


def write_all_atomically(files: Mapping[Path, bytes]) -> None:
    """Writes each beside its target, and swaps them in only when all are written.

    A failure leaves every old file whole, and no new one.
    """
    drafts: dict[Path, tuple[Path, Path]] = {}
    created: list[Path] = []
    try:
        for path, data in files.items():
            target = Path(os.path.realpath(path))  # through a link, not over it
            drafts[path] = target.with_name(f".fleetrate-{os.urandom(6).hex()}.tmp"), target
            _write_draft(path, *drafts[path], data)
        for path in files:
            draft, target = drafts[path]
            created += [] if target.exists() else [target]
            draft.replace(target)
        created.clear()
    except (OSError, ValueError) as error:
        raise FileError(path, f"cannot be saved ({_why_unwritable(error)})") from error
    finally:
        for leftover in [*created, *(draft for draft, _ in drafts.values())]:
            with suppress(OSError):
                leftover.unlink(missing_ok=True)


def _why_unwritable(error: OSError | ValueError) -> str:
    if not isinstance(error, OSError):
        return "that is not a file's name"
    hint = "; it may be open in another program" if isinstance(error, PermissionError) else ""
    return os_cause(error) + hint


def _write_draft(path: Path, draft: Path, target: Path, data: bytes) -> None:
    mode = target.stat().st_mode if target.exists() else None
    if mode is not None:
        if not stat.S_ISREG(mode):
            raise FileError(path, "cannot be saved (it is a folder or a device, not a file)")
        if not mode & stat.S_IWUSR:
            raise FileError(path, "cannot be saved (the file is read-only)")
        # On Windows this fails while Excel or a PDF viewer holds the file.
        target.open("r+b").close()
    with draft.open("xb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
    if mode is not None:
        with suppress(OSError):  # some network drives have no permissions to set
            draft.chmod(stat.S_IMODE(mode))
