"""The documents' fonts, and the width of text in them. Lengths are in points."""

import re
import sys
from collections.abc import Iterable
from functools import cache

from msgspec import Struct
from PySide6.QtGui import QFont, QFontMetricsF, QGuiApplication

from app.documents.lettering import JOINERS, needs_shaping, note_letters

# Fonts are this many times their size and painters scale down, so that no device's
# resolution changes a width.
SCALE = 10
_MOST_WIDTHS_KEPT = 20_000
_FAMILIES = ["Arial", "Helvetica", "Liberation Sans", "DejaVu Sans"]


class Face(Struct, frozen=True, cache_hash=True):
    size: float
    bold: bool = False

    @property
    def line_height(self) -> float:
        return self.size * 1.28


@cache
def start_qt() -> object:
    """Fonts need a Qt application. With no window open, this makes one that needs no display."""
    if existing := QGuiApplication.instance():
        return existing
    # Elsewhere the native platform needs no display, and only it knows the system's fonts.
    platform = {"win32": "windows", "darwin": "cocoa"}.get(sys.platform, "offscreen")
    return QGuiApplication(["fleetrate", "-platform", platform])


def font(face: Face, is_shaped: bool = False) -> QFont:
    made = QFont()
    made.setFamilies(_FAMILIES)
    made.setPixelSize(round(face.size * SCALE))
    made.setBold(face.bold)
    made.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    if not is_shaped:  # no ligatures, so that a search of the PDF finds "filing"
        made.setStyleStrategy(QFont.StyleStrategy.PreferNoShaping)
    return made


def _words(text: str) -> list[str]:
    """Each with the space after it. A line may also end after the hyphen of "Extra-heavy"."""
    return re.split(r"(?<= )|(?<=[a-z]{3}-)(?=[a-z]{3})", " ".join(text.split()))


class _Widths(dict[str, float]):
    def __init__(self, face: Face) -> None:
        self._metrics = QFontMetricsF(font(face))
        self._shaped = QFontMetricsF(font(face, is_shaped=True))

    def __missing__(self, text: str) -> float:
        if len(self) >= _MOST_WIDTHS_KEPT:
            self.clear()
        metrics = self._metrics
        if not text.isascii():
            metrics = self._shaped if needs_shaping(text) else metrics
            note_letters(text, metrics)
        width = self[text] = metrics.horizontalAdvance(text) / SCALE
        return width


class Ruler:
    """Measures and wraps text. Each thread needs its own."""

    def __init__(self) -> None:
        start_qt()
        self._widths: dict[Face, _Widths] = {}

    def width(self, text: str, face: Face) -> float:
        return self._of(face)[text]

    def widths(self, texts: Iterable[str], face: Face) -> list[float]:
        return list(map(self._of(face).__getitem__, texts))

    def _of(self, face: Face) -> _Widths:
        if face not in self._widths:
            self._widths[face] = _Widths(face)
        return self._widths[face]

    def longest_word(self, text: str, face: Face) -> float:
        return max((self.width(word.rstrip(), face) for word in _words(text)), default=0)

    def wrap(self, text: str, face: Face, room: float) -> list[str]:
        """Lines no wider than `room`, with even a word broken if it must be."""
        room += 0.01
        if not text.isprintable():
            text = "".join(c if c.isprintable() or c in JOINERS else " " for c in text)
        if self.width(text, face) <= room:
            return [text]
        lines = [""]
        for word in _words(text):
            if lines[-1] and self.width((lines[-1] + word).rstrip(), face) > room:
                lines.append("")
            for part in [word] if self.width(word.rstrip(), face) <= room else word:
                if lines[-1] and self.width((lines[-1] + part).rstrip(), face) > room:
                    lines.append("")
                lines[-1] += part
        return [line.rstrip() for line in lines]

    def shortened(self, text: str, face: Face, room: float) -> str:
        first, *rest = self.wrap(text, face, room - self.width("…", face))
        return f"{first}…" if rest else first
