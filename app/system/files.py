"""Reads users' text in the usual encodings, and writes files whole or not at all."""

import codecs
import errno
import os
import re
import shutil
import stat
import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import BinaryIO

from app.system.errors import FileError, os_cause
from app.system.file_names import check_name

MEGABYTE = 1024 * 1024
_UNKNOWN_ENCODING = "is in an unknown encoding; save it as UTF-8"
_ACCESS_LIST = "system.posix_acl_access"
_STRAY_BYTES = "[\udc80-\udcff]+"
_WORD = r"[^\x00-/:-@|]+"
# A quote in the middle of a word, but for an apostrophe that is followed as in English.
_MAC_ACCENT = r"(?:[A-Za-z][‘“”•]|[a-z]’(?!(?:s|t|d|m|ll|re|ve)\b))[a-z]"  # noqa: RUF001
_MAY_BE_MAC = r"[A-Za-z][–—’][a-z]{2}|[a-z][–—][a-z]|[ŠšŽžŒœŸ]"  # noqa: RUF001
_CODE_PAGES = ["cp1250", "cp1251", "cp1253", "cp1254", "gb18030", "big5", "cp932", "cp949"]
_MARKED_ENCODINGS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def read_bytes(path: Path, most_bytes: int) -> bytes:
    check_name(path)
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
    return data


def read_text(path: Path, most_bytes: int) -> str:
    """Unicode or Western Windows text. Any other is refused, as it could only be guessed at."""
    text, foreign_line = _decoded(read_bytes(path, most_bytes), path)
    if foreign_line:
        raise FileError(path, _UNKNOWN_ENCODING, f"line {foreign_line}")
    return text


def decoded_or_guessed(data: bytes, path: Path) -> tuple[str, str]:
    """The text and, where it had to be guessed, the encoding that the user should be told of.

    NULs, which databases pad their fields with, are read as spaces.
    """
    data = _unpadded(data)
    text, foreign_line = _decoded(data, path)
    if not foreign_line:
        return _western_or_mac(data, text)
    sample = b"\n".join(islice((line for line in data.splitlines() if not line.isascii()), 500))
    for encoding in _likely_encodings(sample):
        with suppress(UnicodeDecodeError):
            return data.decode(encoding), encoding
    raise FileError(path, _UNKNOWN_ENCODING, f"line {foreign_line}")


def _unpadded(data: bytes) -> bytes:
    if b"\0" not in data:
        return data
    if b"\0" in data[:2] or data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        size = len(data.rstrip(b"\0"))
        width = 4 if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)) else 2
        return data[: size + -size % width]  # a wide character may end in NULs of its own
    is_binary = re.search(rb"[\x01-\x08\x0e-\x19]", data) and data.count(b"\0") * 20 > len(data)
    return data if is_binary else data.rstrip(b"\0").replace(b"\0", b" ")


def _western_or_mac(data: bytes, text: str) -> tuple[str, str]:
    """Windows has quotes and dashes where a Mac has accents, so a short file may fit both."""
    if text.isascii() or data.startswith(tuple(mark for mark, _ in _MARKED_ENCODINGS)):
        return text, ""
    if text != data.decode("cp1252", "replace"):  # at least some of it is Unicode
        return text, ""
    as_mac = data.decode("mac_roman")
    if not all(_is_western(word) for word in set(re.findall(_WORD, as_mac)) if not word.isascii()):
        return text, ""
    if re.search(_MAC_ACCENT, text):
        return as_mac, "mac_roman"
    return text, "cp1252" if re.search(_MAY_BE_MAC, text) else ""


def _likely_encodings(sample: bytes) -> Iterator[str]:
    for encoding in ("mac_roman", "cp850"):  # Excel's "CSV (Macintosh)" and "CSV (MS-DOS)"
        if all(map(_is_western, re.findall(_WORD, sample.decode(encoding)))):
            yield encoding
    from charset_normalizer import from_bytes

    yield from (match.encoding for match in from_bytes(sample, cp_isolation=_CODE_PAGES))
    yield "cp1252"


