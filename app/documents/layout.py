"""Flows a document's blocks onto pages, under running heads and over running feet."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from app.documents.blocks import (
    Chart,
    Column,
    Document,
    Grid,
    Plot,
    Row,
    Section,
    Text,
    TextStyle,
    row_of,
)
from app.documents.chart_layout import chart_strips
from app.documents.grid_layout import GridLayout
from app.documents.letterhead_layout import letterhead
from app.documents.page import MARGIN, PAPER_SIZES, Bookmark, Layout, Page, Run, Shade, Strip
from app.documents.plot_layout import plot_strip
from app.documents.type_setting import Face, Ruler
from app.system.settings import Paper
from engine.progress import Progress, stretch, tracked, unwatched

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
_LABELS = 104  # the width of the margin that holds a text's label
_LAST_ENTRIES = 12  # the fewest on the last page of the contents
_SHORT_GRID = 260  # one no taller than this is not split across pages


class _Flow:
    def __init__(
        self, ruler: Ruler, size: tuple[float, float], document: Document, progress: Progress
    ) -> None:
        self._ruler, self._progress = ruler, progress
        width, self._height = size
        self._room = width - 2 * MARGIN
        self._company, legend = document.company, document.legend
        self._letterhead = letterhead(document, ruler, self._room)
        self._legend = ruler.wrap(legend, _FOOT, self._room) if legend else []
        self._bottom = self._height - MARGIN - (len(self._legend) + 1) * _FOOT.line_height - 8
        self._pages: list[Page] = []
        self._y: float = _TOP
        self._held: list[Strip] = []
        self._notes: list[Strip] = []  # of the grid that is being placed
        self._heading = ""

    def pages(self, section: Section, progress: Progress = unwatched) -> Iterator[Page]:
        """Each as soon as it is full."""
        self._pages, self._y = [Page()], _TOP
        for block in tracked(section.blocks, progress):
            if isinstance(block, Text):
                if block.style == "title" and block is section.blocks[0]:
                    self._add(self._letterhead)
                # A note under a heading goes with it, to the first paragraph.
                is_subtitle = block.style == "note" and any(x.is_heading for x in self._held)
                for strip in self._text(block):
                    self._add(replace(strip, keep_with_next=True) if is_subtitle else strip)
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
            *full, last = self._pages
            self._pages = [last]
            yield from full
        self._add(Strip(0, []))
        yield from self._pages

    def add_head(self, page: Page, section: Section) -> None:
        ruler, right, room = self._ruler, MARGIN + self._room, self._room
        name, subject = section.head
        subject = ruler.shortened(subject or self._headings_on(page), _HEAD, room / 2)
        name = ruler.shortened(name, _HEAD, room - ruler.width(subject, _HEAD) - 12)
        head: list[Run | Shade] = [
            Run(MARGIN, 9, name, _HEAD),
            Run(right - ruler.width(subject, _HEAD), 9, subject, _HEAD),
            Shade(MARGIN, 14, room, 1, "accent"),
        ]
        if section.warning:
            head.append(Run(MARGIN, -5, section.warning, _HEAD, "referred"))
        if section.edition:
            lead = ruler.shortened(self._company, _FOOT, room / 3)
            edition = " · ".join(filter(None, (lead, section.edition)))
            above = -16 if section.warning else -5
            head.append(Run(right - ruler.width(edition, _FOOT), above, edition, _FOOT, "muted"))
        page.strips.insert(0, (MARGIN, Strip(0, head)))

    def foot(self, section: Section, page: int, count: int) -> tuple[float, Strip]:
        ruler, right, room = self._ruler, MARGIN + self._room, self._room
        number = f"Page {page} of {count}"
        footnote = " · ".join(filter(None, (section.foot, self._company)))
        foot: list[Run | Shade] = [
            Shade(MARGIN, 4, room, 0.5, "muted"),
            Run(MARGIN, 14, ruler.shortened(footnote, _FOOT, room - 70), _FOOT, "muted"),
            Run(right - ruler.width(number, _FOOT), 14, number, _FOOT, "muted"),
        ]
        for at, line in enumerate(self._legend, start=1):
            foot.append(Run(MARGIN, 14 + at * _FOOT.line_height, line, _FOOT, "muted"))
        return self._bottom, Strip(0, foot)

    def _headings_on(self, page: Page) -> str:
        """Such as "Rule 11 to Rule 18". Pages are dressed in order, so one runs on to the next."""
        strips = [strip for _, strip in page.strips if strip.marks or strip.is_heading]
        headings = [strip.entry for strip in strips if strip.is_heading]
        if not (strips and strips[0].is_heading):
            headings.insert(0, self._heading)
        self._heading = headings[-1]
        ends = (heading.partition(". ")[0] for heading in (headings[0], headings[-1]))
        return " to ".join(ends) if headings[1:] else headings[0]

    def _text(self, text: Text) -> list[Strip]:
        face, above = _STYLES[text.style]
        indent, bold = _LABELS if text.label else 0, Face(face.size, bold=True)
        lines = self._ruler.wrap(text.text, face, self._room - indent)
        labels = self._ruler.wrap(text.label, bold, indent - 8) if indent else []
        strips = [Strip(above, [], keep_with_next=True)]
        if text.entry:
            strips.append(Strip(0, [], True, text.entry, is_heading=True))
        count = max(len(lines), len(labels))
        for at in range(count):
            # No page ends on a paragraph's first line, or starts on its last.
            keep = face.bold or (at < count - 1 and at in (0, count - 2))
            runs = [Run(MARGIN, face.size, label, bold) for label in labels[at : at + 1]]
            runs += [
                Run(MARGIN + indent, face.size, x, face, text.tone) for x in lines[at : at + 1]
            ]
            strips.append(Strip(face.line_height, runs, keep))
        return strips

    def _grid(self, grid: GridLayout) -> None:
        caption, titles = grid.grid.caption, grid.heading()

        def heading(suffix: str) -> list[Strip]:
            above = self._text(Text(caption + suffix, "heading")) if caption else []
            return [*above, Strip(4, [], keep_with_next=True), *titles]

        rows, again = list(grid.rows()), heading(", continued")
        notes = [strip for note in grid.grid.notes for strip in self._text(Text(note, "note"))]
        below = sum(strip.height for strip in notes)
        self._bottom -= below
        on_one_page = self._bottom - _TOP - sum(strip.height for strip in again)
        if sum(row.height for row in rows) <= (
            on_one_page if grid.grid.keeps_together else _SHORT_GRID
        ):
            rows[:-1] = [replace(row, keep_with_next=True) for row in rows[:-1]]
        elif rows[-1].link:
            last = slice(-_LAST_ENTRIES, -1)
            rows[last] = [replace(row, keep_with_next=True) for row in rows[last]]
        self._held += [*heading(""), Strip(0, [], keep_with_next=True, entry=grid.grid.entry)]
        is_started = False
        for row in rows:
            self._add(row, again if is_started else ())
            is_started = is_started or not self._held
            self._notes = notes if is_started else []
        self._add(Strip(0 if notes else 2, []), again if is_started else ())
        self._bottom += below
        self._notes = []
        for strip in notes:
            self._place(strip)

    def _add(self, strip: Strip, on_a_new_page: Sequence[Strip] = ()) -> None:
        if not (strip.keep_with_next or self._held) and self._y + strip.height <= self._bottom:
            self._place(strip)
            return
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
        for strip in self._notes:
            self._place(strip)
        self._pages.append(Page())
        self._y = _TOP
        for strip in heading:
            self._place(strip)

    def _place(self, strip: Strip) -> None:
        self._pages[-1].strips.append((self._y, strip))
        self._y += strip.height


def _bookmarks(pages: Sequence[Page]) -> Iterator[Bookmark]:
    """An entry that comes again, as on a table's second part, is passed over."""
    seen = {""}
    for number, page in enumerate(pages, start=1):
        for top, strip in page.strips:
            if strip.entry not in seen:
                seen.add(strip.entry)
                yield Bookmark(strip.entry, number, top, strip.is_heading)


