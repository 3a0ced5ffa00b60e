"""Reads the web pages and the XML that agency systems save as "Excel" files."""

import re
from html.parser import HTMLParser
from pathlib import Path
from xml.parsers.expat import ExpatError, ParserCreate

from msgspec.structs import replace

from app.sheets.markup_tables import Tables
from app.sheets.sheet import Sheet, check_size
from app.system.errors import FileError
from engine.progress import Progress, tracked, unwatched

_CHUNK = 250_000
_DAMAGED = "is a damaged web page or XML, not a spreadsheet"
_CUT_SHORT = "The file ends in the middle of a table, so rows may be missing."


def markup_sheets(text: str, path: Path, progress: Progress = unwatched) -> list[Sheet]:
    """A sheet for each HTML table, or for each worksheet of Excel 2003's XML."""
    check_size(path, text.count("</tr>") + text.count("</Row>"), 0)
    text = text.lstrip()
    chunks = [text[at : at + _CHUNK] for at in range(0, len(text), _CHUNK)]
    is_workbook = re.search(r"<(\w+:)?Workbook\b", text[:2000]) and "<html" not in text[:2000]
    tables = (is_workbook and _as_xml(chunks, path, progress)) or _as_html(chunks, path, progress)
    sheets = [
        table.marks.sheet(table.name, [row or [""] for row in table.rows], table.is_hidden)
        for table in tables.tables
        if table.rows
    ]
    if sheets and tables.is_unfinished:
        sheets[-1] = replace(sheets[-1], cautions=(_CUT_SHORT,))
    return sheets


def _as_xml(chunks: list[str], path: Path, progress: Progress) -> Tables | None:
    """None where it is not sound XML, as when a program leaves an ampersand bare."""
    tables, parser = Tables(path), ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = tables.start, tables.end
    parser.CharacterDataHandler = tables.text
    try:
        for chunk in tracked(chunks, progress):
            parser.Parse(chunk, False)
        parser.Parse("", True)
    except ExpatError:
        return None
    return tables


def _as_html(chunks: list[str], path: Path, progress: Progress) -> Tables:
    parser = _Page(Tables(path))
    try:
        for chunk in tracked(chunks, progress):
            parser.feed(chunk)
        parser.close()
    except AssertionError as error:  # how the parser meets a broken declaration
        raise FileError(path, _DAMAGED) from error
    return parser.tables


class _Page(HTMLParser):
    def __init__(self, tables: Tables) -> None:
        super().__init__()
        self.tables = tables

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.tables.start(tag, {name: "1" if value is None else value for name, value in attrs})

    def handle_endtag(self, tag: str) -> None:
        self.tables.end(tag)

    def handle_data(self, data: str) -> None:
        self.tables.text(data)

    def unknown_decl(self, data: str) -> None:
        if data.startswith("CDATA["):
            self.tables.text(data.removeprefix("CDATA["))
