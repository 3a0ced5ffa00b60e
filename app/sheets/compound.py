"""Takes the workbook out of an .xls file. The layout is that of Microsoft's [MS-CFB]."""

from collections.abc import Sequence
from struct import iter_unpack, unpack_from

_SMALL_STREAM, _SMALL_SECTOR = 4096, 64


def _numbers(data: bytes) -> list[int]:
    return [number for (number,) in iter_unpack("<I", data[: len(data) // 4 * 4])]


def _chain(data: bytes, size: int, links: Sequence[int], sector: int) -> bytes:
    parts: dict[int, bytes] = {}
    while sector < len(links) and sector not in parts:
        parts[sector] = data[sector * size : (sector + 1) * size]
        sector = links[sector]
    return b"".join(parts.values())


def workbook_stream(data: bytes) -> bytes:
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
