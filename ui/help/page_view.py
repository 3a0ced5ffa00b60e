"""Shows one page of the guide. It follows no link itself, and loads only the guide's pictures."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from PySide6.QtCore import QEvent, Qt, QUrl
from PySide6.QtGui import (
    QFontDatabase,
    QImage,
    QResizeEvent,
    QTextBlock,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtWidgets import QTextBrowser, QTextEdit

from ui.help.pages import Page, anchor
from ui.parts.overrides import called_by_qt
from ui.parts.theme import colour

_MARGIN = 20
_MARKDOWN = QTextDocument.MarkdownFeature
_IMAGE = QTextDocument.ResourceType.ImageResource


class PageView(QTextBrowser):
    def __init__(self, folder: Path) -> None:
        super().__init__()
        self._folder = folder.resolve()
        self.page: Page | None = None
        self._pictures: dict[str, QImage] = {}
        self._fitted_to = 0
        self.setAccessibleName("Page of the guide")
        self.setOpenLinks(False)
        self.setFrameShape(QTextBrowser.Shape.NoFrame)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)

    def show_page(self, page: Page) -> None:
        self.page, self._pictures, self._fitted_to = page, {}, 0
        self.setExtraSelections([])
        document = self.document()
        document.setLayoutEnabled(False)
        document.setMarkdown(
            page.markdown, _MARKDOWN.MarkdownDialectGitHub | _MARKDOWN.MarkdownNoHTML
        )
        document.setDocumentMargin(_MARGIN)
        self._style_tables()
        for block in self._blocks():
            self._style_block(block)
        self._fit_pictures()
        document.setLayoutEnabled(True)
        self.moveCursor(QTextCursor.MoveOperation.Start)

    def go_to_heading(self, name: str) -> None:
        for block in self._blocks():
            if block.blockFormat().headingLevel() and anchor(block.text()) == name:
                self.setTextCursor(QTextCursor(block))
                self.scroll_to(self.document().documentLayout().blockBoundingRect(block).top() - 8)
                return

    def scroll_to(self, height: float) -> None:
        self.document().size()  # a long page is laid out bit by bit, unless this is asked for
        self.verticalScrollBar().setValue(round(height))

    def mark(self, words: Sequence[str]) -> None:
        """Highlights the words, and brings the first that follows the cursor into sight."""
        marks, look = [], QTextCharFormat()
        look.setBackground(colour("selection"))
        for word in words:
            found = QTextCursor(self.document())
            while not (found := self.document().find(word, found)).isNull():
                mark = QTextEdit.ExtraSelection()
                mark.cursor, mark.format = found, look
                marks.append(mark)
        self.setExtraSelections(marks)
        cursor = self.textCursor()
        later = [at for mark in marks if (at := mark.cursor.position()) >= cursor.position()]
        if later:
            cursor.setPosition(min(later))
            self.setTextCursor(cursor)

    @called_by_qt
    def loadResource(self, kind: int, name: QUrl | str) -> object:
        return QImage()  # pictures are handed over by _fit_pictures

    @called_by_qt
    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_pictures()

    @called_by_qt
    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.page:
            height = self.verticalScrollBar().value()
            self.show_page(self.page)
            self.scroll_to(height)

    def _blocks(self) -> Iterator[QTextBlock]:
        return map(self.document().findBlockByNumber, range(self.document().blockCount()))

    def _style_tables(self) -> None:
        for table in self.document().rootFrame().childFrames():
            if isinstance(table, QTextTable):
                look = table.format()
                look.setBorderCollapse(True)
                look.setBorder(1)
                look.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
                look.setBorderBrush(colour("border"))
                look.setCellPadding(5)
                look.setTopMargin(6)
                look.setBottomMargin(8)
                table.setFormat(look)

    def _style_block(self, block: QTextBlock) -> None:
        cursor, look = QTextCursor(block), block.blockFormat()
        if look.headingLevel():
            look.setTopMargin(18 if block.position() else 0)
            look.setBottomMargin(6)
        elif look.hasProperty(QTextFormat.Property.BlockCodeFence):
            look.setBackground(colour("window"))
            look.setNonBreakableLines(False)
        cursor.setBlockFormat(look)
        fixed = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont).family()
        for run in block.textFormats():
            text, change = run.format, QTextCharFormat()
            if text.isImageFormat():
                name = text.toImageFormat().name()
                self._pictures[name] = self._picture(name)
            if text.isAnchor():
                change.setForeground(colour("focus"))
            if text.fontFixedPitch() or fixed in (text.font().families() or ()):
                change.setFontPointSize(self.font().pointSizeF())
            if change.propertyCount():
                cursor.setPosition(block.position() + run.start)
                cursor.setPosition(cursor.position() + run.length, QTextCursor.MoveMode.KeepAnchor)
                cursor.mergeCharFormat(change)

    def _picture(self, name: str) -> QImage:
        if not self.page or not QUrl(name).isRelative() or name.startswith(("/", "\\")):
            return QImage()
        path = (self.page.path.parent / name).resolve()
        return QImage(str(path)) if path.is_relative_to(self._folder) else QImage()

    def _fit_pictures(self) -> None:
        """Scaled here, as Qt would draw them full size, or shrink them coarsely."""
        room, density = self.viewport().width() - 2 * _MARGIN - 2, self.devicePixelRatioF()
        if room == self._fitted_to or room <= 0 or not self._pictures:
            return
        self._fitted_to, document = room, self.document()
        for name, picture in self._pictures.items():
            if not picture.isNull():
                width = round(min(room, picture.width()) * density)
                fitted = picture.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
                fitted.setDevicePixelRatio(density)
                document.addResource(_IMAGE, QUrl(name), fitted)
        document.markContentsDirty(0, document.characterCount())
