"""Remarks on a file's rows, grouped by cause, and the bar that gives one answer to many rows."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QLineEdit, QTabWidget, QWidget

from app.schedule.reading import Layout, Remark
from app.schedule.report import Group
from app.words.values import MOST_CHARACTERS
from engine.lines.notices import counted
from ui.importing.tables import PreviewTable, RemarksModel
from ui.parts.fields import ChoiceField, in_toolbar
from ui.parts.widgets import STRETCH, button, label, row


class RemarkTabs(QTabWidget):
    """`titles` has each list's name, and the heading of its messages."""

    chosen = Signal()

    def __init__(self, titles: Mapping[str, str]) -> None:
        super().__init__()
        self.tabBar().setAccessibleName(", ".join(titles))
        self._models = {name: RemarksModel(self, title) for name, title in titles.items()}
        self.lists = {name: PreviewTable(name, model) for name, model in self._models.items()}
        for name, table in self.lists.items():
            self.addTab(table, name)
            table.selectionModel().selectionChanged.connect(lambda: self.chosen.emit())
            table.clicked.connect(lambda: self.chosen.emit())
        self.currentChanged.connect(lambda: self.chosen.emit())

    @property
    def name(self) -> str:
        return list(self.lists)[self.currentIndex()]

    @property
    def group(self) -> Group | None:
        rows = self.lists[self.name].selected_rows
        return self._models[self.name].groups[rows[0]] if rows else None

    def show_remarks(self, name: str, remarks: Sequence[Remark], layouts: Sequence[Layout]) -> None:
        model, table = self._models[name], self.lists[name]
        model.show(remarks, layouts[0], layouts)
        table.wrap_lines()
        table.fit(widest=170)
        table.setColumnHidden(0, not any(remark.row for remark in remarks))
        table.setColumnHidden(1, not any(remark.field for remark in remarks))
        self.setTabText(self.indexOf(table), f"{name} ({len(remarks):,})")

    def go_to_first_filled(self) -> None:
        filled = (name for name, model in self._models.items() if model.row_count)
        self.setCurrentWidget(self.lists[next(filled, self.name)])


class AnswerBar(QWidget):
    answered = Signal(str, str)  # a field, and its text as in a cell
    leave_out_wanted = Signal()
    settle_wanted = Signal()

    def __init__(self, labels: Mapping[str, str], usual: Sequence[str]) -> None:
        """`usual` fields are always on offer."""
        super().__init__()
        self._usual = usual
        self.count = label(style="muted")
        self.field = in_toolbar(ChoiceField(labels.__getitem__), "What to answer", 150)
        self.entry = QLineEdit(maxLength=MOST_CHARACTERS, placeholderText="The right value")
        self.entry.setAccessibleName("The answer for the selected rows")
        self.entry.setMinimumWidth(70)
        self.apply = button("&Set", self._apply)
        self.settle = button("", self.settle_wanted.emit)
        self.leave_out = button("&Leave out", self.leave_out_wanted.emit)
        self.entry.returnPressed.connect(self._apply, Qt.ConnectionType.QueuedConnection)
        self.entry.textChanged.connect(lambda text: self.apply.setEnabled(bool(text.strip())))
        self.apply.setEnabled(False)
        parts = (self.count, self.field, self.entry, self.apply, self.leave_out, self.settle)
        self.setLayout(row(*parts, STRETCH))
        self.setMinimumHeight(self.apply.sizeHint().height())

    def offer(self, rows: int, field: str, settling: str, hint: str) -> None:
        """`settling` is the title of the command that settles the chosen group, if it has one."""
        self.count.setText(f"{counted(rows, 'row')}:" if rows else "" if settling else hint)
        for part in (self.field, self.entry, self.apply, self.leave_out):
            part.setVisible(bool(rows))
        self.settle.setText(settling)
        self.settle.setVisible(bool(settling))
        self.field.offer(list(dict.fromkeys(filter(None, (*self._usual, field)))))
        self.field.show_value(field or self._usual[0], afresh=True)

    def _apply(self) -> None:
        if text := self.entry.text().strip():
            self.answered.emit(str(self.field.values[self.field.currentIndex()]), text)
            self.entry.clear()
