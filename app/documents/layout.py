"""Flows a document's blocks onto pages, under running heads and over running feet."""

from collections.abc import Sequence

from msgspec.structs import replace

from app.documents.blocks import (
    Chart,
    Column,
    Document,
    Grid,
    Plot,
    Section,
    Text,
    TextStyle,
    row_of,
)
from app.documents.chart_layout import chart_strips
from app.documents.grid_layout import GridLayout
from app.documents.letterhead_layout import letterhead
from app.documents.page import MARGIN, PAPER_SIZES, Layout, Page, Run, Shade, Strip
from app.documents.plot_layout import plot_strip
from app.documents.type_setting import Face, Ruler
from app.system.settings import Paper
from engine.progress import Progress, tracked, unwatched

# A style's face, and the space above it.
_STYLES: dict[TextStyle, tuple[Face, float]] = {
    "title": (Face(15, bold=True), 6),
    "lead": (Face(13, bold=True), 12),
    "heading": (Face(9.5, bold=True), 12),
    "body": (Face(8.5), 4),
    "note": (Face(7.5), 3),
}
_HEAD, _FOOT = Face(9, bold=True), Face(7)
_TOP = MARGIN + 22
_SHORT_GRID = 260  # one no taller than this is not split across pages


class _Flow:
    def __init__(self, ruler: Ruler, paper: Paper, document: Document, progress: Progress) -> None:
        self._ruler, self._progress = ruler, progress
        width, self._height = PAPER_SIZES[paper]
        self._room = width - 2 * MARGIN
        self._company, legend = document.company, document.legend
        self._letterhead = letterhead(document, ruler, self._room)
        self._legend = ruler.wrap(legend, _FOOT, self._room) if legend else []
        self._bottom = self._height - MARGIN - (len(self._legend) + 1) * _FOOT.line_height - 8
        self._pages: list[Page] = []
        self._y: float = _TOP
        self._held: list[Strip] = []

    def pages(self, section: Section) -> list[Page]:
        self._pages, self._y = [Page()], _TOP
        for block in section.blocks:
            if isinstance(block, Text):
                if block.style == "title" and block is section.blocks[0]:
                    self._add(self._letterhead)
                for strip in self._text(block):
                    self._add(strip)
            elif isinstance(block, Chart):
                self._held += self._text(Text(block.caption, "heading"))
                for strip in chart_strips(block, self._ruler, self._room):
                    self._add(strip)
            elif isinstance(block, Plot):
                self._held += self._text(Text(block.caption, "heading"))
                self._add(plot_strip(block, self._ruler, self._room))
            else:
                for part in GridLayout(block, self._ruler, self._room).parts():
                    self._grid(part)
        self._add(Strip(0, []))
        return self._pages

    def dress(self, page: Page, section: Section, number: str) -> None:
        ruler, right, room = self._ruler, MARGIN + self._room, self._room
        name, subject = section.head
        subject = ruler.shortened(subject, _HEAD, room / 2)
        name = ruler.shortened(name, _HEAD, room - ruler.width(subject, _HEAD) - 12)
        head: list[Run | Shade] = [
            Run(MARGIN, 9, name, _HEAD),
            Run(right - ruler.width(subject, _HEAD), 9, subject, _HEAD),
            Shade(MARGIN, 14, room, 1, "accent"),
        ]
        if section.warning:
            head.append(Run(MARGIN, -5, section.warning, _HEAD, "referred"))
        footnote = " · ".join(filter(None, (section.foot, self._company)))
        foot: list[Run | Shade] = [
            Shade(MARGIN, 4, room, 0.5, "muted"),
            Run(MARGIN, 14, ruler.shortened(footnote, _FOOT, room - 70), _FOOT, "muted"),
            Run(right - ruler.width(number, _FOOT), 14, number, _FOOT, "muted"),
        ]
        for at, line in enumerate(self._legend, start=1):
            foot.append(Run(MARGIN, 14 + at * _FOOT.line_height, line, _FOOT, "muted"))
        page.strips = [(MARGIN, Strip(0, head)), *page.strips, (self._bottom, Strip(0, foot))]

    def _text(self, text: Text) -> list[Strip]:
        face, above = _STYLES[text.style]
        lines = self._ruler.wrap(text.text, face, self._room)
        strips = [Strip(above, [], keep_with_next=True)]
        for at, line in enumerate(lines, start=1):
            # No page ends on a paragraph's first line, or starts on its last.
            keep = face.bold or (at < len(lines) and at in (1, len(lines) - 1))
            run = Run(MARGIN, face.size, line, face, text.tone)
            strips.append(Strip(face.line_height, [run], keep))
        return strips

    def _grid(self, grid: GridLayout) -> None:
        caption, titles = grid.grid.caption, grid.heading()

        def heading(suffix: str) -> list[Strip]:
            above = self._text(Text(caption + suffix, "heading")) if caption else []
            return [*above, Strip(4, [], keep_with_next=True), *titles]

        rows, again = list(grid.rows()), heading(", continued")
        on_one_page = self._bottom - _TOP - sum(strip.height for strip in again)
        if sum(row.height for row in rows) <= (
            on_one_page if grid.grid.keeps_together else _SHORT_GRID
        ):
            rows[:-1] = [replace(row, keep_with_next=True) for row in rows[:-1]]
        self._held += [*heading(""), Strip(0, [], keep_with_next=True, entry=grid.grid.entry)]
        is_started = False
        for row in rows:
            self._add(row, again if is_started else ())
            is_started = is_started or not self._held
        self._add(Strip(2, []), again if is_started else ())

    def _add(self, strip: Strip, on_a_new_page: Sequence[Strip] = ()) -> None:
        self._held.append(strip)
        if strip.keep_with_next:
            return
        # Spacing alone never starts a page.
        needed = sum(held.height for held in self._held) if any(h.marks for h in self._held) else 0
        if needed and self._y > _TOP and self._y + needed > self._bottom:
            self._turn(on_a_new_page)
        for held in self._held:
            if held.marks and self._y + held.height > self._bottom:
                self._turn(on_a_new_page)
            self._place(held)
        self._held = []

    def _turn(self, heading: Sequence[Strip]) -> None:
        self._progress(0, 0)
        self._pages.append(Page())
        self._y = _TOP
        for strip in heading:
            self._place(strip)

    def _place(self, strip: Strip) -> None:
        self._pages[-1].strips.append((self._y, strip))
        self._y += strip.height


def _with_contents(contents: Section, entries: dict[str, int], offset: int) -> Section:
    rows = [row_of(entry, str(page + offset)) for entry, page in entries.items()]
    grid = Grid([Column("Contents"), Column("Page", is_figure=True)], rows)
    return replace(contents, blocks=[*contents.blocks, grid])


def lay_out(document: Document, paper: Paper, progress: Progress = unwatched) -> Layout:
    flow = _Flow(Ruler(), paper, document, progress)
    placed: list[tuple[Page, Section]] = []
    for section in tracked(document.sections, progress):
        placed += [(page, section) for page in flow.pages(section)]
    if contents := document.contents:
        entries: dict[str, int] = {}
        for number, (page, _) in enumerate(placed, start=1):
            for entry in filter(None, (strip.entry for _, strip in page.strips)):
                entries.setdefault(entry, number)
        length = len(flow.pages(_with_contents(contents, entries, 0)))
        pages = flow.pages(_with_contents(contents, entries, length))
        placed[:0] = [(page, contents) for page in pages]
    for number, (page, section) in enumerate(placed, start=1):
        flow.dress(page, section, f"Page {number} of {len(placed)}")
    return Layout(document.title, paper, [page for page, _ in placed])
