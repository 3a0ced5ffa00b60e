"""A rule's text on screen, in which each rule and table that it names is a link."""

import re
from collections.abc import Iterator
from html import escape

from PySide6.QtCore import QEvent, QUrl, Signal
from PySide6.QtWidgets import QFrame, QTextBrowser

from app.documents.blocks import Grid, Text
from app.documents.manual_book import PageKey, page_title, rule_keys
from app.documents.manual_search import answers
from app.documents.rule_page import rule_blocks
from engine.rules.edition import Edition
from engine.rules.rule_book import Rule, rule_book
from ui.parts.overrides import called_by_qt
from ui.parts.theme import colour

CITED = re.compile(r"(?:(?<=Rule )|(?<=\[))(\d+|[A-Z])\b")
_FOUND = "found"


class RuleView(QTextBrowser):
    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._shown: tuple[Edition, Rule, str] | None = None
        self._links: list[PageKey] = []
        self.setAccessibleName("Text of the rule")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setOpenLinks(False)
        self.anchorClicked.connect(self._follow)

    def show_rule(self, edition: Edition, rule: Rule, query: str = "") -> None:
        """The paragraphs that answer `query` are tinted, and the first is brought into sight."""
        if self._shown != (edition, rule, query):
            self._shown = (edition, rule, query)
            self._draw()

    @called_by_qt
    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._draw()

    def _draw(self) -> None:
        if self._shown:
            self._links = []
            self.setHtml("".join(self._parts(*self._shown)))
            self.scrollToAnchor(_FOUND)

    def _parts(self, edition: Edition, rule: Rule, query: str) -> Iterator[str]:
        numbers, is_found = rule_book(edition.manual).rules.keys() - {rule.number}, False

        def linked(text: str) -> str:
            return CITED.sub(
                lambda x: self._link(PageKey(rule=x[0]), x[0]) if x[0] in numbers else x[0],
                escape(text),
            )

        def said(text: Text) -> str:
            tint = f' style="color: {colour(text.tone).name()}"' if text.tone else ""
            return f"<span{tint}>{linked(text.text)}</span>"

        yield '<table width="100%" cellspacing="0" cellpadding="4">'
        for block in rule_blocks(edition, rule):
            if isinstance(block, Grid):
                yield from _heading(block.caption)
                for label, *cells in _rows(block):
                    yield f"<tr><td>{escape(label)}</td><td>{linked(' · '.join(cells))}</td></tr>"
                for note in block.notes:
                    yield f'<tr><td colspan="2">{said(Text(note, tone="muted"))}</td></tr>'
            elif block.label:
                label, tint = escape(block.label), ""
                if answers(query, block):
                    label = label if is_found else f'<a name="{_FOUND}">{label}</a>'
                    is_found, tint = True, f' bgcolor="{colour("selection").name()}"'
                yield f'<tr{tint}><td width="170"><b>{label}</b></td><td>{said(block)}</td></tr>'
            else:
                yield f'<tr><td colspan="2">{said(block)}</td></tr>'
        yield from _heading("Tables") if rule.tables else ()
        for key in rule_keys(rule)[1:]:
            link = self._link(key, page_title(edition.manual, key))
            yield f'<tr><td colspan="2">{link}</td></tr>'
        yield "</table>"

    def _link(self, key: PageKey, text: str) -> str:
        self._links.append(key)
        style = f"color: {colour('focus').name()}"
        return f'<a href="{len(self._links) - 1}" style="{style}">{escape(text)}</a>'

    def _follow(self, link: QUrl) -> None:
        self.chosen.emit(self._links[int(link.toString())])


def _heading(text: str) -> Iterator[str]:
    yield f'<tr><td colspan="2"><h3 style="margin-top: 8px">{escape(text)}</h3></td></tr>'


def _rows(grid: Grid) -> Iterator[list[str]]:
    """A row of figures is turned on its side, under its columns' titles."""
    for row in grid.rows:
        texts = [cell.text for cell in row.cells]
        if grid.columns[0].is_figure:
            yield from ([x.title, text] for x, text in zip(grid.columns, texts, strict=True))
        else:
            yield list(filter(None, texts))
