"""Takes the words, the rules and the form fields off one page of a PDF."""

import ctypes
import math
from collections import Counter
from collections.abc import Callable, Iterator

import pypdfium2 as pdfium
import pypdfium2.raw as raw
from msgspec import Struct

from app.sheets.pdf_rules import Box, Drawing, upright

TICKED = "X"
_LINE_END_HYPHENS = (0x02, 0xFFFE, 0xAD)


class Printed(Struct):
    """A word. `space` is the width of the space that was typed before it, if one was."""

    text: str
    left: float
    top: float
    right: float
    bottom: float
    space: float = 0


class Field(Struct, frozen=True):
    """`value` is `TICKED` for a box that is, and `box` is in the PDF's own coordinates."""

    name: str
    value: str
    box: Box


def _wide_text(ask: Callable[..., int], *arguments: object) -> str:
    size = ask(*arguments, None, 0)
    buffer = (ctypes.c_ushort * (size // 2 + 1))()
    ask(*arguments, buffer, size)
    return bytes(buffer).decode("utf-16-le", "replace").rstrip("\0")


def fields_of(page: pdfium.PdfPage, form: object) -> Iterator[Field]:
    """A box's own value comes first, as copies of a form that were merged share their names."""
    for at in range(raw.FPDFPage_GetAnnotCount(page) if form else 0):
        box = raw.FPDFPage_GetAnnot(page, at)
        try:
            if raw.FPDFAnnot_GetSubtype(box) == raw.FPDF_ANNOT_WIDGET:
                place = raw.FS_RECTF()
                raw.FPDFAnnot_GetRect(box, place)
                name = _wide_text(raw.FPDFAnnot_GetFormFieldName, form, box)
                name = name or _wide_text(raw.FPDFAnnot_GetStringValue, box, b"T")
                edges = place.left, place.bottom, place.right, place.top
                yield Field(name, _value(box, form), edges)
        finally:
            raw.FPDFPage_CloseAnnot(box)


def _value(box: object, form: object) -> str:
    kind = raw.FPDFAnnot_GetFormFieldType(form, box)
    is_radio = kind == raw.FPDF_FORMFIELD_RADIOBUTTON
    is_tick = is_radio or kind == raw.FPDF_FORMFIELD_CHECKBOX
    keys = (b"AS",) if is_radio else (b"V", b"AS") if is_tick else (b"V",)
    own = [key for key in keys if raw.FPDFAnnot_HasKey(box, key)]
    if own:
        value = _wide_text(raw.FPDFAnnot_GetStringValue, box, own[0])
    else:
        value = _wide_text(raw.FPDFAnnot_GetFormFieldValue, form, box)
    value = " ".join(value.split())
    return TICKED * (value.lstrip("/").lower() not in ("", "off")) if is_tick else value


class Page:
    """Turned so that most of its text is upright, whichever way it was saved."""

    def __init__(self, page: pdfium.PdfPage) -> None:
        self._page, self._text = page, page.get_textpage()
        self.characters: int = self._text.count_chars()
        sample = range(0, self.characters, max(self.characters // 60, 1))
        turns = Counter(self._turns_of(at) for at in sample if self._is_ink(at))
        del turns[None]
        self._turns = (
            max(turns, key=turns.__getitem__, default=page.get_rotation() // 90 * 3 % 4) or 0
        )

    def _is_ink(self, at: int) -> bool:
        return bool(raw.FPDFText_GetUnicode(self._text, at) > ord(" "))

    def _turns_of(self, at: int) -> int | None:
        """None for slanted text, such as a watermark."""
        matrix = raw.FS_MATRIX()
        raw.FPDFText_GetMatrix(self._text, at, matrix)
        turns = math.atan2(-matrix.b, matrix.a) / (math.pi / 2)
        return round(turns) % 4 if abs(turns - round(turns)) < 0.05 else None

    def field_word(self, field: Field) -> Printed:
        left, top, right, bottom = upright(self._turns, *field.box)
        middle = (top + bottom) / 2
        return Printed(field.value, left + 2, middle - 5, right - 2, middle + 5)

    def words(self) -> list[Printed]:
        words: list[Printed] = []
        text, place = self._text.raw, raw.FS_RECTF()
        word: Printed | None = None
        turns: int | None = None
        space = 0.0
        for at in range(self.characters):
            code = raw.FPDFText_GetUnicode(text, at)
            sign = (
                "-" if code in _LINE_END_HYPHENS else chr(code) if 0 < code < 0xD800 else "\ufffd"
            )
            if sign.isspace() and raw.FPDFText_IsGenerated(text, at):
                word = None
                continue
            raw.FPDFText_GetLooseCharBox(text, at, place)
            left, top, right, bottom = upright(
                self._turns, place.left, place.bottom, place.right, place.top
            )
            height = bottom - top
            if sign.isspace():
                word, space = None, right - left
            elif word and (
                turns != self._turns
                or (
                    -0.3 * height < left - word.right < 0.15 * height
                    and abs(bottom - word.bottom) < 0.2 * height
                )
            ):
                word.text += sign
                word.left, word.right = min(left, word.left), max(right, word.right)
            else:
                word, space, turns = (
                    Printed(sign, left, top, right, bottom, space),
                    0,
                    self._turns_of(at),
                )
                if turns is not None and height > 0:
                    words.append(word)
        left, top, right, bottom = upright(self._turns, *self._page.get_bbox())
        return [
            word  # some programs leave a row of the next page beyond this one's edge
            for word in words
            if word.right > left and word.left < right and word.bottom > top and word.top < bottom
        ]

    def drawing(self) -> Drawing:
        return Drawing(self._page, self._turns)
