"""Shows a schedule as it is read, before anything on the quote changes."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise

from PySide6.QtCore import QModelIndex, QSize, Qt
from PySide6.QtWidgets import QDialog, QTabWidget, QWidget

from app.editing.edits import manual_of
from app.schedule.layout import layout_of, with_field
from app.schedule.reader import read_layout
from app.schedule.reading import Layout, Reading, Remark
from app.schedule.report import summary
from app.sheets import Sheet
from app.words.values import MOST_VEHICLES
from engine.classes.class_catalog import whole_catalog
from engine.lines.notices import counted
from engine.quotes.quote import Quote
from ui.importing.mapping import Mapping
from ui.importing.questions import Questions
from ui.importing.tables import GUESS, PROBLEM, PreviewTable, RemarksModel, VehiclesModel
from ui.parts.fields import ChoiceField
from ui.parts.progress import run_with_progress
from ui.parts.screen_fit import fit_screen
from ui.parts.widgets import STRETCH, OneLineLabel, button, column, frame, label, row, splitter

_SIZE = QSize(1300, 660)
_HEADER_ROWS_OFFERED = 60
_LISTS = {"Problems": "Problem", "Guesses": "Guess", "Skipped": "Reason", "Notes": "Note"}


class ImportDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        name: str,
        quote: Quote,
        sheets: Sequence[Sheet],
        reading: Reading,
    ) -> None:
        super().__init__(parent)
        self.reading = reading
        self.is_replacing = self.is_remapped = False
        self._quote, self._sheets = quote, sheets
        catalog = whole_catalog(manual_of(quote))
        self.setWindowTitle(f"Import a schedule: {name}")
        self.sheet = ChoiceField(lambda at: sheets[at].name, opens_first=True)
        self.sheet.offer(range(len(sheets)))
        self.sheet.setAccessibleName("Sheet")
        self.header_row = ChoiceField(
            lambda number: f"Row {number}" if number else "None", opens_first=True
        )
        self.header_row.setAccessibleName("Headings")
        self.mapping = Mapping()
        self.summary = label(style="title")
        self.questions = Questions(catalog)
        self._vehicles = VehiclesModel(self, catalog, reading)
        self.vehicles = PreviewTable("Vehicles as read", self._vehicles)
        self.tabs = QTabWidget()
        self.tabs.tabBar().setAccessibleName("Problems, guesses, skipped rows and notes")
        self._remarks = {name: RemarksModel(self, title) for name, title in _LISTS.items()}
        self.lists = {name: PreviewTable(name, model) for name, model in self._remarks.items()}
        self.caution = OneLineLabel("hint")
        self.add = button("", partial(self._finish, False), "primary")
        self.replace = button("", partial(self._finish, True))
        self._lay_out()

        self.sheet.edited.connect(lambda at: self._read(layout_of(sheets[at])))
        self.header_row.edited.connect(self._move_headings)
        self.mapping.chosen.connect(self._remap)
        self.questions.answered.connect(lambda: self._read(self.reading.layout))
        for title, table in self.lists.items():
            self.tabs.addTab(table, title)
            table.selectionModel().currentRowChanged.connect(partial(self._point_at, title))
        self._show()
        counts = [model.row_count for model in self._remarks.values()]
        self.tabs.setCurrentIndex(next((at for at, count in enumerate(counts) if count), 0))
        asked = [f for name, f in self.questions.fields.items() if name in reading.questions]
        (asked[0] if asked else self.add).setFocus()
        fit_screen(self, _SIZE)

    def _lay_out(self) -> None:
        pickers = [row(label("Sheet"), self.sheet), row(label("Headings"), self.header_row)]
        for picker in pickers:
            picker.setStretch(0, 4)
            picker.setStretch(1, 5)
            picker.setContentsMargins(0, 0, 4, 6)
        sheet = frame(pickers[0])
        side = column(
            label("Columns", "heading"),
            sheet,
            pickers[1],
            self.mapping,
            margins=(12, 10, 8, 8),
        )
        sheet.setVisible(len(self._sheets) > 1)
        cards = (
            frame(column(part, margins=(6, 4, 6, 4)), "card") for part in (self.vehicles, self.tabs)
        )
        tables = splitter("", Qt.Orientation.Vertical, dict(zip(cards, (300, 190), strict=True)))
        key = label(f"{PROBLEM} problem    {GUESS} guess", "muted")
        main = column(row(self.summary, STRETCH, key), self.questions, tables)
        main.setStretch(2, 1)
        parts: dict[QWidget, int] = {frame(side, "card"): 340, frame(main): 940}
        cancel = button("Cancel", self.reject)
        buttons = row(self.caution, cancel, self.replace, self.add)
        buttons.setStretch(0, 1)
        whole = column(
            splitter("", Qt.Orientation.Horizontal, parts), buttons, margins=(8, 8, 8, 8)
        )
        whole.setStretch(0, 1)
        self.setLayout(whole)
        self.replace.setVisible(bool(self._quote.vehicles))
        self.add.setDefault(True)

    def _move_headings(self, number: int) -> None:
        self.is_remapped = True
        self._read(layout_of(self.reading.layout.sheet, number))

    def _remap(self, at: int, field: str) -> None:
        self.is_remapped = True
        self._read(with_field(self.reading.layout, at, field))

    def _read(self, layout: Layout) -> None:
        quote, answers = self._quote, self.questions.answers
        reading = run_with_progress(
            self,
            "Reading the schedule…",
            lambda progress: read_layout(layout, quote, answers, progress=progress),
        )
        if reading:
            self.reading = reading
            self._show()
        else:  # what is on show would no longer be what the choices say
            self.reject()

    def _show(self) -> None:
        reading, layout = self.reading, self.reading.layout
        self.sheet.show_value([sheet is layout.sheet for sheet in self._sheets].index(True), True)
        self.header_row.offer(range(min(len(layout.sheet.rows), _HEADER_ROWS_OFFERED) + 1))
        self.header_row.show_value(layout.header_row, afresh=True)
        self.mapping.show_layout(layout)
        self._order_tabs()
        self.summary.setText(summary(reading))
        self.questions.ask_only(reading.questions)
        self._vehicles.show(reading)
        self.vehicles.fit(widest=230)
        skipped = [Remark(each.row, "", each.reason) for each in reading.skipped]
        notes = [Remark(0, "", note) for note in reading.notes]
        listed = (reading.problems, reading.guesses, skipped, notes)
        for at, (name, remarks) in enumerate(zip(_LISTS, listed, strict=True)):
            self._remarks[name].show(remarks, layout)
            self.lists[name].fit(widest=180)
            self.lists[name].setColumnHidden(0, remarks is notes)
            self.lists[name].setColumnHidden(1, remarks is notes or remarks is skipped)
            self.tabs.setTabText(at, f"{name} ({len(remarks):,})")
        self._show_outcome()

    def _order_tabs(self) -> None:
        """The columns' fields are made last, but stand second."""
        chain = [self.header_row, *self.mapping.fields.values()]
        for before, after in pairwise(chain):
            self.setTabOrder(before, after)

    def _show_outcome(self) -> None:
        added, held = self.reading.vehicles, self._quote.vehicles
        self.add.setText(f"&Add {counted(len(added), 'vehicle')}")
        self.replace.setText(f"&Replace the quote's {counted(len(held), 'vehicle')}")
        has_room = len(added) + len(held) <= MOST_VEHICLES
        self.add.setEnabled(bool(added) and has_room)
        self.replace.setEnabled(0 < len(added) <= MOST_VEHICLES)
        twice = len({each.vin for each in held if each.vin} & {each.vin for each in added})
        cautions = [
            "" if has_room else f"A quote holds at most {MOST_VEHICLES:,} vehicles.",
            f"The quote already has {counted(twice, 'VIN')} of this schedule." if twice else "",
            *self.reading.notes[:1],
        ]
        self.caution.setText(" ".join(filter(None, cautions)))

    def _point_at(self, name: str, current: QModelIndex, _: QModelIndex) -> None:
        if current.isValid():
            reading, remark = self.reading, self._remarks[name].remarks[current.row()]
            for place, number in enumerate(reading.rows):
                if number == remark.row and reading.origin(place).table == remark.table:
                    self.vehicles.selectRow(place)

    def _finish(self, is_replacing: bool) -> None:
        self.is_replacing = is_replacing
        self.accept()
