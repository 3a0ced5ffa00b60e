"""Shows beside each choice in a list what it would add or save. Imported on first use."""

from collections.abc import Callable, Iterator, Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem

from app.documents.difference_cells import change_cell, change_summary
from app.editing import edits
from app.editing.history import Draft
from engine.lines.result import QuoteResult
from engine.premiums.rating import rate_like
from engine.progress import Progress, tracked
from engine.what_ifs.comparison import premiums_of
from engine.what_ifs.difference import Difference, difference
from engine.what_ifs.what_if import WhatIf
from ui.parts.background import Background
from ui.parts.cell_model import Index
from ui.parts.fields import ChoiceField
from ui.parts.overrides import called_by_qt
from ui.parts.theme import colour

PRICE = Qt.ItemDataRole.AccessibleDescriptionRole
_TONE = Qt.ItemDataRole.UserRole
_ROOM = "   +$999,999"

Pricing = Callable[[Sequence[object], Progress], Iterator[Difference]]


def for_policy(result: QuoteResult, key: str) -> Pricing:
    return lambda values, progress: (
        outcome.difference for outcome in WhatIf(result, progress).outcomes({key: values})
    )


def for_vehicles(result: QuoteResult, rows: tuple[int, ...], key: str) -> Pricing:
    def price(values: Sequence[object], progress: Progress) -> Iterator[Difference]:
        before = premiums_of(result)
        for value in tracked(values, progress):
            quote = edits.set_on_vehicles(Draft(result.quote, rows), key, value).quote
            yield difference(before, premiums_of(rate_like(result, quote)))

    return price


class ChoicePrices(QStyledItemDelegate):
    def __init__(self, field: ChoiceField) -> None:
        super().__init__(field)
        self._field, self._background = field, Background()
        field.destroyed.connect(self._background.deleteLater)
        field.setItemDelegate(self)
        field.closed.connect(self._background.stop)

    def fill(self, pricing: Pricing) -> None:
        values = self._field.values
        for at in range(len(values)):
            self._field.setItemData(at, "", PRICE)
        self._background.run(lambda progress: list(pricing(values, progress)), self._show)

    @called_by_qt
    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        if index.data(PRICE):
            painter.save()
            painter.setPen(colour(index.data(_TONE)))
            right = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
            painter.drawText(option.rect.adjusted(0, 0, -6, 0), right, index.data(PRICE))
            painter.restore()

    @called_by_qt
    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        price = f"   {index.data(PRICE)}" if index.data(PRICE) else _ROOM
        extra = option.fontMetrics.horizontalAdvance(price)
        return super().sizeHint(option, index) + QSize(extra, 0)

    def _show(self, differences: list[Difference]) -> None:
        for at, each in enumerate(differences):
            is_current = at == self._field.currentIndex()
            self._field.setItemData(at, change_cell(each).tone or "muted", _TONE)
            self._field.setItemData(at, "" if is_current else change_summary(each), PRICE)
        self._field.fit_list()
