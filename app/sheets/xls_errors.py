"""Finds the cells of an .xls workbook that hold an error, which Calamine reads as blank.

The layouts are those of Microsoft's [MS-CFB] and [MS-XLS].
"""

from collections.abc import Sequence
from struct import iter_unpack, unpack_from

from app.sheets.sheet import Place

_SHEET_NAME, _FORMULA, _CONSTANT, _START, _END = 0x0085, 0x0006, 0x0205, 0x0809, 0x000A
_SHOWN = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_SMALL_STREAM, _SMALL_SECTOR = 4096, 64


def xls_errors(data: bytes) -> list[dict[Place, str]]:
    """For each sheet, in the workbook's order."""
    stream = _workbook_stream(data)
    starts: dict[int, dict[Place, str]] = {}
    found: dict[Place, str] = {}
    at = depth = 0
    while at + 4 <= len(stream):
        kind, size = unpack_from("<HH", stream, at)
        body = stream[at + 4 : at + 4 + size]
        if kind == _SHEET_NAME:
            starts[int.from_bytes(body[:4], "little")] = {}
        elif kind == _START:  # a chart starts and ends within its sheet
            found, depth = found if depth else starts.get(at, {}), depth + 1
        elif kind == _END:
            depth -= 1
        elif kind == _CONSTANT and body[7:8] == b"\1":
            found[unpack_from("<HH", body)] = _SHOWN.get(body[6], "#N/A")
        elif kind == _FORMULA and body[6:7] == b"\2" and body[12:14] == b"\xff\xff":
            found[unpack_from("<HH", body)] = _SHOWN.get(body[8], "#N/A")
        at += 4 + size
    return [{at: text for at, text in each.items() if at[1] < 256} for each in starts.values()]


def _numbers(data: bytes) -> list[int]:
    return [number for (number,) in iter_unpack("<I", data[: len(data) // 4 * 4])]


def _chain(data: bytes, size: int, links: Sequence[int], sector: int) -> bytes:
    parts: dict[int, bytes] = {}
    while sector < len(links) and sector not in parts:
        parts[sector] = data[sector * size : (sector + 1) * size]
        sector = links[sector]
    return b"".join(parts.values())


def _workbook_stream(data: bytes) -> bytes:
    """An .xls file is a small file system, of sectors that a table links into streams."""
    size = 4096 if data[30] == 12 else 512
    directory, _, _, small_links, _, more = unpack_from("<6I", data, 48)
    sectors, listed = data[size:], _numbers(data[76:512])
    needed = len(sectors) // size // (size // 4) + 1  # sectors of links
    while len(listed) < needed and len(block := sectors[more * size : (more + 1) * size]) == size:
        *others, more = _numbers(block)
        listed += others
    links = _numbers(b"".join(sectors[at * size : (at + 1) * size] for at in listed[:needed]))
    entries = _chain(sectors, size, links, directory)
    for at in range(0, len(entries) - 127, 128):
        name = entries[at : at + 64].decode("utf-16-le", "replace").partition("\0")[0]
        if name.lower() in ("workbook", "book"):
            first, length = unpack_from("<II", entries, at + 116)
            if length >= _SMALL_STREAM:
                return _chain(sectors, size, links, first)[:length]
            small = _chain(sectors, size, links, unpack_from("<I", entries, 116)[0])
            table = _numbers(_chain(sectors, size, links, small_links))
            return _chain(small, _SMALL_SECTOR, table, first)[:length]
    return b""
