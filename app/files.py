"""Reads users' text in the usual encodings, and writes files whole or not at all."""

import codecs
import os
import stat
from contextlib import suppress
from pathlib import Path

from app.errors import FileError, os_cause

MEGABYTE = 1024 * 1024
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
    for encoding in _likely_encodings(data):
        with suppress(UnicodeDecodeError):
            text = data.decode(encoding)
            if "\0" not in text:
                return text
    raise FileError(path, "is not a text file, or is damaged")


def _likely_encodings(data: bytes) -> list[str]:
    for mark, encoding in _MARKED_ENCODINGS:
        if data.startswith(mark):
            return [encoding]
    if b"\0" in data[:2]:
        return ["utf-16-be" if data[0] == 0 else "utf-16-le"]
    return ["utf-8", "cp1252"]


def write_atomically(path: Path, data: bytes) -> None:
    """Writes beside the target and swaps it in, so that a failure leaves the old file whole."""
    target = Path(os.path.realpath(path))  # through a link, not over it
    draft = target.with_name(f".fleetrate-{os.urandom(6).hex()}.tmp")
    try:
        mode = stat.S_IMODE(target.stat().st_mode) if target.exists() else None
        if mode is not None and not mode & stat.S_IWUSR:
            raise FileError(path, "cannot be saved (the file is read-only)")
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if mode is not None:
            with suppress(OSError):  # some network drives have no permissions to set
                draft.chmod(mode)
        draft.replace(target)
    except OSError as error:
        raise FileError(path, f"cannot be saved ({os_cause(error)})") from error
    finally:
        with suppress(OSError):
            draft.unlink(missing_ok=True)
