"""Draws the icon for each system from its one source, an SVG."""

import struct
from pathlib import Path

from PySide6.QtCore import QBuffer, QSize
from PySide6.QtGui import QImageReader, QImageWriter

from installer.bootstrap import ROOT

SOURCE = ROOT / "ui" / "icons" / "fleetrate.svg"
_WINDOWS_SIZES = (16, 20, 24, 32, 48, 64, 256)
_MAC_SIZES = {b"ic11": 32, b"ic12": 64, b"ic07": 128, b"ic08": 256, b"ic09": 512, b"ic10": 1024}


def _png(size: int) -> bytes:
    reader, buffer = QImageReader(str(SOURCE)), QBuffer()
    reader.setScaledSize(QSize(size, size))
    if not QImageWriter(buffer, b"png").write(reader.read()):
        raise SystemExit(f"{SOURCE} cannot be drawn: {reader.errorString()}")
    return bytes(buffer.data().data())


def _ico() -> bytes:
    pictures = {size: _png(size) for size in _WINDOWS_SIZES}
    index, offset = struct.pack("<3H", 0, 1, len(pictures)), 6 + 16 * len(pictures)
    for size, data in pictures.items():
        index += struct.pack("<4B2H2I", size % 256, size % 256, 0, 0, 1, 32, len(data), offset)
        offset += len(data)
    return index + b"".join(pictures.values())


def _icns() -> bytes:
    def chunk(kind: bytes, data: bytes) -> bytes:
        return kind + struct.pack(">I", len(data) + 8) + data

    return chunk(b"icns", b"".join(chunk(kind, _png(size)) for kind, size in _MAC_SIZES.items()))


def write_icon(folder: Path, platform: str) -> Path:
    ending = {"win32": "ico", "darwin": "icns"}.get(platform, "png")
    path = folder / f"fleetrate.{ending}"
    path.write_bytes(_ico() if ending == "ico" else _icns() if ending == "icns" else _png(256))
    return path
