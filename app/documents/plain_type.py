"""Sets ordinary text and shading as PDF operators, in fonts that Qt has embedded.

Qt places each letter by itself, which is most of the time that a long PDF takes.
"""

from typing import TYPE_CHECKING

from PySide6.QtGui import QColor, QRawFont

from app.documents.page import Mark, Page, Run, Shade, Strip
from app.documents.painting import TONES
from app.documents.type_setting import SCALE, Face, font

if TYPE_CHECKING:
    from pypdf import PageObject
    from pypdf.generic import PdfObject

_ALPHABET = "".join(filter(str.isprintable, map(chr, range(0x180)))) + "−–—‘’“”•…†‡€™≤≥"  # noqa: RUF001
_WEIGHTS = {False: "/Plain", True: "/Bold"}
_MAP_START = """/CIDInit /ProcSet findresource begin 12 dict begin begincmap
/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def
/CMapName /Adobe-Identity-UCS def /CMapType 2 def
1 begincodespacerange <0000> <FFFF> endcodespacerange"""
_MAP_END = "endcmap CMapName currentdict /CMap defineresource pop end end"
_MOST_KEPT = 20_000


def _letters(bold: bool) -> str:
    typeface = QRawFont.fromFont(font(Face(8, bold)))
    return "".join(letter for letter in _ALPHABET if typeface.supportsCharacter(ord(letter)))


def specimen() -> Page:
    """Each letter that the documents' typeface has, in each weight."""
    runs = [Run(50, 50, _letters(bold), Face(1, bold)) for bold in _WEIGHTS]
    return Page([(0, Strip(0, runs))])


class PlainType:
    """`sheet` is Qt's PDF of the specimen. If it is not as expected, no text counts as plain."""

    def __init__(self, sheet: "PageObject", height: float) -> None:
        self._height = height
        self.fonts: dict[str, PdfObject] = {}
        self._codes: dict[bool, dict[str, str]] = {bold: {} for bold in _WEIGHTS}
        self._texts: dict[tuple[str, bool], str] = {}
        self._colours = {tone: _fill(QColor(colour)) for tone, colour in TONES.items()}
        shown = _shown(sheet)
        wanted = [_letters(bold) for bold in _WEIGHTS]
        if [len(codes) for codes in shown.values()] == list(map(len, wanted)):
            for bold, letters, (name, codes) in zip(_WEIGHTS, wanted, shown.items(), strict=True):
                self._codes[bold] = dict(zip(letters, codes, strict=True))
                self.fonts[_WEIGHTS[bold]] = sheet["/Resources"]["/Font"].raw_get(name)  # type: ignore[index]

    def unicode_map(self, name: str) -> bytes:
        """For one of `fonts`. Qt's own gives a tab for a space, which a search would miss."""
        codes = self._codes[name == _WEIGHTS[True]]
        letters = {code: letter for letter, code in reversed(codes.items())}
        pairs = (
            f"1 beginbfchar\n<{code}> <{ord(c):04x}>\nendbfchar" for code, c in letters.items()
        )
        return "\n".join([_MAP_START, *pairs, _MAP_END]).encode()

    def operators(
        self, strips: list[tuple[float, Strip]]
    ) -> tuple[bytes, list[tuple[float, Mark]]]:
        """And the marks that are left for Qt to paint, each with the top of its strip."""
        shades, runs, left = [], [], list[tuple[float, Mark]]()
        face, tone, colours, texts = None, None, self._colours, self._texts
        for top, strip in strips:
            level = self._height - top
            for mark in strip.marks:
                if type(mark) is Shade:
                    low = level - mark.y - mark.height
                    box = f"{mark.x:.2f} {low:.3f} {mark.width:.2f} {mark.height:.3f}"
                    shades.append(f"{colours[mark.tone]} {box} re f")
                elif type(mark) is Run and (
                    codes := texts.get((mark.text, mark.face.bold)) or self._spelled(mark)
                ):
                    if mark.face is not face:
                        face = mark.face
                        runs.append(f"{_WEIGHTS[face.bold]} {round(face.size * SCALE) / SCALE} Tf")
                    if mark.tone != tone:
                        tone = mark.tone
                        runs.append(colours[tone])
                    runs.append(f"1 0 0 1 {mark.x:.2f} {level - mark.baseline:.2f} Tm{codes}")
                else:
                    left.append((top, mark))
        return "\n".join(["q", *shades, "BT", *runs, "ET Q\n"]).encode(), left

    def _spelled(self, run: Run) -> str:
        """Empty if it has a letter from outside the specimen."""
        codes = self._codes[run.face.bold]
        if not all(map(codes.__contains__, run.text)):
            return ""
        if len(self._texts) >= _MOST_KEPT:
            self._texts.clear()
        spelled = f"<{''.join(map(codes.__getitem__, run.text))}>Tj"
        self._texts[run.text, run.face.bold] = spelled
        return spelled


def _fill(colour: QColor) -> str:
    return f"{colour.redF():.4f} {colour.greenF():.4f} {colour.blueF():.4f} rg"


def _shown(sheet: "PageObject") -> dict[str, list[str]]:
    """The code of each letter that the sheet shows, by its font."""
    shown: dict[str, list[str]] = {}
    contents, codes = sheet.get_contents(), []
    for operands, operator in contents.operations if contents is not None else ():
        if operator == b"Tf":
            codes = shown.setdefault(operands[0], [])
        elif operator == b"Tj":
            codes.append(operands[0].original_bytes.hex())
    return shown