def _decoded(data: bytes, path: Path) -> tuple[str, int]:
    """The text, and the first line that is in neither Unicode nor Windows-1252, or 0."""
    encoding = next((name for mark, name in _MARKED_ENCODINGS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding, "surrogateescape" if "8" in encoding else "strict")
    except UnicodeDecodeError as error:
        raise FileError(path, f"is damaged: it is not sound {encoding.upper()} text") from error
    if "\0" in text:
        raise FileError(path, "is not a text file, or is damaged")
    if text.isascii() or not re.search(_STRAY_BYTES, text):
        return text, 0
    western = re.sub(_STRAY_BYTES, _as_western, text)
    for word in re.finditer(_WORD, text):
        if not word[0].isascii() and re.search(_STRAY_BYTES, word[0]):
            start, end = word.span()
            if not _is_western(western[start:end]):
                return text, text.count("\n", 0, start) + 1
    return western, 0


def _as_western(run: re.Match[str]) -> str:
    return run[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace")


def _is_western(word: str) -> bool:
    """Western words have an accent here and there. Other alphabets, misread, have little else."""
    word = re.sub("[–—‘’“”…•\xa0]", "-", word)  # noqa: RUF001
    odd = re.findall(r"[^\x00-\x7f]", word)
    if not all(re.match("[À-ÿŠšŽžŒœ€£¢¥°®©™½¼¾§ºª«»¿¡·´±²³µ]", sign) for sign in odd):  # noqa: RUF001
        return False
    if len(odd) > 1 and not re.search("[A-Za-z0-9]", word):
        return False
    for run in re.finditer(r"[^\x00-\x7f]+", word):
        letters = run[0].replace("ß", "s" if word[0].islower() or word.istitle() else "S")
        if len(letters) > 3 or (len(letters) > 1 and not letters.isalpha()):
            return False
        around = word[max(run.start() - 1, 0) : run.start()] + letters + word[run.end() :][:1]
        cased = "".join(filter(str.isalpha, around))
        if letters.lower() != letters and not (cased.isupper() or cased.istitle()):
            return False
    return True


def write_atomically(path: Path, data: bytes) -> None:
    write_all_atomically({path: data})


def write_all_atomically(files: Mapping[Path, bytes]) -> None:
    """Writes each beside its target, and swaps them in only when all are written.

    A failure leaves every old file whole, and no new one.
    """
    drafts: dict[Path, tuple[Path, Path]] = {}
    originals: dict[Path, Path] = {}
    swaps: list[tuple[Path, Path]] = []
    try:
        for path, data in files.items():
            check_name(path)
            target = Path(os.path.realpath(path))  # through a link, not over it
            drafts[path] = _beside(target), target
            _write_draft(path, *drafts[path], data)
        for place, path in enumerate(files, start=1):
            draft, target = drafts[path]
            # Windows may refuse a later swap, though it let that file be opened.
            if place < len(files) and target.exists():
                shutil.copy2(target, originals.setdefault(target, _beside(target)))
            swaps.append((draft, target))
            _swap_in(draft, target)
    except (OSError, ValueError) as error:
        raise FileError(path, f"cannot be saved ({_why_unwritable(error)})") from error
    finally:
        # Ctrl-C may come just after a swap, so only a draft's absence tells that it was made.
        swapped = [target for draft, target in swaps if not os.path.lexists(draft)]
        for target in swapped if len(swapped) < len(files) else ():
            with suppress(OSError):
                _swap_in(originals.pop(target), target) if target in originals else target.unlink()
        for leftover in [*originals.values(), *(draft for draft, _ in drafts.values())]:
            with suppress(OSError):
                leftover.unlink(missing_ok=True)


def _beside(target: Path) -> Path:
    return target.with_name(f".fleetrate-{os.urandom(6).hex()}.tmp")


def _swap_in(draft: Path, target: Path) -> None:
    """On Windows a virus scanner or the search indexer holds a new file for a moment."""
    for pause in (0.02, 0.1, 0.3):
        with suppress(PermissionError):
            draft.replace(target)
            return
        time.sleep(pause)
    draft.replace(target)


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
        if not os.access(target, os.W_OK) and os.access(target.parent, os.W_OK):
            raise FileError(path, "cannot be saved (you do not have permission to change it)")
    with _new_draft(path, draft) as file:
        if mode is not None:
            # On Windows this fails while Excel or a PDF viewer holds the file.
            target.open("r+b").close()
            _copy_access(target, draft)
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def _new_draft(path: Path, draft: Path) -> BinaryIO:
    try:
        return draft.open("xb")
    except OSError as error:
        if error.errno not in (errno.EACCES, errno.EPERM, errno.EROFS):
            raise
        cause = f"cannot be saved (the folder {draft.parent} is read-only to you)"
        raise FileError(path, cause) from error


def _copy_access(old: Path, new: Path) -> None:
    """So that colleagues keep theirs. Each step may fail: some network drives have none to set."""
    status = old.stat()
    if sys.platform != "win32":
        for owner, group in ((-1, status.st_gid), (status.st_uid, -1)):
            with suppress(OSError):  # only an administrator can give a file away
                os.chown(new, owner, group)
    with suppress(OSError):
        new.chmod(stat.S_IMODE(status.st_mode))
    if sys.platform == "linux":
        with suppress(OSError):
            os.setxattr(new, _ACCESS_LIST, os.getxattr(old, _ACCESS_LIST))


def file_version(path: Path) -> object:
    """What changes whenever the file does. None if there is no such file."""
    try:
        status = path.stat()
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        return error.errno
    return status.st_ino, status.st_mtime_ns, status.st_size
