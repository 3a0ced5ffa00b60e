"""The sheets of a submission: which are read, where their headings are, and their columns."""

from functools import partial
from itertools import pairwise

from msgspec.structs import replace
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame

from app.schedule.layout import with_field
from app.schedule.submission import Submission
from ui.importing.mapping import Mapping
from ui.parts.fields import ChoiceField, FlagField
from ui.parts.widgets import column, frame, label, row

_HEADER_ROWS_OFFERED = 60


class SheetsPanel(QFrame):
    """Where only one sheet lists vehicles, choosing another reads that one in its place."""

    changed = Signal(object)  # the submission

    def __init__(self, submission: Submission) -> None:
        super().__init__()
        self.setObjectName("card")
        self.remapped: set[int] = set()
        self._submission, self._at = submission, min(submission.read)
        self._has_several = submission.has_several
        layouts = submission.layouts
        self.sheet = ChoiceField(lambda at: layouts[at].table, opens_first=True)
        self.sheet.offer(range(len(layouts)))
        self.sheet.setAccessibleName("Sheet")
        self.is_read = FlagField()
        self.is_read.setText("Read this sheet")
        self.header_row = ChoiceField(
            lambda number: f"Row {number}" if number else "None", opens_first=True
        )
        self.header_row.setAccessibleName("Headings")
        self.mapping = Mapping()
        pickers = [row(label("Sheet"), self.sheet), row(label("Headings"), self.header_row)]
        for picker, share in zip(pickers, (1, 4), strict=True):
            picker.setStretch(0, share)
            picker.setStretch(1, 5)
            picker.setContentsMargins(0, 0, 4, 0)
        sheet = frame(pickers[0])
        parts = (label("Columns", "heading"), sheet, self.is_read, pickers[1], self.mapping)
        self.setLayout(column(*parts, margins=(12, 10, 8, 8), spacing=8))
        sheet.setVisible(len(layouts) > 1)
        self.is_read.setVisible(self._has_several)
        self.sheet.edited.connect(self._turn_to)
        self.is_read.edited.connect(self._set_read)
        self.header_row.edited.connect(partial(self._remap, None))
        self.mapping.chosen.connect(self._remap)

    def show_submission(self, submission: Submission) -> None:
        self._submission = submission
        self._at = self._at if self._has_several else min(submission.read)
        layout, is_read = submission.layouts[self._at], self._at in submission.read
        self.sheet.show_value(self._at, afresh=True)
        self.is_read.show_value(is_read, afresh=True)
        self.is_read.setEnabled(submission.read != {self._at})
        self.header_row.offer(range(min(len(layout.sheet.rows), _HEADER_ROWS_OFFERED) + 1))
        self.header_row.show_value(layout.header_row, afresh=True)
        self.mapping.show_layout(layout)
        # The columns' fields are made last, but stand here.
        for before, after in pairwise([self.header_row, *self.mapping.fields.values()]):
            self.setTabOrder(before, after)

    def _turn_to(self, at: int) -> None:
        self._at = at
        if self._has_several:
            self.show_submission(self._submission)
        else:
            self.changed.emit(replace(self._submission, read=frozenset([at])))

    def _set_read(self) -> None:
        self.changed.emit(replace(self._submission, read=self._submission.read ^ {self._at}))

    def _remap(self, column: int | None, choice: int | str) -> None:
        """The field of a column or, with none, the row of the headings."""
        submission, at = self._submission, self._at
        self.remapped.add(at)
        if column is None:
            self.changed.emit(submission.with_headings(at, int(choice)))
        else:
            layout = with_field(submission.layouts[at], column, str(choice))
            self.changed.emit(submission.with_layout(at, layout))
