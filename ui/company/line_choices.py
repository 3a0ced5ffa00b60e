"""A list of coverages to tick."""

from collections.abc import Collection, Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem

_TICKS = {True: Qt.CheckState.Checked, False: Qt.CheckState.Unchecked}


class LineChoices(QListWidget):
    def __init__(self, name: str, titles: Mapping[str, str], ticked: Collection[str]) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setSpacing(2)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.rows = {kind: QListWidgetItem(title, self) for kind, title in titles.items()}
        self.tick(ticked)
        self.setCurrentRow(0)

    @property
    def ticked(self) -> tuple[str, ...]:
        return tuple(kind for kind, item in self.rows.items() if item.checkState() == _TICKS[True])

    def tick(self, kinds: Collection[str]) -> None:
        was_blocked = self.blockSignals(True)
        for kind, item in self.rows.items():
            item.setCheckState(_TICKS[kind in kinds])
        self.blockSignals(was_blocked)
