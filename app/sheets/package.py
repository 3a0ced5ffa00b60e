"""The zip of XML parts that xlsx, xlsb, ods and docx files are."""

import io
import posixpath
import struct
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError, fromstring
from xml.parsers.expat import ExpatError, XMLParserType
from zipfile import BadZipFile, ZipFile

from app.sheets.sheet import LOCKED, MOST_UNPACKED_BYTES
from app.system.errors import FileError
from app.system.files import MEGABYTE

DAMAGE = (
    *(BadZipFile, ParseError, ExpatError, zlib.error, struct.error, EOFError, OSError),
    *(LookupError, ValueError, OverflowError, RuntimeError),
)
_MOST_PACKING = 200  # real workbooks unpack to between 5 and 60 times their size
_ALWAYS_ALLOWED_BYTES = 32 * MEGABYTE
_CHUNK = MEGABYTE // 4


def local(name: str) -> str:
    """A tag or attribute without its namespace or prefix, which each program spells its own way."""
    return name.rpartition("}")[2].rpartition(":")[2]


def attributes(said: dict[str, str]) -> dict[str, str]:
    return {local(name): value for name, value in said.items()}


def is_on(switch: Element | None) -> bool:
    """As <strike/> is, and <strike val="0"/> is not."""
    return switch is not None and attributes(switch.attrib).get("val") not in ("0", "false", "off")


class Package:
    """Refuses one that is too large or is locked."""

    def __init__(self, data: bytes, path: Path) -> None:
        self.path, self.archive = path, ZipFile(io.BytesIO(data))
        self._parts = {
            part.filename.replace("\\", "/").lower(): part for part in self.archive.infolist()
        }
        unpacked = sum(part.file_size for part in self.archive.infolist())
        limit = min(max(len(data) * _MOST_PACKING, _ALWAYS_ALLOWED_BYTES), MOST_UNPACKED_BYTES)
        if unpacked > limit:
            cause = f"unpacks to {unpacked // MEGABYTE:,} MB, over its limit of"
            raise FileError(path, f"{cause} {limit // MEGABYTE:,} MB; save the sheet as CSV")
        is_locked = self.tree("META-INF/manifest.xml").find(".//{*}encryption-data") is not None
        if is_locked or any(part.flag_bits & 1 for part in self._parts.values()):
            raise FileError(path, LOCKED)

    def has(self, part: str) -> bool:
        return part.lower() in self._parts

    def size(self, part: str) -> int:
        return self._parts[part.lower()].file_size

    def read(self, part: str) -> bytes:
        return b"".join(self._chunks(part)) if self.has(part) else b""

    def tree(self, part: str) -> Element:
        return fromstring(self.read(part).strip()) if self.has(part) else Element("")

    def links(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the part of each of a part's relationships, by its id."""
        folder, name = posixpath.split(part)
        return {
            link.get("Id", ""): (
                link.get("Type", "").rpartition("/")[2],
                posixpath.normpath(posixpath.join("/", folder, link.get("Target", ""))).lstrip("/"),
            )
            for link in self.tree(posixpath.join(folder, "_rels", f"{name}.rels"))
        }

    def linked(self, part: str, kind: str) -> list[str]:
        return [to for its, to in self.links(part).values() if its == kind and self.has(to)]

    def beside(self, part: str, kind: str) -> str:
        """The part of a kind that a workbook has one of, such as its styles."""
        usual = posixpath.join(posixpath.dirname(part), kind + posixpath.splitext(part)[1])
        return next(iter(self.linked(part, kind)), usual)

    def main_part(self) -> str:
        usual = ("xl/workbook.xml", "xl/workbook.bin", "word/document.xml", "content.xml")
        return next(filter(self.has, (*self.linked("", "officeDocument"), *usual)), "")

    def stream(self, part: str, parser: XMLParserType, after: Callable[[int], None]) -> None:
        """Parses a part of any size. `after` is told how many more bytes are done."""
        for at, chunk in enumerate(self._chunks(part)):
            parser.Parse(chunk if at else chunk.lstrip(), False)
            after(len(chunk))
        parser.Parse(b"", True)

    def verify(self, but: set[str]) -> None:
        """A part that unpacks past its stated size fails only when it is read."""
        for part in self._parts.keys() - set(map(str.lower, but)):
            for _ in self._chunks(part) if part.endswith((".xml", ".bin")) else ():
                pass

    def _chunks(self, part: str) -> Iterator[bytes]:
        with self.archive.open(self._parts[part.lower()]) as file:
            while chunk := file.read(_CHUNK):
                yield chunk