def _with_contents(contents: Section, bookmarks: Sequence[Bookmark], offset: int) -> Section:
    rows, indent = [], ""
    for each in bookmarks:
        title, page = each.title if each.is_heading else indent + each.title, each.page + offset
        cells = row_of(title, str(page)).cells
        rows.append(Row(cells, "strong" if each.is_heading else "body", page))
        indent = " " * 4 if each.is_heading else indent
    grid = Grid([Column("Contents"), Column("Page", is_figure=True)], rows)
    return replace(contents, blocks=[*contents.blocks, grid])


class Pager:
    """For a document with no contents page, whose pages need not all be held at once."""

    def __init__(self, document: Document, paper: Paper, progress: Progress = unwatched) -> None:
        self.title, self.paper = document.title, paper
        self._sections, self._progress = document.sections, progress
        self._flow = _Flow(Ruler(), PAPER_SIZES[paper], document, unwatched)

    def pages(self) -> Iterator[tuple[Page, Section]]:
        """Without their feet, which need the number of pages."""
        done, count = 0, sum(len(section.blocks) for section in self._sections) or 1
        for section in self._sections:
            start, done = done, done + len(section.blocks)
            watch = stretch(self._progress, start * 100 // count, done * 100 // count)
            for page in self._flow.pages(section, watch):
                self._flow.add_head(page, section)
                yield page, section

    def foot(self, section: Section, number: int, count: int) -> tuple[float, Strip]:
        return self._flow.foot(section, number, count)

    def layout(self, placed: Sequence[tuple[Page, Section]]) -> Layout:
        return _finished(self._flow, self.title, self.paper, placed)


def _finished(
    flow: _Flow, title: str, paper: Paper, placed: Sequence[tuple[Page, Section]]
) -> Layout:
    for number, (page, section) in enumerate(placed, start=1):
        page.strips.append(flow.foot(section, number, len(placed)))
    pages = [page for page, _ in placed]
    return Layout(title, paper, pages, list(_bookmarks(pages)))


def lay_out(
    document: Document,
    paper: Paper,
    progress: Progress = unwatched,
    size: tuple[float, float] | None = None,
) -> Layout:
    """`size`, in points, takes the place of the paper's."""
    flow = _Flow(Ruler(), size or PAPER_SIZES[paper], document, progress)
    placed: list[tuple[Page, Section]] = []
    for section in tracked(document.sections, progress):
        placed += [(page, section) for page in flow.pages(section)]
    if contents := document.contents:
        entries = list(_bookmarks([page for page, _ in placed]))
        length = len(list(flow.pages(_with_contents(contents, entries, 0))))
        first = flow.pages(_with_contents(contents, entries, length))
        placed[:0] = [(page, contents) for page in first]
    for page, section in placed:
        flow.add_head(page, section)
    return replace(_finished(flow, document.title, paper, placed), document=document, size=size)
