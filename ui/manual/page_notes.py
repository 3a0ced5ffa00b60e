"""The notes under a page of figures, one to a line, in which each rule named is a link."""

from collections.abc import Collection, Sequence
from html import escape

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtWidgets import QLabel

from app.documents.manual_book import PageKey
from ui.manual.rule_view import CITED
from ui.parts.overrides import called_by_qt
from ui.parts.theme import colour


class PageNotes(QLabel):
    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._notes: Sequence[str] = ()
        self._rules: Collection[str] = ()
        self.setObjectName("muted")
        self.setWordWrap(True)
        self.setTextFormat(Qt.TextFormat.RichText)
        self.linkActivated.connect(lambda number: self.chosen.emit(PageKey(rule=number)))

    def show_notes(self, notes: Sequence[str], rules: Collection[str]) -> None:
        self._notes, self._rules = notes, rules
        self._draw()

    @called_by_qt
    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._draw()

    def _draw(self) -> None:
        style = f"color: {colour('focus').name()}"

        def linked(number: str) -> str:
            is_rule = number in self._rules
            return f'<a href="{number}" style="{style}">{number}</a>' if is_rule else number

        lines = (CITED.sub(lambda x: linked(x[0]), escape(n, quote=False)) for n in self._notes)
        self.setText(text := "<br>".join(lines))
        flags = Qt.TextInteractionFlag
        by_keys = flags.LinksAccessibleByMouse | flags.LinksAccessibleByKeyboard
        self.setTextInteractionFlags(by_keys if "<a " in text else flags.NoTextInteraction)
