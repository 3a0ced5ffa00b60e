"""Keeps a table's first column in sight while the rest scroll."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QMouseEvent

from ui.parts.cell_model import CellView
from ui.parts.overrides import called_by_qt


class FrozenColumn(CellView):
    """A picture of that column, laid over the table. A click on it scrolls the real one back."""

    def __init__(self, table: CellView) -> None:
        super().__init__(f"{table.accessibleName()}, first column")
        self._table = table
        self.setParent(table)
        self.setObjectName(table.objectName())
        self.setModel(table.model())
        self.setSelectionModel(table.selectionModel())
        self.horizontalHeader().setSelectionModel(table.horizontalHeader().selectionModel())
        self.horizontalHeader().setHidden(table.horizontalHeader().isHidden())
        self.verticalHeader().setDefaultSectionSize(table.row_height)
        self.setFont(table.font())
        self.setWordWrap(False)
        self.setAutoScroll(False)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for bar in (table.horizontalScrollBar(), table.verticalScrollBar()):
            bar.valueChanged.connect(self.follow)
        for part in (table.viewport(), table.horizontalHeader().viewport()):
            part.installEventFilter(self)

    def follow(self) -> None:
        table = self._table
        self.setVisible(table.horizontalScrollBar().value() > 0)
        if not self.isHidden():
            self.setColumnWidth(0, table.columnWidth(0))
            self.setGeometry(0, 0, table.columnWidth(0), table.viewport().geometry().bottom() + 1)
            self.updateGeometries()
            self.verticalScrollBar().setValue(table.verticalScrollBar().value())

    @called_by_qt
    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        is_press = event.type() == QEvent.Type.MouseButtonPress and not self.isHidden()
        if is_press and isinstance(event, QMouseEvent) and event.position().x() < self.width():
            self._table.horizontalScrollBar().setValue(0)
        return False
