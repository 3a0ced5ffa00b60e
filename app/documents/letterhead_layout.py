"""The company's name and logo, over the title of a document."""

from PySide6.QtGui import QImage

from app.documents.blocks import Document
from app.documents.page import MARGIN, Mark, Picture, Run, Strip
from app.documents.type_setting import Face, Ruler

_NAME = Face(12, bold=True)
_LOGO_WIDTH, _LOGO_HEIGHT = 170, 36


def letterhead(document: Document, ruler: Ruler, room: float) -> Strip:
    logo, marks, left, height = QImage.fromData(document.logo), list[Mark](), 0.0, 0.0
    if not logo.isNull():
        scale = min(_LOGO_WIDTH / logo.width(), _LOGO_HEIGHT / logo.height())
        left, height = logo.width() * scale + 10, logo.height() * scale
        marks.append(Picture(MARGIN, 2, logo.width() * scale, height, document.logo))
    if document.company:
        height = max(height, _NAME.line_height)
        name = ruler.shortened(document.company, _NAME, room - left)
        marks.append(Run(MARGIN + left, 2 + (height + _NAME.size * 0.7) / 2, name, _NAME, "accent"))
    return Strip(height + 6 if marks else 0, marks, keep_with_next=True)
