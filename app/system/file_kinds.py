"""Tells what a file is by its content, as its name may be anything."""

import io
import re
from contextlib import suppress
from enum import Enum
from pathlib import Path

import msgspec

from app.system.errors import FileError
from app.system.files import decoded_or_guessed

HEAD_BYTES = 4096  # enough to tell a quote by
_QUOTE_KEYS = {"insured", "manual", "coverages", "vehicles"}


class Kind(Enum):
    """Each reads on from "is"."""

    EMPTY = "empty"
    QUOTE = "a quote file"
    SET_UP = "a company set-up"
    JSON = "a JSON file"
    DATABASE = "a database"
    PDF = "a PDF"
    WORKBOOK = "an Excel workbook"
    CSV = "a CSV file"
    TEXT = "a text file"
    OTHER = "a file of another kind"


def kind_of(data: bytes, path: Path) -> Kind:
    if data.startswith(b"%PDF"):
        return Kind.PDF
    if data.startswith(b"SQLite format"):
        return Kind.DATABASE
    if data.startswith(b"PK\x03\x04"):
        return Kind.WORKBOOK if _is_workbook(data) else Kind.OTHER
    if is_premium_csv(data):
        return Kind.CSV
    try:
        text = decoded_or_guessed(data, path)[0]
    except FileError:
        return Kind.OTHER
    if not text or text.isspace():
        return Kind.EMPTY
    if re.match(r'\s*(\[\s*)?\{\s*["}]', text):
        return _json_kind(text)
    return Kind.CSV if path.suffix.lower() == ".csv" else Kind.TEXT


def is_premium_csv(data: bytes) -> bool:
    return bool(re.match(rb"(\xef\xbb\xbf)?id,class_code,[a-z_,]*,total\b", data))


def _is_workbook(data: bytes) -> bool:
    from zipfile import BadZipFile, ZipFile

    with suppress(BadZipFile, ValueError, NotImplementedError), ZipFile(io.BytesIO(data)) as parts:
        names = parts.namelist()
        return "xl/workbook.xml" in names and "xl/vbaProject.bin" not in names
    return False


def _json_kind(text: str) -> Kind:
    try:
        keys = set(msgspec.json.decode(text, type=dict[str, msgspec.Raw]))
    except (msgspec.MsgspecError, ValueError, RecursionError):  # one cut short is still a quote
        keys = set(re.findall(r'"(\w+)"\s*:', text[:HEAD_BYTES]))
    if "company_format" in keys:
        return Kind.SET_UP
    return Kind.QUOTE if "format" in keys and keys & _QUOTE_KEYS else Kind.JSON
