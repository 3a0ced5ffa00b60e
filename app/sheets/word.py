"""Reads the tables of a Word document."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from msgspec.structs import replace

from app.sheets.missed import MOST_COLUMNS, Missed
from app.sheets.package import Package, attributes, is_on, local
from app.sheets.plain_text import sheet_of_text
from app.sheets.sheet import Sheet, check_size
from app.system.errors import FileError
from app.system.files import MEGABYTE
from engine.progress import Progress, tracked

MOST_DOCUMENT_BYTES = 64 * MEGABYTE
_LONGEST_CAPTION = 120
_SIGNS = {"tab": "\t", "br": " ", "cr": " ", "noBreakHyphen": "-"}
_TICKS = ("F0FC", "F0FD", "F0FE", "F0FB", "F078", "F052", "F050")  # in Wingdings


def word_sheets(package: Package, progress: Progress) -> list[Sheet]:
    """A sheet for each table. Its first row is the line above the table, if that is a caption."""
    part = package.main_part()
    if package.size(part) > MOST_DOCUMENT_BYTES:
        cause = f"unpacks to more than the limit of {MOST_DOCUMENT_BYTES // MEGABYTE} MB of text"
        raise FileError(package.path, f"{cause}; paste its table into a workbook")
    document = package.tree(part)
    styles = package.tree(package.beside(part, "styles"))
    struck = {
        attributes(style.attrib).get("styleId", "")
        for style in styles.iterfind("{*}style")
        if _is_struck(style.find("{*}rPr"))
    }
    reader = _Document(package, struck, progress)
    reader.read(document)
    if reader.sheets:
        return reader.sheets
    lines = reader.lines
    if sum(line.count("\t") > 1 or line.count("  ") > 1 for line in lines) > 1:
        return [replace(sheet_of_text("\n".join(lines), package.path), name=package.path.stem)]
    has_picture = document.find(".//{*}blip") is not None
    cause = "has a picture, such as a scan, but no table" if has_picture else "has no table in it"
    raise FileError(package.path, f"is a Word document that {cause}; ask for the list as Excel")


def _within(parent: Element, *tags: str) -> Iterator[Element]:
    """The nearest of these tags, through wrappers such as content controls and tracked changes."""
    for child in parent:
        if (tag := local(child.tag)) in tags:
            yield child
        elif tag not in ("Fallback", "moveFrom", "tbl"):  # the first two are copies
            yield from _within(child, *tags)


def _value(parent: Element, path: str) -> str | None:
    found = parent.find("/".join(f"{{*}}{step}" for step in path.split("/")))
    return None if found is None else attributes(found.attrib).get("val", "")


def _count(parent: Element, path: str) -> int:
    return min(max(int(_value(parent, path) or 0), 0), MOST_COLUMNS)


def _is_struck(font: Element | None) -> bool:
    return font is not None and (is_on(font.find("{*}strike")) or is_on(font.find("{*}dstrike")))


def _run_text(run: Element) -> str:
    text = ""
    for child in run:
        tag = local(child.tag)
        if tag in ("t", "delText"):
            text += child.text or ""
        elif tag == "sym":
            text += "X" * (attributes(child.attrib).get("char", "").upper() in _TICKS)
        elif tag == "fldChar" and (box := child.find(".//{*}checkBox")) is not None:
            state = box.find("{*}checked")
            text += "Yes" if is_on(box.find("{*}default") if state is None else state) else "No"
        else:
            text += _SIGNS.get(tag, "")
    return text


class _Document:
    def __init__(self, package: Package, struck_styles: set[str], progress: Progress) -> None:
        self.sheets: list[Sheet] = []
        self.lines: list[str] = []
        self._path, self._struck_styles, self._progress = package.path, struck_styles, progress
        self._cells = 0

    def read(self, parent: Element) -> None:
        caption = ""
        for block in _within(parent, "p", "tbl"):
            if local(block.tag) == "tbl":
                self._table(block, caption if len(caption) <= _LONGEST_CAPTION else "")
                caption = ""
            else:
                self.lines.append(self._text([block])[0])
                caption = self.lines[-1].strip() or caption
                for box in _within(block, "txbxContent"):
                    self.read(box)

    def _text(self, paragraphs: list[Element]) -> tuple[str, set[bool], bool]:
        """Also whether each stretch of it is struck, and whether it is all hidden."""
        kept: list[tuple[str, bool]] = []
        deleted = hidden = ""
        for paragraph in paragraphs:
            is_struck = _value(paragraph, "pPr/pStyle") in self._struck_styles
            for run in _within(paragraph, "r"):
                text = _run_text(run)
                if run.find("{*}delText") is not None:
                    deleted += text
                elif is_on(run.find("{*}rPr/{*}vanish")):
                    hidden += text
                elif _value(run, "rPr/vertAlign") != "superscript":  # a footnote's mark
                    by_style = is_struck or _value(run, "rPr/rStyle") in self._struck_styles
                    kept.append((text, by_style or _is_struck(run.find("{*}rPr"))))
            kept.append((" ", False))
        if runs := {is_struck for text, is_struck in kept if text.strip()}:
            return "".join(text for text, _ in kept).rstrip(), runs, False
        return (deleted, {True}, False) if deleted else (hidden, set(), bool(hidden))

    def _table(self, table: Element, caption: str) -> None:
        rows, marks = [[caption]] if caption else [], Missed()
        tops: dict[int, int] = {}  # by column, where its merged range is in `marks.merged`
        holders = []
        for line in tracked(list(_within(table, "tr")), self._progress):
            at, row = len(rows), [""] * _count(line, "trPr/gridBefore")
            is_deleted, unseen = line.find("{*}trPr/{*}del") is not None, set()
            for cell in _within(line, "tc"):
                column, across = len(row), max(_count(cell, "tcPr/gridSpan"), 1)
                text, runs, is_hidden = self._text(list(_within(cell, "p")))
                row += [" ".join(text.split()), *[""] * (across - 1)]
                marks.strike((at, column), {True} if is_deleted else runs)
                unseen |= {is_hidden} if text else set()
                merge = _value(cell, "tcPr/vMerge")
                if merge in ("", "continue") and column in tops:
                    first, (_, right) = marks.merged[tops[column]]
                    marks.merged[tops[column]] = first, (at, right)
                elif merge or across > 1:
                    tops[column] = len(marks.merged)
                    marks.merged.append(((at, column), (at, column + across - 1)))
                else:
                    tops.pop(column, None)
                holders += [cell] if cell.find(".//{*}tbl") is not None else []
                self._cells += across
                check_size(self._path, at, self._cells)
            if unseen == {True} or is_on(line.find("{*}trPr/{*}hidden")):
                marks.hidden_rows.add(at)
            rows.append(row or [""])
        if any(map(any, rows[bool(caption) :])):
            self.sheets.append(marks.sheet(f"Table {len(self.sheets) + 1}", rows))
        for cell in holders:
            self.read(cell)
