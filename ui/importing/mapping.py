"""The file's columns, each with a sample and a choice of what it holds."""

from functools import partial
from itertools import islice

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QScrollArea, QWidget

from app.schedule.fact_columns import company_fact_fields
from app.schedule.headings import LABELS
from app.schedule.reading import Layout
from app.sheets import column_name
from ui.parts.fields import ChoiceField
from ui.parts.widgets import OneLineLabel, tooltip

_ROWS_SAMPLED = 200


class Mapping(QScrollArea):
    chosen = Signal(int, str)

    def __init__(self, labels: dict[str, str] | None = None) -> None:
        """`labels` name the fields on offer, which are by default a schedule's."""
        super().__init__()
        self._labels = labels
        self.fields: dict[int, ChoiceField] = {}
        self._shown: object = None
        self.setWidgetResizable(True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    def show_layout(self, layout: Layout) -> None:
        if self._shown != (shown := (id(layout.sheet), layout.header_row)):
            self._shown = shown
            self._build(layout)
        for column, field in self.fields.items():
            field.show_value(layout.fields[column], afresh=True)

    def _build(self, layout: Layout) -> None:
        page = QWidget()
        grid = QGridLayout(page)
        grid.setContentsMargins(0, 0, 4, 0)
        grid.setVerticalSpacing(0)
        grid.setColumnStretch(0, 4)
        grid.setColumnStretch(1, 5)
        self.fields = {}
        known = self._labels or [*LABELS, *company_fact_fields()]
        offered = list(dict.fromkeys(filter(None, [*known, *layout.fields])))
        rows = layout.sheet.rows[layout.header_row : layout.header_row + _ROWS_SAMPLED]
        for column, heading in enumerate(layout.headings):
            texts = dict.fromkeys(row[column].strip() for row in rows if column < len(row))
            examples = " · ".join(text[:60] for text in islice(filter(None, texts), 3))
            is_of_another = layout.span is not None and column not in range(*layout.span)
            if is_of_another or (not heading and not examples):
                continue
            name, sample = OneLineLabel(), OneLineLabel("muted")
            name.setText(f"{column_name(column)}: {heading or 'no heading'}")
            name.setToolTip(tooltip(heading))
            sample.setText(examples or "Empty")
            field = ChoiceField((self._labels or LABELS).__getitem__, opens_first=True)
            field.offer(offered, [("Not used", "")])
            field.setAccessibleName(f"Column {name.text()}")
            field.edited.connect(partial(self.chosen.emit, column))
            line = len(self.fields) * 3
            grid.addWidget(name, line, 0)
            grid.addWidget(sample, line + 1, 0)
            grid.addWidget(field, line, 1, 2, 1)
            grid.setRowMinimumHeight(line + 2, 7)
            self.fields[column] = field
        grid.setRowStretch(len(self.fields) * 3, 1)
        self.setWidget(page)
