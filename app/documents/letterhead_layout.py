"""The company's name, logo and address, over the title of a document."""

from PySide6.QtGui import QImage

from app.documents.blocks import Document
from app.documents.page import MARGIN, Mark, Picture, Run, Strip
from app.documents.type_setting import Face, Ruler

_NAME, _ADDRESS = Face(12, bold=True), Face(7.5)
_LOGO_WIDTH, _LOGO_HEIGHT = 170, 36


def letterhead(document: Document, ruler: Ruler, room: float) -> Strip:
    logo, marks, left, height = QImage.fromData(document.logo), list[Mark](), 0.0, 0.0
    if not logo.isNull():
        scale = min(_LOGO_WIDTH / logo.width(), _LOGO_HEIGHT / logo.height())
        left, height = logo.width() * scale + 10, logo.height() * scale
        marks.append(Picture(MARGIN, 2, logo.width() * scale, height, document.logo))
    lines = [ruler.shortened(line, _ADDRESS, room / 2.5) for line in document.address.splitlines()]
    for at, line in enumerate(lines, start=1):
        right = MARGIN + room - ruler.width(line, _ADDRESS)
        marks.append(Run(right, at * _ADDRESS.line_height, line, _ADDRESS, "muted"))
    room -= max((ruler.width(line, _ADDRESS) + 10 for line in lines), default=0)
    if document.company:
        height = max(height, _NAME.line_height)
        name = ruler.shortened(document.company, _NAME, room - left)
        marks.append(Run(MARGIN + left, 2 + (height + _NAME.size * 0.7) / 2, name, _NAME, "accent"))
    height = max(height, len(lines) * _ADDRESS.line_height)
    return Strip(height + 6 if marks else 0, marks, keep_with_next=True)
