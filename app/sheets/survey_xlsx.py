"""Surveys an xlsx workbook."""

import re
from collections import defaultdict
from functools import lru_cache
from xml.etree.ElementTree import Element
from xml.parsers.expat import ParserCreate

from app.sheets.missed import Look, Missed, Survey, look_of
from app.sheets.package import Package, is_on, local
from app.sheets.sheet import MOST_ROWS, UNCALCULATED, check_size
from engine.progress import Progress

_TRUE = ("1", "true")
_DIGITS = "0123456789"


def survey_xlsx(package: Package, book: str, progress: Progress) -> Survey:
    links = package.links(book)
    parts = {
        sheet.get("name", ""): links[link][1]
        for sheet in package.tree(book).iterfind(".//{*}sheet")
        for key, link in sheet.items()
        if local(key) == "id" and link in links and package.has(links[link][1])
    }
    strings = package.beside(book, "sharedStrings")
    package.verify(but={*parts.values(), strings})
    looks = _looks(package.tree(package.beside(book, "styles")))
    has_strikes = b"strike" in package.read(strings)
    runs = _struck_strings(package, strings) if has_strikes else {}
    sheets: Survey = defaultdict(Missed)
    total, done, cells = sum(map(package.size, parts.values())), 0, 0

    def after(more: int) -> None:
        nonlocal done
        done += more
        check_size(package.path, page.height, cells + page.height * page.width)
        progress(done, total)

    for name, part in parts.items():
        page = _Page(sheets[name], looks, runs)
        package.stream(part, page.parser, after)
        after(0)
        cells += page.height * page.width
        for table in package.linked(part, "table"):
            for applied in package.tree(table).iterfind("{*}autoFilter"):
                if applied.find("{*}filterColumn/*") is not None:
                    sheets[name].filters.append(_filtered_rows(applied.get("ref", "")))
    return sheets


