"""Finds the rules and the pictures that are drawn on a page of a PDF."""

import ctypes
import math
from collections.abc import Iterator
from itertools import pairwise

import pypdfium2 as pdfium
import pypdfium2.raw as raw
from msgspec import Struct

# Left, top, right and bottom, measured down from the top of the page as it is read.
Box = tuple[float, float, float, float]
_THICKEST_RULE, _SHORTEST_RULE = 2.5, 4
_MOST_SEGMENTS, _MOST_DEPTH = 50_000, 4


class Rule(Struct, frozen=True, order=True):
    """A straight line at `place`, which runs from `start` to `end`."""

    place: float
    start: float
    end: float


def upright(turns: int, left: float, bottom: float, right: float, top: float) -> Box:
    """From the PDF's own coordinates, for text that is turned clockwise by so many right angles."""
    if turns % 2:
        return (-top, -right, -bottom, -left) if turns == 1 else (bottom, left, top, right)
    return (-right, bottom, -left, top) if turns else (left, -top, right, -bottom)


class Drawing:
    """The rules `across` the page and `down` it, and the share of it that is `pictured`."""

    def __init__(self, page: pdfium.PdfPage, turns: int) -> None:
        self._strokes: set[Box] = set()
        self._pictures = 0.0
        self._matrix, self._x, self._y = raw.FS_MATRIX(), ctypes.c_float(), ctypes.c_float()
        for at in range(raw.FPDFPage_CountObjects(page.raw)):
            self._draw(raw.FPDFPage_GetObject(page.raw, at), ())
        across, down = [], []
        for left, top, right, bottom in (upright(turns, *stroke) for stroke in self._strokes):
            if abs(bottom - top) <= _THICKEST_RULE and right - left >= _SHORTEST_RULE:
                across.append(Rule((top + bottom) / 2, left, right))
            elif abs(right - left) <= _THICKEST_RULE and bottom - top >= _SHORTEST_RULE:
                down.append(Rule((left + right) / 2, top, bottom))
        self.across, self.down = _whole(across), _whole(down)
        self.pictured: float = self._pictures / max(math.prod(page.get_size()), 1)

    def _draw(self, shape: object, outer: tuple[pdfium.PdfMatrix, ...]) -> None:
        kind = raw.FPDFPageObj_GetType(shape)
        if kind == raw.FPDF_PAGEOBJ_TEXT or not raw.FPDFPageObj_GetMatrix(shape, self._matrix):
            return
        own = matrix = pdfium.PdfMatrix.from_raw(self._matrix)
        for each in outer:
            matrix = matrix.multiply(each)
        if kind == raw.FPDF_PAGEOBJ_IMAGE:
            self._pictures += abs(matrix.a * matrix.d - matrix.b * matrix.c)
        elif kind == raw.FPDF_PAGEOBJ_PATH and len(self._strokes) < _MOST_SEGMENTS:
            self._strokes.update(self._boxes(shape, matrix))
        elif kind == raw.FPDF_PAGEOBJ_FORM and len(outer) < _MOST_DEPTH:
            for at in range(raw.FPDFFormObj_CountObjects(shape)):
                self._draw(raw.FPDFFormObj_GetObject(shape, at), (own, *outer))

    def _boxes(self, path: object, matrix: pdfium.PdfMatrix) -> Iterator[Box]:
        """Each line that is drawn, and each shape that is filled, which may be thin as a rule."""
        fill, is_stroked = ctypes.c_int(), ctypes.c_int()
        raw.FPDFPath_GetDrawMode(path, fill, is_stroked)
        outlines: list[list[tuple[float, float]]] = []
        for at in range(min(raw.FPDFPath_CountSegments(path), _MOST_SEGMENTS)):
            segment = raw.FPDFPath_GetPathSegment(path, at)
            raw.FPDFPathSegment_GetPoint(segment, self._x, self._y)
            if not outlines or raw.FPDFPathSegment_GetType(segment) == raw.FPDF_SEGMENT_MOVETO:
                outlines.append([])
            outlines[-1].append(matrix.on_point(self._x.value, self._y.value))
        for outline in outlines:
            if is_stroked.value:
                for (x, y), (to_x, to_y) in pairwise(outline):
                    yield (x, y, to_x, to_y) if x + y < to_x + to_y else (to_x, to_y, x, y)
            elif fill.value:
                xs, ys = zip(*outline, strict=True)
                yield min(xs), min(ys), max(xs), max(ys)


def _whole(rules: list[Rule]) -> list[Rule]:
    """Most programs draw a rule a cell at a time."""
    whole: list[Rule] = []
    place = -math.inf
    level = []
    for rule in sorted(rules):
        place = place if rule.place - place < _THICKEST_RULE else rule.place
        level.append(Rule(place, rule.start, rule.end))
    for rule in sorted(level):
        if whole and whole[-1].place == rule.place and rule.start <= whole[-1].end + _SHORTEST_RULE:
            whole[-1] = Rule(rule.place, whole[-1].start, max(rule.end, whole[-1].end))
        else:
            whole.append(rule)
    return whole
