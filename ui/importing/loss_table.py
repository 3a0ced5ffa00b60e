"""The claims of loss runs as they are read, a row each."""

from collections.abc import Sequence

from PySide6.QtCore import QObject, Qt, Signal

from app.losses.reading import Claim, Reading
from app.schedule.reading import Remark, RowKey
from app.words.wording import us_date
from engine.quotes.merits import LOSS_COVERAGES
from ui.importing.tables import GUESS, PROBLEM
from ui.parts.cell_model import Cell, CellModel, Heading, Index
from ui.parts.overrides import called_by_qt

TYPED = {
    "date": "Date of loss",
    "claim": "Claim",
    "coverage": "Coverage",
    "indemnity": "Indemnity",
    "expense": "Expense",
    "occurrence": "Occurrence",
}
_FIELDS = ("", *TYPED, "", "")
_EDIT = Qt.ItemDataRole.EditRole.value
_NET = "Paid plus reserved, less recoveries"


def typed_field(field: str) -> str:
    """The cell that mends a remark on that column of the run."""
    return (
        field if field in TYPED or not field else "expense" if "expense" in field else "indemnity"
    )


class ClaimsModel(CellModel):
    typed = Signal(object, str, str)  # a row's key, a field and its text

    def __init__(self, parent: QObject) -> None:
        titles = [
            Heading(title, field in ("indemnity", "expense"), _NET * (field == "indemnity"))
            for field, title in TYPED.items()
        ]
        super().__init__(parent, [Heading("Row"), *titles, Heading("Valued"), Heading("")])
        self._claims: Sequence[Claim] = ()

    def show(self, reading: Reading) -> None:
        self.beginResetModel()
        self._claims, self.row_count = reading.claims, len(reading.claims)
        self._names_tables = len({layout.table for layout in reading.layouts}) > 1
        self.headings = [*self.headings[:-1], Heading("From" * self._names_tables)]
        self._joined = {
            id(claim): each.claims[0] for each in reading.occurrences for claim in each.claims[1:]
        }
        self._marks: dict[tuple[RowKey, str], tuple[str, str, list[Remark]]] = {}
        kinds = ((reading.problems, PROBLEM, "referred"), (reading.guesses, GUESS, "indicative"))
        for remarks, mark, colour in kinds:
            for remark in remarks:
                place = (remark.table, remark.row), typed_field(remark.field) or "claim"
                self._marks.setdefault(place, (mark, colour, []))[2].append(remark)
        self.endResetModel()

    def _text(self, claim: Claim, field: str) -> str:
        first = self._joined.get(id(claim))
        texts = {
            "date": us_date(claim.date) if claim.date else "",
            "claim": claim.number,
            "coverage": LOSS_COVERAGES.get(claim.coverage or "", claim.code[:30]),
            "indemnity": "" if claim.indemnity is None else f"{claim.indemnity:,.2f}",
            "expense": f"{claim.expense:,.2f}",
            "occurrence": claim.occurrence or (f"With row {first.row}" if first else ""),
        }
        return texts[field]

    def cell(self, row: int, column: int) -> Cell:
        claim, field = self._claims[row], _FIELDS[column]
        if column == 0:
            return Cell(str(claim.row), "muted", claim.layout.table)
        if column == len(_FIELDS) - 1:
            return Cell(claim.layout.table * self._names_tables, "muted")
        if not field:
            return Cell(us_date(claim.valued_on) if claim.valued_on else "", "muted")
        if found := self._marks.get((claim.key, field)):
            mark, colour, remarks = found
            said = " ".join(remark.message for remark in remarks)
            return Cell(f"{mark} {self._text(claim, field)}".strip(), colour, said)
        return Cell(self._text(claim, field))

    @called_by_qt
    def flags(self, index: Index) -> Qt.ItemFlag:
        usual = super().flags(index)
        return usual | Qt.ItemFlag.ItemIsEditable if _FIELDS[index.column()] else usual

    @called_by_qt
    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole.value) -> object:
        return self._entry(index) if role == _EDIT else super().data(index, role)

    @called_by_qt
    def setData(self, index: Index, value: object, role: int = _EDIT) -> bool:
        claim, field = self._claims[index.row()], _FIELDS[index.column()]
        if (text := str(value).strip()) != self._entry(index):
            name = f"{field}:{claim.column_code}" if claim.column_code else field
            self.typed.emit(claim.key, name, text)
        return True

    def _entry(self, index: Index) -> str:
        claim, field = self._claims[index.row()], _FIELDS[index.column()]
        return claim.occurrence if field == "occurrence" else field and self._text(claim, field)