def _looks(styles: Element) -> dict[str, Look]:
    """By a cell's `s`."""
    struck = [is_on(font.find("{*}strike")) for font in styles.iterfind("{*}fonts/{*}font")]
    formats = {
        _figure(each.get("numFmtId")): each.get("formatCode", "")
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    looks = {}
    for at, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
        font = _figure(style.get("fontId"))
        if look := look_of(any(struck[font : font + 1]), _figure(style.get("numFmtId")), formats):
            looks[str(at)] = look
    return looks


def _figure(text: str | None) -> int:
    return int(text) if text and text.isdecimal() else 0


def _filtered_rows(span: str) -> tuple[int, int]:
    """Those under the heading. A range may name only the heading, or only columns."""
    heading, last = (_figure(re.sub(r"\D", "", end)) for end in span.partition(":")[::2])
    return heading, last - 1 if last > heading else MOST_ROWS


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    codes = letters.upper().encode()[:8][::-1]
    if not codes.isalpha():
        raise ValueError(letters)
    return sum((code - 64) * 26**power for power, code in enumerate(codes)) - 1


class _Runs:
    """Whether each stretch of a rich text is struck. None is for one in the cell's own font."""

    def __init__(self) -> None:
        self.seen: set[bool | None] = set()
        self._is_struck: bool | None = None

    def start(self, tag: str, said: dict[str, str]) -> None:
        if tag in ("r", "rPr"):
            self._is_struck = None if tag == "r" else False
        elif tag == "strike":
            self._is_struck = said.get("val", "1") in _TRUE
        elif tag == "t":
            self.seen.add(self._is_struck)


def _struck_strings(package: Package, part: str) -> dict[str, set[bool | None]]:
    """By a shared string's number."""
    strings: list[_Runs] = []

    def start(name: str, said: dict[str, str]) -> None:
        if (tag := local(name)) == "si":
            strings.append(_Runs())
        elif strings:
            strings[-1].start(tag, said)

    parser = ParserCreate()
    parser.StartElementHandler = start
    package.stream(part, parser, lambda _: None)
    return {str(at): runs.seen for at, runs in enumerate(strings) if True in runs.seen}


class _Page:
    """A plain cell costs two calls: only an unusual one is followed to its end."""

    def __init__(
        self, found: Missed, looks: dict[str, Look], runs: dict[str, set[bool | None]]
    ) -> None:
        self.height = self.width = 0
        self.parser = ParserCreate(intern=None)
        self.parser.StartElementHandler = self._start
        self._found, self._looks, self._strings = found, looks, runs
        self._row = self._column = -1
        self._cell: dict[str, str] = {}
        self._filter, self._value = "", ""
        self._is_in_views = self._is_followed = self._has_formula = self._has_result = False
        self._runs = _Runs()

    def _start(self, tag: str, said: dict[str, str]) -> None:
        if ":" in tag:
            tag = local(tag)
        if tag == "c":
            self._cell = said
            if place := said.get("r"):
                letters = place.rstrip(_DIGITS)
                self._row, self._column = int(place[len(letters) :]) - 1, _column(letters)
            else:
                self._column += 1
        elif tag in ("v", "is", "f"):
            if self._row >= self.height:
                self.height = self._row + 1
            if self._column >= self.width:
                self.width = self._column + 1
            if self._looks and (look := self._looks.get(self._cell.get("s", "0"))):
                is_text = self._cell.get("t", "n") != "n"
                self._found.style(
                    (self._row, self._column), Look(look.is_struck) if is_text else look
                )
            if self._is_followed or tag == "f" or self._strings or self._cell.get("t") == "e":
                self._follow(tag)
        elif tag in ("r", "rPr", "strike", "t"):
            if tag == "r" or self._is_followed:
                self._follow(tag)
                self._runs.start(tag, said)
        else:
            self._layout(tag, said)

    def _layout(self, tag: str, said: dict[str, str]) -> None:
        if tag == "row":
            self._row, self._column = (_figure(said.get("r")) or self._row + 2) - 1, -1
            if said.get("hidden") in _TRUE or said.get("ht") == "0":
                self._found.hidden_rows.add(self._row)
        elif tag == "col" and (said.get("hidden") in _TRUE or said.get("width") == "0"):
            self._found.hide_columns(_figure(said.get("min")) - 1, _figure(said.get("max")) - 1)
        elif tag == "autoFilter" and not self._is_in_views:
            self._filter = said.get("ref", "")
        elif tag == "customSheetViews":  # their filters are not the one that is applied
            self._filter, self._is_in_views = "", True
        elif tag.endswith(("ilter", "ilters", "top10")) and self._filter:
            self._found.filters.append(_filtered_rows(self._filter))
            self._filter = ""

    def _follow(self, tag: str) -> None:
        if not self._is_followed:
            self._is_followed, self._value, self._runs = True, "", _Runs()
            self._has_formula = self._has_result = False
            self.parser.EndElementHandler = self._end
        self._has_formula |= tag == "f"
        self._has_result |= tag == "is" or (tag == "v" and self._cell.get("t") == "str")
        if tag == "v":
            self.parser.CharacterDataHandler = self._text

    def _text(self, text: str) -> None:
        self._value += text

    def _end(self, tag: str) -> None:
        self.parser.CharacterDataHandler = None
        if local(tag) != "c":
            return
        self._is_followed, self.parser.EndElementHandler = False, None
        place, kind, value = (self._row, self._column), self._cell.get("t"), self._value.strip()
        if self._row < 0:
            raise ValueError("a cell is outside the rows")
        if kind == "e" and value:
            self._found.errors[place] = value
        elif self._has_formula and not (value or self._has_result):
            self._found.errors[place] = UNCALCULATED
        if runs := self._strings.get(value) if kind == "s" else self._runs.seen:
            own = place in self._found.struck
            self._found.strike(place, {own if run is None else run for run in runs})
