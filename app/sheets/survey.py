"""Looks through a zipped workbook before it is read.

Calamine makes room for every cell between the first and the last, so one far cell could exhaust
the memory. It also reads #N/A as blank, which would pass for a value that was left out.
"""

import io
import re
from collections import defaultdict
from collections.abc import Iterator
from html import unescape
from pathlib import Path
from xml.etree.ElementTree import fromstring
from zipfile import ZipFile

from msgspec import Struct

from app.sheets.sheet import MOST_UNPACKED_BYTES, Place, check_size
from app.system.errors import FileError
from app.system.files import MEGABYTE

UNCALCULATED = "#FORMULA"  # a formula that was saved without its result
_MOST_PACKING = 200  # real workbooks unpack to between 5 and 60 times their size
_ALWAYS_ALLOWED_BYTES = 32 * MEGABYTE
_CHUNK = 4 * MEGABYTE

_FILLED_COLUMN = re.compile(rb' r="([A-Z]+)\d+"[^>/]*>')
_FILLED_ROW = re.compile(rb' r="[A-Z]+(\d+)"[^>/]*>')
_ERROR = re.compile(rb' r="([A-Z]+)(\d+)"[^>/]* t="e"[^>/]*>(?:<f[^<]*(?:</f>)?)?<v>([^<]*)')
_NO_RESULT = re.compile(
    rb' r="([A-Z]+)(\d+)"(?![^>]* t="str")[^>/]*><f[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>'
)
_ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)([ /][^>]*)?>")
_ODS_REPEAT = re.compile(rb'-repeated="(\d+)"')
_ODS_SPAN = re.compile(rb'number-(rows|columns)-spanned="(\d+)"')


class Missed(Struct):
    """What Calamine does not tell of a sheet."""

    errors: dict[Place, str] = {}
    merged: list[tuple[Place, Place]] = []


Survey = defaultdict[str, Missed]


def survey(data: bytes, path: Path) -> Survey:
    """Refuses a workbook that is too large, and returns what is missed by each sheet's name."""
    with ZipFile(io.BytesIO(data)) as archive:
        unpacked = sum(part.file_size for part in archive.infolist())
        limit = min(max(len(data) * _MOST_PACKING, _ALWAYS_ALLOWED_BYTES), MOST_UNPACKED_BYTES)
        if unpacked > limit:
            cause = f"unpacks to {unpacked // MEGABYTE:,} MB, over its limit of"
            raise FileError(path, f"{cause} {limit // MEGABYTE:,} MB; save the sheet as CSV")
        is_ods = "content.xml" in archive.namelist()
        return _survey_ods(archive, path) if is_ods else _survey_xlsx(archive, path)


def _chunks(archive: ZipFile, part: str, row_end: bytes) -> Iterator[bytes]:
    rest = b""
    with archive.open(part) as file:
        while more := file.read(_CHUNK):
            whole, end, rest = (rest + more).rpartition(row_end)
            yield whole + end
            if len(rest) > _CHUNK:
                yield rest
                rest = b""
    yield rest


def _column(letters: bytes) -> int:
    return sum((code - 64) * 26**power for power, code in enumerate(letters[:8][::-1])) - 1


def _sheet_names(archive: ZipFile) -> dict[str, str]:
    """By the file name of each sheet's part."""
    links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    parts = {link.get("Id"): link.get("Target", "").rpartition("/")[2] for link in links}
    return {
        parts.get(link, ""): sheet.get("name", "")
        for sheet in fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        for key, link in sheet.items()
        if key.endswith("}id")
    }


def _survey_xlsx(archive: ZipFile, path: Path) -> Survey:
    sheets: Survey = defaultdict(Missed)
    names, cells = _sheet_names(archive), 0
    for part in archive.namelist():
        found = sheets[names.get(part.rpartition("/")[2], "")].errors
        height = width = 0
        # Every part is read, as one that unpacks past its stated size fails only then.
        for chunk in _chunks(archive, part, b"</row>") if part.endswith(".xml") else ():
            if part.rpartition("/")[2] not in names:
                continue
            height = max([height, *map(int, set(_FILLED_ROW.findall(chunk)))])
            width = max([width, *(_column(at) + 1 for at in set(_FILLED_COLUMN.findall(chunk)))])
            check_size(path, height, cells + height * width)
            for letters, row, text in _ERROR.findall(chunk) if b't="e"' in chunk else ():
                found[int(row) - 1, _column(letters)] = text.decode()
            for letters, row in _NO_RESULT.findall(chunk) if b"<f" in chunk else ():
                found[int(row) - 1, _column(letters)] = UNCALCULATED
        cells += height * width
    return sheets


def _survey_ods(archive: ZipFile, path: Path) -> Survey:
    sheets: Survey = defaultdict(Missed)
    found = Missed()
    cells = height = width = rows = columns = 0
    for chunk in _chunks(archive, "content.xml", b"</table:table-row>"):
        for tag, details in _ODS_TAG.findall(chunk):
            repeat = _ODS_REPEAT.search(details)
            count = int(repeat[1]) if repeat else 1
            if tag == b"table":
                name = re.search(rb'table:name="([^"]*)"', details)
                found = sheets[unescape(name[1].decode()) if name else ""]
                cells, height, width, rows = cells + height * width, 0, 0, 0
            elif tag == b"table-row":
                rows, columns = rows + count, 0
            else:
                columns += count
                if b"value" in details:
                    height, width = rows, max(width, columns)
                if b'value-type="error"' in details:
                    found.errors[rows - 1, columns - 1] = "#ERROR"
                if b"-spanned" in details:
                    span = {way: int(size) - 2 for way, size in _ODS_SPAN.findall(details)}
                    last = rows + span.get(b"rows", -1), columns + span.get(b"columns", -1)
                    found.merged.append(((rows - 1, columns - 1), last))
        check_size(path, height, cells + height * width)
    return sheets
