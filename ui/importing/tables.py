"""The preview's tables: the vehicles as read, and the remarks on them."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby

from msgspec import Struct
from PySide6.QtCore import QItemSelection, QItemSelectionModel, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHeaderView

from app.schedule.coverage_cells import COVERAGE_COLUMNS, UNKNOWN
from app.schedule.headings import LABELS
from app.schedule.reading import Layout, Reading, Remark, RowKey
from app.schedule.report import Group, grouped
from engine.classes.class_catalog import ClassCatalog
from engine.quotes.facts import fact_title, spelled_fact
from engine.quotes.quote import Vehicle
from ui.parts.cell_model import ROOT, Cell, CellModel, CellView, Heading, Index
from ui.parts.overrides import called_by_qt

PROBLEM, GUESS = "▲", "○"
_DESCRIBING = ("body", "description", "more_type")
_REMARKS = ("notes", "more_notes", "status")
_COVERAGES = ("physical_damage", *COVERAGE_COLUMNS)
_ALWAYS_SHOWN = ("id", "model_year", "make", "model", "class_code", "cost_new")
_EDIT = Qt.ItemDataRole.EditRole.value
_MOST_ROWS_NAMED, _MOST_WRAPPED = 3, 100
_SHORT = {
    "collision_deductible": "Coll",
    "other_than_collision": "OTC",
    "other_than_collision_deductible": "OTC",
}


class _Column(Struct, frozen=True):
    """`fields` are those whose problems and guesses mark it. What is typed goes to the first."""

    heading: Heading
    text: Callable[[Vehicle], str] | None  # None for the file's own words
    fields: tuple[str, ...]


def _plain(field: str, title: str, spelled: str = "{}") -> _Column:
    def text(vehicle: Vehicle) -> str:
        value = getattr(vehicle, field)
        return "" if value is None else spelled.format(value)

    return _Column(Heading(title, "," in spelled), text, (field,))


def _own_coverages(vehicle: Vehicle) -> str:
    def spelled(value: object) -> str:
        if isinstance(value, bool):
            return "yes" if value else "no"
        if value in (UNKNOWN, str(UNKNOWN)):
            return "unknown"
        return f"{value:,}" if isinstance(value, int) else str(value or "none").replace("_", " ")

    return ", ".join(f"{_SHORT.get(k, LABELS[k])} {spelled(v)}" for k, v in vehicle.overrides)


def _facts(vehicle: Vehicle) -> str:
    return ", ".join(f"{fact_title(name)} {spelled_fact(value)}" for name, value in vehicle.facts)


def _columns(catalog: ClassCatalog) -> list[_Column]:
    def class_text(vehicle: Vehicle) -> str:
        found = catalog.find(vehicle.class_code)
        return f"{vehicle.class_code or 'None'} {found.short_name if found else ''}".strip()

    unit, weight = _plain("id", "Unit"), _plain("gvw", "Weight", "{:,}")
    return [
        _Column(unit.heading, unit.text, ("id", "quantity", "status", "notes")),
        _plain("model_year", "Year"),
        _plain("make", "Make"),
        _plain("model", "Model"),
        _Column(Heading("Described as"), None, _DESCRIBING),
        _Column(Heading("Class"), class_text, ("class_code", "use", "radius", "industry")),
        _plain("cost_new", "Cost new", "{:,.0f}"),
        _plain("stated_amount", "Stated", "{:,.0f}"),
        _Column(Heading("Terr.", True), lambda vehicle: vehicle.territory or "", ("territory",)),
        _Column(Heading("ZIP", True), lambda each: each.garaging_zip or "", ("garaging_zip",)),
        _Column(
            Heading("State", True), lambda each: each.garaging_state or "", ("garaging_state",)
        ),
        _Column(weight.heading, weight.text, ("gvw", "gcw")),
        _plain("seats", "Seats", "{:,}"),
        _Column(Heading("VIN", True), lambda vehicle: vehicle.vin or "", ("vin",)),
        _Column(Heading("Own coverages", True), _own_coverages, _COVERAGES),
        _Column(Heading("Facts", True), _facts, ()),
        _Column(Heading("  Loss payee"), lambda v: f"  {v.loss_payee or ''}", ("loss_payee",)),
        _Column(Heading("  Remarks"), None, _REMARKS),
    ]


def _by_row(remarks: Sequence[Remark]) -> dict[RowKey, list[Remark]]:
    found: dict[RowKey, list[Remark]] = {}
    for remark in remarks:
        found.setdefault((remark.table, remark.row), []).append(remark)
    return found


class VehiclesModel(CellModel):
    typed = Signal(object, str, str)  # a row's key, a field and its text

    def __init__(self, parent: QObject, catalog: ClassCatalog, reading: Reading) -> None:
        super().__init__(parent)
        self._all = self._columns = _columns(catalog)
        self.show(reading)

    def show(self, reading: Reading) -> None:
        """Most columns are shown only where the file, or an answer, has something for them."""
        self.beginResetModel()
        given = {field for layout in reading.layouts for field in layout.fields}
        given.update(problem.field for problem in reading.problems)
        given.update(_ALWAYS_SHOWN, *reading.typed.values())
        self._columns = [column for column in self._all if given.intersection(column.fields)]
        # The last column takes the spare width, so that amounts stay beside their vehicles.
        self._names_tables = len({layout.table for layout in reading.layouts}) > 1
        last = Heading("   From" * self._names_tables)
        self.headings = [Heading("Row"), *(each.heading for each in self._columns), last]
        self._reading, self.row_count = reading, len(reading.vehicles)
        self._problems, self._guesses = _by_row(reading.problems), _by_row(reading.guesses)
        self.endResetModel()

    def cell(self, row: int, column: int) -> Cell:
        table, number = key = self._reading.key(row)
        if column == 0:
            return Cell(str(number), "muted", table)
        if column > len(self._columns):
            return Cell(f"   {table}" * self._names_tables, "muted")
        shown = self._columns[column - 1]
        vehicle = self._reading.vehicles[row]
        text = shown.text(vehicle) if shown.text else self._described(row, shown.fields)
        kinds = ((self._problems, PROBLEM, "referred"), (self._guesses, GUESS, "indicative"))
        for remarks, mark, colour in kinds:
            if said := [r.message for r in remarks.get(key, ()) if r.field in shown.fields]:
                return Cell(f"{mark} {text}".strip(), colour, " ".join(said))
        return Cell(text, tip="" if shown.text else text)

    @called_by_qt
    def flags(self, index: Index) -> Qt.ItemFlag:
        usual = super().flags(index)
        return usual | Qt.ItemFlag.ItemIsEditable if self._field(index) else usual

    @called_by_qt
    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole.value) -> object:
        return self._entry(index) if role == _EDIT else super().data(index, role)

    @called_by_qt
    def setData(self, index: Index, value: object, role: int = _EDIT) -> bool:
        if (text := str(value).strip()) != self._entry(index):
            self.typed.emit(self._reading.key(index.row()), self._field(index), text)
        return True

    def _field(self, index: Index) -> str:
        at = index.column() - 1
        return self._columns[at].fields[0] if 0 <= at < len(self._columns) else ""

    def _entry(self, index: Index) -> str:
        """The value as read or, where there is none, the cell that could not be read."""
        field = self._field(index)
        value = getattr(self._reading.vehicles[index.row()], field, None)
        return self._written(index.row(), field) if value is None else str(value)

    def _described(self, row: int, fields: Sequence[str]) -> str:
        return " · ".join(dict.fromkeys(filter(None, (self._written(row, f) for f in fields))))

    def _written(self, row: int, field: str) -> str:
        reading, layout = self._reading, self._reading.origin(row)
        cells = dict(zip(layout.fields, layout.sheet.rows[reading.rows[row] - 1], strict=False))
        cells |= reading.typed.get(reading.key(row), {})
        return " ".join(cells.get(field, "").split()) if field else ""


class RemarksModel(CellModel):
    """A line for each cause."""

    def __init__(self, parent: QObject, title: str) -> None:
        super().__init__(parent, [Heading("Row"), Heading("Column"), Heading(title)])
        self.remarks: Sequence[Remark] = ()
        self.groups: Sequence[Group] = ()

    def show(
        self, remarks: Sequence[Remark], layout: Layout, others: Sequence[Layout] = ()
    ) -> None:
        self.beginResetModel()
        self.remarks, self.groups = remarks, grouped(remarks)
        self._layouts = {each.table: each for each in reversed((layout, *others))}
        self._messages = [group.message for group in self.groups]
        self.row_count = len(self.groups)
        self.endResetModel()

    def cell(self, row: int, column: int) -> Cell:
        remarks = self.groups[row].remarks
        first, layout = remarks[0], self._layouts.get(remarks[0].table)
        if column == 2:
            return Cell(self._messages[row], tip=self._messages[row])
        if column == 0:
            named = ", ".join(str(each.row) for each in remarks[:_MOST_ROWS_NAMED] if each.row)
            if more := max(len(remarks) - _MOST_ROWS_NAMED, 0):
                named += f" and {more:,} more"
            is_one_table = first.table == remarks[-1].table and len(self._layouts) > 1
            named += f" of {first.table}" * bool(named and is_one_table)
            return Cell(named, "muted", named)
        name = LABELS.get(first.field, "")
        if layout and first.column and first.column == layout.column_of(first.field):
            name = layout.headings[layout.fields.index(first.field)] or name
        return Cell(f"{first.column}: {name}") if first.column else Cell(name, "muted")


class PreviewTable(CellView):
    delete_wanted = Signal()

    def __init__(self, name: str, model: CellModel, takes_several: bool = False) -> None:
        super().__init__(name)
        modes = CellView.SelectionMode
        self.setModel(model)
        self.setWordWrap(False)
        self.setSelectionMode(modes.ExtendedSelection if takes_several else modes.SingleSelection)
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setResizeContentsPrecision(40)

    @property
    def selected_rows(self) -> list[int]:
        spans = self.selectionModel().selection()
        ends = ((spans.at(at).top(), spans.at(at).bottom()) for at in range(spans.count()))
        return sorted({row for top, bottom in ends for row in range(top, bottom + 1)})

    def select_rows(self, rows: Sequence[int]) -> None:
        """They are in order, and the first comes into sight."""
        model, flags = self.model(), QItemSelectionModel.SelectionFlag
        selection, last = QItemSelection(), model.columnCount() - 1
        for _, run in groupby(enumerate(rows), lambda pair: pair[1] - pair[0]):
            own = [row for _, row in run]
            selection.select(model.index(own[0], 0), model.index(own[-1], last))
        first = model.index(rows[0], max(self.currentIndex().column(), 0)) if rows else ROOT
        self.selectionModel().setCurrentIndex(first, flags.NoUpdate)
        self.selectionModel().select(selection, flags.ClearAndSelect)
        self.scrollTo(first, CellView.ScrollHint.PositionAtCenter)

    @contextmanager
    def keeping_place(self) -> Iterator[None]:
        """Over a reset of its model."""
        row, column = self.currentIndex().row(), self.currentIndex().column()
        bars = [
            (bar, bar.value()) for bar in (self.verticalScrollBar(), self.horizontalScrollBar())
        ]
        yield
        if row >= 0:
            self.setCurrentIndex(self.model().index(min(row, self.model().rowCount() - 1), column))
        self.updateGeometries()
        for bar, value in bars:
            bar.setValue(value)

    def wrap_lines(self) -> None:
        """Unless there are so many that measuring them would hold up the window."""
        is_few, modes = self.model().rowCount() <= _MOST_WRAPPED, QHeaderView.ResizeMode
        self.setWordWrap(is_few)
        self.setVerticalScrollMode(CellView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setMinimumSectionSize(self.row_height)
        self.verticalHeader().setSectionResizeMode(
            modes.ResizeToContents if is_few else modes.Fixed
        )

    def fit(self, widest: int) -> None:
        self.resizeColumnsToContents()
        for column in range(self.model().columnCount()):
            self.setColumnWidth(column, min(self.columnWidth(column) + 10, widest))

    @called_by_qt
    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Delete:
            self.delete_wanted.emit()
        else:
            super().keyPressEvent(event)
