"""The preview's tables: the vehicles as read, and the remarks on them."""

from collections.abc import Callable, Sequence

from msgspec import Struct
from PySide6.QtCore import QObject

from app.schedule.coverage_cells import COVERAGE_COLUMNS, UNKNOWN
from app.schedule.headings import LABELS
from app.schedule.reading import Layout, Reading, Remark, RowKey
from engine.classes.class_catalog import ClassCatalog
from engine.quotes.quote import Vehicle
from ui.parts.cell_model import Cell, CellModel, CellView, Heading

PROBLEM, GUESS = "▲", "○"
_CLASS_FIELDS = ("class_code", "body", "description", "use", "radius", "industry")
_ALWAYS_SHOWN = ("id", "model_year", "make", "class_code", "cost_new")
_SHORT = {
    "collision_deductible": "Coll",
    "other_than_collision": "OTC",
    "other_than_collision_deductible": "OTC",
}


class _Column(Struct, frozen=True):
    """`fields` are those whose problems and guesses mark it."""

    heading: Heading
    text: Callable[[Vehicle], str]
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


def _columns(catalog: ClassCatalog) -> list[_Column]:
    def class_text(vehicle: Vehicle) -> str:
        found = catalog.find(vehicle.class_code)
        return f"{vehicle.class_code or 'None'} {found.short_name if found else ''}".strip()

    def name(vehicle: Vehicle) -> str:
        return " ".join(filter(None, (vehicle.make, vehicle.model)))

    unit, weight = _plain("id", "Unit"), _plain("gvw", "Weight", "{:,}")
    return [
        _Column(unit.heading, unit.text, ("id", "quantity", "status", "garaging_state")),
        _plain("model_year", "Year"),
        _Column(Heading("Make and model"), name, ("make", "model")),
        _Column(Heading("Class"), class_text, _CLASS_FIELDS),
        _plain("territory", "Terr."),
        _plain("garaging_zip", "ZIP"),
        _Column(Heading("Own coverages"), _own_coverages, tuple(COVERAGE_COLUMNS)),
        _plain("cost_new", "Cost new", "{:,.0f}"),
        _plain("stated_amount", "Stated", "{:,.0f}"),
        _Column(weight.heading, weight.text, ("gvw", "gcw")),
        _plain("seats", "Seats", "{:,}"),
        _Column(Heading("VIN", True), lambda vehicle: vehicle.vin or "", ("vin",)),
    ]


def _by_row(remarks: Sequence[Remark]) -> dict[RowKey, list[Remark]]:
    found: dict[RowKey, list[Remark]] = {}
    for remark in remarks:
        found.setdefault((remark.table, remark.row), []).append(remark)
    return found


class VehiclesModel(CellModel):
    def __init__(self, parent: QObject, catalog: ClassCatalog, reading: Reading) -> None:
        super().__init__(parent)
        self._all = self._columns = _columns(catalog)
        self.show(reading)

    def show(self, reading: Reading) -> None:
        """Most columns are shown only where the file has something for them."""
        self.beginResetModel()
        given = {field for layout in reading.layouts for field in layout.fields}
        given.update(problem.field for problem in reading.problems)
        given.update(_ALWAYS_SHOWN)
        self._columns = [column for column in self._all if given.intersection(column.fields)]
        # The last, blank column takes the spare width, so that amounts stay beside their vehicles.
        self.headings = [Heading("Row"), *(each.heading for each in self._columns), Heading("")]
        self._reading, self.row_count = reading, len(reading.vehicles)
        self._problems, self._guesses = _by_row(reading.problems), _by_row(reading.guesses)
        self.endResetModel()

    def cell(self, row: int, column: int) -> Cell:
        reading, number = self._reading, self._reading.rows[row]
        if column == 0:
            return Cell(str(number), "muted")
        if column > len(self._columns):
            return Cell("")
        shown = self._columns[column - 1]
        text = shown.text(reading.vehicles[row])
        kinds = ((self._problems, PROBLEM, "referred"), (self._guesses, GUESS, "indicative"))
        for remarks, mark, colour in kinds:
            own = remarks.get(reading.key(row), ())
            if said := [remark.message for remark in own if remark.field in shown.fields]:
                return Cell(f"{mark} {text}".strip(), colour, " ".join(said))
        return Cell(text)


class RemarksModel(CellModel):
    def __init__(self, parent: QObject, title: str) -> None:
        super().__init__(parent, [Heading("Row"), Heading("Column"), Heading(title)])
        self.remarks: Sequence[Remark] = ()

    def show(self, remarks: Sequence[Remark], layout: Layout) -> None:
        self.beginResetModel()
        self.remarks, self._layout, self.row_count = remarks, layout, len(remarks)
        self.endResetModel()

    def cell(self, row: int, column: int) -> Cell:
        remark, layout = self.remarks[row], self._layout
        if column == 0:
            return Cell(str(remark.row or ""), "muted")
        if column == 2:
            return Cell(remark.message, tip=remark.message)
        if remark.column and remark.column != layout.column_of(remark.field):
            return Cell(f"{remark.column}: {LABELS[remark.field]}")
        if letters := remark.column:
            heading = layout.headings[layout.fields.index(remark.field)]
            return Cell(f"{letters}: {heading or LABELS[remark.field]}")
        return Cell(LABELS.get(remark.field, ""), "muted")


class PreviewTable(CellView):
    def __init__(self, name: str, model: CellModel) -> None:
        super().__init__(name)
        self.setModel(model)
        self.setWordWrap(False)
        self.setSelectionMode(CellView.SelectionMode.SingleSelection)
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setResizeContentsPrecision(40)

    def fit(self, widest: int) -> None:
        self.resizeColumnsToContents()
        for column in range(self.model().columnCount()):
            self.setColumnWidth(column, min(self.columnWidth(column) + 10, widest))
