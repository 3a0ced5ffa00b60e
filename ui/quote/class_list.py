"""The list under a class search: classes with their premiums, and questions that narrow them."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QPainter, QStandardItem, QStandardItemModel
from PySide6.QtWidgets import (
    QCompleter,
    QLineEdit,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from app.schedule.class_offers import Offer, answers_to, class_offers
from engine.lines.result import QuoteResult
from ui.parts.overrides import called_by_qt
from ui.parts.theme import colour

_Index = QModelIndex | QPersistentModelIndex
_MARGIN, _GAP, _SCROLL_BAR = 6, 24, 20
_MOST_ROWS = 16


class _TwoEnds(QStyledItemDelegate):
    """What follows a tab stands at the right, so that premiums line up."""

    @called_by_qt
    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: _Index) -> None:
        text, _, aside = str(index.data()).partition("\t")
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, colour("selection"))
        painter.setPen(colour(index.data(Qt.ItemDataRole.UserRole)))
        area, metrics = option.rect.adjusted(_MARGIN, 0, -_MARGIN, 0), option.fontMetrics
        room = area.width() - (metrics.horizontalAdvance(aside) + _MARGIN if aside else 0)
        middle = Qt.AlignmentFlag.AlignVCenter
        painter.drawText(area, middle, metrics.elidedText(text, Qt.TextElideMode.ElideRight, room))
        painter.drawText(area, middle | Qt.AlignmentFlag.AlignRight, aside)
        painter.restore()

    @called_by_qt
    def sizeHint(self, option: QStyleOptionViewItem, index: _Index) -> QSize:
        width = sum(map(option.fontMetrics.horizontalAdvance, str(index.data()).split("\t")))
        return QSize(width + _GAP + 2 * _MARGIN, option.fontMetrics.height() + _MARGIN)


class ClassList(QCompleter):
    chosen = Signal(object)  # an Offer that has a class

    def __init__(self, box: QLineEdit) -> None:
        super().__init__(box)
        self._box, self._items = box, QStandardItemModel(self)
        self._offers: list[Offer] = []
        self.setModel(self._items)
        self.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.setMaxVisibleItems(_MOST_ROWS)
        self.setWidget(box)
        popup = self.popup()
        assert popup
        self._popup = popup
        popup.setItemDelegate(_TwoEnds(popup))
        popup.setAccessibleName("Classes found")
        self.activated[QModelIndex].connect(self._take)  # type: ignore[index]

    def search(self, result: QuoteResult, rows: Sequence[int]) -> None:
        """For the words in the box, priced for the vehicles in `rows`."""
        self._offers_for = partial(class_offers, result, rows)
        if self._box.text().strip():
            self._show(self._offers_for(self._box.text()))
        else:
            self._popup.hide()

    def _show(self, offers: list[Offer], current: int = 0) -> None:
        """Under a remark no row is current, so that Enter chooses nothing unseen."""
        self._offers = offers
        self._items.clear()
        for offer in offers:
            item = QStandardItem(f"{offer.text}\t{offer.aside}".rstrip())
            shade = "muted" if offer.is_remark else "text" if offer.chosen else "focus"
            item.setData(shade, Qt.ItemDataRole.UserRole)
            self._items.appendRow(item)
        area, wanted = self._box.rect(), self._popup.sizeHintForColumn(0) + _SCROLL_BAR
        area.setWidth(max(area.width(), min(wanted, self._box.window().width())))
        self.complete(area)
        index = self.completionModel().index(current, 0)
        self._popup.setCurrentIndex(QModelIndex() if offers[current].is_remark else index)

    def _take(self, index: QModelIndex) -> None:
        if not 0 <= index.row() < len(self._offers):
            return
        offer = self._offers[index.row()]
        if offer.chosen:
            self.chosen.emit(offer)
        else:  # once the completer has finished closing its list
            QTimer.singleShot(0, self, partial(self._follow, offer, index.row()))

    def _follow(self, offer: Offer, row: int) -> None:
        if offer.question:
            self._show(answers_to(offer.question, self._box.text()), 1)
        elif offer.shows_all:
            self._show(self._offers_for(self._box.text(), show_all=True), row)
        elif offer.query:
            self._box.setText(offer.query)
            self._show(self._offers_for(offer.query))
        else:
            self._show(self._offers)
